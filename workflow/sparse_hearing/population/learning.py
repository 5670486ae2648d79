"""Section 2.2.4: the sounds that a population learns from, and its head's gains."""

import os
from typing import Literal

import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io import bundled
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.directions import Directions
from sparse_hearing.io.given import MAX_KIND_S, File, Kinds, is_file, named_kinds, recordings_of
from sparse_hearing.io.hrtf import Hrtf, read_hrtf
from sparse_hearing.population.coverage import note_bands
from sparse_hearing.population.front_end import FrontEnd
from sparse_hearing.population.recipe import MAX_VALUES, SHORTER_FRAMES

Head = File | Hrtf | Literal[False] | None


def recordings_by_kind(sounds: Kinds, rate_hz: int | None) -> dict[str, list[Audio]]:
    kinds = {}
    for key, given in named_kinds(sounds, "sounds").items():
        kind = str(key).encode(errors="replace").decode()  # a folder's name need not be UTF-8
        if kind in kinds:
            raise InputError(f"sounds: two kinds are named {kind!r}")
        kinds[kind] = recordings_of(given, rate_hz, kind)
        if not kinds[kind]:
            raise InputError(f"{kind}: has no sounds to learn from")
    return kinds


def head_of(hrtf: Head, repair: str | None) -> Hrtf | None:
    if hrtf is False:
        return None
    if isinstance(hrtf, Hrtf):
        return hrtf
    if not (hrtf is None or is_file(hrtf)):
        raise InputError(
            f"hrtf: must be a SOFA file, None for the bundled head or False for no head, not {hrtf!r}"
        )
    return read_hrtf(os.fspath(bundled.HRTF if hrtf is None else hrtf), repair)


def slowest_rates_hz(kinds: dict[str, list[Audio]]) -> dict[str, int]:
    return {kind: min(audio.rate_hz for audio in recordings) for kind, recordings in kinds.items()}


def gains_of(head: Hrtf | None, directions: Directions, front_end: FrontEnd) -> np.ndarray:
    """h_i of Eq 2.2, as (directions, 2 ears, dimensions)."""
    if head is None:
        return np.ones((1, 2, len(front_end.frequencies_hz) * front_end.frames))
    top_hz = front_end.reach_hz
    if top_hz > head.rate_hz / 2:
        raise InputError(
            f"highest_hz: the bands reach {top_hz:.0f} Hz, and {head.path} holds nothing above "
            f"{head.rate_hz / 2:.0f} Hz; lower it, give another hrtf, or do without a head by hrtf=False"
        )
    responses = head.impulse_responses(
        directions.azimuths_deg, head.rate_hz, elevations_deg=directions.elevations_deg, distinct=True
    )
    return front_end.gains(responses, head.rate_hz)


def _check_lengths(kind: str, recordings: list[Audio], front_end: FrontEnd) -> None:
    seconds = sum(audio.seconds for audio in recordings)
    longest_s = MAX_VALUES * front_end.hop_s / len(front_end.frequencies_hz)
    if min(seconds, MAX_KIND_S) > longest_s:
        raise InputError(
            f"{kind}: lasts {seconds:.0f} s, and these bands are learned from up to {longest_s:.0f} s; "
            "give less sound, or raise hop_ms"
        )
    short = sum(audio.seconds < front_end.length_s for audio in recordings)
    if short:
        warn(
            f"{kind}: {short} of its {len(recordings)} sounds are shorter than a frame of "
            f"{1000 * front_end.length_s:.3g} ms, and are not learned from; {SHORTER_FRAMES}"
        )


def check_sounds(kind: str, recordings: list[Audio], front_end: FrontEnd) -> None:
    """Whether these bands can be learned from them."""
    top_hz = front_end.reach_hz
    held_hz = max(audio.rate_hz for audio in recordings) / 2
    if top_hz > held_hz:
        raise InputError(
            f"highest_hz: the bands reach {top_hz:.0f} Hz, and {kind} holds nothing above {held_hz:.0f} Hz; lower it"
        )
    _check_lengths(kind, recordings, front_end)
    note_bands(kind, recordings, front_end)
