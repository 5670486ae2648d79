"""The fine bands as a population's front end, with the same attributes as `Patches`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sparse_hearing.parallel import chunks
from sparse_hearing.signals.fine_bands import EDGES_HZ, FineBands
from sparse_hearing.signals.stft import OVERLAP, Stft

RATES_HZ = 8000, 16000, 32000  # at each, a window is exactly 128 ms
FRAMES_AT_ONCE = 512


@dataclass(frozen=True)
class FineFrames:
    """Magnitudes in the bands that end at or below `highest_hz`. A tone at full scale has 1 at its own frequency."""

    highest_hz: float
    frames = 1  # of a patch

    @property
    def rate_hz(self) -> int:
        return next(rate_hz for rate_hz in RATES_HZ if rate_hz >= 2 * self.highest_hz)

    @property
    def edges_hz(self) -> np.ndarray:
        return EDGES_HZ[: np.searchsorted(EDGES_HZ, self.highest_hz, "right")]

    @cached_property
    def bands(self) -> FineBands:
        return FineBands(Stft(self.rate_hz), self.edges_hz)

    @property
    def frequencies_hz(self) -> np.ndarray:
        return self.bands.centres_hz

    @property
    def range_hz(self) -> tuple[float, float]:
        return self.edges_hz[0], self.edges_hz[-1]

    @property
    def reach_hz(self) -> float:
        """What a sound or a head must hold: the highest band's upper edge."""
        return float(self.edges_hz[-1])

    @property
    def hop_s(self) -> float:
        return self.bands.stft.hop / self.rate_hz

    @property
    def length_s(self) -> float:
        return self.bands.stft.size / self.rate_hz

    def times_s(self, count: int) -> np.ndarray:
        """The middle of each of a sound's first frames."""
        return (self.length_s - 1 / self.rate_hz) / 2 + self.hop_s * np.arange(count)

    def __call__(self, sound: np.ndarray) -> np.ndarray:
        """(frames, bands). The transform is in float32, so it takes the sound at a peak of 1."""
        stft = self.bands.stft
        peak = np.abs(sound).max(initial=0) or 1
        spectra = np.empty((max(len(sound) // stft.hop - OVERLAP + 1, 0), self.bands.count))
        for part in chunks(len(spectra), FRAMES_AT_ONCE):
            samples = sound[part.start * stft.hop : (part.stop + OVERLAP - 1) * stft.hop]
            spectra[part] = self.bands.whole_frames(samples / peak)
        return spectra * (2 * peak / float(stft.window.sum()))

    def gains(self, impulse_responses: np.ndarray, rate_hz: float) -> np.ndarray:
        """Filters (..., taps) as (..., bands). They keep their own rate, as resampling would weaken the top bands."""
        return FineBands(Stft(round(rate_hz)), self.edges_hz).gains(impulse_responses)
