"""What `locate` and `separate` share: the mixture as the ears heard it, the head and the dictionary."""

import os
from collections.abc import Mapping
from numbers import Integral
from pathlib import Path

from sparse_hearing.commands import arguments
from sparse_hearing.commands.arguments import MAX_SOURCES, File, log
from sparse_hearing.errors import InputError
from sparse_hearing.io import bundled
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.dictionaries import read_dictionary
from sparse_hearing.io.horizon import horizon
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.listening.dictionary import Dictionary
from sparse_hearing.models.listening.layouts import Layout
from sparse_hearing.models.listening.survey import Recording


def checked_count(sources: object) -> int | None:
    if sources is None:
        return None
    if isinstance(sources, bool) or not isinstance(sources, Integral) or not 1 <= int(sources) <= MAX_SOURCES:
        raise InputError(f"sources: must be a whole number from 1 to {MAX_SOURCES}, not {sources!r}")
    return int(sources)


def known_sounds(given: File | Dictionary | None) -> Dictionary:
    if given is None:
        log.warning("no dictionary given, so the bundled one is used")
        return read_dictionary(bundled.DICTIONARY)
    if arguments.is_file(given):
        if not os.fspath(given):
            raise InputError("dictionary: the file's name is empty")
        return read_dictionary(Path(given))
    if not (isinstance(given, Mapping) and given):
        raise InputError("dictionary: must be a path, or what `learn` returns")
    return dict(given)


def around(head: Hrtf, ears: str, rate_hz: int, count: int | None) -> Layout:
    layout = horizon(head, rate_hz)
    if count and len(layout.ahead().azimuths_deg) < 3 * count:
        raise InputError(
            f"{head.path}: has too few directions in the horizontal plane to search; give azimuths"
        )
    return layout._replace(responses=layout.responses[:, arguments.ear_indices(ears)])


def recording(audio: Audio, channels: list[int], threads: int | None) -> Recording:
    return Recording(lambda: (part.T[channels] for part in audio.pieces(mono=False)), audio.rate_hz, threads)
