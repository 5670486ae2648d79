"""Simulated experiments of several sizes, each given the tests that recordings get."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate
from sparse_hearing.analysis.needs import predictable
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.measures import MODEL, Missing, Values
from sparse_hearing.studies.predictions.encoding import features
from sparse_hearing.studies.predictions.encoding.l1 import ThesisModels
from sparse_hearing.studies.predictions.encoding.readout import Readout, front_end
from sparse_hearing.studies.predictions.encoding.scores import leads
from sparse_hearing.studies.predictions.evoked import change_hz
from sparse_hearing.studies.predictions.linearity import single_cell_measures
from sparse_hearing.studies.predictions.plan.spikes import CODES, Unit, drives, record
from sparse_hearing.studies.predictions.plan.stimuli import Stimuli, ranked, within
from sparse_hearing.studies.predictions.recorded import fitted
from sparse_hearing.studies.predictions.settings import HearingSettings, PlanSettings, RecordedSettings

BASELINE_S = 1
COLUMNS = ["code", "neurons", "trials", "experiment", "measure", "system", "value", "low", "high", "rough"]


def simulated_units(
    stimuli: Stimuli, by_stimulus: list[np.ndarray], neurons: np.ndarray, trials: int, settings: PlanSettings
) -> list[Unit]:
    """One gain for all neurons gives the population its mean rate, so some fire far more than others."""
    frames = sum(map(len, by_stimulus))
    total = sum(float(drive.sum()) for drive in by_stimulus)
    gain = settings.rate_hz * frames * by_stimulus[0].shape[1] / total if total else 0
    heard = pd.DataFrame(product(range(len(stimuli.names)), range(trials)), columns=["stimulus", "trial"])
    lengths_s = np.array([len(sound) for sound in stimuli.sounds]) / stimuli.rate_hz
    heard = heard.assign(start_s=-float(BASELINE_S), stop_s=lengths_s[heard.stimulus])
    return [
        Unit(
            f"neuron_{neuron}",
            [gain * drive[:, neuron] for drive in by_stimulus],
            settings.spontaneous_hz,
            heard,
        )
        for neuron in neurons
    ]


def _places(units: np.ndarray, usable: np.ndarray) -> np.ndarray:
    """Among the usable units, of those `units` that are usable."""
    return np.searchsorted(usable, units[np.isin(units, usable)])


class Tests:
    """The tests of recorded neurons, on any of the units. What is the same in every group of them is done once."""

    def __init__(
        self,
        recordings: Recordings,
        atoms: pd.DataFrame,
        analyser: Cochleagram,
        noise_levels: list[float],
        folds: int,
        settings: RecordedSettings,
        seed: int,
    ) -> None:
        self.rates = recordings.rates()
        self.fit = fitted(recordings, settings)
        self.predicted = np.flatnonzero(predictable(recordings))
        self.sums = {}
        if len(self.predicted):
            readout = Readout(recordings, analyser, folds)
            frames = len(atoms.atom.iloc[0]) // analyser.channels
            patches = features.patches(readout.responses.cochleagrams, frames)
            thesis = ThesisModels(readout, patches, atoms, noise_levels)
            self.sums["l1"] = readout.sums(thesis.sparse()[0])
            self.sums["l1_random"] = readout.sums(thesis.random(generator(seed, "random filters", 0)))

    def of_single_units(self, units: np.ndarray) -> Values:
        """The tests that look at one unit at a time. A unit may be named more than once."""
        values: Values = {"change_hz": change_hz(self.rates.iloc[units])}
        if not isinstance(self.fit, Missing):
            models, cells = self.fit
            values |= single_cell_measures(cells.iloc[_places(units, models.units)])
        places = _places(units, self.predicted)
        return values | leads({model: sums[:, places] for model, sums in self.sums.items()})

    def of_population(self, units: np.ndarray) -> Values:
        """The tests that decode the sound from all of them."""
        if isinstance(self.fit, Missing):
            return {}
        models, _ = self.fit
        group = _places(units, models.units)
        return models.measures(group) if len(group) >= 2 else {}


def _rows(values: Values) -> Iterator[tuple]:
    for key, value in values.items():
        if isinstance(value, Estimate):
            measure, system = (key, MODEL) if isinstance(key, str) else key
            yield measure, system, *value, type(value) is not Estimate


def rank_stimuli(
    stimuli: Stimuli,
    simulated: pd.DataFrame,
    noise: float,
    hearing: HearingSettings,
    cochleagram: CochleagramSettings,
) -> pd.DataFrame:
    analyser = front_end(hearing, cochleagram)
    return ranked(stimuli, *(drives(stimuli, simulated, code, noise, analyser) for code in CODES))


def simulate(
    stimuli: Stimuli,
    atoms: pd.DataFrame,
    simulated: pd.DataFrame,
    settings: PlanSettings,
    hearing: HearingSettings,
    cochleagram: CochleagramSettings,
    noise_levels: list[float],
    folds: int,
    recorded: RecordedSettings,
    seed: int,
) -> pd.DataFrame:
    """The neurons have the atoms `simulated`, and the tests know only `atoms`, as they would for an animal.

    A pool of neurons is recorded once for each code and number of trials, and an experiment draws from that.
    The tests of single units draw with replacement, so they can have any size. A decoder needs different neurons.
    """
    stimuli = within(stimuli, settings.max_s)
    analyser = front_end(hearing, cochleagram)
    random = generator(seed, "plan")
    pool = np.resize(random.permutation(len(simulated)), settings.pool)
    by_code = {code: drives(stimuli, simulated, code, settings.noise, analyser) for code in CODES}
    sessions = list(product(CODES, sorted(set(settings.trials))))
    units = []
    for code, trials in sessions:
        units += simulated_units(stimuli, by_code[code], pool, trials, settings)
    # As one recording, since the regressions then share their factorisations.
    recordings = record(stimuli, units, analyser.hop / analyser.rate_hz, random)
    tests = Tests(recordings, atoms, analyser, noise_levels, folds, recorded, seed)
    rows = []
    for place, (code, trials) in enumerate(sessions):
        for neurons, experiment in product(sorted(set(settings.neurons)), range(settings.experiments)):
            in_session = place * len(pool) + np.arange(len(pool))
            values = tests.of_single_units(random.choice(in_session, neurons))
            if experiment < settings.decoding.experiments and neurons <= settings.decoding.neurons:
                values |= tests.of_population(random.choice(in_session, neurons, replace=False))
            rows += [(code, neurons, trials, experiment, *row) for row in _rows(values)]
    return pd.DataFrame(rows, columns=COLUMNS).assign(sound_s=recordings.lengths_s.sum())
