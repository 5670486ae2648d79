"""Directions around a head. In a short frame one source usually leads, so each frame votes for one direction.

A bin's direction x/|x| is angular Gaussian: p(x | R) ∝ 1 / (det R · (xᴴ R⁻¹ x)²). A frame's evidence for θ is

    Σ_f log(½ + ½ p(x_f | R_θf) / p(x_f | diffuse_f)),    R_θ = 0.9 direct_θ + 0.1 diffuse
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.ndimage import convolve1d, gaussian_filter1d

from sparse_hearing.separator import covariances as cov
from sparse_hearing.separator.layouts import Layout, lateral, signed
from sparse_hearing.signals.stft import Stft

WINDOW_S = 0.032
BAND_HZ = (200, 5000)
DIFFUSE = 0.1
HOP_S = WINDOW_S / 2
# A frame speaks for a new direction if its evidence is over MARGIN and RIVALRY times that of a known one.
MARGIN = 3
RIVALRY = 2
FULL_VOTE = 5
ENOUGH_S = 0.08  # of such frames in a block; 95% of false sources in the tuning rooms had less
HIDDEN_S = 0.15  # the same for `hidden`, where no false source had 0.1
APART_DEG = 10
EXACT_HZ = (1500, 12000)
EXACT = 1e-3
# Of bins, and over the mirror image. In tuning, a room or another head led the wrong way by up to 3.5.
EXACT_SHARE = 0.012
EXACT_LEAD = 4


def _directions_of_bins(spectra: np.ndarray, band: slice) -> tuple[np.ndarray, np.ndarray]:
    """x xᴴ with a unit power, and which bins are loud enough to count."""
    seen = cov.outer(*spectra[..., band].swapaxes(1, 2))
    power = cov.trace(seen)
    audible = power > np.maximum(1e-2 * power.mean(axis=-1, keepdims=True), 1e-6 * power.mean())
    return cov.unit(seen + 1e-20 * cov.IDENTITY), audible


class Voting:
    def __init__(self, layout: Layout, rate_hz: int) -> None:
        self.stft = Stft(rate_hz, WINDOW_S)
        layout = layout.without_echoes(rate_hz)
        self.band = slice(
            *np.searchsorted(self.stft.frequencies_hz, [BAND_HZ[0], min(BAND_HZ[1], 0.45 * rate_hz)])
        )
        self.azimuths_deg = layout.azimuths_deg
        direct = layout.direct(self.stft)[self.band]
        diffuse = layout.diffuse(self.stft)[self.band]
        tags = np.concatenate([(1 - DIFFUSE) * direct + DIFFUSE * diffuse, diffuse], axis=-1)
        self.forms = cov.inverse(tags) * np.sqrt(cov.determinant(tags))

    def _likelihoods(self, sound: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(bins, directions and then the diffuse field, frames), and which bins count."""
        seen, audible = _directions_of_bins(self.stft.at_unit_peak(sound)[:, ::2], self.band)
        return cov.traces(self.forms, seen) ** -2, audible

    def __call__(self, sound: np.ndarray) -> np.ndarray:
        """The evidence (directions, frames)."""
        likelihoods, audible = self._likelihoods(sound)
        evidence = np.sum(np.log(0.5 + 0.5 * likelihoods[:, :-1] / likelihoods[:, -1:]) * audible, axis=0)
        return gaussian_filter1d(evidence, 1, axis=1)

    def hidden(self, sound: np.ndarray, known_deg: list[float]) -> Iterator[float]:
        """Further directions, from the bins that the known ones leave. A held note may never lead a whole frame."""
        likelihoods, audible = self._likelihoods(sound)
        ratios = likelihoods[:, :-1] / likelihoods[:, -1:]
        known_deg = list(known_deg)
        while True:
            misses = np.abs(self.azimuths_deg - np.array(known_deg)[:, None])
            rivals = np.maximum(3 * ratios[:, misses.argmin(axis=1)].max(axis=1, keepdims=True), 1)
            evidence = np.sum(np.log(0.75 + 0.25 * ratios / rivals) * (audible & (rivals < 3)), axis=0)
            free = misses.min(axis=0) > APART_DEG
            seconds = seconds_led(gaussian_filter1d(evidence, 1, axis=1) * free[:, None])
            seconds = convolve1d(seconds, [0.9, 1, 0.9], mode="constant") * free
            if seconds.max() < HIDDEN_S:
                return
            known_deg.append(float(self.azimuths_deg[seconds.argmax()]))
            yield known_deg[-1]


