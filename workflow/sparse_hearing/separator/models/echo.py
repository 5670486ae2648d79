"""How much echo two ears hear, which decides between the direct paths and a room."""

import numpy as np

from sparse_hearing.signals.stft import Stft


def echo_db(spectra: np.ndarray, stft: Stft) -> float:
    """How far apart the directions of loud bins 30 Hz apart are, as a squared sine, in the tenth that agree best.

    A head's response is smooth over such a step, and a room's is not.
    """
    hz = stft.frequencies_hz
    x = spectra[..., (hz > 200) & (hz < 5000)].astype(complex)
    step = round(30 / hz[1])
    low = x[..., :-step]
    high = x[..., step:]
    powers = np.sum(np.abs([low, high]) ** 2, axis=1) + 1e-30
    sines = np.abs(low[0] * high[1] - low[1] * high[0]) ** 2 / powers.prod(axis=0)
    weaker = powers.min(axis=0)
    return float(10 * np.log10(np.quantile(sines[weaker >= np.quantile(weaker, 0.95)], 0.1) + 1e-9))
