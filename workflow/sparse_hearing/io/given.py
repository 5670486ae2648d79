"""Sounds as a program gives them: a path, an array, or a pair of an array and its rate."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any, TypeGuard

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import Audio, array_audio, open_all, open_audio
from sparse_hearing.io.decoding.stream import regrouped

File = str | os.PathLike[str]
Sound = File | np.ndarray | tuple[np.ndarray, int] | tuple[int, np.ndarray]
Kinds = Sequence[Sound] | Mapping[str, Sound | Sequence[Sound]]

PIECE_S = 10
MAX_KIND_S = 900  # of one kind's training sound; it bounds the memory


def is_file(sound: Any) -> TypeGuard[File]:
    return isinstance(sound, str | os.PathLike)


def _is_pair(sound: Any) -> bool:
    """(array, rate) as soundfile has it, or (rate, array) as SciPy has."""
    return isinstance(sound, tuple) and len(sound) == 2 and sum(isinstance(x, Real) for x in sound) == 1


def listed(sounds: Any) -> list[Sound]:
    """One sound, or several."""
    if is_file(sounds) or _is_pair(sounds) or isinstance(sounds, np.ndarray):
        return [sounds]
    return list(sounds) if isinstance(sounds, Iterable) else [sounds]  # `opened` says that it is no sound


def opened(sound: Any, rate_hz: int | None, name: str) -> Audio:
    """A file, an array at `rate_hz`, or a pair of both. `name` stands for an array in messages."""
    if is_file(sound):
        return open_audio(os.fspath(sound))
    if _is_pair(sound):
        sound, rate_hz = sorted(sound, key=lambda part: isinstance(part, Real))
    if not isinstance(rate_hz, Real | None):
        raise InputError(f"rate_hz: must be a whole number, not {rate_hz!r}")
    return array_audio(name, sound, rate_hz)


def _by_file_name(sounds: list[Sound]) -> dict[str, Sound]:
    """By the last part of each path, with a number where two are alike."""
    named: dict[str, Sound] = {}
    for place, sound in enumerate(sounds, 1):
        name = f"source {place}"
        if is_file(sound):
            path = Path(os.path.abspath(sound))
            name = os.fsencode(path.name if path.is_dir() else path.stem).decode(errors="replace")
        while name in named:
            name += f" ({place})"
        named[name] = sound
    return named


def recordings_of(sounds: Sound | Sequence[Sound], rate_hz: int | None, name: str) -> list[Audio]:
    given = listed(sounds)  # once, since a folder's `glob` can be read only once
    if any(is_file(sound) and not os.fspath(sound) for sound in given):
        raise InputError("sources: a file's name is empty")
    recordings: list[Audio] = []
    for sound in given:
        if is_file(sound):
            recordings += open_all(Path(sound))
        else:
            recordings.append(opened(sound, rate_hz, name))
    return recordings


def named_kinds(sources: Kinds, argument: str = "sources") -> Mapping[str, Sound | Sequence[Sound]]:
    named = sources if isinstance(sources, Mapping) else _by_file_name(listed(sources))
    if not named:
        raise InputError(f"{argument}: give at least one file, folder or array to learn from")
    return named


def training_pieces(
    recordings: list[Audio], rate_hz: int | None = None, passed: Callable[[float], object] = float
) -> Iterator[tuple[np.ndarray, int]]:
    """Pieces that hold sound, with their rate: all, or `MAX_KIND_S` of them, evenly spread.

    `passed` is called with the seconds of each piece, taken or not.
    """
    step = math.ceil(sum(audio.seconds for audio in recordings) / MAX_KIND_S)
    count = 0
    for audio in recordings:
        piece_rate_hz = rate_hz or audio.rate_hz
        for piece in regrouped(audio.pieces(rate_hz), PIECE_S * piece_rate_hz):
            if np.ptp(piece) > 0:
                if count % step == 0:
                    yield piece, piece_rate_hz
                count += 1
            passed(len(piece) / piece_rate_hz)
