"""Sound files as people have them."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.decoding import mpeg
from sparse_hearing.io.decoding.plain import open_plain
from sparse_hearing.io.decoding.stream import NoSoundTrack, Stream, regrouped
from sparse_hearing.io.files import Format

SOUND = Format(
    "WAV, FLAC, Ogg, Opus, MP3, M4A, MP4, WebM or AIFF",
    "wav wave bwf rf64 w64 aif aiff aifc au snd caf sph nist voc flac ogg oga ogv opus spx mp3 mp2 mpga aac "
    "m4a m4b m4r m4v mp4 mov 3gp 3g2 3ga webm weba mkv mka avi wma wmv asf amr ac3 eac3 ape wv "
    "mts m2ts m2t ts mpg mpeg vob mod",
    mpeg.is_namesake,
)
MAX_SECONDS = 3600
MIN_RATE_HZ = 8000
MAX_RATE_HZ = 500_000
# Of a file that is read whole: an hour of stereo at 48 kHz, which is 2.8 GB once decoded.
MAX_SAMPLES = MAX_SECONDS * 2 * 48000
PIECE_SAMPLES = 2**19
LOUDEST = 1e30  # leaves room for filtering in float32
PCM = {"uint8": (128, 128), "int16": (0, 2**15), "int32": (0, 2**31)}  # silence, and full scale
MAX_WAV_BYTES = 2**32 - 2**16


@dataclass(frozen=True)
class Audio:
    """A sound within the limits, read a piece at a time and as often as needed."""

    name: str
    rate_hz: int
    samples: int  # a compressed file only estimates it, until it is `checked`
    channels: int
    decode: Callable[[], Iterator[np.ndarray]]
    lossy: bool = False
    channel_names: Callable[[], list[str]] = list

    def __post_init__(self) -> None:
        # A second's grace, for an encoder's padding.
        if self.rate_hz > 0 and self.samples > (MAX_SECONDS + 1) * self.rate_hz:
            raise InputError(
                f"{self.name}: lasts {self.seconds / 60:.2f} min, over the limit of {MAX_SECONDS / 60:g} min"
            )
        if not MIN_RATE_HZ <= self.rate_hz <= MAX_RATE_HZ:
            raise InputError(f"{self.name}: its sampling rate of {self.rate_hz} Hz is outside 8 to 500 kHz")
        if not self.samples or not self.channels:
            raise InputError(f"{self.name}: holds no samples")

    @property
    def seconds(self) -> float:
        return self.samples / self.rate_hz

    def pieces(self, rate_hz: int | None = None, *, mono: bool = True) -> Iterator[np.ndarray]:
        """Consecutive float64 pieces: (samples,), the mean of the channels, or (samples, channels)."""
        pieces: Iterator[np.ndarray] = map(self._finite, self.decode())
        if mono:
            pieces = map(self._averaged, pieces)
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

    def only(self, indices: list[int]) -> "Audio":
        """With these channels, in this order. A fault in another channel then does no harm."""
        return replace(
            self,
            channels=len(indices),
            decode=lambda: (piece.take(indices, axis=1) for piece in self.decode()),
            channel_names=list,
        )

    def _averaged(self, piece: np.ndarray) -> np.ndarray:
        mean = piece.mean(axis=1)
        if self.channels > 1 and np.mean(mean**2) < 1e-2 / self.channels * np.mean(piece**2):
            warn(f"{self.name}: its channels cancel when averaged; is one of them inverted?")
        return mean

    def _finite(self, piece: np.ndarray) -> np.ndarray:
        peak = np.abs(piece).max(initial=0)
        if not np.isfinite(peak):
            raise InputError(f"{self.name}: holds non-finite samples (NaN or infinity)")
        if peak > LOUDEST:
            raise InputError(f"{self.name}: holds a sample of {peak:.0e} times full scale, so it is damaged")
        return piece


def audio_files(path: Path) -> list[Path]:
    return SOUND.files(path)


def _stream(path: Path) -> Stream:
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: a {'folder' if path.is_dir() else 'pipe or device'}, not a sound file")
    if not path.stat().st_size:
        raise InputError(f"{path}: the file is empty")
    plain = open_plain(path, PIECE_SAMPLES)
    if plain:
        return plain
    from sparse_hearing.io.decoding.compressed import open_compressed  # FFmpeg is slow to load

    compressed = open_compressed(path, PIECE_SAMPLES, MAX_SECONDS + 2)
    if compressed:
        return compressed
    raise SOUND.unreadable(path)


def open_audio(path: Path | str) -> Audio:
    """By its content, since names lie. Nothing is decoded yet."""
    try:
        return Audio(str(path), *_stream(Path(path)))
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from error


def open_all(path: Path) -> Iterator[Audio]:
    """The file, or every sound in the folder, with a note of what is passed over."""
    for file in SOUND.files(path, tell=True):
        try:
            yield open_audio(file)
        except NoSoundTrack as error:
            if file == path:
                raise
            warn(f"{error}, and is passed over")


def array_audio(name: str, sound: Any, rate_hz: float | None) -> Audio:
    """From (samples,) or (samples, channels). Integers are PCM, as soundfile and SciPy have them."""
    try:
        sound = np.asarray(sound)
    except ValueError:  # ragged
        sound = np.asarray(None)
    if (sound.dtype.kind not in "fi" and sound.dtype != np.uint8) or sound.ndim not in (1, 2):
        raise InputError(f"{name}: must be a path, or real numbers shaped (samples,) or (samples, channels)")
    if rate_hz is None or rate_hz % 1:
        raise InputError(f"{name}: an array needs rate_hz, a whole number")
    columns = sound if sound.ndim == 2 else sound[:, None]
    if 0 < len(columns) < columns.shape[1]:
        raise InputError(f"{name}: has shape {sound.shape}, not (samples, channels); transpose it")
    zero, scale = PCM.get(sound.dtype.name, (0, 1))

    def decode() -> Iterator[np.ndarray]:
        for start in range(0, len(columns), PIECE_SAMPLES):
            yield (columns[start : start + PIECE_SAMPLES].astype(float) - zero) / scale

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
