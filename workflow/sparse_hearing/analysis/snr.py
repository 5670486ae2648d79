"""Signal-to-noise ratios of estimated spectra."""

import numpy as np


def power_ratio(truth: np.ndarray, estimate: np.ndarray) -> np.ndarray:
    """‖x‖² / ‖x − x̂‖² along the last axis, at most 150 dB, so that a perfect estimate can be averaged."""
    signal = np.sum(truth**2, axis=-1)
    return signal / np.maximum(np.sum((truth - estimate) ** 2, axis=-1), 1e-15 * signal)


def decibels(ratio: np.ndarray) -> np.ndarray:
    return 10 * np.log10(ratio)


def separation_snr(sources: np.ndarray, estimates: np.ndarray) -> np.ndarray:
    """Section 2.3: the ratio is averaged over sources (..., P, bands) first, which favours the best one."""
    return decibels(power_ratio(sources, estimates).mean(axis=-1))
