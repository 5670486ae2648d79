"""Part of the `predictions` section of config.yaml, which explains each key."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from sparse_hearing.io.config.schema import Count, Positive, Real, Section, Several


class Asymmetry(Section):
    dictionaries: Several = 10
    samplings: Count = 20
    stimuli: Annotated[Count, Field(ge=200)] = 2000


class Recorded(Section):
    channels: Several = 32
    low_hz: Positive = 1000
    high_hz: Annotated[Positive, Field(le=22050)] = 22050
    level_db: Annotated[Real, Field(ge=0, le=140)] = 60
    lags: Count = 15
    folds: Annotated[Count, Field(ge=3)] = 5
    sizes: Several = 6
    subsets: Count = 20

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.low_hz >= self.high_hz:
            raise ValueError("low_hz should be below high_hz")
        return self
