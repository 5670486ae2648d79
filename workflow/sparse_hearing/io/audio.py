"""Sound files as people have them."""

import io
import os
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from sparse_hearing.errors import InputError

if TYPE_CHECKING:
    import soundfile

SUFFIXES = {".wav", ".wave", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".aif", ".aiff", ".aifc"}
KINDS = "WAV, FLAC, Ogg, MP3 or AIFF"
MAX_SECONDS = 3600
# An hour of stereo at 48 kHz, which is 2.8 GB once decoded.
MAX_SAMPLES = MAX_SECONDS * 2 * 48000
# Recorders that cannot seek declare a length of 0, or one at or just under 2 or 4 GiB.
UNSET_BYTES = 0x7F000000
UNSET_FRAMES = 2**63 - 1

_stderr_lock = threading.Lock()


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


def read_audio(path: Path | str, rate_hz: int | None = None, *, mono: bool = True) -> tuple[np.ndarray, int]:
    """The sound in float64 and its rate, which is `rate_hz` or else the file's own.

    The shape is (samples,), the mean of the channels, or (samples, channels) if not `mono`.
    A file may hold an hour of sound, and no more samples than an hour of stereo at 48 kHz.
    """
    import soundfile
    import soxr

    path = Path(path)
    try:
        with quiet_stderr(), _open(path) as file:
            sound, file_rate_hz = _decode(file, path), file.samplerate
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from error
    except soundfile.SoundFileError as error:
        raise InputError(f"{path}: not {KINDS} audio, or truncated or damaged") from error
    if not np.isfinite(sound).all():
        raise InputError(f"{path}: holds non-finite samples (NaN or infinity)")
    if mono:
        sound = sound.mean(axis=1)
    if rate_hz is None or rate_hz == file_rate_hz:
        return sound, file_rate_hz
    sound = soxr.resample(sound, file_rate_hz, rate_hz, "VHQ")
    if not len(sound):
        raise InputError(f"{path}: too short to give one sample at {rate_hz} Hz")
    return sound, rate_hz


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


@contextmanager
def _open(path: Path) -> Iterator["soundfile.SoundFile"]:
    """Open by content alone, since names lie, after checking the length that a WAV or AIFF declares."""
    import soundfile

    with open(path, "rb", buffering=0) as stream:
        size = os.fstat(stream.fileno()).st_size
        if not size:
            raise InputError(f"{path}: the file is empty")
        start, declared = _sound_chunk(stream)
        if size - start < declared < UNSET_BYTES:
            raise InputError(f"{path}: truncated, with {size - start} of its {declared} bytes of sound")
        stream.seek(0)
        source: io.BytesIO | int
        if start and not declared:
            source = io.BytesIO(stream.read())
            source.getbuffer()[start - 4 : start] = b"\xff" * 4  # libsndfile then reads to the end
        else:
            source = os.dup(stream.fileno())  # libsndfile closes it, even when it fails
        with soundfile.SoundFile(source) as file:
            yield file


def _sound_chunk(stream: io.FileIO) -> tuple[int, int]:
    """Offset and declared size in bytes of the samples of a WAV or AIFF; zeros for any other file."""
    kind = stream.read(12)[:4]
    while kind in (b"RIFF", b"FORM") and len(header := stream.read(8)) == 8 and header[:4].strip(b"\0"):
        size = int.from_bytes(header[4:], "little" if kind == b"RIFF" else "big")
        if header[:4] in (b"data", b"SSND"):
            return stream.tell(), size
        stream.seek(size + size % 2, os.SEEK_CUR)
    return 0, 0


def _decode(file: "soundfile.SoundFile", path: Path) -> np.ndarray:
    """All of (samples, channels), or the reason why not."""
    if (
        file.format == "OGG" and _ends_inside_a_page(path)
    ) or "not match value from 'ds64'" in file.extra_info:
        raise InputError(f"{path}: truncated before the end of its stream")
    if file.frames == UNSET_FRAMES:
        raise InputError(f"{path}: truncated, or written without its length; encode it again")
    limit = min(MAX_SECONDS * file.samplerate, MAX_SAMPLES // file.channels)
    if file.frames > limit:
        minute = 60 * file.samplerate
        raise InputError(
            f"{path}: lasts {file.frames / minute:.1f} min, over the limit of {limit / minute:g} min"
        )
    sound = file.read(file.frames, always_2d=True)
    if not len(sound):
        raise InputError(f"{path}: holds no samples")
    if len(sound) < file.frames and (file.format != "MP3" or _counts_its_frames(path)):
        raise InputError(f"{path}: truncated, with {len(sound)} of its {file.frames} samples")
    return sound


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
