"""The sounds that a simulated experiment plays, and how much the two codes differ on each."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.errors import warn
from sparse_hearing.io.audio import read_audio
from sparse_hearing.io.bundled import CORPUS, PLAN_SOURCES
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.io.sounds import read_sources
from sparse_hearing.studies.stimuli.names import stimulus_files

SHORTEST_CUT_S = 1
CLIPS = 2
BUNDLED_RMS = 0.05


class Stimuli(NamedTuple):
    names: list[str]
    sounds: list[np.ndarray]  # mono, at the relative levels at which they are played
    rate_hz: int


def bundled(seconds: float, rate_hz: int) -> Stimuli:
    """The first two clips of each of ten bundled sources. The sources are equally loud."""
    table = read_sources({name: str(CORPUS / name) for name in PLAN_SOURCES}, rate_hz, CLIPS * seconds)
    names = []
    sounds = []
    for source in PLAN_SOURCES:
        sound = np.concatenate(list(table.samples[table.source == source]))
        names += [f"{source}_{clip + 1}" for clip in range(CLIPS)]
        sounds += np.array_split(BUNDLED_RMS * sound / sound.std(), CLIPS)
    return Stimuli(names, sounds, rate_hz)


def from_folder(folder: str, rate_hz: int) -> Stimuli:
    files = stimulus_files(folder)
    return Stimuli(list(files), [read_audio(file, rate_hz)[0] for file in files.values()], rate_hz)


def from_recordings(recordings: Recordings) -> Stimuli:
    return Stimuli(recordings.stimuli, recordings.sounds, recordings.rate_hz)


def within(stimuli: Stimuli, max_s: float) -> Stimuli:
    """Each stimulus, cut to an equal share of `max_s`. If that share is too short, only the first stimuli."""
    room = int(max_s * stimuli.rate_hz)
    if sum(map(len, stimuli.sounds)) <= room:
        return stimuli
    longest = max(room // len(stimuli.names), int(SHORTEST_CUT_S * stimuli.rate_hz))
    sounds = [sound[:longest] for sound in stimuli.sounds]
    count = int(np.sum(np.cumsum([len(sound) for sound in sounds]) <= room))
    lost = [
        f"the rest of {name}"
        for name, sound in zip(stimuli.names[:count], stimuli.sounds)
        if len(sound) > longest
    ]
    lost += stimuli.names[count:]
    warn(f"predictions.plan.max_s is {max_s:g}, so the simulated experiments leave out {some(lost)}")
    return Stimuli(stimuli.names[:count], sounds[:count], stimuli.rate_hz)


def ranked(stimuli: Stimuli, sparse: list[np.ndarray], dense: list[np.ndarray]) -> pd.DataFrame:
    """From each stimulus's activities (frames, neurons). `difference` is 1 less the cosine between the codes."""
    rows = []
    for name, sound, of_sparse, of_dense in zip(stimuli.names, stimuli.sounds, sparse, dense):
        lengths = np.linalg.norm(of_sparse) * np.linalg.norm(of_dense)
        frames = max(len(of_sparse), 1)
        rows.append(
            {
                "stimulus": name,
                "seconds": len(sound) / stimuli.rate_hz,
                "difference": 1 - np.vdot(of_sparse, of_dense) / lengths if lengths else 0.0,
                "active_sparse": np.count_nonzero(of_sparse) / frames,
                "active_dense": np.count_nonzero(of_dense) / frames,
            }
        )
    table = pd.DataFrame(rows).sort_values("difference", ascending=False, kind="stable")
    table.insert(0, "rank", range(1, len(table) + 1))
    return table
