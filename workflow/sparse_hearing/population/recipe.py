"""The choices that make a population. The docstring under a key is its comment in config.yaml."""

import math
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Final, Literal, Self

import numpy as np
from pydantic import Field, ValidationError, model_validator

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.config.schema import Count, Fraction, Many, Norm, Positive, Real, Section
from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.files import some
from sparse_hearing.models.exemplars.settings import RelativeCoding
from sparse_hearing.signals.patches import Patches
from sparse_hearing.signals.spectrogram import Spectrogram

if TYPE_CHECKING:
    from sparse_hearing.signals.fine_frames import FineFrames

DEFAULT_RECIPE: Final = "thesis"
PRINTED = SpectrogramSettings()
RELATIVE = RelativeCoding()
FINE_TOP_HZ = 16000  # the last of the fine bands' edges
SHORTER_FRAMES = "the thesis's recipe can have shorter frames, by max_window_ms and patch_frames"
HEADROOM = 2.25  # samples in a period of the highest band; resampling weakens what lies nearer to 2
MAX_DIMENSIONS = 4000
MAX_VALUES = 2**27  # in a sound's spectra, or in its rates: 1 GB


class CommonChoices(Section):
    ears: Literal["left", "right", "both"] = "left"
    """left, right or both; paper: one ear"""


class ThesisChoices(Section):
    lowest_hz: Annotated[Positive, Field(ge=10)] = PRINTED.lowest_hz
    """thesis: the lowest band's centre; paper: 55"""
    bands_per_octave: Count = PRINTED.bands_per_octave
    """thesis: of the bands; paper: 12"""
    hop_ms: Annotated[Positive, Field(ge=0.1, le=100)] = PRINTED.hop_ms
    """thesis: between frames; paper: 5"""
    max_window_ms: Annotated[Positive, Field(ge=0.5, le=400)] = PRINTED.max_window_ms
    """thesis: cap on the constant-Q windows; paper: not stated"""
    patch_frames: Count = 1
    """thesis: consecutive frames that a neuron sees; paper: 1, and 16 for its receptive fields"""
    train: Many = 5000
    """thesis: frames of each kind; paper: 5000"""
    silence_db: Positive = 40
    """thesis: frames this far below the kind's mean power are not learned from; paper: not stated"""
    iterations: Count = 500
    """thesis: of NMF; paper: 500"""
    restarts: Count = 10
    """thesis: of NMF; paper: 10"""
    noise: Fraction = 0.1
    """thesis: the error that the sparse code may leave, beta / |y|; paper: 0.1 to 0.0001"""
    p: Norm = 1
    """thesis: the norm of that error: 1, 2 or inf; paper: 1"""
    nonnegative: bool = False
    """thesis: true keeps the sparse code's rates at 0 or more; paper: false"""
    renormalise: bool = False
    """thesis: true rescales each feature to length 1; paper: false"""


class ExemplarChoices(Section):
    power: Annotated[Real, Field(ge=0, le=2)] = RELATIVE.power
    """exemplars: a band's squared error is divided by its size to this power; 0 is the plain squared error"""
    floor: Annotated[Real, Field(ge=1e-6, le=1)] = RELATIVE.floor
    """exemplars: added to that size, as a share of the frame's mean"""
    fit_share: Annotated[Real, Field(ge=0, le=1)] = RELATIVE.fit_share
    """exemplars: of the fit in that size; the rest is the frame"""
    l1: Annotated[Real, Field(ge=0, lt=1)] = RELATIVE.l1
    """exemplars: the cost of the summed activities"""
    l2: Annotated[Real, Field(ge=0)] = RELATIVE.l2
    """exemplars: the cost of their squares"""
    rounds: Count = RELATIVE.rounds
    """exemplars: of adding neurons, solving and weighting again"""
    additions: Annotated[Count, Field(le=400)] = RELATIVE.additions
    """exemplars: neurons of each direction that a round may add"""


