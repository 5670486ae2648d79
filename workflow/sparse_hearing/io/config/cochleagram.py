"""The cochleagram's settings, under `masking.cochleagram` and `predictions.recorded` in config.yaml."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from sparse_hearing.io.config.schema import Count, Positive, Real, Section, Several

Milliseconds = Annotated[Real, Field(ge=1, le=1000)]


class Filterbank(Section):
    channels: Several = 32
    low_hz: Positive = 1000
    high_hz: Positive = 22050
    level_db: Annotated[Real, Field(ge=0, le=140)] = 60

    @model_validator(mode="after")
    def in_order(self) -> Self:
        top_hz = getattr(self, "rate_hz", 44100) / 2  # recorded neurons' stimuli are read at 44.1 kHz
        if not self.low_hz < self.high_hz <= top_hz:
            raise ValueError(f"low_hz should be below high_hz, and high_hz at most {top_hz:g}")
        return self


class Cochleagram(Filterbank):
    rate_hz: Annotated[Count, Field(ge=1000, le=192000)] = 44100
    window_ms: Milliseconds = 20
    hop_ms: Milliseconds = 10
