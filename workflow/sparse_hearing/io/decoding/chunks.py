"""Where the samples of a WAV or AIFF are. Every decoder trusts the header's length, and recorders leave it wrong."""

import re
from functools import partial
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from sparse_hearing.errors import InputError, warn

# Recorders that cannot seek declare a length of 0, or one at or just under 2 or 4 GiB.
UNSET_BYTES = range(1), range(0x7F000000, 2**31 + 1), range(0xFF000000, 2**32)


def _sound_chunk(file: BinaryIO) -> tuple[int, int] | None:
    """Offset and declared size in bytes of the samples of a WAV or AIFF."""
    kind = file.read(12)[:4]
    if kind not in (b"RIFF", b"RF64", b"FORM"):
        return None
    large = 0  # RF64 keeps the true size in a chunk of its own
    while len(header := file.read(8)) == 8 and header.strip(b"\0"):
        start = file.tell()
        size = int.from_bytes(header[4:], "big" if kind == b"FORM" else "little")
        if header[:4] in (b"data", b"SSND"):
            return start, large or size
        if header[:4] == b"ds64":
            large = int.from_bytes(file.read(16)[8:], "little")
        file.seek(start + size + size % 2)
    return None


def _is_metadata(file: BinaryIO, start: int, end: int) -> bool:
    """Whether what follows the samples is a chunk, a tag or padding."""
    file.seek(start)
    rest = file.read(2**16)
    for skip in (0, 1):  # a chunk may start on the next even byte
        name = rest[skip : skip + 4]
        size = rest[skip + 4 : skip + 8]
        fits = min(int.from_bytes(size, "little"), int.from_bytes(size, "big")) <= end - start
        if name.startswith((b"ID3", b"TAG", b"APET")) or (re.fullmatch(rb"[\w ]{4}", name) and fits):
            return name not in (b"RIFF", b"RF64", b"FORM")
    if len(rest) < 8:
        return True
    blocks = chain([rest], iter(partial(file.read, 2**20), b""))
    return not any(block.strip(b"\0") for block in blocks)


def unstated(path: Path) -> int | None:
    """The offset of the samples, if they run to the end of the file and past their declared length."""
    size = path.stat().st_size
    with open(path, "rb") as file:
        chunk = _sound_chunk(file)
        if chunk is None:
            return None
        start, declared = chunk
        unset = any(declared in sizes for sizes in UNSET_BYTES)
        if start + declared > size and not unset:
            raise InputError(f"{path}: truncated, with {size - start} of its {declared} bytes of sound")
        if start + declared <= size and _is_metadata(file, start + declared, size):
            return None
        file.seek(start + declared)
        if b"WAVEfmt " in file.read(32):
            raise InputError(f"{path}: is several WAV files joined end to end; give them one by one")
        if not unset:
            warn(
                f"{path}: its header counts {declared} bytes of sound, and {size - start} follow; all are read"
            )
        file.seek(0)
        is_aiff = file.read(4) == b"FORM"
        return start + 8 if is_aiff else start  # AIFF puts an offset and a block size before its samples


def mp3_inside(path: Path) -> list[slice]:
    """The bytes of an MP3 in a WAV. Read as a WAV, it would keep its encoder's padding."""
    with open(path, "rb") as file:
        if not re.match(rb"RIFF....WAVEfmt ....U\0", file.read(22), re.DOTALL):
            return []
        file.seek(0)
        start, size = _sound_chunk(file) or (0, 0)
    return [slice(start, path.stat().st_size if unstated(path) else start + size)]
