"""A short-time Fourier transform that inverts exactly, and bands that are the same at any sampling rate."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, sparse

WINDOW_S = 0.128
OVERLAP = 4


class Stft:
    """Hann windows of about `window_s`, in float32. Time is the last axis of a sound, and frequency of its frames."""

    def __init__(self, rate_hz: int, window_s: float = WINDOW_S) -> None:
        self.hop = fft.next_fast_len(round(window_s * rate_hz / OVERLAP), real=True)
        self.size = OVERLAP * self.hop
        self.frequencies_hz = fft.rfftfreq(self.size, 1 / rate_hz)
        self.window = np.sin(np.pi * (np.arange(self.size, dtype=np.float32) + 0.5) / self.size) ** 2

    def __call__(self, sound: np.ndarray) -> np.ndarray:
        """(..., frames, bins). Zeros at both ends put every sample under four windows."""
        margins = [(0, 0)] * (sound.ndim - 1) + [(self.size - self.hop, self.size - 1)]
        frames = sliding_window_view(np.pad(sound.astype(np.float32), margins), self.size, axis=-1)
        return fft.rfft(frames[..., :: self.hop, :] * self.window)

    def whole(self, sound: np.ndarray) -> np.ndarray:
        """(frames, bins) of the windows that lie wholly in a mono sound, so that pieces cut apart share no sample."""
        if len(sound) < self.size:
            return np.empty((0, len(self.frequencies_hz)), np.complex64)
        frames = sliding_window_view(np.asarray(sound, np.float32), self.size)
        return fft.rfft(frames[:: self.hop] * self.window)

    def at_unit_peak(self, sound: np.ndarray) -> np.ndarray:
        """The frames of the sound when scaled to a peak of 1, so that no level overflows float32."""
        return self(sound / (np.abs(sound).max() or 1))

    def add(self, sound: np.ndarray, spectra: np.ndarray, first_frame: int = 0) -> None:
        """Add these frames' share of the inverse transform to `sound`."""
        frames = fft.irfft(spectra) * (self.window * self.hop / (self.window @ self.window))
        for i in range(frames.shape[-2]):
            start = (first_frame + i + 1 - OVERLAP) * self.hop
            target = sound[..., max(start, 0) : start + self.size]
            target += frames[..., i, max(-start, 0) :][..., : target.shape[-1]]

    def response(self, impulse_responses: np.ndarray) -> np.ndarray:
        """Filters (..., taps) at the transform's frequencies, however long they are."""
        windows = math.ceil(impulse_responses.shape[-1] / self.size)
        return fft.rfft(impulse_responses, windows * self.size)[..., ::windows]


class Bands:
    """Averages of bins between `edges_hz`. Bands above the last bin are left out."""

    def __init__(self, edges_hz: np.ndarray, frequencies_hz: np.ndarray) -> None:
        edges_hz = edges_hz[edges_hz <= frequencies_hz[-1]]
        self.count = len(edges_hz) - 1
        self.frequencies_hz = frequencies_hz
        self.centres_hz = (edges_hz[1:] + edges_hz[:-1]) / 2
        # Cut the axis at every edge of a band or a bin; each piece then joins one bin to one band.
        step_hz = frequencies_hz[1]
        cuts = np.unique(np.clip(np.r_[edges_hz, frequencies_hz + step_hz / 2], edges_hz[0], edges_hz[-1]))
        middles = (cuts[1:] + cuts[:-1]) / 2
        bands = np.searchsorted(edges_hz, middles) - 1
        bins = np.round(middles / step_hz).astype(int)
        shares = (np.diff(cuts) / np.diff(edges_hz)[bands]).astype(np.float32)
        self.averaging = sparse.csr_array((shares, (bands, bins)), (self.count, len(frequencies_hz)))

    def pool(self, spectra: np.ndarray) -> np.ndarray:
        rows = spectra.reshape(-1, spectra.shape[-1])
        return np.ascontiguousarray((self.averaging @ rows.T).T).reshape(*spectra.shape[:-1], self.count)

    def spread(self, values: np.ndarray) -> np.ndarray:
        """The lowest bands' values back at every bin. Bins above them get the mean of the top tenth."""
        count = values.shape[-1]
        top_tenth = values[..., -(count // 10 + 1) :].mean(axis=-1, keepdims=True)
        values = np.concatenate([values, top_tenth], axis=-1)
        beyond_hz = 2 * self.centres_hz[count - 1] - self.centres_hz[count - 2]
        place = np.interp(
            self.frequencies_hz, np.r_[self.centres_hz[:count], beyond_hz], np.arange(count + 1)
        )
        below = np.minimum(place.astype(int), count - 1)
        share = (place - below).astype(np.float32)
        # Indexing would lay the bins out far apart in memory, which slows all that follows.
        return values.take(below, axis=-1) * (1 - share) + values.take(below + 1, axis=-1) * share
