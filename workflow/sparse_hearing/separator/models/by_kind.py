"""One ear with no usable directions: each kind's atoms explain their part, under a tag that is learned from the sound.

    heard ≈ Σ_k gain_k · (codes_k @ atoms_k),    in the KL divergence of compressed magnitudes

A room colours each source in its spectra way, so `gain_k` does what the head's gain does in Eq 2.7.
"""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from sparse_hearing.separator.dictionary import EDGES_HZ, Kind
from sparse_hearing.separator.models.wiener import masked
from sparse_hearing.separator.sample import prepared
from sparse_hearing.signals.stft import Bands, Stft

# Chosen on the tuning rooms and voices; docs/studies/rooms.md has what else was tried.
ITERATIONS = 40
COMPRESSION = 0.65
WHITENING = 0.5  # so that weak harmonics count
PITCHES = 1, 0.97, 1.03  # a voice is seldom at exactly a pitch of its training
FIRST_GAIN_STEP = 4
GAIN_PRIOR = 0.3  # the weight of a gain of 1, against the sound's spectra
MASK_POWER = 1.2  # softer than Wiener's 2, as the fit is often wrong


class ByKind:
    def __init__(self, kinds: list[Kind], stft: Stft, iterations: int | None = None) -> None:
        self.iterations = iterations or ITERATIONS
        self.stft = stft
        self.bands = Bands(EDGES_HZ, stft.frequencies_hz)
        hz = self.bands.centres_hz
        self.kinds = [
            np.array(
                [np.interp(hz / p, hz, atom[: len(hz)]) for p in PITCHES for atom in kind.atoms], np.float32
            )
            for kind in kinds
        ]

    def estimate(self, mixture: np.ndarray) -> np.ndarray:
        """Each kind's weight (kinds, frames, bands)."""
        sound = prepared(self.bands.pool(np.abs(mixture)), self.kinds)
        heard = (sound.heard[0] * sound.levels / sound.levels.mean()) ** COMPRESSION
        weights = (gaussian_filter1d(heard.mean(axis=0), 15) + 0.02 * heard.mean()) ** -WHITENING
        heard = heard * weights + np.float32(1e-5)
        atoms = [
            spectra[:, : len(weights)] ** COMPRESSION * weights + np.float32(1e-9) for spectra in self.kinds
        ]
        atoms = [spectra / spectra.sum(axis=1, keepdims=True) for spectra in atoms]
        totals = heard.sum(axis=1, keepdims=True)
        gains = np.ones((len(atoms), 1, len(weights)), np.float32)
        codes = [np.repeat(totals / (len(spectra) * len(atoms)), len(spectra), axis=1) for spectra in atoms]
        for step in range(self.iterations + 1):
            sources = np.stack([code @ spectra for code, spectra in zip(codes, atoms)])
            sources *= totals / np.sum(gains * sources, axis=(0, 2))[:, None]
            if step >= FIRST_GAIN_STEP:
                found = np.sum(
                    gains * sources * (heard / np.sum(gains * sources, axis=0)), axis=1, keepdims=True
                )
                found, expected = gaussian_filter1d([found, sources.sum(axis=1, keepdims=True)], 1)
                gains = (found / expected + GAIN_PRIOR) / (1 + GAIN_PRIOR)
            if step == self.iterations:
                break
            ratio = heard / np.sum(gains * sources, axis=0)
            for code, spectra, gain in zip(codes, atoms, gains):
                factor = (ratio * gain) @ spectra.T / (gain @ spectra.T)
                # Squared, as in `fit_magnitudes`.
                code *= factor * factor if 0 < step < self.iterations - 1 else factor
            scale = totals / sum(code.sum(axis=1, keepdims=True) for code in codes)
            for code in codes:
                code *= scale
                code += 1e-9 * totals
        return gaussian_filter1d((gains * sources) ** (MASK_POWER / COMPRESSION), 1, axis=1)

    def split(self, mixture: np.ndarray, estimate: np.ndarray, frames: slice) -> np.ndarray:
        return masked(mixture[:, frames], self.bands.spread(estimate[:, None, frames]))
