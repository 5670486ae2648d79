"""Two channels that hold only one ear's worth of sound."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.locate.two_channels import cues, find_directions
from sparse_hearing.separator.recording import Recording
from sparse_hearing.signals.stereo import BAND_HZ, compare_channels
from sparse_hearing.signals.stft import Stft

CHANNEL_NAMES = "left", "right"
SILENT = 1e-3  # of the other channel's energy
LEFT_BY_HEAD = 0.5  # three heads left 0.12 or less of their own mixtures, and 0.79 or more of mono with noise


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


def _left_by_head(recording: Recording, places: Layout) -> float:
    """How much of the channels' difference is left, once each bin loses the direction that cancels it best.

    Straight ahead and overhead, two ears can differ as little as a codec's channels do, but as the head predicts.
    """
    stft = Stft(recording.rate_hz)
    band = slice(*np.searchsorted(stft.frequencies_hz, BAND_HZ))
    steering = places.steering(stft)[..., band]
    steering = steering / np.linalg.norm(steering, axis=1, keepdims=True)

    def energies(block: np.ndarray) -> tuple[float, float]:
        left, right = stft(block)[..., band].astype(complex)
        cancelled = [np.abs(to_right * left - to_left * right) ** 2 for to_left, to_right in steering]
        channels = np.stack([left.ravel(), right.ravel()])
        difference, _ = np.linalg.eigvalsh((channels @ channels.conj().T).real)  # what one gain leaves
        return np.min(cancelled, axis=0).sum(), difference

    remainder, difference = np.sum(recording.map(energies), axis=0)
    return float(remainder / difference) if difference > 0 else np.inf


def _are_two_ears(recording: Recording, elevated: Layout | None) -> bool:
    if elevated is not None and _left_by_head(recording, elevated) < LEFT_BY_HEAD:
        return True
    return _has_directions(recording)


def find_mono(
    blocks: Iterable[np.ndarray],
    recording: Recording,
    both_wanted: bool = True,
    elevated: Layout | None = None,
) -> Mono | None:
    """None for true stereo. `blocks` is the recording as `compare_channels` takes it.

    Channels that are alike matter only if both are wanted. `elevated` has the sources' directions at both ears, if
    the user gave some off the horizon, where no search would find them.
    """
    energies, alike, same, inverted = compare_channels(blocks, recording.rate_hz)
    loud = int(energies.argmax())
    quiet = 1 - loud
    if energies[quiet] < SILENT * energies[loud]:
        return Mono(loud, f"its {CHANNEL_NAMES[quiet]} channel is silent")
    if alike and both_wanted and (same or inverted or not _are_two_ears(recording, elevated)):
        channel = 1 if energies[1] > 10 * energies[0] else 0
        return Mono(channel, "its two channels hold the same sound")
    return None
