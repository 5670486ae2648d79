"""Part of the `predictions` section of config.yaml, which explains each key."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from sparse_hearing.io.config.schema import Count, Many, Section, Several


class Coactivity(Section):
    max_dimension: Annotated[Count, Field(ge=3, le=12)] = 6
    dictionaries: Several = 3
    samples: Many = 100_000
    stimuli: Several = 100
    repeats: Many = 1000


class Size(Section):
    dimension: Several
    features: Several
    stimuli: Many
    problems: Count
    restarts: Count

    @model_validator(mode="after")
    def overcomplete(self) -> Self:
        if self.features < 3 * self.dimension:
            raise ValueError("features should be at least 3 times dimension, to reach most stimuli")
        return self


class Estimation(Section):
    iterations: Many = 200
    sizes: list[Size] = [
        Size(dimension=3, features=20, stimuli=1000, problems=15, restarts=1),
        Size(dimension=5, features=50, stimuli=5000, problems=2, restarts=3),
        Size(dimension=10, features=100, stimuli=3000, problems=2, restarts=2),
        Size(dimension=20, features=200, stimuli=2000, problems=2, restarts=1),
    ]

    @model_validator(mode="after")
    def has_the_figures_sizes(self) -> Self:
        dimensions = [size.dimension for size in self.sizes]
        if 3 not in dimensions or max(dimensions) == 3 or len(set(dimensions)) < len(dimensions):
            raise ValueError("sizes should hold dimension 3 and a higher one, and no dimension twice")
        return self
