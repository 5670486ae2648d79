"""The top level of config.yaml."""

from typing import Annotated, Any, Literal

from pydantic import Field, create_model

from sparse_hearing.io.bundled import ENSEMBLES, OTHER_INSTRUMENTS, WIDE_BAND
from sparse_hearing.io.config.masking import Masking
from sparse_hearing.io.config.predictions import Predictions
from sparse_hearing.io.config.schema import Location, Positive, Section, Whole
from sparse_hearing.io.config.separation import Separation
from sparse_hearing.io.config.vision import Vision
from sparse_hearing.io.config.waveforms import Waveforms

SOURCES = [
    *(source for sources in ENSEMBLES.values() for source in sources),
    "flute",
    *WIDE_BAND,
    *OTHER_INSTRUMENTS,
]
_fields: dict[str, Any] = dict.fromkeys(SOURCES, (Location | None, None))
Sources: Any = create_model("Sources", __base__=Section, **_fields)


class Config(Section):
    preset: Literal["smoke", "default", "paper"] = "default"
    results_dir: Location = "results"
    seed: Whole = 0
    sources: Sources = Sources()
    max_source_s: Annotated[Positive, Field(le=3600)] = 150
    hrtf: Location | None = None
    recordings: Location | None = None
    separation: Separation = Separation()
    predictions: Predictions = Predictions()
    masking: Masking = Masking()
    vision: Vision = Vision()
    waveforms: Waveforms = Waveforms()
