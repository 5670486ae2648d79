"""The rival of the claims about recorded neurons: a dense population that is given the same experiment."""

import numpy as np
import pandas as pd

from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.measures import Missing, Values, measures
from sparse_hearing.studies.predictions.encoding.readout import front_end
from sparse_hearing.studies.predictions.linearity import single_cell_measures
from sparse_hearing.studies.predictions.plan.spikes import Unit, drives, record
from sparse_hearing.studies.predictions.plan.stimuli import from_recordings
from sparse_hearing.studies.predictions.recorded import fitted
from sparse_hearing.studies.predictions.settings import HearingSettings, RecordedSettings

DENSE = "simulated_dense"
MEASURES = ["share", "growth", "lead"]


def dense_twin(
    recordings: Recordings, atoms: pd.DataFrame, noise: float, analyser: Cochleagram, seed: int
) -> Recordings:
    """For each unit, a dense model neuron with the same presentations and the same mean rate during them."""
    stimuli = from_recordings(recordings)
    by_stimulus = drives(stimuli, atoms, "dense", noise, analyser)
    totals = np.array([drive.sum(axis=0) for drive in by_stimulus])
    frames = np.array([len(drive) for drive in by_stimulus])
    random = generator(seed, "dense twin")
    driven = np.flatnonzero(totals.any(axis=0)) if totals.any() else np.arange(len(atoms))
    neurons = np.resize(random.permutation(driven), len(recordings.units))
    units = []
    for unit, (neuron, rate_hz) in enumerate(zip(neurons, recordings.rates().evoked_hz.fillna(0))):
        trials = recordings.trials[unit]
        total = trials @ totals[:, neuron]
        gain = rate_hz * (trials @ frames) / total if total else 0
        evoked_hz = [gain * drive[:, neuron] for drive in by_stimulus]
        heard, _ = recordings.of(unit)
        during = heard.assign(
            start_s=0.0, stop_s=np.minimum(heard.stop_s, recordings.lengths_s[heard.stimulus])
        )
        units.append(Unit(recordings.units[unit], evoked_hz, 0, during))
    return record(stimuli, units, analyser.hop / analyser.rate_hz, random)


def dense_rival(
    recordings: Recordings,
    simulated: pd.DataFrame,
    noise: float,
    hearing: HearingSettings,
    cochleagram: CochleagramSettings,
    settings: RecordedSettings,
    seed: int,
) -> pd.DataFrame:
    """Its measures, by the functions that give the recorded units'."""
    analyser = front_end(hearing, cochleagram.model_copy(update={"rate_hz": recordings.rate_hz}))
    fit = fitted(dense_twin(recordings, simulated, noise, analyser, seed), settings)
    values: Values = dict.fromkeys(MEASURES, np.nan)
    if not isinstance(fit, Missing):
        models, cells = fit
        values = models.measures(np.arange(len(cells))) | single_cell_measures(cells)
    return measures({(measure, DENSE): values[measure] for measure in MEASURES})
