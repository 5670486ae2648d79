"""Filtering of power spectra by the head-related transfer function (HRTF)."""

import numpy as np


def power_gains(impulse_responses: np.ndarray, rate_hz: float, frequencies_hz: np.ndarray) -> np.ndarray:
    """|H(f)|² of responses (..., taps), as (..., frequencies)."""
    time_s = np.arange(impulse_responses.shape[-1]) / rate_hz
    return np.abs(impulse_responses @ np.exp(-2j * np.pi * np.outer(time_s, frequencies_hz))) ** 2


def at_the_ears(spectra: np.ndarray, gains: np.ndarray) -> np.ndarray:
    """h_i • x_i of Eq 2.2 and 2.6, with the ears side by side.

    spectra (..., positions or 1, bands) and gains (positions, ears, bands) give (..., positions, ears × bands).
    """
    filtered = spectra[..., None, :] * gains
    return filtered.reshape(*filtered.shape[:-2], -1)
