"""What two channels say of direction where a sound begins, before its echoes arrive.

A bin's x xᴴ, scaled to a mean power of 1, is a point s on a sphere: (difference in level, in phase, out of phase).
A covariance is a point g inside it. Under it, s has the angular Gaussian density (1 − |g|²) / (1 − g·s)².
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from sparse_hearing.separator import covariances as cov
from sparse_hearing.separator.layouts import Layout, Pair
from sparse_hearing.signals.stft import Stft

WINDOW_S = 0.032
BAND_HZ = (150, 7500)
SPLIT_HZ = 1500  # one source often leads a frame below this, and another above
RISE = 3  # in power, over the last 64 ms
ABOVE_STEADY = 6
STEADY_QUANTILE = 0.15  # so that hum and noise have no say
BLUR = 0.08  # the share of echo in a source's covariance


def points(covariances: np.ndarray) -> np.ndarray:
    """(3, bins, last axis) from covariances with a mean power of 1."""
    return np.stack([covariances[:, 0] - 1, covariances[:, 2], covariances[:, 3]])


class Onsets(NamedTuple):
    """Bins in order of time. A cell is the low or the high bins of one frame."""

    points: np.ndarray  # (3, bins)
    numbers: np.ndarray  # of each bin's frequency
    cells: np.ndarray  # each bin's, counted from 0
    powers: np.ndarray  # over that of the frame's strongest bin
    stft: Stft

    @classmethod
    def of(cls, sounds: list[np.ndarray], rate_hz: int, rise: float = RISE) -> "Onsets":
        stft = Stft(rate_hz, WINDOW_S)
        hz = stft.frequencies_hz[stft.frequencies_hz < min(BAND_HZ[1], 0.47 * rate_hz)]
        frames = [stft.at_unit_peak(sound)[:, ::2, : len(hz)] for sound in sounds]
        seen = cov.outer(*np.concatenate(frames, axis=1))  # (frames, 4, bins)
        power = cov.trace(seen)[:, 0]
        around = uniform_filter1d(power, 3)
        least = np.maximum(
            ABOVE_STEADY * np.quantile(around, STEADY_QUANTILE, axis=0), 1e-3 * power.mean(axis=0)
        )
        least = np.maximum(least, rise * np.roll(maximum_filter1d(around, 3, axis=0), 3, axis=0))
        times, numbers = np.nonzero((power > np.maximum(least, 1e-6 * power.mean())) & (hz > BAND_HZ[0]))
        cells = np.unique(2 * times + (hz[numbers] > SPLIT_HZ), return_inverse=True)[1]
        return cls(
            points(cov.unit(seen[times, :, numbers])),
            numbers,
            cells,
            power[times, numbers] / power.max(axis=1)[times],
            stft,
        )

    def only(self, bins: np.ndarray) -> "Onsets":
        cells = np.unique(self.cells[bins], return_inverse=True)[1]
        return Onsets(self.points[:, bins], self.numbers[bins], cells, self.powers[bins], self.stft)

    def thinned(self, most: int) -> "Onsets":
        """Whole cells, with about this many bins in all."""
        return self.only(self.cells % (len(self.cells) // most | 1) == 0)

    def phases(self) -> "Onsets":
        """As if both channels were equally loud in every bin."""
        flat = self.points * np.array([[0], [1], [1]], np.float32)
        return self._replace(points=flat / (np.linalg.norm(flat, axis=0) + np.float32(1e-20)))

    def _root_density(self, covariances: np.ndarray) -> np.ndarray:
        """(bins, directions). For phases alone, the root is itself a density."""
        tags = points(covariances[: self.numbers.max(initial=0) + 1]).astype(np.float32)
        near = sum(tag[self.numbers] * point[:, None] for tag, point in zip(tags, self.points))
        return np.sqrt(1 - np.sum(tags**2, axis=0))[self.numbers] / (1 - near)

    def evidence(self, layout: Layout | Pair, blur: float = BLUR) -> tuple[np.ndarray, float]:
        """(cells, directions), against echoes alone; and the mean log-likelihood if every cell has its way."""
        diffuse = layout.diffuse(self.stft)
        echoes = self._root_density(diffuse)
        ratios = self._root_density((1 - blur) * layout.direct(self.stft) + blur * diffuse) / echoes
        if not len(ratios):
            return ratios, 0
        evidence = np.add.reduceat(
            np.log(0.5 + 0.5 * ratios), np.flatnonzero(np.diff(self.cells, prepend=-1))
        )
        return evidence, float((evidence.max(axis=1).clip(0).sum() + np.log(echoes).sum()) / len(ratios))

    def wins(self, places: Layout | Pair) -> np.ndarray:
        """(sources, bins): whether the bin lies in a cell that the source explains best, and well."""
        heard = self
        if isinstance(places, Pair) and places.widest_s:  # its levels are yet to be measured
            heard = self.phases()
            places = Pair.spaced(places.delays_s, places.widest_s)
        evidence = heard.evidence(places)[0][self.cells].T
        return (evidence > 1) & (evidence == evidence.max(axis=0))

    def levels_db(self, places: Layout | Pair) -> np.ndarray:
        """Each source's median level between the channels. NaN if it wins under ten bins."""
        medians = [np.median(self.points[0, won]) if won.sum() >= 10 else np.nan for won in self.wins(places)]
        return 20 / np.log(10) * np.arctanh(np.clip(medians, -0.9999, 0.9999))

    def delays_s(self, places: Layout) -> np.ndarray:
        """Each source's delay between the ears: the peak of the cross-correlation of its phases."""
        _, real, imaginary = self.phases().points
        size = self.numbers.max(initial=0) + 1
        tried_s = np.arange(-1000, 1001, 5) * 1e-6
        turns = np.exp(-2j * np.pi * np.outer(tried_s, self.stft.frequencies_hz[:size]))
        delays_s = []
        for won in self.wins(places):
            in_phase = np.bincount(self.numbers, real * won, size)
            out_of_phase = np.bincount(self.numbers, imaginary * won, size)
            cross = in_phase + 1j * out_of_phase
            delays_s.append(tried_s[(turns @ cross).real.argmax()] if won.any() else np.nan)
        return np.array(delays_s)
