"""The `predictions` section of config.yaml. The docstring under a key is its comment there."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from sparse_hearing.config.front_ends import FilterbankSettings, SpectrogramSettings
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
from sparse_hearing.io.audio import audio_files


class GeometrySettings(Section):
    dictionaries: Several = 50
    stimuli: Many = 200


class PatchSpectrogramSettings(SpectrogramSettings):
    bands: Several = 37
    """paper: 73"""
    bands_per_octave: Count = 6
    """paper: 12"""
    hop_ms: Annotated[Positive, Field(ge=1, le=100)] = 12
    """paper: 6"""


class PatchSettings(Section):
    spectrogram: PatchSpectrogramSettings = PatchSpectrogramSettings()
    frames: Count = 8
    """paper: 16"""
    atoms: Several = 50
    """for each of six kinds; more or fewer kinds share that total; paper: 1,200 in all"""
    train: Many = 1000
    """patches of each kind"""
    test: Many = 200
    """held-out patches, for Figs 2.10 and 2.11 and the short paper"""
    cello: Many = 2000
    """stimuli of Fig 2.7"""
    iterations: Count = 100
    """of NMF"""
    equalise: bool = False
    """as under separation"""


class PatchCodingSettings(Section):
    noise: Annotated[Fraction, Field(gt=0)] = 0.05
    """beta / |y|; paper: not stated"""
    nonnegative: bool = True
    """signed rates have no maximum, since atoms can cancel"""
    renormalise: bool = True
    """features have length 1, as section 2.4.1 implies; as printed: false"""


class PatchReplicateSettings(Section):
    count: Several = 5
    shrink: Count = 1
    """they are this many times coarser than `patches`, in time and in frequency"""


class ShortPaperSettings(Section):
    mixtures: Many = 20
    """of each ensemble and dictionary"""
    renormalise: bool = False
    """as under separation"""


class OptimalStimulusSettings(Section):
    targets: Several = 10
    """paper: 1"""
    subsets: Several = 40
    """at each size; paper: 200"""
    sizes: Several = 8


class ContextSettings(Section):
    neurons: Several = 50
    """paper: 1"""


class ExpectationSettings(Section):
    neurons: Several = 25
    """paper: 1"""
    step_deg: Annotated[Count, Field(multiple_of=5, le=180)] = 15
    """between the expected directions"""
    noise: Fraction = 0.05
    """in place of coding.noise; paper: not stated"""


class SubadditivitySettings(Section):
    mixtures: Many = 300


class HromadkaSettings(Section):
    pairs: Many = 1000
    """of rate patterns"""
    one_spike: bool = True
    """at most one spike of a neuron in a window; paper: 'spike counts'"""


class AsymmetrySettings(Section):
    dictionaries: Several = 5
    samplings: Count = 20
    """subsets of each size from each dictionary; paper: 200 in all"""
    stimuli: Annotated[Count, Field(ge=200)] = 2000
    """to fit, and as many again to score"""
    all_cells: bool = True
    """the encoder is scored on all cells, as the caption implies; false: on the recorded ones"""


class RecordedSettings(FilterbankSettings):
    lags: Count = 15
    """of 10 ms, for encoders and decoders"""
    folds: Annotated[Count, Field(ge=3)] = 5
    sizes: Several = 6
    """of population, from one cell to all"""
    subsets: Count = 20
    """of each size; paper: 20"""
    all_cells: bool = True
    """as under asymmetry"""


class HearingSettings(FilterbankSettings):
    low_hz: Positive = 400


class EncodingSettings(HearingSettings):
    folds: Annotated[Count, Field(ge=3)] = 5
    steps: Many = 1500
    """of the network's training, at most"""


NoiseLevel = Annotated[Fraction, Field(gt=0, lt=1)]


class L1RefitSettings(Section):
    count: Several = 5
    atoms: Several = 100


class L1Settings(Section):
    sounds: Annotated[Location | None, Files(audio_files)] = None
    """a folder or file to learn the atoms from; null is the sounds that the masking study learns from"""
    frames: Annotated[Count, Field(le=50)] = 10
    """of a patch of the cochleagram of `encoding`"""
    patches: Many = 9000
    """to learn from, shared by the kinds of sound"""
    atoms: Several = 400
    """shared by the kinds too"""
    iterations: Count = 100
    """of NMF"""
    noise_levels: Annotated[list[NoiseLevel], Field(min_length=1)] = [0.2, 0.1, 0.05]
    """beta / |y|; each unit's training folds choose one"""
    updates: Count = 500
    """of the signed filters"""
    refits: L1RefitSettings = L1RefitSettings()
    """smaller dictionaries, which show how much fits vary"""


class DecodingPlanSettings(Section):
    neurons: Count = 32
    experiments: Count = 4


