"""The choices that make a population. The docstring under a key is its comment in config.yaml."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.config.schema import Count, Fraction, Many, Norm, Positive, Section
from sparse_hearing.errors import InputError
from sparse_hearing.signals.patches import Patches
from sparse_hearing.signals.spectrogram import Spectrogram

PRINTED = SpectrogramSettings()
HEADROOM = 2.25  # samples in a period of the highest band; resampling weakens what lies nearer to 2
MAX_DIMENSIONS = 4000
MAX_VALUES = 2**27  # in a sound's spectra, or in its rates: 1 GB


class Recipe(Section):
    lowest_hz: Annotated[Positive, Field(ge=10)] = PRINTED.lowest_hz
    """the lowest band's centre; paper: 55"""
    highest_hz: Annotated[Positive, Field(le=250_000)] = round(PRINTED.analyser().centres_hz[-1])
    """the highest band is the nearest to this; paper: 3951"""
    bands_per_octave: Count = PRINTED.bands_per_octave
    """paper: 12"""
    hop_ms: Annotated[Positive, Field(ge=0.1, le=100)] = PRINTED.hop_ms
    """between frames; paper: 5"""
    max_window_ms: Annotated[Positive, Field(ge=0.5, le=400)] = PRINTED.max_window_ms
    """cap on the constant-Q windows; paper: not stated"""
    patch_frames: Count = 1
    """consecutive frames that a neuron sees; paper: 1, and 16 for its receptive fields"""
    train: Many = 5000
    """frames of each kind; paper: 5000"""
    silence_db: Positive = 40
    """frames this far below the kind's mean power are not learned from; paper: not stated"""
    atoms: Count = 15
    """of each kind; paper: 15"""
    iterations: Count = 500
    """of NMF; paper: 500"""
    restarts: Count = 10
    """of NMF; paper: 10"""
    noise: Fraction = 0.1
    """the error that the sparse code may leave, beta / |y|; paper: 0.1 to 0.0001"""
    p: Norm = 1
    """the norm of that error: 1, 2 or inf; paper: 1"""
    nonnegative: bool = False
    """true keeps the sparse code's rates at 0 or more; paper: false"""
    renormalise: bool = False
    """true rescales each feature to length 1; paper: false"""
    ears: Literal["left", "right", "both"] = "left"
    """left, right or both; paper: one ear"""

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


THESIS = Recipe()


def checked_recipe(choices: dict[str, Any]) -> Recipe:
    try:
        return Recipe(**choices)
    except ValidationError as errors:
        error = errors.errors()[0]
        cause = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
        if error["type"] == "extra_forbidden":
            cause = f"unknown argument; the choices are {', '.join(Recipe.model_fields)}"
        raise InputError(": ".join([*map(str, error["loc"]), cause])) from None
