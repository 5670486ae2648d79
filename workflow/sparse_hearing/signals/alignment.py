"""Whether two channels are in step and of one polarity, from the cross-correlation of their phases."""

from collections.abc import Iterable
from heapq import nlargest
from typing import NamedTuple

import numpy as np
from scipy import fft

BLOCK_S = 8
LOUDEST_BLOCKS = 3
LONGEST_LAG_S = 2
SPAN_S = BLOCK_S + LONGEST_LAG_S  # of a transform, so that no lag wraps around
BAND_HZ = 100, 7000
WHITE_HZ = 16000
LAGS_HZ = 32000  # fine enough to sample a peak near its top
FADE_S = 0.05
FAINT = 3e-3  # of the mean magnitude; below it, a bin holds only leakage
# Over the correlation's RMS. In tuning, channels with nothing in common reached 7.
CLEAR_PEAK = 12
LEAD = 1.25  # of a peak over the best at a lag within reach, or of the other sign


class Alignment(NamedTuple):
    right_late_s: float = 0  # negative if the left is late; 0 if they are in step, or nothing shows it
    inverted: bool = False


def _whitened(block: np.ndarray, rate_hz: int) -> np.ndarray:
    """At `WHITE_HZ`, with every frequency of the band equally strong, so that hum and low notes have no more say."""
    from_edge = np.minimum(np.arange(block.shape[1]), np.arange(block.shape[1])[::-1])
    # The block's edges are in step, whatever the sound is.
    faded = (block - block.mean(axis=1, keepdims=True)) * np.minimum(from_edge / (FADE_S * rate_hz), 1)
    spectra = fft.rfft(faded / (np.abs(faded).max() or 1), SPAN_S * rate_hz)[:, : SPAN_S * BAND_HZ[1]]
    spectra[:, : SPAN_S * BAND_HZ[0]] = 0
    sizes = np.abs(spectra)
    flat = spectra / (sizes + FAINT * sizes.mean(axis=1, keepdims=True) + 1e-300)
    return fft.irfft(flat, SPAN_S * WHITE_HZ)[:, : block.shape[1] * WHITE_HZ // rate_hz + 1]


def _cross_spectrum(block: np.ndarray, rate_hz: int) -> np.ndarray:
    white = _whitened(block, rate_hz)
    # Or else any two plucks, one in each channel, would pass for one sound that came twice.
    limit = np.median(np.abs(white), axis=1, keepdims=True)
    left, right = fft.rfft(np.clip(white, -limit, limit), SPAN_S * WHITE_HZ)
    # A head's delay changes with frequency, so high bins would blur the sign.
    hz = np.arange(len(left)) / SPAN_S
    return left.conj() * right / np.sqrt(np.maximum(hz, BAND_HZ[0]))


def alignment(blocks: Iterable[np.ndarray], rate_hz: int, reach_s: float) -> Alignment:
    """Blocks are (2, samples), of up to `BLOCK_S`. A source's direction explains a lag of up to `reach_s`."""
    loudest = nlargest(LOUDEST_BLOCKS, blocks, key=lambda block: block.std(axis=1).prod())
    cross = np.sum([_cross_spectrum(block, rate_hz) for block in loudest], axis=0)
    lags = np.arange(-LONGEST_LAG_S * LAGS_HZ, LONGEST_LAG_S * LAGS_HZ + 1)
    lags_s = lags / LAGS_HZ
    correlation = fft.irfft(cross, SPAN_S * LAGS_HZ)[lags]
    sizes = np.abs(correlation)
    if sizes.max() <= CLEAR_PEAK * np.sqrt(np.mean(sizes**2)):
        return Alignment()
    is_late = sizes.max() > LEAD * sizes[np.abs(lags_s) <= reach_s].max()
    return Alignment(
        right_late_s=float(lags_s[sizes.argmax()]) if is_late else 0,
        inverted=bool(-correlation.min() > LEAD * correlation.max()),
    )
