"""From a sound to the spectra that a population hears, with a note where it cannot represent them."""

from numbers import Integral

import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.audio import Audio
from sparse_hearing.parallel import serial_blas
from sparse_hearing.population.coverage import note_bands
from sparse_hearing.population.front_end import FrontEnd
from sparse_hearing.population.recipe import MAX_VALUES, SHORTER_FRAMES
from sparse_hearing.signals.spatial import EARS, at_the_ears

ROUNDING = 1e-7  # of a sound's peak: more than resampling leaves in digital silence


def check_length(audio: Audio, front_end: FrontEnd, width: int) -> None:
    """Refuses a sound whose samples, or `width` numbers for each frame, would not fit in memory."""
    longest_s = MAX_VALUES / max(width / front_end.hop_s, front_end.rate_hz)
    if audio.seconds > longest_s:
        raise InputError(
            f"{audio.name}: lasts {audio.seconds:.0f} s, and this population hears up to {longest_s:.0f} s at once; "
            "cut it into parts, or use fewer neurons"
        )


def _without_offset(signal: np.ndarray, front_end: FrontEnd) -> np.ndarray:
    """The spectra without a recorder's offset. Silent frames stay 0, since the faintest spectrum gets a full code."""
    spectra = front_end(signal - signal.mean())
    sounding = np.flatnonzero(np.abs(signal) > ROUNDING * np.abs(signal).max())
    middles_s = front_end.times_s(len(spectra))
    before_start = np.searchsorted(sounding, (middles_s - front_end.length_s / 2) * front_end.rate_hz)
    before_end = np.searchsorted(sounding, (middles_s + front_end.length_s / 2) * front_end.rate_hz)
    spectra[before_start == before_end] = 0
    return spectra


def _spectra(audio: Audio, front_end: FrontEnd, channels: list[int] | None) -> np.ndarray:
    """Of the channels side by side, or of the mean of all."""
    samples = np.concatenate(list(audio.pieces(front_end.rate_hz, mono=channels is None)))
    signals = samples[None] if channels is None else samples.T[channels]
    with serial_blas():
        spectra = np.hstack([_without_offset(signal, front_end) for signal in signals])
    if not len(spectra):
        raise InputError(
            f"{audio.name}: too short, at {1000 * audio.seconds:.3g} ms; one frame takes "
            f"{1000 * front_end.length_s:.3g} ms, so add silence; {SHORTER_FRAMES}"
        )
    if not spectra.any():
        warn(f"{audio.name}: is silent, so no neuron fires")
    note_bands(audio.name, [audio], front_end, channels)
    return spectra


def ear_spectra(audio: Audio, front_end: FrontEnd, ears: str) -> np.ndarray:
    """Mono is the one ear, and stereo is the left and the right."""
    if audio.channels > 2:
        raise InputError(f"{audio.name}: has {audio.channels} channels; a sound at the ears has 1 or 2")
    if audio.channels == 1 and ears == "both":
        raise InputError(
            f"{audio.name}: is mono, and the population hears with both ears; give stereo, or played_from"
        )
    return _spectra(audio, front_end, EARS[ears] if audio.channels == 2 else [0])


def played_spectra(audio: Audio, front_end: FrontEnd, gains: np.ndarray, direction: int) -> np.ndarray:
    """Eq 2.2 for one source."""
    if isinstance(direction, bool) or not isinstance(direction, Integral) or not 0 <= direction < len(gains):
        raise InputError(
            f"played_from: must count one of the directions, from 0 to {len(gains) - 1}, not {direction!r}"
        )
    return at_the_ears(_spectra(audio, front_end, None)[:, None], gains[[direction]])[:, 0]
