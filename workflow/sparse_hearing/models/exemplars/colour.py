"""Where a voice that the atoms do not know comes from: the direction whose gains, undone, leave a usual spectrum.

The log heights of a source's harmonics are taken as Gaussian, with the mean and covariance of the atoms' upper
envelopes, and at any level. At the ear, the mean moves by log h_i.
"""

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.ndimage import maximum_filter1d

from sparse_hearing.models.exemplars.voices import Voices

PEAK_SPACING = 15  # bands: wide enough to hold a harmonic
OWN_VARIANCE = 0.3  # of one harmonic's log height, apart from the others'
ANY_LEVEL = 100  # the variance of the log of a source's level
DOMINANT = 0.7  # of a band's power


class Colour:
    def __init__(self, spectra: np.ndarray) -> None:
        """From atoms (atoms, bands) with a peak of 1."""
        heights = maximum_filter1d(np.log(spectra.astype(float) + 1e-5), PEAK_SPACING, axis=1)
        heights -= heights.mean(axis=1, keepdims=True)
        self.mean = heights.mean(axis=0)
        self.covariance = np.cov(heights.T, bias=True) + OWN_VARIANCE * np.eye(len(self.mean)) + ANY_LEVEL

    def votes(self, voices: Voices, gains: np.ndarray) -> np.ndarray:
        """(frames, voices, directions): the log-likelihood of the harmonics that a voice has to itself."""
        source = voices.source
        is_peak = np.zeros(source.shape, bool)
        is_peak[..., 1:-1] = (source[..., 1:-1] > source[..., :-2]) & (source[..., 1:-1] >= source[..., 2:])
        is_seen = is_peak & (voices.masks > DOMINANT) & (voices.heard > 0)
        expected = self.mean[: source.shape[-1]] + np.log(gains[:, 0] + 1e-9 * gains.max())
        votes = np.zeros((*source.shape[:2], len(gains)))
        for frame, voice in zip(*np.nonzero(is_seen.sum(axis=2) > 2)):
            bands = np.flatnonzero(is_seen[frame, voice])
            deviations = np.log(voices.heard[frame, voice, bands]) - expected[:, bands]
            deviations -= deviations.mean(axis=1, keepdims=True)  # the level is free, however far off
            factor = cho_factor(self.covariance[np.ix_(bands, bands)], check_finite=False)
            votes[frame, voice] = (
                -np.sum(deviations.T * cho_solve(factor, deviations.T, check_finite=False), axis=0) / 2
            )
        return votes - votes.max(axis=2, keepdims=True)
