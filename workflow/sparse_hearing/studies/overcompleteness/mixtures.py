"""Equally loud sources at the left ear, separated by masks and scored as waveforms."""

from collections.abc import Callable, Sequence

import numpy as np

from sparse_hearing.analysis.si_sdr import Reference
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.signals.fine_bands import FineBands, every_frame
from sparse_hearing.signals.spatial import convolved
from sparse_hearing.signals.stft import Stft
from sparse_hearing.studies.overcompleteness.material import Player
from sparse_hearing.studies.positions import SIDES

AZIMUTHS_DEG = 90 * SIDES
# From the magnitudes of a mixture (frames, bands) to those of each source at the ear (directions, frames, bands).
Listener = Callable[[np.ndarray], np.ndarray]


def left_ear(head: Hrtf, rate_hz: int) -> np.ndarray:
    """(directions, taps) of the usual three directions."""
    return head.impulse_responses(AZIMUTHS_DEG, rate_hz)[:, 0]


class Mixture:
    def __init__(self, sounds: Sequence[np.ndarray], responses: np.ndarray, stft: Stft) -> None:
        filters = responses[:, None].astype(np.float32)
        sources = np.concatenate(list(map(convolved, sounds, filters)))
        levels = sources.std(axis=1, keepdims=True)
        self.sources = sources / np.where(levels > 0, levels, 1)
        self.sound = self.sources.sum(axis=0)
        self.spectra = stft(self.sound)
        self.reference = Reference(self.sources)
        self.floor_db = self.reference.si_sdr(self.sound)

    def heard(self, bands: FineBands) -> np.ndarray:
        """Every second frame, since neighbours are much alike."""
        return bands.magnitudes(self.spectra[::2])

    def improvements_db(self, estimates: np.ndarray) -> np.ndarray:
        return self.reference.si_sdr(estimates) - self.floor_db


def mixed(
    player: Player, count: int, responses: np.ndarray, stft: Stft, random: np.random.Generator
) -> list[Mixture]:
    return [Mixture(player.draw(len(responses), random)[1], responses, stft) for _ in range(count)]


def separated(mixtures: Sequence[Mixture], bands: FineBands, listener: Listener) -> list[np.ndarray]:
    """Each mixture's sounds (sources, samples), by masks in proportion to ŷ². All are equally long."""
    estimates = listener(np.concatenate([mixture.heard(bands) for mixture in mixtures]))
    return [
        bands.sounds(mixture.spectra, every_frame(estimate, len(mixture.spectra)) ** 2, len(mixture.sound))
        for mixture, estimate in zip(mixtures, np.split(estimates, len(mixtures), axis=1))
    ]


def score_db(mixtures: Sequence[Mixture], bands: FineBands, listener: Listener) -> float:
    """The mean improvement in SI-SDR, over mixtures and sources."""
    estimates = separated(mixtures, bands, listener)
    return float(np.mean([mixture.improvements_db(sounds) for mixture, sounds in zip(mixtures, estimates)]))
