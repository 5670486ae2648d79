"""Where the studies' sources stand, and the HRTF there in the bands of a spectrogram."""

import warnings

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.errors import Note
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.tagged import level_only
from sparse_hearing.signals.spatial import power_gains

STEP_DEG = 5
AZIMUTHS_DEG = np.arange(0, 360, STEP_DEG)


def sides(sources: int) -> np.ndarray:
    """Each source's steps to the left of the middle one, from left to right."""
    return np.arange(sources)[::-1] - (sources - 1) // 2


SIDES = sides(3)


class HeadGains:
    """A head's power gains in the bands of a spectrogram, at any direction. Each is computed once."""

    def __init__(self, head: Hrtf, spectrogram: SpectrogramSettings) -> None:
        self.head = head
        self.centres_hz = spectrogram.analyser().centres_hz
        self.rate_hz = max(48000, spectrogram.rate_hz)
        self.known: dict[tuple[float, float], np.ndarray] = {}

    def compute(self, azimuths_deg: ArrayLike, elevations_deg: ArrayLike = 0) -> np.ndarray:
        responses = self.head.impulse_responses(azimuths_deg, self.rate_hz, elevations_deg=elevations_deg)
        return power_gains(responses, self.rate_hz, self.centres_hz)

    def at(self, azimuths_deg: np.ndarray, elevations_deg: np.ndarray) -> np.ndarray:
        """(positions, 2 ears, bands), of the nearest measured directions. The caller says how near they are."""
        directions = list(zip(azimuths_deg % 360, elevations_deg))
        for direction in set(directions) - self.known.keys():
            with warnings.catch_warnings(action="ignore", category=Note):
                (self.known[direction],) = self.compute(*direction)
        return np.stack([self.known[direction] for direction in directions])


def hrtf_gains(hrtf: Hrtf, spectrogram: SpectrogramSettings) -> pd.DataFrame:
    """The power gain of each band, every 5° around the horizontal plane."""
    head = HeadGains(hrtf, spectrogram)
    gains = head.compute(AZIMUTHS_DEG)
    columns = {
        "azimuth_deg": AZIMUTHS_DEG,
        "left": list(gains[:, 0]),
        "right": list(gains[:, 1]),
        "frequency_hz": [head.centres_hz] * len(gains),
    }
    return pd.DataFrame(columns)


def level_only_gains(gains: pd.DataFrame) -> pd.DataFrame:
    """The same table, for a head that changes only the level."""
    return gains.assign(**{ear: list(level_only(np.stack(gains[ear]))) for ear in ("left", "right")})


def gains_at(gains: pd.DataFrame, azimuths_deg: ArrayLike) -> np.ndarray:
    """(positions, 2 ears, bands) from the table of `hrtf_gains`."""
    rows = np.round(np.asarray(azimuths_deg) / STEP_DEG).astype(int) % len(AZIMUTHS_DEG)
    return np.stack([np.stack(gains[ear].to_numpy()[rows]) for ear in ("left", "right")], axis=1)
