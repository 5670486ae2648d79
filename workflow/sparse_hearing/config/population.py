"""The `population` section of config.yaml: `Population.learn`'s arguments, and how stimuli are played."""

from typing import Any, Literal, Self

from pydantic import model_validator

from sparse_hearing.config.schema import Count, Positive, Real, Whole
from sparse_hearing.io.directions import Directions, population_directions
from sparse_hearing.population.recipe import (
    DEFAULT_RECIPE,
    RECIPES,
    AnyRecipe,
    CommonChoices,
    ExemplarChoices,
    ThesisChoices,
    checked_recipe,
)

PLAYING = {"azimuths", "elevations", "head", "played_from", "code"}


class EitherRecipe(CommonChoices):
    recipe: Literal["thesis", "exemplars"] = DEFAULT_RECIPE
    """thesis, or exemplars: whole frames as atoms, by the thousand; the keys after `code` belong to one or the other"""
    atoms: Count | None = None
    """of each kind; null is the recipe's own number; paper: 15"""
    highest_hz: Positive | None = None
    """where the bands end; null is the recipe's own; paper: 3951"""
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


class PopulationSettings(ExemplarChoices, ThesisChoices, EitherRecipe):
    def directions(self) -> Directions:
        return population_directions(self.azimuths, self.elevations, self.head)

    def chosen_recipe(self) -> AnyRecipe:
        """The config lists the keys of both recipes, so one of the other's is refused only if the user changed it."""
        taken = {"recipe", *RECIPES[self.recipe].model_fields}
        values = self.model_dump(exclude=PLAYING, exclude_none=True)
        return checked_recipe(
            {key: value for key, value in values.items() if key in taken or self._is_changed(key, value)}
        )

    def _is_changed(self, key: str, value: Any) -> bool:
        if value == type(self).model_fields[key].default:
            return False
        from sparse_hearing.config.presets import PRESETS, sizes  # that module imports this one

        return all(value != sizes(preset).get(("population", key)) for preset in PRESETS)

    @model_validator(mode="after")
    def is_consistent(self) -> Self:
        self.chosen_recipe()
        count = len(self.directions().azimuths_deg)
        if (self.played_from or 0) >= count:
            raise ValueError(f"played_from: must count one of the directions, from 0 to {count - 1}")
        return self
