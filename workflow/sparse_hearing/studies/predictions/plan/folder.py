"""A simulated experiment as a folder that `sparse-hearing check` and the setting `recordings` read."""

import io

import numpy as np
import pandas as pd
import soundfile

from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.seeds import generator
from sparse_hearing.studies.predictions.encoding.readout import front_end
from sparse_hearing.studies.predictions.plan.experiments import simulated_units
from sparse_hearing.studies.predictions.plan.spikes import drives, record
from sparse_hearing.studies.predictions.plan.stimuli import Stimuli, within
from sparse_hearing.studies.predictions.settings import HearingSettings, PlanSettings


def _wav(sound: np.ndarray, rate_hz: int) -> bytes:
    buffer = io.BytesIO()
    soundfile.write(buffer, sound, rate_hz, "FLOAT", format="WAV")
    return buffer.getvalue()


def as_files(recordings: Recordings) -> dict[str, pd.DataFrame | bytes]:
    """By their paths in the folder. The table of trials keeps those with no spike, and gives the baseline."""
    files = np.array([f"{name.replace('/', '_')}.wav" for name in recordings.stimuli])
    heard = recordings.presentations
    trials = heard.assign(unit=np.array(recordings.units)[heard.unit], stimulus=files[heard.stimulus])
    trials = trials[["unit", "stimulus", "trial", "start_s", "stop_s"]]
    spikes = trials.iloc[recordings.spikes.presentation, :3].assign(
        time_s=recordings.spikes.time_s.to_numpy()
    )
    sounds = {
        f"stimuli/{file}": _wav(sound, recordings.rate_hz) for file, sound in zip(files, recordings.sounds)
    }
    return {"spikes.parquet": spikes, "trials.parquet": trials, **sounds}


def largest_experiment(
    stimuli: Stimuli,
    simulated: pd.DataFrame,
    code: str,
    settings: PlanSettings,
    hearing: HearingSettings,
    cochleagram: CochleagramSettings,
    seed: int,
) -> dict[str, dict[str, pd.DataFrame | bytes]]:
    """The whole pool of neurons, with the most trials. Both codes get the same neurons."""
    stimuli = within(stimuli, settings.max_s)
    analyser = front_end(hearing, cochleagram)
    random = generator(seed, "plan")
    neurons = np.resize(random.permutation(len(simulated)), settings.pool)
    by_stimulus = drives(stimuli, simulated, code, settings.noise, analyser)
    units = simulated_units(stimuli, by_stimulus, neurons, max(settings.trials), settings)
    units = [unit._replace(name=f"{code}_{number}") for number, unit in enumerate(units, 1)]
    return {"folder": as_files(record(stimuli, units, analyser.hop / analyser.rate_hz, random))}
