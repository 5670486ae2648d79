"""Filtering of sounds and power spectra by the head-related transfer function (HRTF)."""

import numpy as np

EARS = {"left": [0], "right": [1], "both": [0, 1]}


def convolved(sound: np.ndarray, impulse_responses: np.ndarray) -> np.ndarray:
    """h * x of Eq 2.1: a sound through responses (ears, taps), as (ears, samples) of the sound's own length."""
    size = 1 << (len(sound) + impulse_responses.shape[-1]).bit_length()
    return np.fft.irfft(np.fft.rfft(sound, size) * np.fft.rfft(impulse_responses, size))[:, : len(sound)]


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
