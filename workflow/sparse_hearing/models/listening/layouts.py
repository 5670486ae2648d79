"""How two channels may have heard each direction: through a head, a pan pot, or two spaced microphones."""

from typing import NamedTuple

import numpy as np

from sparse_hearing.models.listening import covariances as cov
from sparse_hearing.signals.stft import Stft

DIRECT_S = 0.004  # after its peak, a response that was measured in a room holds only echoes
WIDEST_DELAY_S = 0.002  # microphones 70 cm apart


def signed(azimuths_deg: np.ndarray) -> np.ndarray:
    """From -180, left out, to 180."""
    return 180 - (180 - np.asarray(azimuths_deg, float)) % 360


def lateral(azimuths_deg: np.ndarray) -> np.ndarray:
    """From -90 to 90: a direction behind has that of its mirror image ahead."""
    return np.degrees(np.arcsin(np.sin(np.radians(azimuths_deg))))


class Layout(NamedTuple):
    azimuths_deg: np.ndarray  # from -180 to 180; without a head, ±90 only stand for the ends of the image
    responses: np.ndarray  # (directions, ears, taps)
    is_head: bool = True

    def only(self, directions: np.ndarray | list[int]) -> "Layout":
        return Layout(self.azimuths_deg[directions], self.responses[directions], self.is_head)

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


def panned() -> Layout:
    azimuths_deg = np.arange(-90.0, 91, 5)
    angles = np.radians(90 - azimuths_deg) / 2
    return Layout(azimuths_deg, np.stack([np.cos(angles), np.sin(angles)], axis=1)[..., None], is_head=False)


def spaced(rate_hz: int) -> Layout:
    azimuths_deg, reach = np.arange(-90.0, 91, 2), round(2 * WIDEST_DELAY_S * rate_hz)
    delays = np.outer(azimuths_deg / 90, [-0.5, 0.5]) * WIDEST_DELAY_S * rate_hz
    return Layout(azimuths_deg, np.sinc(np.arange(-reach, reach + 1) - delays[..., None]), is_head=False)
