"""The `masking` section of config.yaml, which explains each key."""

from typing import Annotated

from pydantic import Field

from sparse_hearing.io.config.cochleagram import Cochleagram
from sparse_hearing.io.config.schema import Count, Many, Positive, Real, Section, Several
from sparse_hearing.io.config.tuning import Tuning


class Learning(Section):
    candidates: Count = 10
    max_active: Count = 6
    iterations: Several = 50
    temperature: Annotated[Real, Field(ge=1)] = 10
    ridge_position: Annotated[Real, Field(ge=0, le=1)] = 0.75


class NonNegative(Section):
    snippets: Many = 5000
    fields: Many = 200


class LevelControl(Section):
    snippets: Many = 4000
    fields: Many = 100
    iterations: Several = 20


class Masking(Section):
    cochleagram: Cochleagram = Cochleagram()
    frames: Several = 15
    max_source_s: Positive = 60
    snippets: Many = 10000
    fields: Many = 400
    learning: Learning = Learning()
    nonnegative_bsc: NonNegative = NonNegative()
    level_control: LevelControl = LevelControl()
    mixtures: Many = 100
    dictionaries: Many = 50
    tuning: Tuning = Tuning()
