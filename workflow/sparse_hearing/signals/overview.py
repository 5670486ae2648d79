"""Spectrograms of a fixed size, however long the sounds are."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from sparse_hearing.signals.stft import Bands

COLUMNS = 1200
ROWS = 256
HOP_S = 0.032
LOWEST_HZ = 50
HIGHEST_HZ = 20000


class Overview:
    """Mean power over the ears, and over the frames and bins that share a pixel."""

    def __init__(self, sounds: int, ears: int, samples: int, rate_hz: int) -> None:
        self.hop = fft.next_fast_len(round(HOP_S * rate_hz), real=True)
        self.frames = samples // self.hop
        self.done = 0
        self.edges_hz = np.geomspace(LOWEST_HZ, min(HIGHEST_HZ, 0.499 * rate_hz), ROWS + 1)
        self.bands = Bands(self.edges_hz, fft.rfftfreq(2 * self.hop, 1 / rate_hz))
        self.waiting = np.zeros((sounds, ears, self.hop), np.float32)
        self.counts = np.zeros(min(COLUMNS, self.frames))
        self.sums = np.zeros((sounds, len(self.counts), ROWS))

    def add(self, piece: np.ndarray) -> np.ndarray:
        """Takes the next piece (sounds, ears, samples), and hands it on."""
        count = (self.waiting.shape[-1] + piece.shape[-1]) // self.hop - 1
        columns = (self.done + np.arange(count)) * len(self.counts) // self.frames
        rests = []
        for sums, waiting, new in zip(self.sums, self.waiting, piece):
            sound = np.hstack([waiting, new])
            rests.append(sound[:, count * self.hop :].copy())
            if count:
                frames = sliding_window_view(sound, 2 * self.hop, axis=-1)[:, :: self.hop]
                powers = np.abs(fft.rfft(frames * np.hanning(2 * self.hop))) ** 2
                np.add.at(sums, columns, self.bands.pool(powers.mean(axis=0)))
        np.add.at(self.counts, columns, 1)
        self.waiting = np.stack(rests)
        self.done = self.done + count
        return piece

    def levels_db(self) -> np.ndarray:
        """(sounds, bands, columns), relative to the loudest pixel."""
        powers = self.sums / self.counts[:, None]
        return 10 * np.log10(powers / (powers.max() or 1) + 1e-20).swapaxes(1, 2)
