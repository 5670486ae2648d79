"""The `predictions` section of config.yaml, which explains each key."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from sparse_hearing.config.front_ends import Filterbank, Spectrogram
from sparse_hearing.config.schema import Count, Fraction, Many, Positive, Section, Several


class Geometry(Section):
    dictionaries: Several = 50
    stimuli: Many = 200


class PatchSpectrogram(Spectrogram):
    bands: Several = 37
    bands_per_octave: Count = 6
    hop_ms: Annotated[Positive, Field(ge=1, le=100)] = 12


class Patches(Section):
    spectrogram: PatchSpectrogram = PatchSpectrogram()
    frames: Count = 8
    atoms: Several = 50
    train: Many = 2000
    test: Many = 200
    cello: Many = 4000
    iterations: Count = 200
    equalise: bool = False


class Coding(Section):
    noise: Annotated[Fraction, Field(gt=0)] = 0.05
    nonnegative: bool = True
    renormalise: bool = True


class Refits(Section):
    count: Several = 5
    shrink: Count = 1


class ShortPaper(Section):
    mixtures: Many = 30
    renormalise: bool = False


class OptimalStimulus(Section):
    targets: Several = 10
    subsets: Several = 40
    sizes: Several = 8


class Context(Section):
    neurons: Several = 50


class Expectation(Section):
    neurons: Several = 25
    step_deg: Annotated[Count, Field(multiple_of=5, le=180)] = 5
    noise: Fraction = 0


class Subadditivity(Section):
    mixtures: Many = 300


class Hromadka(Section):
    pairs: Many = 1000
    one_spike: bool = True


class Asymmetry(Section):
    dictionaries: Several = 10
    samplings: Count = 20
    stimuli: Annotated[Count, Field(ge=200)] = 2000
    all_cells: bool = True


class Recorded(Filterbank):
    lags: Count = 15
    folds: Annotated[Count, Field(ge=3)] = 5
    sizes: Several = 6
    subsets: Count = 20
    all_cells: bool = True


class Encoding(Filterbank):
    low_hz: Positive = 400
    folds: Annotated[Count, Field(ge=3)] = 5
    steps: Many = 1500


class Coactivity(Section):
    max_dimension: Annotated[Count, Field(ge=3, le=12)] = 6
    dictionaries: Several = 5
    samples: Many = 100_000
    stimuli: Several = 100
    repeats: Many = 1000
    noise_is_length: bool = False


class Size(Section):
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


class Estimation(Section):
    iterations: Many = 200
    missed_stimuli: bool = True
    step_2: Literal["kept", "printed"] = "kept"
    sizes: list[Size] = [
        Size(dimension=3, features=20, stimuli=1000, problems=600, restarts=1),
        Size(dimension=5, features=50, stimuli=2500, problems=20, restarts=1),
        Size(dimension=10, features=100, stimuli=2000, problems=10, restarts=1),
        Size(dimension=20, features=200, stimuli=4000, problems=6, restarts=1),
    ]

    @model_validator(mode="after")
    def has_the_figures_sizes(self) -> Self:
        dimensions = [size.dimension for size in self.sizes]
        if 3 not in dimensions or max(dimensions) == 3 or len(set(dimensions)) < len(dimensions):
            raise ValueError("sizes should hold dimension 3 and a higher one, and no dimension twice")
        return self


class Settings(Section):
    geometry: Geometry = Geometry()
    patches: Patches = Patches()
    coding: Coding = Coding()
    refits: Refits = Refits()
    short_paper: ShortPaper = ShortPaper()
    optimal_stimulus: OptimalStimulus = OptimalStimulus()
    context: Context = Context()
    expectation: Expectation = Expectation()
    subadditivity: Subadditivity = Subadditivity()
    hromadka: Hromadka = Hromadka()
    asymmetry: Asymmetry = Asymmetry()
    recorded: Recorded = Recorded()
    encoding: Encoding = Encoding()
    coactivity: Coactivity = Coactivity()
    estimation: Estimation = Estimation()
