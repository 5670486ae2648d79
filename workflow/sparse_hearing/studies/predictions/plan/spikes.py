"""Poisson spikes of model neurons, in the form in which recordings are read."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.responses import cochleagrams
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.predictions.encoding import features
from sparse_hearing.studies.predictions.encoding.l1 import activities
from sparse_hearing.studies.predictions.plan.stimuli import Stimuli

CODES = ["sparse", "dense"]


class Unit(NamedTuple):
    """A simulated neuron, and what it hears."""

    name: str
    evoked_hz: list[np.ndarray]  # for each stimulus, what each frame adds to the spontaneous rate
    spontaneous_hz: float
    presentations: pd.DataFrame  # stimulus, trial, start_s and stop_s


def drives(
    stimuli: Stimuli, atoms: pd.DataFrame, code: str, noise: float, analyser: Cochleagram
) -> list[np.ndarray]:
    """Each stimulus's activities (frames, neurons). No rate is negative, so the dense code keeps its positive part."""
    frames = len(atoms.atom.iloc[0]) // analyser.channels
    by_stimulus = []
    for levels in cochleagrams(stimuli.sounds, analyser):
        if len(levels):
            (of_code,) = activities(features.patches([levels], frames), atoms, code, [noise])
            by_stimulus.append(of_code.clip(0).astype(np.float32))
        else:
            by_stimulus.append(np.zeros((0, len(atoms)), np.float32))
    return by_stimulus


def _spike_times(unit: Unit, bin_s: float, random: np.random.Generator) -> pd.DataFrame:
    """`presentation`, a row of the unit's table, and `time_s`."""
    heard = unit.presentations
    start_s = heard.start_s.to_numpy()
    stop_s = heard.stop_s.to_numpy()
    spontaneous = np.repeat(np.arange(len(heard)), random.poisson(unit.spontaneous_hz * (stop_s - start_s)))
    rows = [spontaneous]
    times_s = [random.uniform(start_s[spontaneous], stop_s[spontaneous])]
    for stimulus, trials in heard.groupby("stimulus").indices.items():
        expected = unit.evoked_hz[stimulus] * bin_s
        counts = random.poisson(expected, (len(trials), len(expected)))
        trial, frame = np.nonzero(counts)
        spikes = counts[trial, frame]
        rows.append(np.repeat(trials[trial], spikes))
        times_s.append((np.repeat(frame, spikes) + random.uniform(0.001, 0.999, spikes.sum())) * bin_s)
    table = pd.DataFrame({"presentation": np.concatenate(rows), "time_s": np.concatenate(times_s)})
    return table[table.time_s < stop_s[table.presentation]]


def record(stimuli: Stimuli, units: Sequence[Unit], bin_s: float, random: np.random.Generator) -> Recordings:
    presentations = []
    spikes = []
    first = 0
    for number, unit in enumerate(units):
        times = _spike_times(unit, bin_s, random)
        spikes.append(times.assign(presentation=times.presentation + first))
        presentations.append(unit.presentations.assign(unit=number))
        first += len(unit.presentations)
    return Recordings(
        units=[unit.name for unit in units],
        stimuli=stimuli.names,
        sounds=stimuli.sounds,
        rate_hz=stimuli.rate_hz,
        presentations=pd.concat(presentations, ignore_index=True),
        spikes=pd.concat(spikes).sort_values(["presentation", "time_s"], ignore_index=True),
    )
