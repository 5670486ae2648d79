"""The `separation` section of config.yaml. The docstring under a key is its comment there."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.config.schema import NUMBER, Count, Fraction, Many, Positive, Section, Several


class FrameSettings(Section):
    train: Many = 5000
    """paper: 5000"""
    tune: Many = 200
    """to choose the noise level; the paper chose it on the test frames"""
    test: Many = 600
    """the replicates share these, with at least 150 each; paper: 2000, or 10,000 an ensemble"""
    silence_db: Positive = 40
    """frames this far below the source's mean power are dropped; paper: not stated"""
    equalise: bool = False
    """true gives every frame length 1; not in the paper"""


class DictionarySettings(Section):
    learner: Literal["nmf", "sparsenet"] = "nmf"
    """or sparsenet, whose atoms are signed; paper: nmf"""
    rank: Count = 15
    """paper: 15"""
    iterations: Count = 500
    """of NMF, or updates of SparseNet; paper: 500"""
    restarts: Count = 10
    """NMF only; paper: 10"""
    cost: Literal["euclidean", "kl"] = "euclidean"
    """or kl; NMF only; paper: not stated"""


class CodingSettings(Section):
    p: Annotated[float, NUMBER] = 1
    """the norm of the error in Eq 2.8: 1, 2 or inf; paper: 1"""
    nonnegative: bool = False
    """paper: false"""
    ears: Literal["left", "right", "both"] = "left"
    """left, right or both; paper: one ear"""
    renormalise: bool = False
    """true rescales each atom to length 1 after the HRTF; paper: false"""
    noise_levels: Annotated[list[Fraction], Field(min_length=1)] = [0.1, 0.01, 0.001, 0.0001, 0]
    """beta / |y|; paper: the first four"""
    solver: Literal["path", "highs", "cvxpy"] = "path"
    """ours; or highs or cvxpy, which are far slower"""

    @field_validator("p")
    @classmethod
    def known_norm(cls, p: float) -> float:
        if p not in (1, 2, math.inf):
            raise ValueError("should be 1, 2 or inf")
        return p

    @field_validator("noise_levels")
    @classmethod
    def without_repeats(cls, levels: list[float]) -> list[float]:
        return list(dict.fromkeys(levels))

    @model_validator(mode="after")
    def solvable(self) -> Self:
        if (self.solver, self.p) == ("highs", 2):
            raise ValueError("p = 2 is not a linear program, so solver should be path or cvxpy")
        return self


class SparsenessSettings(Section):
    noise: Fraction = 0.1
    """paper: 0.1"""
    threshold: Positive = 1e-5
    """an activity above this counts; paper: 1e-5"""


class MixtureSettings(Section):
    count: Many = 960
    """shared between the replicates; paper: 20,000"""
    tuning: Many = 100
    """mixtures that choose the noise level of each of the `choices`"""
    variants: Many = 200
    """of `count`, for the other norms and atoms, non-negative codes and two ears"""
    separation_deg: Annotated[Count, Field(multiple_of=5, le=120)] = 90
    """paper: 90"""


class AngleSweepSettings(Section):
    step_deg: Annotated[Count, Field(multiple_of=5, le=40)] = 5
    """from 0 to 120; paper: 5"""
    centre_step_deg: Annotated[Count, Field(multiple_of=5, le=120)] = 15
    """between directions of the middle source; paper: 5"""
    frames: Count = 6
    """of the example, each with the trumpet in all three places"""
    jobs: Count = 2


class ChoiceSettings(Section):
    restarts: Count = 1
    mixtures: Many = 100


class SeparationRefitSettings(Section):
    count: Several = 8
    """under 5 leaves every verdict inconclusive"""
    restarts: Count = 1
    """of NMF, after the first replicate, which has dictionary.restarts; paper: 10"""
    mixtures: Many = 120
    """of each replicate that meet the thesis's condition, and as many for Fig 2.6"""
    tuning: Many = 24
    """mixtures that choose each replicate's noise level"""


class Settings(Section):
    spectrogram: SpectrogramSettings = SpectrogramSettings()
    frames: FrameSettings = FrameSettings()
    """for each source"""
    dictionary: DictionarySettings = DictionarySettings()
    coding: CodingSettings = CodingSettings()
    sparseness: SparsenessSettings = SparsenessSettings()
    mixtures: MixtureSettings = MixtureSettings()
    """for each ensemble"""
    sweep: AngleSweepSettings = AngleSweepSettings()
    choices: ChoiceSettings = ChoiceSettings()
    """the recipe again for each unstated choice"""
    refits: SeparationRefitSettings = SeparationRefitSettings()
    """the replicates behind the figures and verdicts, each with its own split and dictionary"""
