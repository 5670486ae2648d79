"""From each source's power to its share of the mixture."""

import numpy as np

from sparse_hearing.signals.stft import Stft

REFINEMENTS = 2


def masked(mixture: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Each bin of mixture (ears, frames, bins), shared in proportion to weights (positions, ears, frames, bins)."""
    weights = weights + np.float32(1e-30)
    return mixture * (weights / weights.sum(axis=0))


def two_ear_wiener(
    mixture: np.ndarray, powers: np.ndarray, steering: np.ndarray, mismatch: np.ndarray | float
) -> np.ndarray:
    """E[source at each ear | mixture] for Gaussian sources: v_p R_p (Σ_q v_q R_q)⁻¹ x in every bin.

    powers v is (positions + 1, frames, bins), the last being noise, which is independent at the two ears.
    R_p = a_p a_pᴴ for steering a (positions, 2, bins), with its cross term reduced by `mismatch`.
    """
    left, right = (
        np.vstack([np.abs(ear) ** 2, np.ones_like(ear[:1].real)])[:, None] for ear in steering.swapaxes(0, 1)
    )
    cross = (1 - mismatch) * steering[:, 0] * steering[:, 1].conj()
    cross = np.vstack([cross, np.zeros_like(cross[:1])])[:, None]
    # The filter does not depend on a bin's scale, and float32 needs it removed.
    scale = np.sum(powers * (left + right), axis=0) + np.float32(1e-30)
    prior = powers = powers / scale + np.float32(1e-7)
    x = mixture / np.sqrt(scale)
    for _ in range(REFINEMENTS + 1):
        a, b, c = (np.sum(powers * entry, axis=0) for entry in (left, right, cross))
        determinant = a * b - np.abs(c) ** 2
        z_left = (b * x[0] - c * x[1]) / determinant
        z_right = (a * x[1] - c.conj() * x[0]) / determinant
        at_left = powers * (left * z_left + cross * z_right)
        at_right = powers * (cross.conj() * z_left + right * z_right)
        weights = np.stack([powers * left, powers * right], axis=1)
        # An EM step: each power moves halfway, in decibels, from the dictionary's to its posterior mean.
        explained = (z_left.conj() * at_left + z_right.conj() * at_right).real
        expected = powers * (b * left + a * right - 2 * (c.conj() * cross).real) / determinant
        powers = np.sqrt(prior * powers * np.clip(1 + explained - expected, 1e-3, 1e6))
    images = np.stack([at_left[:-1], at_right[:-1]], axis=1) * np.sqrt(scale)
    return images + masked(mixture - images.sum(axis=0), weights[:-1])


def ideal_mask(sources: np.ndarray, mixture: np.ndarray, rate_hz: int) -> np.ndarray:
    """What a Wiener mask at each ear gives when it knows the sources (positions, ears, samples)."""
    stft = Stft(rate_hz)
    estimates = np.zeros(sources.shape, np.float32)
    stft.add(estimates, masked(stft(mixture), np.abs(stft(sources)) ** 2))
    return estimates
