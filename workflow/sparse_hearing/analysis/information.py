"""What a response says about a stimulus, in bits, and how much of that a linear model captures."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike


def entropy(counts: np.ndarray) -> float:
    """Of a histogram."""
    p = counts[counts > 0] / counts.sum()
    return float(-p @ np.log2(p))


def gaussian_information(signal: np.ndarray, error: np.ndarray) -> float:
    """½ log₂(det signal / det error), from the two covariances or variances."""
    _, log_signal = np.linalg.slogdet(np.atleast_2d(signal))
    _, log_error = np.linalg.slogdet(np.atleast_2d(error))
    return float((log_signal - log_error) / (2 * np.log(2)))


def quality(squared_error: ArrayLike, squared_signal: ArrayLike) -> np.ndarray:
    """Eq 2.13 before its mean: 1 - ‖error‖ / ‖signal‖, with the signal taken about its mean."""
    return 1 - np.sqrt(np.divide(squared_error, squared_signal))


def total_information(responses: Sequence[np.ndarray]) -> float:
    """H(count) - H(count | time), in bits per bin, from the counts (trials, bins) of repeated stimuli.

    A histogram of a few trials understates H(count | time). So each count's probability p is taken to vary
    over time as a beta distribution, fitted by unbiased moments, and -p log p is averaged over its posterior.
    """
    from scipy.special import digamma

    trials = np.concatenate([np.full(counts.shape[1], len(counts)) for counts in responses])
    information = 0.0
    for value in np.unique(np.concatenate([counts.ravel() for counts in responses])):
        hits = np.concatenate([np.sum(counts == value, axis=0) for counts in responses])
        mean = np.mean(hits / trials)
        variance = np.mean(hits * (hits - 1) / (trials * (trials - 1))) - mean**2
        if variance <= 0:
            continue
        prior_trials = max(mean * (1 - mean) / variance - 1, 0)
        a = hits + mean * prior_trials
        n = trials + prior_trials
        information += -mean * np.log(mean) - np.mean(a / n * (digamma(n + 1) - digamma(a + 1)))
    return float(information / np.log(2))
