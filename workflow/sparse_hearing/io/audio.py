"""Sound files as people have them."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.io.decoding import KINDS, decode_file, open_sound
from sparse_hearing.io.files import files_at

SUFFIXES = {".wav", ".wave", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".aif", ".aiff", ".aifc"}
MAX_SECONDS = 3600
MIN_RATE_HZ, MAX_RATE_HZ = 8000, 192000
# Of a file that is read whole: an hour of stereo at 48 kHz, which is 2.8 GB once decoded.
MAX_SAMPLES = MAX_SECONDS * 2 * 48000
PIECE_SAMPLES = 2**19
LOUDEST = 1e30  # leaves room for filtering in float32
MAX_WAV_BYTES = 2**32 - 2**16


@dataclass(frozen=True)
class Audio:
    """A sound within the limits, read a piece at a time and as often as needed."""

    name: str
    rate_hz: int
    samples: int  # an MP3 may only estimate it, until it is `checked`
    channels: int
    decode: Callable[[], Iterator[np.ndarray]]

    def __post_init__(self) -> None:
        # A second's grace, for an encoder's padding.
        if self.samples > (MAX_SECONDS + 1) * self.rate_hz > 0:
            raise InputError(
                f"{self.name}: lasts {self.seconds / 60:.2f} min, over the limit of {MAX_SECONDS / 60:g} min"
            )
        if not MIN_RATE_HZ <= self.rate_hz <= MAX_RATE_HZ:
            raise InputError(f"{self.name}: its sampling rate of {self.rate_hz} Hz is outside 8 to 192 kHz")
        if not self.samples * self.channels:
            raise InputError(f"{self.name}: holds no samples")

    @property
    def seconds(self) -> float:
        return self.samples / self.rate_hz

    def pieces(self, rate_hz: int | None = None, *, mono: bool = True) -> Iterator[np.ndarray]:
        """Consecutive float64 pieces: (samples,), the mean of the channels, or (samples, channels)."""
        pieces = (piece.mean(axis=1) if mono else piece for piece in map(self._finite, self.decode()))
        if rate_hz is None or rate_hz == self.rate_hz:
            yield from pieces
            return
        import soxr

        if 2 * self.samples * rate_hz < self.rate_hz:
            raise InputError(f"{self.name}: too short to give one sample at {rate_hz} Hz")
        stream = soxr.ResampleStream(self.rate_hz, rate_hz, 1 if mono else self.channels, "float64", "VHQ")
        for piece in regrouped(pieces, PIECE_SAMPLES * self.rate_hz // max(rate_hz, self.rate_hz)):
            yield stream.resample_chunk(piece)
        yield stream.resample_chunk(np.empty(0 if mono else (0, self.channels)), last=True)

    def checked(self) -> "Audio":
        """With its exact length. Decoding is quick, so a fault at the end shows before any long work."""
        return replace(self, samples=sum(map(len, self.pieces(mono=False))))

    def _finite(self, piece: np.ndarray) -> np.ndarray:
        peak = np.abs(piece).max(initial=0)
        if not np.isfinite(peak):
            raise InputError(f"{self.name}: holds non-finite samples (NaN or infinity)")
        if peak > LOUDEST:
            raise InputError(f"{self.name}: holds a sample of {peak:.0e} times full scale, so it is damaged")
        return piece


def regrouped(pieces: Iterable[np.ndarray], size: int) -> Iterator[np.ndarray]:
    """The same samples in pieces of `size`; the last may be shorter."""
    waiting: list[np.ndarray] = []
    room = size
    for piece in pieces:
        while len(piece) >= room:
            yield np.concatenate([*waiting, piece[:room]])
            waiting, piece, room = [], piece[room:], size
        waiting.append(piece)
        room -= len(piece)
    if room < size:
        yield np.concatenate(waiting)


def audio_files(path: Path) -> list[Path]:
    return files_at(path, SUFFIXES, KINDS)


def open_audio(path: Path | str) -> Audio:
    """Only the header is read."""
    path = Path(path)
    with open_sound(path) as file:
        decode = partial(decode_file, path, PIECE_SAMPLES)
        return Audio(str(path), file.samplerate, file.frames, file.channels, decode)


def array_audio(name: str, sound: Any, rate_hz: float | None) -> Audio:
    """From (samples,) or (samples, channels). Integers are PCM, as soundfile has them."""
    sound = np.asarray(sound)
    if sound.dtype.kind not in "fi" or sound.ndim not in (1, 2):
        raise InputError(f"{name}: must be a path, or real numbers shaped (samples,) or (samples, channels)")
    if rate_hz is None or rate_hz % 1:
        raise InputError(f"{name}: an array needs rate_hz, a whole number")
    columns = sound if sound.ndim == 2 else sound[:, None]
    if 0 < len(columns) < columns.shape[1]:
        raise InputError(f"{name}: has shape {sound.shape}, not (samples, channels); transpose it")
    scale = -np.iinfo(sound.dtype).min if sound.dtype in (np.int16, np.int32) else 1

    def decode() -> Iterator[np.ndarray]:
        for start in range(0, len(columns), PIECE_SAMPLES):
            yield columns[start : start + PIECE_SAMPLES].astype(float) / scale

    return Audio(name, int(rate_hz), len(columns), columns.shape[1], decode)


def read_audio(path: Path | str, rate_hz: int | None = None, *, mono: bool = True) -> tuple[np.ndarray, int]:
    """The whole sound, shaped as `Audio.pieces` are, and its rate, which is `rate_hz` or else the file's own."""
    audio = open_audio(path)
    rate_hz = rate_hz or audio.rate_hz
    limit_s = MAX_SAMPLES / (rate_hz * (1 if mono else audio.channels))
    if audio.seconds > limit_s + 1:
        raise InputError(
            f"{path}: lasts {audio.seconds / 60:.1f} min, over the limit of {limit_s / 60:g} min"
        )
    return np.concatenate(list(audio.pieces(rate_hz, mono=mono))), rate_hz


@contextmanager
def wav_writer(
    path: Path, rate_hz: int, samples: int, channels: int
) -> Iterator[Callable[[np.ndarray], None]]:
    """Appends (samples, channels) to a float WAV, which is RF64 if it will pass 4 GiB. Fails by OSError."""
    import soundfile

    kind = "WAV" if 4 * samples * channels < MAX_WAV_BYTES else "RF64"
    path.touch()  # for the system's own reason, which libsndfile hides
    try:
        with soundfile.SoundFile(os.fsencode(path), "w", rate_hz, channels, "FLOAT", format=kind) as file:
            yield file.write
    except soundfile.SoundFileError as error:
        raise OSError("the disk is full or failing, or limits the size of a file") from error
