"""Where the studies' sources stand, and the HRTF there in the bands of a spectrogram."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.signals.spatial import power_gains

STEP_DEG = 5
AZIMUTHS_DEG = np.arange(0, 360, STEP_DEG)
SIDES = np.array([1, 0, -1])  # of three sources: left, middle and right


def hrtf_gains(hrtf: Hrtf, spectrogram: SpectrogramSettings) -> pd.DataFrame:
    """The power gain of each band, every 5° around the horizontal plane."""
    centres_hz = spectrogram.analyser().centres_hz
    rate_hz = max(48000, spectrogram.rate_hz)
    gains = power_gains(hrtf.impulse_responses(AZIMUTHS_DEG, rate_hz), rate_hz, centres_hz)
    columns = {
        "azimuth_deg": AZIMUTHS_DEG,
        "left": list(gains[:, 0]),
        "right": list(gains[:, 1]),
        "frequency_hz": [centres_hz] * len(gains),
    }
    return pd.DataFrame(columns)


def gains_at(gains: pd.DataFrame, azimuths_deg: ArrayLike) -> np.ndarray:
    """(positions, 2 ears, bands) from the table of `hrtf_gains`."""
    rows = np.round(np.asarray(azimuths_deg) / STEP_DEG).astype(int) % len(AZIMUTHS_DEG)
    return np.stack([np.stack(gains[ear].to_numpy()[rows]) for ear in ("left", "right")], axis=1)
