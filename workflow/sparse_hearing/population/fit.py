"""Whether the features represent a sound. docs/reference/population.md says how often each note is given."""

import warnings
from dataclasses import replace

import numpy as np

from sparse_hearing.errors import warn
from sparse_hearing.models.pursuit import UncertifiedWarning
from sparse_hearing.models.tagged import Coding

POOR_FIT = 0.3  # of the sound, beyond the error that the code may leave
MOST_CANCELLING = 30  # times the sound's size
PROBED_FRAMES = 15
PROBED_NOISE = 0.1
ADVICE = "so the neurons cannot represent it; learn from sounds like it, or with more atoms"


def misfit(heard: np.ndarray, fitted: np.ndarray, p: float) -> float:
    """The error of all frames, as a share of their norms."""
    size = np.linalg.norm(heard, p, axis=1).sum()
    return np.linalg.norm(fitted - heard, p, axis=1).sum() / size if size else 0


def cancelling(heard: np.ndarray, features: np.ndarray, coding: Coding) -> float:
    """Σ |rate| ‖feature‖ / ‖y‖ in the median frame, with each frame weighted by its power.

    It is about 1 where a few features add up to the sound. The rates are always the sparse code's at one noise
    level, because the dense code, and any code that must be exact, cancels for familiar sounds too.
    """
    sizes = np.linalg.norm(heard, axis=1)
    if not sizes.any():
        return 0
    shares = (np.arange(PROBED_FRAMES) + 0.5) / PROBED_FRAMES
    probed = np.searchsorted(sizes.cumsum() / sizes.sum(), shares)
    with warnings.catch_warnings(action="ignore", category=UncertifiedWarning):  # nobody gets these rates
        (rates,), _ = replace(coding, prior="sparse", noise_levels=[PROBED_NOISE]).solve(
            heard[probed], features
        )
    return float(np.median(np.abs(rates) @ np.linalg.norm(features, axis=1) / sizes[probed]))


def note_fit(name: str, heard: np.ndarray, rates: np.ndarray, features: np.ndarray, coding: Coding) -> None:
    """With signed rates, as many neurons as dimensions fit any sound, so a good fit is not enough."""
    share = misfit(heard, rates @ features, coding.p)
    if share > coding.noise_levels[0] + POOR_FIT:
        warn(f"{name}: the best fit misses {share:.0%} of it, {ADVICE}")
        return
    ratio = cancelling(heard, features, coding)
    if ratio > MOST_CANCELLING:
        warn(f"{name}: is fitted only by rates that cancel, of {ratio:.0f} times its size, {ADVICE}")
