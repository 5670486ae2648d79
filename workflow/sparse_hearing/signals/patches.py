"""Patches: a few consecutive frames of a spectrogram, as one vector."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sparse_hearing.signals.spatial import power_gains
from sparse_hearing.signals.spectrogram import Spectrogram


@dataclass(frozen=True)
class Patches:
    """A patch is `bands` rows of `frames` columns, flattened. With one frame, it is a spectrum."""

    spectrogram: Spectrogram
    frames: int

    @property
    def rate_hz(self) -> int:
        return self.spectrogram.rate_hz

    @property
    def frequencies_hz(self) -> np.ndarray:
        return self.spectrogram.centres_hz

    @property
    def range_hz(self) -> tuple[float, float]:
        """From the lowest band's lower edge to the highest band's upper edge."""
        half_band = 2 ** (0.5 / self.spectrogram.bands_per_octave)
        return self.frequencies_hz[0] / half_band, self.frequencies_hz[-1] * half_band

    @property
    def reach_hz(self) -> float:
        """What a sound or a head must hold: the highest band's centre."""
        return float(self.frequencies_hz[-1])

    @property
    def hop_s(self) -> float:
        return self.spectrogram.hop / self.rate_hz

    @property
    def length_s(self) -> float:
        """Of the sound that one patch takes."""
        return len(self.spectrogram.kernels) / self.rate_hz + (self.frames - 1) * self.hop_s

    def times_s(self, count: int) -> np.ndarray:
        """The middle of each of a sound's first patches."""
        return (self.length_s - 1 / self.rate_hz) / 2 + self.hop_s * np.arange(count)

    def unflattened(self, sound: np.ndarray) -> np.ndarray:
        """(patches, bands, frames), as a view that takes no more memory than the spectrogram."""
        power = self.spectrogram(sound)
        if len(power) < self.frames:
            return np.empty((0, self.spectrogram.bands, self.frames))
        return sliding_window_view(power, self.frames, axis=0)

    def __call__(self, sound: np.ndarray) -> np.ndarray:
        """(patches, bands × frames)."""
        return np.array(self.unflattened(sound)).reshape(-1, self.spectrogram.bands * self.frames)

    def gains(self, impulse_responses: np.ndarray, rate_hz: float) -> np.ndarray:
        """Filters (..., taps) as (..., bands × frames): a band has the same gain in every frame."""
        return power_gains(impulse_responses, rate_hz, self.frequencies_hz).repeat(self.frames, axis=-1)
