"""What the three steps take: sounds, positions and ears."""

import logging
import os
from collections.abc import Callable, Sequence

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.io import bundled
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.directions import Directions, checked_directions
from sparse_hearing.io.given import File
from sparse_hearing.io.hrtf import Hrtf, read_hrtf
from sparse_hearing.separator import MAX_SOURCES
from sparse_hearing.signals.spatial import EARS
from sparse_hearing.signals.stft import WINDOW_S

Progress = Callable[[float, float], None]  # seconds of sound: done, and in all

log = logging.getLogger("sparse_hearing")


def unseen(done_s: float, total_s: float) -> None:
    """Progress that nobody watches."""


def check_length(audio: Audio) -> None:
    if audio.seconds < WINDOW_S:
        raise InputError(
            f"{audio.name}: too short, at {1000 * audio.seconds:.3g} ms; one window takes {1000 * WINDOW_S:g} ms"
        )


def source_directions(
    azimuths: Sequence[float] | None, elevations: Sequence[float] | None, fewest: int
) -> Directions:
    if azimuths is None and elevations is not None:
        raise InputError("elevations: need azimuths too, one for each; 0 is straight ahead")
    directions = checked_directions(azimuths, elevations)
    count = len(directions.azimuths_deg)
    if not fewest <= count <= MAX_SOURCES:
        raise InputError(f"azimuths: give {fewest} to {MAX_SOURCES}, one for each source, not {count}")
    return directions


def ear_indices(ears: str) -> list[int]:
    if ears not in EARS:
        raise InputError(f"ears: must be left, right or both, not {ears!r}")
    return EARS[ears]


def head(hrtf: File | None, repair: str | None, layout: str | None = None) -> Hrtf:
    if hrtf is None:
        if layout in (None, "head"):
            log.warning("no HRTF given, so the bundled head is used")
    elif not os.fspath(hrtf):
        raise InputError("hrtf: the file's name is empty")
    return read_hrtf(bundled.HRTF if hrtf is None else os.fspath(hrtf), repair)


def impulse_responses(head: Hrtf, directions: Directions, ears: str, rate_hz: int) -> np.ndarray:
    """(positions, ears, taps)."""
    azimuths_deg, elevations_deg = directions
    try:
        responses = head.impulse_responses(
            azimuths_deg, rate_hz, elevations_deg=elevations_deg, distinct=True
        )
    except InputError as error:  # the head names only its file
        at_fault = "azimuths and elevations" if any(elevations_deg) else "azimuths"
        raise InputError(f"{at_fault}: {error}") from None
    return responses[:, ear_indices(ears)]
