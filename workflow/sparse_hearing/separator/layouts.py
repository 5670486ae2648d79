"""How two channels may have heard each direction: through a head, a pan pot, or two spaced microphones."""

from typing import NamedTuple

import numpy as np

from sparse_hearing.separator import covariances as cov
from sparse_hearing.signals.stft import Stft

DIRECT_S = 0.004  # after its peak, a response that was measured in a room holds only echoes
SOUND_M_S = 343
CROSSED = 0.64  # the coherence of echoes at two directional microphones in one place


def signed(azimuths_deg: np.ndarray) -> np.ndarray:
    """From -180, left out, to 180."""
    return 180 - (180 - np.asarray(azimuths_deg, float)) % 360


def lateral(azimuths_deg: np.ndarray, elevations_deg: np.ndarray | None = None) -> np.ndarray:
    """From -90 to 90: a direction behind has that of its mirror image ahead, and one overhead has 0."""
    leftward = np.sin(np.radians(azimuths_deg))
    if elevations_deg is not None:
        leftward = leftward * np.cos(np.radians(elevations_deg))
    return np.degrees(np.arcsin(leftward))


class Layout(NamedTuple):
    """Directions around a head."""

    azimuths_deg: np.ndarray  # from -180 to 180
    responses: np.ndarray  # (directions, ears, taps)
    elevations_deg: np.ndarray | None = None  # None on the horizon, where every search is made

    def only(self, directions: np.ndarray | list[int]) -> "Layout":
        elevations_deg = None if self.elevations_deg is None else self.elevations_deg[directions]
        return Layout(self.azimuths_deg[directions], self.responses[directions], elevations_deg)

    def at_ears(self, ears: list[int] | slice) -> "Layout":
        return self._replace(responses=self.responses[:, ears])

    def nearest(self, azimuths_deg: np.ndarray) -> "Layout":
        return self.only(np.abs(signed(azimuths_deg[:, None] - self.azimuths_deg)).argmin(axis=1))

    def ahead(self) -> "Layout":
        front = np.abs(self.azimuths_deg) <= 90
        return self.only(front) if front.any() else self

    def without_echoes(self, rate_hz: int) -> "Layout":
        end = np.abs(self.responses).max(axis=1).argmax(axis=1).max() + round(DIRECT_S * rate_hz)
        return self._replace(responses=self.responses[..., :end])

    def steering(self, stft: Stft) -> np.ndarray:
        """(directions, ears, bins). Above a head's own bandwidth there is no direction, and the floor says so."""
        steering = stft.response((self.responses / (np.abs(self.responses).max() or 1)).astype(np.float32))
        return np.where(np.abs(steering) > 1e-3, steering, 1e-3).astype(np.complex64)

    def direct(self, stft: Stft) -> np.ndarray:
        """The covariance of each direction alone, as (bins, 4, directions)."""
        return cov.unit(cov.outer(*self.steering(stft).transpose(1, 2, 0)))

    def diffuse(self, stft: Stft) -> np.ndarray:
        """That of sound from all directions at once, with a little that the ears do not share."""
        total = cov.outer(*self.steering(stft).transpose(1, 2, 0)).sum(axis=-1, keepdims=True)
        return 0.98 * cov.unit(total) + 0.02 * cov.IDENTITY


class Pair(NamedTuple):
    """Directions at any other two channels. Each is a delay and a level, both positive if it lies to the left."""

    delays_s: np.ndarray
    levels_db: np.ndarray
    widest_s: float  # the time that sound takes from one microphone to the other; 0 for a pan pot

    @classmethod
    def spaced(cls, delays_s: np.ndarray, widest_s: float) -> "Pair":
        return cls(delays_s, np.zeros(len(delays_s)), widest_s)

    @classmethod
    def at(cls, azimuths_deg: np.ndarray, spacing_m: float) -> "Pair":
        """Distant sources, at microphones that hear all directions alike."""
        return cls.spaced(spacing_m / SOUND_M_S * np.sin(np.radians(azimuths_deg)), spacing_m / SOUND_M_S)

    def only(self, directions: np.ndarray | list[int]) -> "Pair":
        return Pair(self.delays_s[directions], self.levels_db[directions], self.widest_s)

    def steering(self, stft: Stft) -> np.ndarray:
        turn = np.exp(1j * np.pi * np.outer(self.delays_s, stft.frequencies_hz))
        pan = np.arctan(10 ** (self.levels_db[:, None] / 20))
        return np.stack([np.sin(pan) * turn, np.cos(pan) / turn], axis=1).astype(np.complex64)

    def direct(self, stft: Stft) -> np.ndarray:
        return cov.unit(cov.outer(*self.steering(stft).transpose(1, 2, 0)))

    def diffuse(self, stft: Stft) -> np.ndarray:
        coherence = np.sinc(2 * stft.frequencies_hz * self.widest_s) * (0.99 if self.widest_s else CROSSED)
        return cov.IDENTITY + np.float32(coherence[:, None, None] * [[0], [0], [1], [0]])
