"""The inputs that `locate` and `separate` share: the mixture as the ears heard it, the head and the dictionary."""

import os
from collections.abc import Mapping
from numbers import Integral, Real
from pathlib import Path
from typing import cast

from sparse_hearing.arrays import refuse_complex
from sparse_hearing.commands import arguments
from sparse_hearing.commands.arguments import MAX_SOURCES, log
from sparse_hearing.errors import InputError
from sparse_hearing.io import bundled
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.dictionaries import read_dictionary
from sparse_hearing.io.given import File, is_file
from sparse_hearing.io.horizon import horizon
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.separator.dictionary import Dictionary, Kind
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.request import LAYOUTS, StatedChannels

SPACINGS_M = 0.01, 1.1


def checked_count(sources: object) -> int | None:
    if sources is None:
        return None
    if isinstance(sources, bool) or not isinstance(sources, Integral) or not 1 <= int(sources) <= MAX_SOURCES:
        raise InputError(f"sources: must be a whole number from 1 to {MAX_SOURCES}, not {sources!r}")
    return int(sources)


def checked_channels(
    layout: object, spacing_m: object, ears: str | None
) -> tuple[StatedChannels, str | None]:
    """What the user said of the two channels, and the ears, which that makes both."""
    if layout is not None and layout not in LAYOUTS:
        raise InputError(f"layout: must be {', '.join(LAYOUTS[:-1])} or {LAYOUTS[-1]}, not {layout!r}")
    if spacing_m is not None:
        if not (isinstance(spacing_m, Real) and SPACINGS_M[0] <= float(spacing_m) <= SPACINGS_M[1]):
            raise InputError(
                f"spacing: must be in metres, from {SPACINGS_M[0]:g} to {SPACINGS_M[1]:g}, not {spacing_m!r}"
            )
        if layout not in (None, "spaced"):
            raise InputError(f"spacing: is for spaced microphones, and the layout is {layout}")
        layout = "spaced"
    if layout in ("spaced", "panned"):
        if ears in ("left", "right"):
            raise InputError(f"ears: {layout} channels are used together, so leave out {ears}")
        ears = "both"
    return StatedChannels(cast(str | None, layout), None if spacing_m is None else float(spacing_m)), ears


def opened_dictionary(given: File | Dictionary | None) -> Dictionary:
    if given is None:
        log.warning("no dictionary given, so the bundled one is used")
        return read_dictionary(bundled.DICTIONARY)
    if is_file(given):
        if not os.fspath(given):
            raise InputError("dictionary: the file's name is empty")
        return read_dictionary(Path(given))
    if not (isinstance(given, Mapping) and given):
        raise InputError("dictionary: must be a path, or what `learn` returns")
    for name, kind in given.items():
        if not isinstance(kind, Kind):
            continue
        for spectra in (*kind, getattr(kind, "frames", ())):
            refuse_complex(f"dictionary: {name}", spectra)
    return dict(given)


def searchable_directions(head: Hrtf, ears: str, rate_hz: int, count: int | None) -> Layout:
    layout = horizon(head, rate_hz)
    if count and len(layout.ahead().azimuths_deg) < 3 * count:
        raise InputError(
            f"{head.path}: has too few directions in the horizontal plane to search; give azimuths"
        )
    return layout.at_ears(arguments.ear_indices(ears))


def as_recording(audio: Audio, channels: list[int], threads: int | None) -> Recording:
    return Recording(
        lambda: (part.T[channels] for part in audio.pieces(mono=False)), audio.rate_hz, threads, audio.lossy
    )
