"""Blind methods from pyroomacoustics that are told only the count. Their outputs are in no particular order."""

import numpy as np

from sparse_hearing.signals.stft import Stft
from sparse_hearing.studies.waveforms.settings import PeerSettings


def fastmnmf2(
    mixture: np.ndarray, rate_hz: int, sources: int, seed: int, settings: PeerSettings
) -> np.ndarray:
    """Sekiguchi et al. 2020, as (sources, ears, samples)."""
    from pyroomacoustics import bss

    stft = Stft(rate_hz, settings.window_s)
    estimates = np.zeros((sources, *mixture.shape), np.float32)
    np.random.seed(seed % 2**32)  # noqa: NPY002  (it draws from the global generator)
    spectra = bss.fastmnmf2(
        stft(mixture).transpose(1, 2, 0), sources, settings.iterations, settings.components, mic_index="all"
    )
    stft.add(estimates, spectra.transpose(3, 0, 1, 2))
    return estimates


def auxiva(mixture: np.ndarray, rate_hz: int, settings: PeerSettings) -> np.ndarray:
    """Ono 2011, which gives as many sources as there are channels. Its Gaussian model did better in tuning."""
    from pyroomacoustics import bss

    stft = Stft(rate_hz, settings.window_s)
    estimates = np.zeros((2, *mixture.shape), np.float32)
    heard = stft(mixture).transpose(1, 2, 0).astype(complex)
    sources = bss.auxiva(heard, n_iter=settings.iterations, proj_back=False, model="gauss")
    images = [sources * bss.projection_back(sources, heard[..., ear]).conj() for ear in range(2)]
    stft.add(estimates, np.transpose(images, (3, 0, 1, 2)))
    return estimates
