"""Joined Ogg files are cut apart first: FFmpeg would decode a later part with the first one's codebooks."""

import mmap
import re
from pathlib import Path

from sparse_hearing.errors import InputError

PAGE = b"OggS\0"
FIRST_PAGE = re.compile(PAGE + b"\2" + bytes(8))
FRONT = ["front left", "front center", "front right"]
BACK = ["back left", "back right"]
SIDES = ["side left", "side right"]
# Vorbis fixes the channels' order by their number. libsndfile keeps that order, and FFmpeg changes it.
VORBIS_CHANNELS = {
    2: ["front left", "front right"],
    3: FRONT,
    4: ["front left", "front right", *BACK],
    5: [*FRONT, *BACK],
    6: [*FRONT, *BACK, "low frequency"],
    7: [*FRONT, *SIDES, "back center", "low frequency"],
    8: [*FRONT, *SIDES, *BACK, "low frequency"],
}


def _page_end(content: mmap.mmap, start: int) -> int:
    """A page is a 27-byte header, a table of sizes, and the segments."""
    count = sum(content[start + 26 : start + 27])
    return start + 27 + count + sum(content[start + 27 : start + 27 + count])


def parts(path: Path) -> list[slice]:
    """The bytes of each file that was joined into this one; nothing if there is one, or it is not Ogg."""
    with open(path, "rb") as file:
        if file.read(len(PAGE)) != PAGE:
            return []
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
            if _page_end(content, content.rfind(PAGE)) > len(content):  # FFmpeg drops that page with no word
                raise InputError(f"{path}: truncated before the end of its stream")
            firsts = [page.start() for page in FIRST_PAGE.finditer(content)]
            # A film's sound and picture start on consecutive pages.
            starts = sorted({0, *firsts} - {_page_end(content, first) for first in firsts})
            if len(starts) <= 1:
                return []
            stops = [*starts[1:], len(content)]
            return [slice(start, stop) for start, stop in zip(starts, stops)]
