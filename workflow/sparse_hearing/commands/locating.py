"""From a mixture to the directions of its sources."""

import os
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.atomic import whole_file
from sparse_hearing.commands import arguments, hearing
from sparse_hearing.commands.arguments import File, Sound, log
from sparse_hearing.commands.ears import ears_and_channels
from sparse_hearing.errors import InputError
from sparse_hearing.io.files import spare_inputs
from sparse_hearing.models.listening import survey
from sparse_hearing.models.listening.dictionary import Dictionary
from sparse_hearing.models.listening.layouts import signed
from sparse_hearing.parallel import serial_blas

PICTURES = ".png", ".pdf", ".svg"


def _with_one_ear(ear: survey.OneEar, count: int | None, drawn: bool) -> survey.Found:
    found = ear.find(count, with_curves=drawn)
    if found.support and (found.support.is_foreign or not found.support.is_fair):
        log.warning(
            "one ear finds no usable directions here, as in a room, or with another head or dictionary"
        )
        return found._replace(azimuths_deg=found.azimuths_deg * np.nan)
    if found.support and not found.support.is_clear:
        log.warning(
            "one ear gives weak evidence here, so these directions may be wrong, front for back above all"
        )
    return found


def locate(
    mixture: Sound,
    *,
    sources: int | None = None,
    rate_hz: int | None = None,
    dictionary: File | Dictionary | None = None,
    hrtf: File | None = None,
    hrtf_repair: str | None = None,
    ears: str | None = None,
    plot: File | None = None,
    threads: int | None = None,
) -> pd.DataFrame:
    """A row for each source, from left to right. `sources` is their number, if it is known.

    `mirror_deg` is the direction behind that fits as well as `azimuth_deg`. One ear needs a `dictionary` of
    the sources, and names their `kind`.
    """
    count, audio = hearing.checked_count(sources), arguments.opened(mixture, rate_hz, "mixture")
    if plot is not None:
        if Path(plot).suffix.lower() not in PICTURES:
            raise InputError(f"plot: {os.fspath(plot)!r} must end in {', '.join(PICTURES)}")
        spare_inputs([Path(plot)], [mixture, dictionary, hrtf])
    ears, channels = ears_and_channels(audio, ears)
    head = hearing.around(arguments.head(hrtf, hrtf_repair), ears, audio.rate_hz, count or 1)
    known = {} if dictionary is None else hearing.known_sounds(dictionary)
    arguments.check_length(audio := audio.checked())
    recording = hearing.recording(audio, channels, threads)
    with serial_blas():
        if len(channels) == 2:
            found, _ = survey.with_two_ears(recording, head, count)
        elif known:
            found = _with_one_ear(survey.OneEar(recording, head, known), count, plot is not None)
        else:
            log.warning("one ear finds directions only with a dictionary that was learned from the sources")
            found = survey.Found.nothing(head)

    mirrors_deg = signed(180 - found.azimuths_deg)
    unsure = ~found.side_known & (mirrors_deg != found.azimuths_deg) & found.layout.is_head
    if unsure.any():
        log.warning("front and back cannot be told apart, so a source may as well be at its mirror_deg")
    if (len(channels) == 2 or known) and not len(found.azimuths_deg):
        log.warning("no sound comes from one direction")
    kinds = [list(known)[kind] for kind in found.kinds or []]
    table = pd.DataFrame(
        {
            "azimuth_deg": found.azimuths_deg,
            "mirror_deg": np.where(unsure, mirrors_deg, np.nan),
            "kind": kinds or None,
        }
    )
    if plot is not None:
        from sparse_hearing.figures.evidence import save_evidence  # matplotlib is slow to import

        with whole_file(Path(plot)) as scratch:
            save_evidence(scratch, Path(plot).suffix[1:].lower(), table, found.curves, Path(audio.name).name)
    return table
