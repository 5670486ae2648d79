"""The `masking` section of config.yaml. The docstring under a key is its comment there."""

from typing import Annotated, Literal

from pydantic import Field

from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.config.schema import Count, Many, Positive, Real, Section, Several


class CalibratedCochleagramSettings(CochleagramSettings):
    level_db: Annotated[Real, Field(ge=0, le=140)] = 30
    """each source's RMS, above the knee of 10·log10(1 + x²); not stated, so calibrated (docs/studies/masking.md)"""


class BinaryLearningSettings(Section):
    candidates: Count = 10
    """H′; paper: 10"""
    max_active: Count = 6
    """γ; paper: 6"""
    iterations: Several = 50
    """paper: 70"""
    temperature: Annotated[Real, Field(ge=1)] = 10
    """falls to 1 over the first half; paper: 10"""
    ridge_position: Annotated[Real, Field(ge=0, le=1)] | None = 0.7
    """Eq 10's λ: 0 to 1 spans the eigenvalues on a log scale; null is their "mid-range", as printed"""
    m_step: Literal["printed", "prosper"] = "prosper"
    """MCA's, as in the authors' library; or printed, for Eq 6"""
    bsc_start_causes: Count = 4
    """BSC's fields are divided by this after annealing, or else it ends as k-means; paper: 1"""


class NonNegativeBscSettings(Section):
    snippets: Many = 5000
    fields: Many = 200


class PrintedFitSettings(Section):
    snippets: Many = 1000
    fields: Many = 100


class LevelControlSettings(Section):
    snippets: Many = 800
    fields: Many = 50
    iterations: Several = 20


class SmallFitSettings(Section):
    count: Several = 5
    snippets: Many = 2000
    fields: Many = 100
    iterations: Several = 24


class StrfTuningSettings(Section):
    share: Annotated[Positive, Field(le=1)] = 0.241
    """of each model's fields, the most used, to compare with neurons; paper: 241 of 1,000"""
    rate_bin_hz: Annotated[Real, Field(ge=1)] = 8
    """of the histograms that χ² compares; paper: 8"""
    scale_bin_cpo: Annotated[Real, Field(ge=0.05)] = 0.25
    """cycles per octave; the paper gives none"""
    folds: Annotated[Count, Field(ge=3)] = 5
    """for the STRFs of `recordings`"""


class Settings(Section):
    cochleagram: CalibratedCochleagramSettings = CalibratedCochleagramSettings()
    """paper: 44,100 Hz; 32 channels from 1,000 to 22,050 Hz; windows of 20 ms, every 10 ms"""
    frames: Several = 15
    """of a snippet; paper: 15"""
    max_source_s: Positive = 60
    """of each source, within the max_source_s above"""
    snippets: Many = 10000
    """N; paper: 72800"""
    fields: Many = 400
    """H; paper: 1000"""
    learning: BinaryLearningSettings = BinaryLearningSettings()
    nonnegative_bsc: NonNegativeBscSettings = NonNegativeBscSettings()
    """a control for the inhibitory subfields"""
    printed_fits: PrintedFitSettings = PrintedFitSettings()
    """MCA and BSC as printed, for docs/omissions.md; no verdict rests on them"""
    level_control: LevelControlSettings = LevelControlSettings()
    """small MCA fits at 20, 30, 40 and 60 dB"""
    refits: SmallFitSettings = SmallFitSettings()
    """small fits of each model, which show how much fits vary"""
    mixtures: Many = 100
    """pairs of sounds that test the log-max approximation; paper: 1"""
    dictionaries: Many = 30
    """artificial ones that relate inhibition to overlap; paper: 1"""
    tuning: StrfTuningSettings = StrfTuningSettings()
    """Figs 3 to 5 (docs/studies/neurons.md)"""
