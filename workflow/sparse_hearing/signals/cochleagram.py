"""Sheikh et al.'s front end: Slaney's 4th-order gammatone bank, RMS in windows, and log compression."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sparse_hearing.errors import InputError


@dataclass(frozen=True)
class Cochleagram:
    """10·log10(1 + x²), where x is a channel's RMS in a window, and a sound of RMS 1 stands at `level_db`."""

    rate_hz: int
    channels: int
    low_hz: float
    high_hz: float
    window_ms: float
    hop_ms: float
    level_db: float

    def __post_init__(self) -> None:
        if not 0 < self.low_hz < self.high_hz <= self.rate_hz / 2:
            raise InputError(
                f"a cochleagram needs 0 < low_hz < high_hz ≤ {self.rate_hz / 2:g}, "
                f"not {self.low_hz:g} and {self.high_hz:g}"
            )

    @property
    def window(self) -> int:
        return round(self.window_ms * self.rate_hz / 1000)

    @property
    def hop(self) -> int:
        return round(self.hop_ms * self.rate_hz / 1000)

    @property
    def centres_hz(self) -> np.ndarray:
        """Evenly spaced in ERB, from `low_hz` to one step below `high_hz`."""
        from gammatone.filters import erb_space  # brings scipy.signal, which is slow to import

        return erb_space(self.low_hz, self.high_hz, self.channels)[::-1]

    @cached_property
    def _filters(self) -> np.ndarray:
        from gammatone.filters import make_erb_filters

        return make_erb_filters(self.rate_hz, self.centres_hz)

    def __call__(self, sound: np.ndarray) -> np.ndarray:
        """(frames, channels), low to high. Frame i covers the `window` samples from i · hop."""
        from sparse_hearing.signals.gammatone import band_power  # brings numba

        if len(sound) < self.window:
            return np.zeros((0, self.channels))
        # The offset, far below hearing, keeps the filters out of slow subnormal numbers in silence.
        sound = np.asarray(sound, float) + 1e-100
        power = [band_power(sound, coefficients, self.window, self.hop) for coefficients in self._filters]
        return 10 * np.log10(1 + 10 ** (self.level_db / 10) * np.stack(power, axis=1))

    def causal(self, sound: np.ndarray) -> np.ndarray:
        """Frame i ends where the i-th bin of one hop ends, so it pairs with the spikes in that bin."""
        lead = self.window - self.hop
        if lead < 0:
            return self(sound[-lead:])
        return self(np.pad(sound, (lead, 0)))


def softer(levels: np.ndarray, drop_db: float) -> np.ndarray:
    """The cochleagram of the same sound, played `drop_db` lower."""
    return 10 * np.log10(1 + (10 ** (levels / 10) - 1) * 10 ** (-drop_db / 10))


def bandwidth_hz(sounds: list[np.ndarray], rate_hz: int, floor_db: float = -70, size: int = 1024) -> float:
    """The frequency above which the sounds have less than `floor_db` of their power.

    It comes from a spectrum, since a gammatone filter's skirts let sound into channels that have none.
    """
    power = np.zeros(size // 2 + 1)
    for sound in sounds:
        blocks = sound[: len(sound) // size * size].reshape(-1, size)
        power += (np.abs(np.fft.rfft(blocks * np.blackman(size))) ** 2).sum(axis=0)
    above = np.cumsum(power[::-1])[::-1]
    bins = np.sum(above > above[0] * 10 ** (floor_db / 10))
    return float(max(bins - 1, 0) * rate_hz / size)
