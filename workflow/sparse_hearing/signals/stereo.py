"""Whether two channels are two ears, or one sound saved twice."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sparse_hearing.signals.stft import Stft

BLOCK_S = 8
BAND_HZ = (100, 8000)
# At 32 kbit/s, codecs gave a phase of up to 0.05 and, with intensity stereo, a level of up to 0.17.
# The bundled head gave a phase of 0.19 or more, even for a cello straight ahead.
MAX_PHASE = 0.1
MAX_LEVEL = 0.25
MAX_SIDE = 0.2


class Channels(NamedTuple):
    energies: np.ndarray  # (2,)
    alike: bool
    same: bool  # but for a gain, and what rounding to 16 bits leaves
    inverted: bool


def _lasting_difference(block: np.ndarray, stft: Stft) -> bool:
    """A codec's noise can be louder than a head's differences, but it does not last from one window to the next."""
    frames = block[:, : block.shape[1] // stft.size * stft.size].reshape(2, -1, stft.size)
    if frames.shape[1] < 2:
        return not np.array_equal(*block)
    band = slice(*np.searchsorted(stft.frequencies_hz, BAND_HZ))
    bins = np.fft.rfft(frames * stft.window)[..., band]
    _, principal_axes = np.linalg.eigh(block @ block.T)
    side, middle = np.tensordot(principal_axes.T, bins, 1)
    power = np.abs(side) ** 2 + np.abs(middle) ** 2
    difference = 2 * side * middle.conj() / (power + 1e-300)
    audible = power > 0.01 * power.mean()
    pairs = audible[1:] & audible[:-1]
    if not pairs.any():
        return False

    def lasts(part: np.ndarray, limit: float) -> bool:
        return bool(np.mean((part[1:] * part[:-1])[pairs]) > limit**2)

    return lasts(difference.imag, MAX_PHASE) or lasts(difference.real, MAX_LEVEL)


def compare_channels(blocks: Iterable[np.ndarray], rate_hz: int) -> Channels:
    """Blocks are (2, samples). Channels are alike if one is a multiple of the other, but for noise."""
    stft = Stft(rate_hz)
    covariance = np.zeros((2, 2))
    loudest = 0.0
    differing = 0.0
    for block in blocks:
        block = block - block.mean(axis=1, keepdims=True)
        block_covariance = block @ block.T
        covariance += block_covariance
        energy = np.trace(block_covariance)
        loudest = max(loudest, energy)
        if energy > differing and differing < 1e-2 * loudest and _lasting_difference(block, stft):
            differing = energy
    side, middle = np.linalg.eigvalsh(covariance)
    return Channels(
        energies=np.diag(covariance),
        alike=bool(side < MAX_SIDE * middle and differing < 1e-3 * loudest),
        same=bool(side <= 1e-6 * middle),
        inverted=bool(covariance[0, 1] < -0.5 * np.sqrt(np.diag(covariance).prod())),
    )