class Recipe(ThesisChoices, CommonChoices):
    """The thesis's."""

    name: ClassVar[str] = "thesis"
    dtype: ClassVar[type] = np.float64

    highest_hz: Annotated[Positive, Field(le=250_000)] = round(PRINTED.analyser().centres_hz[-1])
    atoms: Count = 15

    def arguments(self) -> dict[str, Any]:
        """For `Population.learn`."""
        return {"recipe": self.name, **self.model_dump()}

    def suited_to(self, sounds_hz: dict[str, int], head_hz: float | None) -> Self:
        """Its bands do not depend on the sampling rates."""
        return self

    @property
    def bands(self) -> int:
        return round(math.log2(self.highest_hz / self.lowest_hz) * self.bands_per_octave) + 1

    @model_validator(mode="after")
    def within_limits(self) -> Self:
        if self.bands < 2:
            raise ValueError("highest_hz should be at least one band above lowest_hz")
        if self.bands * self.patch_frames > MAX_DIMENSIONS:
            raise ValueError(
                f"{self.bands} bands of {self.patch_frames} frames are over the limit of {MAX_DIMENSIONS} "
                "dimensions; lower bands_per_octave or patch_frames"
            )
        if self.train < self.atoms:
            raise ValueError(f"train: {self.train} frames are too few for {self.atoms} atoms")
        return self

    def front_end(self) -> Patches:
        """At the thesis's sampling rate, or at what the highest band needs."""
        top_hz = self.lowest_hz * 2 ** ((self.bands - 1) / self.bands_per_octave)
        rate_hz = (
            PRINTED.rate_hz if top_hz < PRINTED.rate_hz / 2 else 1000 * math.ceil(HEADROOM * top_hz / 1000)
        )
        # A longer window would hold only zeros, and a short call must fit into it.
        needed_ms = 1000 / (self.lowest_hz * (2 ** (1 / self.bands_per_octave) - 1))
        window_ms = min(self.max_window_ms, needed_ms)
        spectrogram = Spectrogram(
            rate_hz, self.lowest_hz, self.bands, self.bands_per_octave, self.hop_ms, window_ms
        )
        return Patches(spectrogram, self.patch_frames)


class ExemplarRecipe(ExemplarChoices, CommonChoices):
    """Ours: whole frames as atoms."""

    name: ClassVar[str] = "exemplars"
    dtype: ClassVar[type] = np.float32

    highest_hz: Annotated[Real, Field(ge=100, le=FINE_TOP_HZ)] | None = None
    atoms: Count = 1024

    def arguments(self) -> dict[str, Any]:
        return {"recipe": self.name, **self.model_dump()}

    def suited_to(self, sounds_hz: dict[str, int], head_hz: float | None) -> Self:
        """Unless `highest_hz` is given, the bands end where these sampling rates, of each kind and the head, allow."""
        if self.highest_hz is not None:
            return self
        possible_hz = min(FINE_TOP_HZ, max(sounds_hz.values()) / 2)
        tops_hz = {kind: rate_hz / 2 for kind, rate_hz in sounds_hz.items()}
        tops_hz |= {"the head": head_hz / 2} if head_hz else {}
        top_hz = min(possible_hz, *tops_hz.values())
        if top_hz < possible_hz:
            narrowest = some([name for name, hz in tops_hz.items() if hz == top_hz])
            warn(f"highest_hz: the bands end at {top_hz:.0f} Hz, because of the sampling rate of {narrowest}")
        return self.model_copy(update={"highest_hz": float(top_hz)})

    def front_end(self) -> "FineFrames":
        from sparse_hearing.signals.fine_frames import (
            FineFrames,
        )  # SciPy would slow each start of the workflow

        return FineFrames(self.highest_hz or FINE_TOP_HZ)


AnyRecipe = Recipe | ExemplarRecipe
RECIPES: dict[str, type[AnyRecipe]] = {Recipe.name: Recipe, ExemplarRecipe.name: ExemplarRecipe}
THESIS = Recipe()


def _why_unknown(key: object, name: str) -> str:
    choices = ", ".join(RECIPES[name].model_fields)
    for other, recipe in RECIPES.items():
        if key in recipe.model_fields:
            return f"belongs to the recipe {other}, not to {name}, whose choices are {choices}"
    return f"unknown argument; the choices are {choices}"


def checked_recipe(arguments: dict[str, Any]) -> AnyRecipe:
    """The arguments are `recipe`, which names one, and its choices."""
    choices = dict(arguments)
    name = choices.pop("recipe", DEFAULT_RECIPE)
    if not isinstance(name, str) or name not in RECIPES:
        raise InputError(f"recipe: must be {' or '.join(RECIPES)}, not {name!r}")
    try:
        return RECIPES[name](**choices)
    except ValidationError as errors:
        error = errors.errors()[0]
        cause = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
        if error["type"] == "extra_forbidden":
            cause = _why_unknown(error["loc"][0], name)
        raise InputError(": ".join([*map(str, error["loc"]), cause])) from None
