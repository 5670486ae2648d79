"""From a sound to the spectra that a population hears, with a note where it cannot represent them."""

import os
from numbers import Integral

import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.given import Sound, is_file
from sparse_hearing.models.tagged import Coding
from sparse_hearing.parallel import serial_blas
from sparse_hearing.population.coverage import note_bands
from sparse_hearing.signals.patches import Patches
from sparse_hearing.signals.spatial import EARS, at_the_ears

POOR_FIT = 0.15  # of the sound, beyond the error that the code may leave
MAX_VALUES = 2**27  # in a sound's spectra: 1 GB


def _spectra(audio: Audio, front_end: Patches, channels: list[int] | None) -> np.ndarray:
    """Of the channels side by side, or of the mean of all."""
    width = len(front_end.frequencies_hz) * front_end.frames * len(channels or [0])
    longest_s = MAX_VALUES / max(width / front_end.hop_s, front_end.rate_hz)
    if audio.seconds > longest_s:
        raise InputError(
            f"{audio.name}: lasts {audio.seconds:.0f} s, and this population hears up to {longest_s:.0f} s at once; "
            "cut it into parts"
        )
    samples = np.concatenate(list(audio.pieces(front_end.rate_hz, mono=channels is None)))
    signals = samples[None] if channels is None else samples.T[channels]
    with serial_blas():
        spectra = np.hstack([front_end(signal - signal.mean()) for signal in signals])
    if not len(spectra):
        raise InputError(
            f"{audio.name}: too short, at {1000 * audio.seconds:.3g} ms; one frame takes "
            f"{1000 * front_end.length_s:.3g} ms, so add silence or lower max_window_ms"
        )
    if not spectra.any():
        warn(f"{audio.name}: is silent, so no neuron fires")
    note_bands(audio.name, [audio], front_end)
    return spectra


def ear_spectra(audio: Audio, front_end: Patches, ears: str) -> np.ndarray:
    """Mono is the one ear, and stereo is the left and the right."""
    if audio.channels > 2:
        raise InputError(f"{audio.name}: has {audio.channels} channels; a sound at the ears has 1 or 2")
    if audio.channels == 1 and ears == "both":
        raise InputError(
            f"{audio.name}: is mono, and the population hears with both ears; give stereo, or played_from"
        )
    return _spectra(audio, front_end, EARS[ears] if audio.channels == 2 else [0])


def played_spectra(audio: Audio, front_end: Patches, gains: np.ndarray, direction: int) -> np.ndarray:
    """Eq 2.2 for one source."""
    if isinstance(direction, bool) or not isinstance(direction, Integral) or not 0 <= direction < len(gains):
        raise InputError(
            f"played_from: must count one of the directions, from 0 to {len(gains) - 1}, not {direction!r}"
        )
    return at_the_ears(_spectra(audio, front_end, None)[:, None], gains[[direction]])[:, 0]


def misfit(heard: np.ndarray, fitted: np.ndarray, p: float) -> float:
    """The error of all frames, as a share of their norms."""
    size = np.linalg.norm(heard, p, axis=1).sum()
    return np.linalg.norm(fitted - heard, p, axis=1).sum() / size if size else 0


def note_fit(sound: Sound, heard: np.ndarray, fitted: np.ndarray, coding: Coding) -> None:
    share = misfit(heard, fitted, coding.p)
    if share > coding.noise_levels[0] + POOR_FIT:
        warn(
            f"{os.fspath(sound) if is_file(sound) else 'sound'}: the best fit misses {share:.0%} of it, so the "
            "neurons cannot represent it; learn from sounds like it, or with more atoms"
        )
