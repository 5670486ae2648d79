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
