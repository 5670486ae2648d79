"""The DC offset of each channel: a constant that the recorder added, or that a source brought with it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

FRAME_S = 0.125
# Of the sound's RMS: too small to matter, and too large to be a source's own.
NEGLIGIBLE = 2e-3
LARGE = 0.25
STEADY = 8  # a recorder's offset over the rumble, which is the wander of the frames' means


class Offset(NamedTuple):
    levels: np.ndarray  # (channels,)
    is_the_recorders: bool = False


def _frame_means(sound: np.ndarray, size: int) -> np.ndarray:
    """(..., frames) from (..., samples). A window keeps low notes from leaking into them."""
    count = sound.shape[-1] // size
    window = np.hanning(size)
    return sound[..., : count * size].reshape(*sound.shape[:-1], count, size) @ (window / window.sum())


def find_offset(blocks: Iterable[np.ndarray], rate_hz: int) -> Offset:
    """Blocks are (channels, samples). The levels are 0 if they are negligible."""
    block_means = []
    variances = []
    for block in blocks:
        block_means.append(_frame_means(block, round(FRAME_S * rate_hz)))
        variances.append(block.var(axis=1).mean())
    means = np.hstack(block_means)
    negligible = Offset(np.zeros(len(means)))
    if not means.size:
        return negligible
    levels = np.median(means, axis=1)
    size = np.abs(levels).max()
    rms = np.sqrt(np.average(variances, weights=[part.shape[1] for part in block_means]))
    if size <= NEGLIGIBLE * rms:
        return negligible
    if size > LARGE * rms:
        return Offset(levels, is_the_recorders=True)
    # A source's own offset lies along its rumble, so each blend of the channels is judged by itself.
    rumble = (means - levels[:, None]) / rms
    covariance = rumble @ rumble.T / rumble.shape[1] + (NEGLIGIBLE / STEADY) ** 2 * np.eye(len(levels))
    steadiness = np.sqrt(levels @ np.linalg.solve(covariance, levels)) / rms
    return Offset(levels, bool(steadiness > STEADY))


def shares(offset: Offset, parts: np.ndarray, rate_hz: int) -> np.ndarray:
    """(parts, channels), which add up to the offset. `parts` (parts, channels, samples) were split without it.

    A recorder's offset is shared equally. A source's own is split as the rumble was, by least squares.
    """
    from_sources = np.zeros(parts.shape[:2])
    if offset.levels.any() and not offset.is_the_recorders:
        rumbles = _frame_means(parts, round(FRAME_S * rate_hz))
        from_sources = rumbles @ np.linalg.lstsq(rumbles.sum(axis=0), offset.levels, rcond=1e-3)[0]
    return from_sources + (offset.levels - from_sources.sum(axis=0)) / len(parts)