class AzimuthPeak(NamedTuple):
    azimuth_deg: float
    strength: float  # over 1 for a source
    block: int  # where it is strongest


def peaks(evidence: list[np.ndarray], azimuths_deg: np.ndarray, most: int) -> list[AzimuthPeak]:
    """The strongest directions first, from each block's evidence. Each must win frames that the earlier ones do not.

    One block is enough, so a source that starts late is found. More blocks give more chances, and raise the bar.
    """
    frames = np.hstack(evidence)
    starts = np.cumsum([0, *(block.shape[1] for block in evidence[:-1])])
    leads = (frames / np.maximum(frames.max(axis=0), 1)).clip(0)
    leads[leads < 0.8] = 0
    found: list[AzimuthPeak] = []
    known = np.zeros(frames.shape[1], np.float32)
    free = np.ones(len(frames), bool)
    while len(found) < most and free.any():
        votes = np.clip((frames - MARGIN - RIVALRY * known) / FULL_VOTE, 0, 1) * leads
        by_block = HOP_S * np.add.reduceat(votes, starts, axis=1)
        seconds = by_block.max(axis=1)
        best = np.argmax((seconds + 1e-3 * leads.mean(axis=1) + 1e-9) * free)  # with no votes left, any hint
        near = np.abs(azimuths_deg - azimuths_deg[best]) <= APART_DEG
        weights = votes.sum(axis=1) * near + 1e-6 * (azimuths_deg == azimuths_deg[best])
        azimuth_deg = np.average(azimuths_deg, weights=weights**2)
        strength = float(seconds[best] / ENOUGH_S / (1 + np.log(len(evidence))))
        found.append(AzimuthPeak(float(azimuth_deg.round()) + 0, strength, int(by_block[best].argmax())))
        known = np.maximum(known, frames[best])
        free = free & ~near
    return found


def seconds_led(evidence: np.ndarray) -> np.ndarray:
    """For how long each direction leads."""
    votes = np.clip((evidence.max(axis=0) - MARGIN) / FULL_VOTE, 0, 1)
    return HOP_S * np.bincount(evidence.argmax(axis=0), votes, len(evidence))


def exact_shares(sound: np.ndarray, layout: Layout, rate_hz: int) -> np.ndarray:
    """The share of bins that match each direction to within `EXACT`. Only the right head, with no echo, gives many."""
    stft = Stft(rate_hz)
    band = slice(*np.searchsorted(stft.frequencies_hz, EXACT_HZ))
    spectra = stft.at_unit_peak(sound)
    seen, audible = _directions_of_bins(spectra[:, :: spectra.shape[1] // 64 + 1], band)
    misses = cov.traces(cov.adjugate(layout.direct(stft)[band]), seen) / 4
    return np.sum((misses < EXACT) & audible, axis=(0, 2)) / max(audible.sum(), 1)


def front_or_back(shares: np.ndarray, azimuths_deg: np.ndarray, near_deg: float) -> float | None:
    """The direction near this one or its mirror image that matches exactly, if only one side does."""
    near = np.abs(lateral(azimuths_deg) - near_deg) <= 1.5 * APART_DEG
    best = np.argmax(shares * near)
    far = near & (np.abs(signed(azimuths_deg - azimuths_deg[best])) > 2.5 * APART_DEG)
    if far.any() and shares[best] > max(EXACT_SHARE, EXACT_LEAD * shares[far].max()):
        return float(azimuths_deg[best])
    return None
