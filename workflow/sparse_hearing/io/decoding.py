"""libsndfile, with checks for the truncated and unsized files that it would misread in silence."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.io.stderr import quiet_stderr

if TYPE_CHECKING:
    import soundfile

KINDS = "WAV, FLAC, Ogg, MP3 or AIFF"
# Recorders that cannot seek declare a length of 0, or one at or just under 2 or 4 GiB.
UNSET_BYTES = range(0x7F000000, 2**31 + 1), range(0xFF000000, 2**32)
UNSET_FRAMES = 2**63 - 1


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
def open_sound(path: Path) -> Iterator["soundfile.SoundFile"]:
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


def decode_file(path: Path, piece_samples: int) -> Iterator[np.ndarray]:
    """Pieces (samples, channels) to the end, or the reason why not."""
    with open_sound(path) as file:
        count = 0
        while count < file.frames:
            with quiet_stderr():
                piece = file.read(min(piece_samples // file.channels, file.frames - count), always_2d=True)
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
