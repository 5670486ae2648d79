"""The `vision` section of config.yaml, which explains each key."""

from typing import Annotated

from pydantic import Field

from sparse_hearing.config.schema import (
    Count,
    Files,
    Fraction,
    Location,
    Many,
    Positive,
    Real,
    Section,
    Several,
)
from sparse_hearing.io.bundled import PICTURES
from sparse_hearing.io.images import picture_files


class Sweep(Section):
    cauchy: list[Positive] = [0.05, 0.15]
    laplace: list[Positive] = [0.1]


class Learning(Section):
    functions: Many = 144
    updates: Count = 2000
    patches: Annotated[Count, Field(ge=200)] = 200_000
    sparseness: Positive = 0.1
    sweep: Sweep = Sweep()
    gain_spread: Annotated[Real, Field(ge=1)] | None = None
    safeguards: bool = False
    inference_tol: Fraction = 0.01
    program_stop: bool = True


class Ica(Section):
    mixtures: Several = 8
    updates: Count = 2000


class Settings(Section):
    pictures: Annotated[Location | None, Files(picture_files, PICTURES)] = None
    learning: Learning = Learning()
    held_out_patches: Annotated[Count, Field(ge=200)] = 10_000
    refits: Count = 4
    ica: Ica = Ica()
