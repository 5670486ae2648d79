"""Sounds, atoms and mixtures for exemplars.py and learned_atoms.py: three sources at the left ear."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from sparse_hearing.io.audio import read_audio
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.models.exemplars.atoms import audible
from sparse_hearing.models.exemplars.coding import Code, at_one_ear
from sparse_hearing.signals.fine_bands import FineBands, every_frame
from sparse_hearing.signals.spatial import convolved
from sparse_hearing.signals.stft import Stft

RATE_HZ = 32000
SAMPLES = 4 * RATE_HZ
BANDS = FineBands(Stft(RATE_HZ))
FRAME_S = 2 * BANDS.stft.hop / RATE_HZ  # every second frame is coded


class Mixture(NamedTuple):
    sources: np.ndarray  # (3, samples), as the ear hears them
    spectra: np.ndarray  # (frames, bins) of their sum
    heard: np.ndarray  # (every second frame, bands)
    gains: np.ndarray  # (3, 1, bands)


def sound(path: Path) -> np.ndarray:
    samples = read_audio(path, RATE_HZ)[0]
    return (samples - samples.mean()).astype(np.float32)


def head(path: Path) -> np.ndarray:
    """The left ear's responses to +90°, 0° and -90°, as (3, 1, taps)."""
    return read_hrtf(path).impulse_responses([90, 0, -90], RATE_HZ)[:, :1]


def frames_of(sounds: list[np.ndarray]) -> np.ndarray:
    return np.vstack([audible(BANDS.whole_frames(samples)) for samples in sounds])


def mixture(sounds: list[np.ndarray], responses: np.ndarray, random: np.random.Generator) -> Mixture:
    """A random 4 s of each of three sounds, equally loud before the head filters them."""
    sources = []
    for samples, response in zip(sounds, responses):
        piece = samples[random.integers(len(samples) - SAMPLES) :][:SAMPLES]
        sources.append(convolved(piece / piece.std(), response)[0])
    spectra = BANDS.stft(np.sum(sources, axis=0))
    return Mixture(np.array(sources), spectra, BANDS.magnitudes(spectra[::2]), BANDS.gains(responses))


def si_sdr(sources: np.ndarray, estimates: np.ndarray) -> np.ndarray:
    shared = np.sum(sources * estimates, axis=-1) ** 2 / np.sum(sources**2, axis=-1)
    return 10 * np.log10(shared / (np.sum(estimates**2, axis=-1) - shared))


def score(mixed: Mixture, code: Code) -> float:
    """The improvement in SI-SDR, in dB, as the mean over sources."""
    powers = every_frame(at_one_ear(code, mixed.gains), len(mixed.spectra)) ** 2
    estimates = BANDS.sounds(mixed.spectra, powers, SAMPLES).astype(float)
    return np.mean(si_sdr(mixed.sources, estimates) - si_sdr(mixed.sources, mixed.sources.sum(axis=0)))
