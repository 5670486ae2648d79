"""FastMNMF2 (Sekiguchi et al. 2020) from pyroomacoustics: a blind method that is told only the count."""

import numpy as np

from sparse_hearing.signals.stft import Stft


def fastmnmf2(
    mixture: np.ndarray,
    rate_hz: int,
    sources: int,
    seed: int,
    window_s: float,
    iterations: int,
    components: int,
) -> np.ndarray:
    """(sources, ears, samples), in no particular order."""
    from pyroomacoustics import bss

    stft, estimates = Stft(rate_hz, window_s), np.zeros((sources, *mixture.shape), np.float32)
    np.random.seed(seed % 2**32)  # noqa: NPY002  (it draws from the global generator)
    spectra = bss.fastmnmf2(
        stft(mixture).transpose(1, 2, 0), sources, iterations, components, mic_index="all"
    )
    stft.add(estimates, spectra.transpose(3, 0, 1, 2))
    return estimates
