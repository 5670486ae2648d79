"""A pan pot with no echo. Wherever one source has a bin to itself, one channel is an exact multiple of the other.

That holds for a steady note as for an onset, so every such bin votes for its pan, by its magnitude.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d, minimum_filter1d, uniform_filter1d

from sparse_hearing.separator import MAX_SOURCES
from sparse_hearing.separator import covariances as cov
from sparse_hearing.separator.layouts import Pair
from sparse_hearing.separator.locate.pairs import FAINT, PairPeak
from sparse_hearing.signals.stft import Stft

PANS_DEG = np.linspace(0, 90, 361)  # from right to left
BAND_HZ = (60, 7500)
FRAMES = 3
IMPURE = 3e-3  # a bin is pure if over that many frames this share lies off its pan
APART_DEG = 2
ENOUGH = 2e-3  # a source's peak, as a share of the block's magnitude
OF_STRONGEST = 0.04  # of the highest peak, on top of that
# A head or a close pair is nearly a pan pot for a source ahead, with levels that differ by up to 3 dB.
DRY = 0.4
WIDE_DB = 4
EXACT = 1e-5
EXACTLY_DRY = 0.1


class Pans(NamedTuple):
    """It stands in for a `pairs.PairSearch`, which needs onsets but tells more sources apart."""

    lossy: bool = False
    tried: Pair = Pair(0 * PANS_DEG, 20 * np.log10(np.tan(np.radians(PANS_DEG.clip(0.01, 89.99)))), 0)
    positions: np.ndarray = PANS_DEG / APART_DEG
    is_dry: bool = True

    def hear(self, sound: np.ndarray, rate_hz: int, impure: float = IMPURE) -> np.ndarray:
        """Each pan's share of the magnitude."""
        stft = Stft(rate_hz)
        spectra = stft.at_unit_peak(sound)[:, ::2, slice(*np.searchsorted(stft.frequencies_hz, BAND_HZ))]
        left, right, cross, _ = uniform_filter1d(cov.outer(*spectra), FRAMES, axis=0).swapaxes(0, 1)
        power = np.maximum(left + right, 0)
        floor = FAINT * power.max(axis=1, keepdims=True) if self.lossy else 0
        weights = np.sqrt(power) * (power > floor)
        pure = (left * right - cross**2 < impure * power**2) & (cross > -IMPURE * power)
        pans_deg = np.degrees(np.arctan2(2 * np.abs(cross), right - left))[pure] / 2
        votes = np.bincount(np.rint(pans_deg / PANS_DEG[1]).astype(int), weights[pure], len(PANS_DEG))
        return votes / (weights.sum() or 1)

    def peaks(self, evidence: list[np.ndarray], blocks: int) -> list[PairPeak]:
        """The strongest first, by how far each stands above its surroundings in its best block."""
        smooth = gaussian_filter1d(evidence, 1.5, axis=1, mode="constant")
        heights = smooth - minimum_filter1d(smooth, 13, axis=1, mode="constant")
        best = heights.max(axis=0)
        free = np.ones(len(PANS_DEG), bool)
        found = []
        bar = (ENOUGH + OF_STRONGEST * best.max()) * (1 + 0.1 * np.log(blocks))
        padded = np.pad(smooth.max(axis=0), 1)
        tops = (padded[1:-1] >= padded[:-2]) & (padded[1:-1] >= padded[2:])
        for _ in range(MAX_SOURCES + 1):
            at = int(np.argmax((best * tops + 1e-12) * free))
            found.append(PairPeak(at, float(best[at] * tops[at] / bar), int(heights[:, at].argmax())))
            free &= np.abs(self.positions - self.positions[at]) > 1
        return found

    def count_sources(self, sounds: list[np.ndarray], rate_hz: int, stated: bool) -> int:
        """How many pans stand out, or 0 if the sound may have been made otherwise."""
        evidence = [self.hear(sound, rate_hz) for sound in sounds]
        found = [peak.direction for peak in self.peaks(evidence, len(sounds)) if peak.strength > 1]
        if stated:
            return len(found)
        if len(found) < 2:
            return 0
        is_wide = np.ptp(self.tried.levels_db[found]) > WIDE_DB and np.sum(evidence) > DRY * len(sounds)
        exact = (self.hear(sound, rate_hz, EXACT).sum() for sound in sounds)
        return len(found) if is_wide or sum(exact) > EXACTLY_DRY * len(sounds) else 0

    def places(self, directions: list[int], sounds: list[np.ndarray], rate_hz: int) -> Pair:
        return self.tried.only(sorted(directions, reverse=True))

    def curve(self, evidence: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        return self.tried.levels_db, np.sum(evidence, axis=0)
