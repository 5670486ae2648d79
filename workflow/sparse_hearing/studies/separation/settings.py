"""The `separation` section of config.yaml, which explains each key."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from sparse_hearing.config.front_ends import Spectrogram
from sparse_hearing.config.schema import NUMBER, Count, Fraction, Many, Positive, Section, Several


class Frames(Section):
    train: Many = 5000
    tune: Many = 200
    test: Many = 600
    silence_db: Positive = 40
    equalise: bool = False


class Dictionary(Section):
    learner: Literal["nmf", "sparsenet"] = "nmf"
    rank: Count = 15
    iterations: Count = 500
    restarts: Count = 10
    cost: Literal["euclidean", "kl"] = "euclidean"


class Coding(Section):
    p: Annotated[float, NUMBER] = 1
    nonnegative: bool = False
    ears: Literal["left", "right", "both"] = "left"
    renormalise: bool = False
    noise_levels: Annotated[list[Fraction], Field(min_length=1)] = [0.1, 0.01, 0.001, 0.0001, 0]
    solver: Literal["path", "highs", "cvxpy"] = "path"

    @field_validator("p")
    @classmethod
    def known_norm(cls, p: float) -> float:
        if p not in (1, 2, math.inf):
            raise ValueError("should be 1, 2 or inf")
        return p

    @field_validator("noise_levels")
    @classmethod
    def each_once(cls, levels: list[float]) -> list[float]:
        return list(dict.fromkeys(levels))

    @model_validator(mode="after")
    def solvable(self) -> Self:
        if (self.solver, self.p) == ("highs", 2):
            raise ValueError("p = 2 is not a linear program, so solver should be path or cvxpy")
        return self


class Sparseness(Section):
    noise: Fraction = 0.1
    threshold: Positive = 1e-5


class Mixtures(Section):
    count: Many = 960
    tuning: Many = 100
    variants: Many = 200
    separation_deg: Annotated[Count, Field(multiple_of=5, le=120)] = 90


class Sweep(Section):
    step_deg: Annotated[Count, Field(multiple_of=5, le=40)] = 5
    centre_step_deg: Annotated[Count, Field(multiple_of=5, le=120)] = 15
    frames: Count = 6
    jobs: Count = 2


class Choices(Section):
    restarts: Count = 1
    mixtures: Many = 100


class Refits(Section):
    count: Several = 8
    restarts: Count = 1
    mixtures: Many = 120
    tuning: Many = 24


class Settings(Section):
    spectrogram: Spectrogram = Spectrogram()
    frames: Frames = Frames()
    dictionary: Dictionary = Dictionary()
    coding: Coding = Coding()
    sparseness: Sparseness = Sparseness()
    mixtures: Mixtures = Mixtures()
    sweep: Sweep = Sweep()
    choices: Choices = Choices()
    refits: Refits = Refits()
