"""Impulse responses from transfer functions, which state frequencies but seldom a sampling rate."""

import math
from pathlib import Path

import numpy as np

from sparse_hearing.errors import InputError, warn

USUAL_RATES_HZ = 8000, 16000, 22050, 24000, 32000, 44100, 48000, 88200, 96000, 176400, 192000


def _grid(path: Path, frequencies_hz: np.ndarray) -> tuple[int, float]:
    """The first frequency's bin, and the step. Across uneven gaps, the phase could turn any number of times."""
    count = len(frequencies_hz)
    step_hz = (frequencies_hz[-1] - frequencies_hz[0]) / max(count - 1, 1)
    if step_hz > 0:
        first = round(frequencies_hz[0] / step_hz)
        misses = frequencies_hz / step_hz - (first + np.arange(count))
        if 0 <= first < count and np.abs(misses).max() < 0.05:  # they may have been rounded
            return first, float(step_hz)
    raise InputError(
        f"{path}: its {count} frequencies, from {frequencies_hz[0]:g} to {frequencies_hz[-1]:g} Hz, are not "
        "the rising multiples of one step from near 0 Hz, so they leave the impulse responses open; "
        "save it on such a grid, or as impulse responses"
    )


def _from_zero_hz(spectra: np.ndarray, first: int) -> np.ndarray:
    """Adds the bins below `first`, with the gain and the delay of the lowest that are given."""
    turn = np.angle(spectra[..., 1:2] * spectra[..., :1].conj())
    low = spectra[..., :1] * np.exp(1j * turn * np.arange(-first, 0))
    low[..., 0] = np.copysign(np.abs(low[..., 0]), low[..., 0].real)  # the gain at 0 Hz is real
    return np.concatenate([low, spectra], axis=-1)


def _taps_and_rate(last: int, step_hz: float, ends_real: bool, stated_hz: float | None) -> tuple[int, float]:
    """The last bin is at half the rate, or half a step below it (an odd length), or a whole step below it."""
    if stated_hz:
        taps = round(stated_hz / step_hz)
        if 2 * last <= taps <= 16 * last and math.isclose(taps * step_hz, stated_hz, rel_tol=1e-4):
            return taps, stated_hz
    lengths = [2 * last] if ends_real else [2 * last + 1, 2 * last + 2, 2 * last]
    for taps in lengths:
        for rate_hz in USUAL_RATES_HZ:
            if math.isclose(taps * step_hz, rate_hz, rel_tol=0.1 / max(taps, 1000)):
                return taps, float(rate_hz)
    return lengths[0], lengths[0] * step_hz  # this length keeps every value, and adds none


def _wraps_around(responses: np.ndarray) -> bool:
    """Whether they start before time zero, as when the phase is relative to the middle of the head."""
    power = (responses**2).reshape(-1, responses.shape[-1]).sum(axis=0)
    eighths = np.array([part.sum() for part in np.array_split(power, 8)])
    ends = eighths[[0, -1]].min()
    return bool(ends > 0.005 * power.sum() and ends > 2 * eighths[2:6].sum())


def as_impulse_responses(
    path: Path, spectra: np.ndarray, frequencies_hz: np.ndarray, stated_hz: float | None
) -> tuple[np.ndarray, float]:
    """Responses (..., taps) with these spectra (..., frequencies), and their rate."""
    first, step_hz = _grid(path, frequencies_hz)
    if not spectra.imag.any():
        warn(f"{path}: Data.Imag is all zero, so there is no delay between the ears")
    if first:
        spectra = _from_zero_hz(spectra, first)
        warn(f"{path}: holds nothing below {frequencies_hz[0]:g} Hz, so the gain there is kept down to 0 Hz")
    last = spectra.shape[-1] - 1
    ends_real = np.abs(spectra[..., -1].imag).max() <= 1e-6 * np.abs(spectra[..., -1]).max()
    ends_real = ends_real or np.abs(spectra[..., -1]).max() <= 1e-12 * np.abs(spectra).max()
    taps, rate_hz = _taps_and_rate(last, step_hz, ends_real, stated_hz)
    is_settled = ends_real if taps == 2 * last else (taps == 2 * last + 1 and rate_hz == stated_hz)
    if not is_settled:
        warn(
            f"{path}: its transfer functions end at {frequencies_hz[-1]:g} Hz, and are read as "
            f"{taps} taps at {rate_hz:g} Hz, with no sound above that end"
        )
    responses = np.fft.irfft(spectra, taps)
    if _wraps_around(responses):
        responses = np.roll(responses, taps // 4, axis=-1)
        warn(f"{path}: its responses start before time zero, so all are delayed by {taps // 4} taps")
    return responses, rate_hz
