"""Settings of the spectrogram and the cochleagram, which several studies have."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from sparse_hearing.config.schema import Count, Positive, Real, Section, Several
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.signals.spectrogram import Spectrogram

Milliseconds = Annotated[Real, Field(ge=1, le=1000)]


class SpectrogramSettings(Section):
    rate_hz: Count = 8000
    """paper: 8000"""
    lowest_hz: Positive = 55
    """paper: 55"""
    bands: Several = 75
    """paper: 75"""
    bands_per_octave: Count = 12
    """paper: 12"""
    hop_ms: Annotated[Positive, Field(ge=1, le=100)] = 5
    """paper: a "bin size" of 5"""
    max_window_ms: Annotated[Positive, Field(ge=2, le=400)] = 64
    """cap on the constant-Q windows; paper: not stated"""

    @model_validator(mode="after")
    def below_nyquist(self) -> Self:
        if (self.bands - 1) / self.bands_per_octave > math.log2(self.rate_hz / 2 / self.lowest_hz):
            raise ValueError("the highest band lies above half of rate_hz; lower bands or raise rate_hz")
        return self

    def analyser(self) -> Spectrogram:
        return Spectrogram(**dict(self))


class FilterbankSettings(Section):
    channels: Several = 32
    """of the cochleagram"""
    low_hz: Positive = 1000
    high_hz: Positive = 22050
    level_db: Annotated[Real, Field(ge=0, le=140)] = 60
    """the RMS of all stimuli together, above the knee of the compression"""

    @model_validator(mode="after")
    def in_order(self) -> Self:
        top_hz = getattr(self, "rate_hz", 44100) / 2  # recorded neurons' stimuli are read at 44.1 kHz
        if not self.low_hz < self.high_hz <= top_hz:
            raise ValueError(f"low_hz should be below high_hz, and high_hz at most {top_hz:g}")
        return self


class CochleagramSettings(FilterbankSettings):
    rate_hz: Annotated[Count, Field(ge=1000, le=192000)] = 44100
    window_ms: Milliseconds = 20
    hop_ms: Milliseconds = 10

    def analyser(self) -> Cochleagram:
        return Cochleagram(**dict(self))
