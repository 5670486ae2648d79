"""The log-frequency power spectrogram of section 2.2.4 of the thesis."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sparse_hearing.parallel import chunks


@dataclass(frozen=True)
class Spectrogram:
    """Constant-Q bands: each Hann window is as long as it takes to resolve the next band, up to a cap."""

    rate_hz: int
    lowest_hz: float
    bands: int
    bands_per_octave: int
    hop_ms: float
    max_window_ms: float

    @property
    def centres_hz(self) -> np.ndarray:
        return self.lowest_hz * 2 ** (np.arange(self.bands) / self.bands_per_octave)

    @property
    def hop(self) -> int:
        """In samples."""
        return max(1, round(self.hop_ms * self.rate_hz / 1000))

    @cached_property
    def kernels(self) -> np.ndarray:
        """(samples, bands), complex, scaled so that a tone of amplitude 1 has power 1 in its band."""
        half = int(self.max_window_ms * self.rate_hz / 2000)
        time_s = np.arange(-half, half + 1)[:, None] / self.rate_hz
        spacing_hz = self.centres_hz * (2 ** (1 / self.bands_per_octave) - 1)
        window_s = np.minimum(1 / spacing_hz, self.max_window_ms / 1000)
        hann = np.cos(np.pi * np.clip(time_s / window_s, -0.5, 0.5)) ** 2
        return 2 * hann / hann.sum(axis=0) * np.exp(-2j * np.pi * self.centres_hz * time_s)

    def __call__(self, sound: np.ndarray) -> np.ndarray:
        """(frames, bands). Every window lies wholly inside the sound, so pieces cut apart share no sample."""
        if len(sound) < len(self.kernels):
            return np.empty((0, self.bands))
        windows = sliding_window_view(sound, len(self.kernels))[:: self.hop]
        pairs = self.kernels.view(float)  # real and imaginary parts side by side: one real product
        parts = [windows[part].copy() @ pairs for part in chunks(len(windows), 2048)]
        return np.abs(np.concatenate(parts).view(complex)) ** 2
