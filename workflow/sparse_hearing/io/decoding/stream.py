"""What a decoder gives."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from sparse_hearing.errors import InputError


class Stream(NamedTuple):
    rate_hz: int
    samples: int  # of a compressed file, an estimate
    channels: int
    decode: Callable[[], Iterator[np.ndarray]]  # float64 pieces (samples, channels)
    lossy: bool = False
    channel_names: Callable[[], list[str]] = list  # none, unless the file names every channel


class NoSoundTrack(InputError):
    """A silent film: an error when it is named, and a note when it lies in a folder."""


def regrouped(pieces: Iterable[np.ndarray], size: int) -> Iterator[np.ndarray]:
    """The same samples in pieces of `size`; the last may be shorter."""
    waiting: list[np.ndarray] = []
    room = size
    for piece in pieces:
        while len(piece) >= room:
            yield np.concatenate([*waiting, piece[:room]])
            waiting = []
            piece = piece[room:]
            room = size
        waiting.append(piece)
        room -= len(piece)
    if room < size:
        yield np.concatenate(waiting)
