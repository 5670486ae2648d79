"""Sound files as people have them."""

import io
import os
import re
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from sparse_hearing.errors import InputError

if TYPE_CHECKING:
    import soundfile

SUFFIXES = {".wav", ".wave", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".aif", ".aiff", ".aifc"}
KINDS = "WAV, FLAC, Ogg, MP3 or AIFF"
MAX_SECONDS = 3600
MIN_RATE_HZ, MAX_RATE_HZ = 8000, 192000
# Of a file that is read whole: an hour of stereo at 48 kHz, which is 2.8 GB once decoded.
MAX_SAMPLES = MAX_SECONDS * 2 * 48000
PIECE_SAMPLES = 2**19
LOUDEST = 1e30  # leaves room for filtering in float32
MAX_WAV_BYTES = 2**32 - 2**16
# Recorders that cannot seek declare a length of 0, or one at or just under 2 or 4 GiB.
UNSET_BYTES = range(0x7F000000, 2**31 + 1), range(0xFF000000, 2**32)
UNSET_FRAMES = 2**63 - 1

_stderr_lock = threading.Lock()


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
    """The file itself, or the sound files in a folder and its subfolders, sorted and without hidden ones."""
    path = Path(path)
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    if not path.is_dir():
        return [path]
    files = sorted(
        file
        for file in path.rglob("*")
        if file.suffix.lower() in SUFFIXES
        and file.is_file()
        and not any(part.startswith(".") for part in file.relative_to(path).parts)
    )
    if not files:
        raise InputError(f"{path}: the folder holds no {KINDS} file")
    return files


def open_audio(path: Path | str) -> Audio:
    """Only the header is read."""
    path = Path(path)
    with _open(path) as file:
        return Audio(str(path), file.samplerate, file.frames, file.channels, partial(_decode, path))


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


@contextmanager
def quiet_stderr() -> Iterator[None]:
    """The MP3 decoder prints to the process's stderr, past `sys.stderr`."""
    with _stderr_lock, open(os.devnull, "wb") as null:
        stderr = os.dup(2)
        os.dup2(null.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(stderr, 2)
            os.close(stderr)


class _Unsized(io.FileIO):
    """A file that reads as if its length field were all ones: libsndfile then reads to the end."""

    field: range

    def readinto(self, buffer: Any) -> int:
        start, count = self.tell(), super().readinto(buffer) or 0
        for place in self.field:
            if start <= place < start + count:
                memoryview(buffer)[place - start] = 0xFF
        return count


@contextmanager
def _open(path: Path) -> Iterator["soundfile.SoundFile"]:
    """Open by content alone, since names lie, after checking the length that the file declares."""
    import soundfile

    class Forward(soundfile.SoundFile):
        def seekable(self) -> bool:
            """Or soundfile seeks after every read, which makes an MP3 click."""
            return False

    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: a {'folder' if path.is_dir() else 'pipe or device'}, not a sound file")
        with _Unsized(str(path)) as stream, ExitStack() as stack:
            size = os.fstat(stream.fileno()).st_size
            if not size:
                raise InputError(f"{path}: the file is empty")
            start, declared = _sound_chunk(stream)
            if size - start < declared and not any(declared in unset for unset in UNSET_BYTES):
                raise InputError(f"{path}: truncated, with {size - start} of its {declared} bytes of sound")
            stream.seek(0)
            stream.field = range(start - 4, start)
            with quiet_stderr():
                # libsndfile closes a descriptor, even when it fails.
                file = stack.enter_context(
                    Forward(stream if start and not declared else os.dup(stream.fileno()))
                )
            if (
                file.format == "OGG" and _ends_inside_a_page(path)
            ) or "not match value from 'ds64'" in file.extra_info:
                raise InputError(f"{path}: truncated before the end of its stream")
            if file.frames == UNSET_FRAMES:
                raise InputError(f"{path}: truncated, or written without its length; encode it again")
            yield file
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from error
    except soundfile.SoundFileError as error:
        raise InputError(f"{path}: not {KINDS} audio, or truncated or damaged") from error


def _sound_chunk(stream: io.FileIO) -> tuple[int, int]:
    """Offset and declared size in bytes of the samples of a WAV or AIFF; zeros for any other file."""
    kind = stream.read(12)[:4]
    while kind in (b"RIFF", b"FORM") and len(header := stream.read(8)) == 8 and header[:4].strip(b"\0"):
        size = int.from_bytes(header[4:], "little" if kind == b"RIFF" else "big")
        if header[:4] in (b"data", b"SSND"):
            return stream.tell(), size
        stream.seek(size + size % 2, os.SEEK_CUR)
    return 0, 0


def _decode(path: Path) -> Iterator[np.ndarray]:
    """Pieces (samples, channels) to the end, or the reason why not."""
    with _open(path) as file:
        count = 0
        while count < file.frames:
            with quiet_stderr():
                piece = file.read(min(PIECE_SAMPLES // file.channels, file.frames - count), always_2d=True)
            if not len(piece):
                break
            count += len(piece)
            yield piece
        if count < file.frames and (not count or file.format != "MP3" or _counts_its_frames(path)):
            raise InputError(f"{path}: truncated, with {count} of its {file.frames} samples")


def _ends_inside_a_page(ogg: Path) -> bool:
    """A page is a 27-byte header, a table of segment sizes and the segments, under 64 KiB in all."""
    with open(ogg, "rb") as stream:
        stream.seek(max(0, ogg.stat().st_size - 2**16))
        tail = stream.read()
    page = tail[tail.rfind(b"OggS") :]
    return len(page) < 27 or len(page) < 27 + page[26] + sum(page[27 : 27 + page[26]])


def _counts_its_frames(mp3: Path) -> bool:
    """Without a Xing or Info header in its first frame, an MP3's length is only the decoder's guess."""
    with open(mp3, "rb") as stream:
        tag = stream.read(10)
        if tag.startswith(b"ID3"):
            stream.seek(sum(byte << 7 * place for place, byte in enumerate(tag[:5:-1])), os.SEEK_CUR)
        return re.search(b"Xing|Info", stream.read(48)) is not None
