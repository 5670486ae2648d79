"""The `population` section of config.yaml: `Population.learn`'s arguments, and how stimuli are played."""

from typing import Any, Literal, Self

from pydantic import model_validator

from sparse_hearing.config.schema import Real, Whole
from sparse_hearing.io.directions import Directions, population_directions
from sparse_hearing.population.recipe import Recipe


class PopulationSettings(Recipe):
    azimuths: list[Real] | None = None
    """of its neurons, in degrees; null is 90, 0 and -90, or all 0 if there are elevations"""
    elevations: list[Real] | None = None
    """one for each azimuth; null is all 0"""
    head: bool = True
    """false does without hrtf, and has one direction"""
    played_from: Whole | None = None
    """one of those directions, counted from 0; null takes a stimulus as the sound at the ear"""
    code: Literal["sparse", "dense"] = "sparse"
    """or dense"""

    def directions(self) -> Directions:
        return population_directions(self.azimuths, self.elevations, self.head)

    def choices(self) -> dict[str, Any]:
        return self.model_dump(include=set(Recipe.model_fields))

    @model_validator(mode="after")
    def has_the_direction(self) -> Self:
        count = len(self.directions().azimuths_deg)
        if (self.played_from or 0) >= count:
            raise ValueError(f"played_from: must count one of the directions, from 0 to {count - 1}")
        return self
