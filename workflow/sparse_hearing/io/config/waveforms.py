"""The `waveforms` section of config.yaml, which explains each key."""

from typing import Annotated

from pydantic import Field

from sparse_hearing.io.config.schema import Count, Location, Positive, Section, Several, Whole


class Material(Section):
    atoms: Several = 180
    train_s: Annotated[Positive, Field(ge=1)] = 30
    test_s: Annotated[Positive, Field(ge=1)] = 20


class Trials(Section):
    mixtures: Several = 30
    varied: Several = 4
    angles_deg: Annotated[list[Annotated[Whole, Field(le=120)]], Field(min_length=1)] = [
        0,
        15,
        30,
        60,
        90,
        120,
    ]
    jobs: Count = 2


class Waveforms(Section):
    rate_hz: Annotated[Count, Field(ge=8000, le=192000)] = 32000
    seconds: Annotated[Positive, Field(ge=0.25, le=60)] = 4
    other_hrtf: Location | None = None
    material: Material = Material()
    trials: Trials = Trials()
