"""The `predictions` section of config.yaml, which explains each key."""

from typing import Annotated

from pydantic import Field

from sparse_hearing.io.config.asymmetry import Asymmetry, Recorded
from sparse_hearing.io.config.estimation import Coactivity, Estimation
from sparse_hearing.io.config.schema import Count, Fraction, Many, Positive, Section, Several
from sparse_hearing.io.config.separation import Spectrogram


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


class Coding(Section):
    noise: Annotated[Fraction, Field(gt=0)] = 0.05
    nonnegative: bool = True


class OptimalStimulus(Section):
    targets: Several = 10
    subsets: Several = 40
    sizes: Several = 8


class Context(Section):
    neurons: Several = 50


class Expectation(Section):
    neurons: Several = 25
    step_deg: Annotated[Count, Field(multiple_of=5, le=180)] = 5


class Subadditivity(Section):
    mixtures: Many = 300


class Hromadka(Section):
    pairs: Many = 1000


class Predictions(Section):
    geometry: Geometry = Geometry()
    patches: Patches = Patches()
    coding: Coding = Coding()
    optimal_stimulus: OptimalStimulus = OptimalStimulus()
    context: Context = Context()
    expectation: Expectation = Expectation()
    subadditivity: Subadditivity = Subadditivity()
    hromadka: Hromadka = Hromadka()
    asymmetry: Asymmetry = Asymmetry()
    recorded: Recorded = Recorded()
    coactivity: Coactivity = Coactivity()
    estimation: Estimation = Estimation()