class PlanSettings(Section):
    neurons: Annotated[list[Annotated[Count, Field(ge=5, le=1000)]], Field(min_length=1)] = [
        8,
        16,
        32,
        64,
        128,
    ]
    """that an experiment records"""
    trials: Annotated[list[Annotated[Several, Field(le=1000)]], Field(min_length=1)] = [5, 20]
    """of each stimulus"""
    experiments: Several = 40
    """of each size and code"""
    pool: Annotated[Count, Field(ge=5, le=1000)] = 80
    """neurons that are simulated, from which the experiments draw"""
    decoding: DecodingPlanSettings = DecodingPlanSettings()
    """the tests of decoding are slow, and stop at these numbers"""
    rate_hz: Annotated[Positive, Field(le=200)] = 5
    """the neurons' mean rate during the stimuli, above the spontaneous one"""
    spontaneous_hz: Annotated[Positive, Field(le=200)] = 0.25
    """paper: 0.25"""
    noise: NoiseLevel = 0.1
    """beta / |y| of both codes"""
    clip_s: Annotated[Real, Field(ge=0.1, le=5)] = 1
    """of each of the twenty bundled clips, which are played if there are no `stimuli` and no `recordings`"""
    max_s: Annotated[Real, Field(ge=5)] = 20
    """of all stimuli together in the simulation; a note says what that leaves out"""

    @model_validator(mode="after")
    def can_be_decoded(self) -> Self:
        if not min(self.neurons) <= self.decoding.neurons <= self.pool:
            raise ValueError("decoding.neurons should be at least the smallest of neurons, and at most pool")
        return self


class CoactivitySettings(Section):
    max_dimension: Annotated[Count, Field(ge=3, le=12)] = 6
    """paper: not stated in the text"""
    dictionaries: Several = 5
    """in each dimension"""
    samples: Many = 100_000
    """stimuli that search for facets; paper: 1,000 to 800,000"""
    stimuli: Several = 100
    """paper: 100"""
    repeats: Many = 1000
    """of each stimulus, with noise; paper: 10,000"""
    noise_is_length: bool = False
    """|y|/100 is the length of the noise, not its deviation in each coordinate"""


class ProblemSizeSettings(Section):
    dimension: Several
    features: Several
    stimuli: Many
    problems: Count
    restarts: Count

    @model_validator(mode="after")
    def overcomplete(self) -> Self:
        if self.features < 3 * self.dimension:
            raise ValueError("features should be at least 3 times dimension, to reach most stimuli")
        return self


class EstimationSettings(Section):
    iterations: Many = 200
    """paper: 200"""
    missed_stimuli: bool = True
    """stimuli that the estimate misses inform the KL gradient; paper: true"""
    step_2: Literal["kept", "printed"] = "kept"
    """the target is chosen once, on the stimuli that drive the neuron; or printed"""
    printed_problems: Count = 1
    """of each size, that also take step 2 as printed"""
    sizes: list[ProblemSizeSettings] = [
        ProblemSizeSettings(dimension=3, features=20, stimuli=1000, problems=60, restarts=1),
        ProblemSizeSettings(dimension=5, features=50, stimuli=2500, problems=20, restarts=1),
        ProblemSizeSettings(dimension=10, features=100, stimuli=2000, problems=10, restarts=1),
        ProblemSizeSettings(dimension=20, features=200, stimuli=4000, problems=6, restarts=1),
    ]
    """paper: 1,000, 5,000, 10,000 and 10,000 stimuli; 15, 10, 6 and 12 runs (problems × restarts)"""

    @model_validator(mode="after")
    def has_the_figures_sizes(self) -> Self:
        dimensions = [size.dimension for size in self.sizes]
        if 3 not in dimensions or max(dimensions) == 3 or len(set(dimensions)) < len(dimensions):
            raise ValueError("sizes should hold dimension 3 and a higher one, and no dimension twice")
        return self


class Settings(Section):
    geometry: GeometrySettings = GeometrySettings()
    """Fig 2.13, for each number of features"""
    patches: PatchSettings = PatchSettings()
    """the dictionary of Figs 2.7, 2.10 and 2.11; paper: 1,168 x 3,600"""
    coding: PatchCodingSettings = PatchCodingSettings()
    """with that dictionary, and p = 2"""
    refits: PatchReplicateSettings = PatchReplicateSettings()
    """further dictionaries, for the intervals"""
    short_paper: ShortPaperSettings = ShortPaperSettings()
    optimal_stimulus: OptimalStimulusSettings = OptimalStimulusSettings()
    context: ContextSettings = ContextSettings()
    expectation: ExpectationSettings = ExpectationSettings()
    subadditivity: SubadditivitySettings = SubadditivitySettings()
    hromadka: HromadkaSettings = HromadkaSettings()
    asymmetry: AsymmetrySettings = AsymmetrySettings()
    """Fig 2.8 B and D: 75 model neurons in 25 dimensions"""
    recorded: RecordedSettings = RecordedSettings()
    """Figs 2.8 A and C, from `recordings` (docs/guides/recordings.md)"""
    encoding: EncodingSettings = EncodingSettings()
    """models of each unit of `recordings` (docs/studies/neurons.md); the read-outs use the masking study's fits"""
    l1: L1Settings = L1Settings()
    """the thesis's code of a cochleagram, which predicts `recordings` and drives the neurons of `plan`"""
    plan: PlanSettings = PlanSettings()
    """simulated experiments (docs/guides/planning.md)"""
    coactivity: CoactivitySettings = CoactivitySettings()
    """Fig 2.14"""
    estimation: EstimationSettings = EstimationSettings()
    """Appendix 2.A"""
