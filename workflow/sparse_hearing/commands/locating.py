"""From a mixture to the directions of its sources."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.atomic import whole_file
from sparse_hearing.commands import arguments, hearing
from sparse_hearing.commands.arguments import File, Sound, log
from sparse_hearing.commands.ears import ears_and_channels
from sparse_hearing.errors import InputError
from sparse_hearing.io.files import spare_inputs
from sparse_hearing.models.listening import survey
from sparse_hearing.models.listening.channels import Stated
from sparse_hearing.models.listening.dictionary import Dictionary
from sparse_hearing.models.listening.layouts import Layout, Pair, signed
from sparse_hearing.models.listening.one_ear_survey import NOTHING, OneEar
from sparse_hearing.models.listening.recording import Recording
from sparse_hearing.parallel import serial_blas

PICTURES = ".png", ".pdf", ".svg"
BLANK = {"azimuth_deg": np.nan, "mirror_deg": np.nan, "kind": None, "delay_us": np.nan, "level_db": np.nan}


class Located(NamedTuple):
    columns: dict[str, Any]
    curves: list[tuple[np.ndarray, np.ndarray]]
    against: str = "azimuth_deg"  # the column that the curves run along


def _with_one_ear(
    recording: Recording, head: Layout, known: Dictionary, count: int | None, drawn: bool
) -> Located:
    heard = OneEar(recording, head, known).find(count, with_curves=drawn) if known else NOTHING
    azimuths_deg = heard.azimuths_deg
    if not known:
        log.warning("one ear finds directions only with a dictionary that was learned from the sources")
    elif heard.support is None:
        log.warning("no sound comes from one direction")
    elif heard.support.is_foreign or not heard.support.is_fair:
        log.warning(
            "one ear finds no usable directions here, as in a room, or with another head or dictionary"
        )
        azimuths_deg = azimuths_deg * np.nan
    elif not heard.support.is_clear:
        log.warning(
            "one ear gives weak evidence here, so these directions may be wrong, front for back above all"
        )
    kinds = [list(known)[kind] for kind in heard.kinds]
    return Located({"azimuth_deg": azimuths_deg, "kind": kinds or None}, heard.curves)


def _with_two_ears(recording: Recording, head: Layout, count: int | None, stated: Stated) -> Located:
    found = survey.with_two_ears(recording, head, count, stated)
    mirrors_deg = signed(180 - found.azimuths_deg)
    unsure = ~found.side_known & (mirrors_deg != found.azimuths_deg) & ~np.isnan(mirrors_deg)
    if unsure.any():
        log.warning("front and back cannot be told apart, so a source may as well be at its mirror_deg")
    delays_s, levels_db = found.cues(recording)
    columns = {
        "azimuth_deg": found.azimuths_deg,
        "mirror_deg": np.where(unsure, mirrors_deg, np.nan),
        "delay_us": np.round(1e6 * delays_s) + 0,
        "level_db": np.round(levels_db, 1) + 0,
    }
    if isinstance(found.places, Pair):
        return Located(columns, [found.curve], "delay_us" if found.places.widest_s else "level_db")
    return Located(columns, [found.curve])


def locate(
    mixture: Sound,
    *,
    sources: int | None = None,
    rate_hz: int | None = None,
    dictionary: File | Dictionary | None = None,
    hrtf: File | None = None,
    hrtf_repair: str | None = None,
    ears: str | None = None,
    layout: str | None = None,
    spacing_m: float | None = None,
    plot: File | None = None,
    threads: int | None = None,
) -> pd.DataFrame:
    """A row for each source, from left to right. `sources` is their number, if it is known.

    `delay_us` and `level_db` are between two channels, and positive for a source on the left. `azimuth_deg` takes a
    head, or the `spacing_m` of two microphones, and `mirror_deg` is the direction behind that fits as well. `layout`
    is as for `separate`. One ear needs a `dictionary` of the sources, and names their `kind`.
    """
    stated, ears = hearing.checked_channels(layout, spacing_m, ears)
    count, audio = hearing.checked_count(sources), arguments.opened(mixture, rate_hz, "mixture")
    if plot is not None:
        if Path(plot).suffix.lower() not in PICTURES:
            raise InputError(f"plot: {os.fspath(plot)!r} must end in {', '.join(PICTURES)}")
        spare_inputs([Path(plot)], [mixture, dictionary, hrtf])
    ears, channels = ears_and_channels(audio, ears, threads)
    head = hearing.around(arguments.head(hrtf, hrtf_repair, stated.layout), ears, audio.rate_hz, count or 1)
    known = {} if dictionary is None else hearing.known_sounds(dictionary)
    arguments.check_length(audio := audio.checked())
    recording = hearing.recording(audio, channels, threads)
    with serial_blas():
        if len(channels) == 2:
            located = _with_two_ears(recording, head, count, stated)
        else:
            located = _with_one_ear(recording, head, known, count, plot is not None)
    table = pd.DataFrame(BLANK | located.columns)
    if plot is not None:
        from sparse_hearing.figures.evidence import save_evidence  # matplotlib is slow to import

        with whole_file(Path(plot)) as scratch:
            save_evidence(
                scratch,
                Path(plot).suffix[1:].lower(),
                table,
                located.curves,
                located.against,
                Path(audio.name).name,
            )
    return table
