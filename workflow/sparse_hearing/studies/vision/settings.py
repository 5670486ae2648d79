"""The `vision` section of config.yaml. The docstring under a key is its comment there."""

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


class PriorSweepSettings(Section):
    cauchy: list[Positive] = [0.05, 0.15]
    laplace: list[Positive] = [0.1]


class BasisLearningSettings(Section):
    functions: Many = 144
    """paper: 144, for patches of 12×12 pixels"""
    updates: Count = 2000
    """of 100 patches each; paper: about 2,000"""
    patches: Annotated[Count, Field(ge=200)] = 200_000
    """the pool that updates draw from; paper: about 200,000 presentations"""
    longer: Annotated[Count, Field(ge=2)] = 2
    """times the updates, for the bases that show whether a result only needs more time"""
    longer_preprocessing: bool = False
    """whether the bases without whitening, and without the low-pass filter, are among those"""
    sparseness: Positive = 0.1
    """λ/σ of the main basis, which has the Cauchy prior; paper: 0.1"""
    sweep: PriorSweepSettings = PriorSweepSettings()
    """λ/σ of further bases, by prior; paper: 0.05 to 0.15, and a Laplacian prior"""
    gain_spread: Annotated[Real, Field(ge=1)] | None = None
    """1.1 holds each function's length within that factor of the others'; not in the paper"""
    safeguards: bool = False
    """a cap on the learning rate and a floor on the lengths; not in the paper"""
    inference_tol: Fraction = 0.01
    """inference stops when E changes by less; paper: 0.01"""
    program_stop: bool = True
    """that is a share of |E − ‖x‖²|, as in the author's program; as printed: false"""

    def variants(self) -> list[tuple[str, float]]:
        """The prior and λ/σ of each basis, once. The main basis is first."""
        cauchy = [("cauchy", sparseness) for sparseness in [self.sparseness, *self.sweep.cauchy]]
        laplace = [("laplace", sparseness) for sparseness in self.sweep.laplace]
        return list(dict.fromkeys(cauchy + laplace))


class IcaSettings(Section):
    mixtures: Several = 5
    updates: Count = 2000
    """of SparseNet; Bell and Sejnowski's rule takes 1.85 times as many on the patches"""


class Settings(Section):
    pictures: Annotated[Location | None, Files(picture_files, PICTURES)] = None
    """a folder of JPEG, PNG, TIFF, .iml or .imc pictures; null for the ten bundled photographs"""
    learning: BasisLearningSettings = BasisLearningSettings()
    held_out_patches: Annotated[Count, Field(ge=200)] = 10_000
    """for the measures, from parts of the pictures that training never sees"""
    refits: Count = 4
    """further sets of bases, for the intervals"""
    refit_printed_start: bool = False
    """gives an interval to the basis from Eq 21 as printed, on which no finding rests"""
    second_layer_units: Many = 36
    """a second layer reads this many units, those nearest the patch's centre; paper: all"""
    ica: IcaSettings = IcaSettings()
    """Appendix A"""
