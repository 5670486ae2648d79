"""Scale-invariant signal-to-distortion ratios of separated waveforms."""

import numpy as np
from fast_bss_eval.numpy import si_sdr_loss


def si_sdr(sources: np.ndarray, estimates: np.ndarray) -> np.ndarray:
    """In dB along the last axis, within ±100, with no search over permutations. A silent source scores NaN."""
    pair = np.stack(np.broadcast_arrays(estimates, sources)).astype(float)
    peaks = np.abs(pair).max(axis=-1, keepdims=True)
    estimates, sources = (pair / np.where(peaks > 0, peaks, 1))[..., None, :]
    is_audible = peaks[1, ..., 0] > 0
    ratio_db = -si_sdr_loss(estimates, sources, clamp_db=100)[..., 0]
    return np.where(is_audible, ratio_db, np.nan)


class Reference:
    """Sources of an ordinary level, against which many estimates are scored. It gives `si_sdr`'s values, sooner."""

    def __init__(self, sources: np.ndarray) -> None:
        self.sources = sources.astype(float)
        self.powers = _dot(self.sources, self.sources)

    def si_sdr(self, estimates: np.ndarray) -> np.ndarray:
        estimates = estimates.astype(float)
        powers = self.powers * _dot(estimates, estimates)
        explained = _dot(self.sources, estimates) ** 2 / np.where(powers > 0, powers, 1)
        explained = np.clip(explained, 1e-10, 1 - 1e-10)  # ±100 dB
        return np.where(self.powers > 0, 10 * np.log10(explained / (1 - explained)), np.nan)


def _dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.einsum("...n,...n->...", first, second)
