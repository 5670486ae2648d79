"""The `separation` section of config.yaml. The docstring under a key is its comment there."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.config.schema import Count, Fraction, Many, Norm, Positive, Real, Section, Several
from sparse_hearing.population.recipe import THESIS

# What is turned into decibels: each mixture's mean ratio, the mean of those over all mixtures, or each source's ratio.
Averaging = Literal["mixture", "all", "source"]


class FrameSettings(Section):
    train: Many = THESIS.train
    """paper: 5000"""
    tune: Many = 200
    """to choose the noise level; the paper chose it on the test frames"""
    test: Many = 600
    """the replicates share these, with at least 150 each; paper: 2000, or 10,000 an ensemble"""
    silence_db: Positive = THESIS.silence_db
    """frames this far below the source's mean power are dropped; paper: not stated"""
    equalise: bool = False
    """true gives every frame length 1; not in the paper"""


class DictionarySettings(Section):
    learner: Literal["nmf", "sparsenet"] = "nmf"
    """or sparsenet, whose atoms are signed; paper: nmf"""
    rank: Count = THESIS.atoms
    """paper: 15"""
    iterations: Count = THESIS.iterations
    """of NMF, or updates of SparseNet; paper: 500"""
    restarts: Count = THESIS.restarts
    """NMF only; paper: 10"""
    cost: Literal["euclidean", "kl"] = "euclidean"
    """or kl; NMF only; paper: not stated"""


class CodingSettings(Section):
    p: Norm = THESIS.p
    """the norm of the error in Eq 2.8: 1, 2 or inf; paper: 1"""
    nonnegative: bool = THESIS.nonnegative
    """paper: false"""
    ears: Literal["left", "right", "both"] = THESIS.ears
    """left, right or both; paper: one ear"""
    renormalise: bool = THESIS.renormalise
    """true rescales each atom to length 1 after the HRTF; paper: false"""
    noise_levels: Annotated[list[Fraction], Field(min_length=1)] = [
        0.7,
        0.5,
        0.3,
        0.2,
        0.1,
        0.01,
        0.001,
        0.0001,
        0,
    ]
    """beta / |y|; paper: 0.1 to 0.0001"""
    solver: Literal["path", "highs", "cvxpy"] = "path"
    """ours; or highs or cvxpy, which are far slower"""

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
    noise: Fraction = THESIS.noise
    """paper: 0.1"""
    threshold: Positive = 1e-5
    """an activity above this counts; paper: 1e-5"""


class MixtureSettings(Section):
    sources: Annotated[Several, Field(le=6)] = 3
    """in a mixture, 2 to 6; paper: 3"""
    count: Many = 960
    """shared between the replicates; paper: 20,000"""
    tuning: Many = 100
    """mixtures that choose the noise level of each of the `choices`"""
    variants: Many = 200
    """of `count`, for the other norms and atoms, non-negative codes and two ears"""
    separation_deg: Annotated[Count, Field(multiple_of=5, le=120)] = 90
    """between neighbours, or less if they would not fit around the head; paper: 90"""

    @property
    def apart_deg(self) -> int:
        """On the grid of 5° that the table of gains has."""
        return min(self.separation_deg, 360 // self.sources // 5 * 5)


class AngleSweepSettings(Section):
    axis: Literal["azimuth", "elevation", "both"] | None = None
    """azimuth, elevation or both; null is both, or azimuth if you give angles_deg; paper: azimuth"""
    angles_deg: Annotated[list[Annotated[Real, Field(ge=0, le=180)]], Field(min_length=1)] | None = None
    """between neighbouring sources; null is every step_deg in azimuth, and 0 to 60 in elevation"""
    azimuth_deg: Real = 0
    """of the vertical plane in which elevation is swept"""
    step_deg: Annotated[Count, Field(multiple_of=5, le=40)] = 5
    """from 0 to 120; paper: 5"""
    centre_step_deg: Annotated[Count, Field(multiple_of=5, le=120)] = 15
    """between directions of the middle source; paper: 5"""
    frames: Count = 6
    """of the example, each with the trumpet in all three places; three times as many random mixtures"""
    jobs: Count = 2

    @field_validator("angles_deg")
    @classmethod
    def in_order(cls, angles_deg: list[float] | None) -> list[float] | None:
        return angles_deg and sorted(set(angles_deg))

    @property
    def axes(self) -> list[str]:
        axis = self.axis or ("both" if self.angles_deg is None else "azimuth")
        return ["azimuth", "elevation"] if axis == "both" else [axis]


class ChoiceSettings(Section):
    train: Many = 1500
    """frames of each source, at most"""
    restarts: Count = 1
    mixtures: Many = 100


class SeparationRefitSettings(Section):
    count: Several = 8
    """under 5 leaves every verdict inconclusive"""
    restarts: Count = 1
    """of NMF, after the first replicate, which has dictionary.restarts; paper: 10"""
    mixtures: Many = 120
    """of each replicate that meet the thesis's condition, and as many for Fig 2.6"""
    tuning: Many = 96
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
    averaging: Averaging = "mixture"
    """Fig 2.4's verdicts take decibels of each mixture's SNR, of all together or of each source's; paper: unstated"""
    sweep: AngleSweepSettings = AngleSweepSettings()
    choices: ChoiceSettings = ChoiceSettings()
    """the recipe again for each unstated choice"""
    refits: SeparationRefitSettings = SeparationRefitSettings()
    """the replicates behind the figures and verdicts, each with its own split and dictionary"""

    @model_validator(mode="after")
    def sources_fit(self) -> Self:
        sources = self.mixtures.sources
        widest_deg = max(self.sweep.angles_deg or [0])
        if sources * widest_deg > 360:
            raise ValueError(
                f"sweep.angles_deg: {sources} sources fit around a head at up to {360 / sources:g}°, "
                f"not {widest_deg:g}°"
            )
        return self
