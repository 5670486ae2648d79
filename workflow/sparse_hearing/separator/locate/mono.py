"""Two channels that hold only one ear's worth of sound."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sparse_hearing.separator.locate.two_channels import cues, find_directions
from sparse_hearing.separator.recording import Recording
from sparse_hearing.signals.stereo import compare_channels

CHANNEL_NAMES = "left", "right"
SILENT = 1e-3  # of the other channel's energy


class Mono(NamedTuple):
    channel: int  # the one to use
    cause: str


def _has_directions(recording: Recording) -> bool:
    """Whether channels that are nearly alike hold two sources, or one that reaches them at different times."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        delays_s, levels_db = cues(recording, find_directions(recording, None, None))
    levels_db = levels_db[np.abs(levels_db) < 40]  # beyond that lies one channel's own hiss
    # At a low bit rate, a codec blurs a mono sound's level, and moves parts of it to the middle.
    if recording.lossy:
        aside_db = levels_db[np.abs(levels_db) > 0.5]
        levels_db = aside_db if len(aside_db) and np.ptp(aside_db) > 1.5 else levels_db[:1]
    return bool(len(levels_db) > 1 or np.any(np.abs(delays_s) > 10e-6))


def find_mono(blocks: Iterable[np.ndarray], recording: Recording, both_wanted: bool = True) -> Mono | None:
    """None for true stereo. `blocks` is the recording as `compare_channels` takes it.

    Channels that are alike matter only if both are wanted.
    """
    energies, alike, same, inverted = compare_channels(blocks, recording.rate_hz)
    loud = int(energies.argmax())
    quiet = 1 - loud
    if energies[quiet] < SILENT * energies[loud]:
        return Mono(loud, f"its {CHANNEL_NAMES[quiet]} channel is silent")
    if alike and both_wanted and (same or inverted or not _has_directions(recording)):
        channel = 1 if energies[1] > 10 * energies[0] else 0
        return Mono(channel, "its two channels hold the same sound")
    return None
