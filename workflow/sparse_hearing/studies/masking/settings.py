"""The `masking` section of config.yaml, which explains each key."""

from typing import Annotated, Literal

from pydantic import Field

from sparse_hearing.config.front_ends import Cochleagram
from sparse_hearing.config.schema import Count, Many, Positive, Real, Section, Several


class Calibrated(Cochleagram):
    level_db: Annotated[Real, Field(ge=0, le=140)] = 30


class Learning(Section):
    candidates: Count = 10
    max_active: Count = 6
    iterations: Several = 50
    temperature: Annotated[Real, Field(ge=1)] = 10
    ridge_position: Annotated[Real, Field(ge=0, le=1)] | None = 0.7
    m_step: Literal["printed", "prosper"] = "prosper"
    bsc_start_causes: Count = 4


class NonNegative(Section):
    snippets: Many = 5000
    fields: Many = 200


class LevelControl(Section):
    snippets: Many = 2000
    fields: Many = 100
    iterations: Several = 20


class Refits(Section):
    count: Several = 5
    snippets: Many = 2000
    fields: Many = 100
    iterations: Several = 24


class Tuning(Section):
    share: Annotated[Positive, Field(le=1)] = 0.241
    rate_bin_hz: Annotated[Real, Field(ge=1)] = 8
    scale_bin_cpo: Annotated[Real, Field(ge=0.05)] = 0.25
    folds: Annotated[Count, Field(ge=3)] = 5


class Settings(Section):
    cochleagram: Calibrated = Calibrated()
    frames: Several = 15
    max_source_s: Positive = 60
    snippets: Many = 10000
    fields: Many = 400
    learning: Learning = Learning()
    nonnegative_bsc: NonNegative = NonNegative()
    level_control: LevelControl = LevelControl()
    refits: Refits = Refits()
    mixtures: Many = 100
    dictionaries: Many = 50
    tuning: Tuning = Tuning()
