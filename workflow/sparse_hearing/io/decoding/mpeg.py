"""Telling MPEG's streams by their start. TypeScript, tracker music and Go's modules share their suffixes."""

import re
from pathlib import Path

SHARED_SUFFIXES = ".ts", ".mts", ".mod"
PROGRAM_STREAM = b"\0\0\1\xba"
# A transport stream has the byte G at the start of each packet, with or without a time code or a checksum between.
TRANSPORT_STREAM = re.compile(rb"(G.{187}){4}|(G.{191}){4}|(G.{203}){4}", re.DOTALL)


def is_stream(path: Path) -> bool:
    """A recording may start in the middle of a packet."""
    try:
        with open(path, "rb") as file:
            start = file.read(4096)
    except OSError:
        return False
    is_text = b"\0" not in start and start.isascii()
    return not is_text and bool(start.startswith(PROGRAM_STREAM) or TRANSPORT_STREAM.search(start))


def is_namesake(path: Path) -> bool:
    return path.suffix.lower() in SHARED_SUFFIXES and not is_stream(path)
