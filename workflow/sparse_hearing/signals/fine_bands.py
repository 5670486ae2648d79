"""The front end of our recipe: magnitudes in bands that resolve harmonics, and reach the outer ear's cues."""

import numpy as np

from sparse_hearing.signals.stft import Bands, Stft

# 7.5 Hz wide at 30 Hz, and 124 Hz at 16 kHz. Stored dictionaries and populations depend on them.
EDGES_HZ = (np.geomspace(1030, 17000, 385) - 1000).round(6)


class FineBands:
    """The RMS magnitude of each band, in windows of 128 ms. Bands above half of the sampling rate are left out."""

    def __init__(self, stft: Stft, edges_hz: np.ndarray = EDGES_HZ) -> None:
        self.stft = stft
        self.bands = Bands(edges_hz, stft.frequencies_hz)
        self.count = self.bands.count
        self.centres_hz = self.bands.centres_hz

    def magnitudes(self, spectra: np.ndarray) -> np.ndarray:
        """(..., bins) as (..., bands)."""
        return np.sqrt(self.bands.pool(spectra.real**2 + spectra.imag**2))

    def gains(self, impulse_responses: np.ndarray) -> np.ndarray:
        """Filters (..., taps), at the transform's sampling rate, as (..., bands)."""
        return self.magnitudes(self.stft.response(impulse_responses)).astype(np.float32)

    def whole_frames(self, sound: np.ndarray) -> np.ndarray:
        """(frames, bands) of the windows that lie wholly in the sound."""
        return self.magnitudes(self.stft.whole(sound))

    def sounds(self, mixture: np.ndarray, weights: np.ndarray, samples: int) -> np.ndarray:
        """(sources, samples): the mixture (frames, bins), shared in proportion to weights (sources, frames, bands)."""
        sounds = np.zeros((len(weights), samples), np.float32)
        self.stft.add(sounds, mixture * self.bands.spread(shares(weights)))
        return sounds


def shares(weights: np.ndarray) -> np.ndarray:
    """Masks: weights (sources, ...) that sum to 1. Where all are 0, the shares are equal."""
    total = weights.sum(axis=0)
    return np.where(total > 0, weights / np.where(total > 0, total, 1), 1 / len(weights)).astype(np.float32)


def every_frame(values: np.ndarray, count: int) -> np.ndarray:
    """Values (..., frames, bands) of every second frame, with the mean of its neighbours for each frame between."""
    last = values.shape[-2] - 1
    before = np.arange(count) // 2
    after = np.minimum((np.arange(count) + 1) // 2, last)
    return (values[..., before, :] + values[..., after, :]) / 2
