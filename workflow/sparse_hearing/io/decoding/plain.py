"""Uncompressed sound, by libsndfile.

It also takes a single Vorbis stream, which it reads four times as fast as PyAV, and to the last sample.
"""

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.io.decoding import chunks, ogg
from sparse_hearing.io.decoding.stream import Stream
from sparse_hearing.io.stderr import quiet_stderr

UNSET_FRAMES = 2**63 - 1
COMPRESSED = re.compile("FLAC|OPUS|MPEG")
BYTES = {
    "PCM_U8": 1,
    "PCM_S8": 1,
    "ULAW": 1,
    "ALAW": 1,
    "PCM_16": 2,
    "PCM_24": 3,
    "PCM_32": 4,
    "FLOAT": 4,
    "DOUBLE": 8,
}


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    """By its descriptor, so that only the content counts."""
    import soundfile

    class Forward(soundfile.SoundFile):
        def seekable(self) -> bool:
            """Or soundfile seeks after every read, which hides a damaged page."""
            return False

    with quiet_stderr():
        file = Forward(os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0)))
    with file:
        yield file


def _falls_short(path: Path, samples: int, log: str) -> bool:
    """For the rarer formats: libsndfile logs the shortfall, except in NIST's, whose header is text."""
    with open(path, "rb") as file:
        counts = [(count, samples) for count in re.findall(rb"sample_count -i (\d+)", file.read(1024))]
    counts += re.findall(r"(?:data|riff|Data Size) *: (\d+) \(should be (\d+)", log)
    return any(int(found) < int(stated) for stated, found in counts)


def _pieces(path: Path, piece_samples: int) -> Iterator[np.ndarray]:
    import soundfile

    try:
        with _opened(path) as file:
            count = 0
            while len(piece := file.read(piece_samples // file.channels, always_2d=True)):
                count += len(piece)
                yield piece
            if count < file.frames:
                raise InputError(f"{path}: truncated or damaged, with {count} of its {file.frames} samples")
    except soundfile.SoundFileError as error:
        raise InputError(f"{path}: truncated or damaged") from error


def _raw_pieces(path: Path, start: int, size: int, layout: dict[str, Any]) -> Iterator[np.ndarray]:
    import soundfile

    with open(path, "rb") as file:
        file.seek(start)
        while content := file.read(size):
            yield soundfile.read(io.BytesIO(content), always_2d=True, format="RAW", **layout)[0]


def _channel_names(path: Path, kind: str, channels: int) -> list[str]:
    if kind == "OGG":
        return ogg.VORBIS_CHANNELS.get(channels, [])
    from sparse_hearing.io.decoding.compressed import channel_names  # FFmpeg is slow to load

    return channel_names(path)


def open_plain(path: Path, piece_samples: int) -> Stream | None:
    """None for a file that is not of this kind."""
    import soundfile

    start = chunks.unstated(path)
    try:
        with _opened(path) as file:
            rate_hz = file.samplerate
            samples = file.frames
            channels = file.channels
            subtype = file.subtype
            kind = file.format
            log = file.extra_info
    except soundfile.SoundFileError:
        return None
    # libsndfile takes any MATLAB matrix for sound, and makes up its rate.
    if COMPRESSED.search(kind + subtype) or kind.startswith("MAT"):
        return None
    if kind == "OGG" and (ogg.parts(path) or not 0 < samples < UNSET_FRAMES):
        return None
    names = partial(_channel_names, path, kind, channels)
    if start is not None:
        if subtype not in BYTES:
            return None
        swapped = kind == "AIFF" and "sowt" not in log
        layout = {
            "samplerate": rate_hz,
            "channels": channels,
            "subtype": subtype,
            "endian": "BIG" if swapped else "LITTLE",
        }
        samples = (path.stat().st_size - start) // (BYTES[subtype] * channels)
        size = piece_samples // channels * channels * BYTES[subtype]
        return Stream(
            rate_hz, samples, channels, partial(_raw_pieces, path, start, size, layout), channel_names=names
        )
    if kind not in ("WAV", "WAVEX", "RF64", "AIFF") and _falls_short(path, samples, log):
        raise InputError(f"{path}: truncated, with {samples} samples, fewer than its header counts")
    return Stream(
        rate_hz,
        samples,
        channels,
        partial(_pieces, path, piece_samples),
        lossy=kind == "OGG",
        channel_names=names,
    )
