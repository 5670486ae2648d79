"""From a mixture to the directions of its sources."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.atomic import whole_file
from sparse_hearing.commands import arguments, flaws, inputs
from sparse_hearing.commands.arguments import log
from sparse_hearing.commands.channels import Channels, opened_mixture
from sparse_hearing.commands.ears import ears_and_channels
from sparse_hearing.errors import InputError
from sparse_hearing.io.files import spare_inputs
from sparse_hearing.io.given import File, Sound
from sparse_hearing.parallel import serial_blas
from sparse_hearing.separator.dictionary import Dictionary
from sparse_hearing.separator.layouts import Layout, Pair, signed
from sparse_hearing.separator.locate import two_channels
from sparse_hearing.separator.locate.one_ear import NOTHING, KindSurvey
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.request import StatedChannels

PICTURES = ".png", ".pdf", ".svg"
BLANK = {"azimuth_deg": np.nan, "mirror_deg": np.nan, "kind": None, "delay_us": np.nan, "level_db": np.nan}


class Located(NamedTuple):
    columns: dict[str, Any]
    curves: list[tuple[np.ndarray, np.ndarray]]
    against: str = "azimuth_deg"  # the column that the curves run along


def _with_one_ear(
    recording: Recording, head: Layout, known: Dictionary, count: int | None, drawn: bool
) -> Located:
    placed = KindSurvey(recording, head, known).place(count, with_curves=drawn) if known else NOTHING
    azimuths_deg = placed.azimuths_deg
    if not known:
        log.warning("one ear finds directions only with a dictionary that was learned from the sources")
    elif placed.tag_evidence is None:
        log.warning("no sound comes from one direction")
    elif placed.tag_evidence.is_foreign or not placed.tag_evidence.is_fair:
        log.warning(
            "one ear finds no usable directions here, as in a room, or with another head or dictionary"
        )
        azimuths_deg = azimuths_deg * np.nan
    elif not placed.tag_evidence.is_clear:
        log.warning(
            "one ear gives weak evidence here, so these directions may be wrong, front for back above all"
        )
    kinds = [list(known)[kind] for kind in placed.kinds]
    return Located({"azimuth_deg": azimuths_deg, "kind": kinds or None}, placed.curves)


def _with_two_ears(recording: Recording, head: Layout, count: int | None, stated: StatedChannels) -> Located:
    scene = two_channels.find_directions(recording, head, count, stated)
    mirrors_deg = signed(180 - scene.azimuths_deg)
    unsure = ~scene.side_known & (mirrors_deg != scene.azimuths_deg) & ~np.isnan(mirrors_deg)
    if unsure.any():
        log.warning("front and back cannot be told apart, so a source may as well be at its mirror_deg")
    delays_s, levels_db = two_channels.cues(recording, scene)
    columns = {
        "azimuth_deg": scene.azimuths_deg,
        "mirror_deg": np.where(unsure, mirrors_deg, np.nan),
        "delay_us": np.round(1e6 * delays_s) + 0,
        "level_db": np.round(levels_db, 1) + 0,
    }
    if isinstance(scene.places, Pair):
        return Located(columns, [scene.curve], "delay_us" if scene.places.widest_s else "level_db")
    return Located(columns, [scene.curve])


def locate(
    mixture: Sound,
    *,
    sources: int | None = None,
    rate_hz: int | None = None,
    channels: Channels = None,
    dictionary: File | Dictionary | None = None,
    hrtf: File | None = None,
    hrtf_repair: str | None = None,
    ears: str | None = None,
    layout: str | None = None,
    spacing_m: float | None = None,
    plot: File | None = None,
    threads: int | None = None,
) -> pd.DataFrame:
    """Count the sources in a recording, and find their directions.

    Parameters
    ----------
    mixture : sound
        A sound is a path, an array of shape (samples,) or (samples, channels), or a pair of an array and its rate.
    sources : int, optional
        How many there are. By default they are counted.
    rate_hz : int, optional
        The sampling rate of sounds that are bare arrays.
    channels : int or sequence of 1 or 2 ints, optional
        The channels to keep, counted from 1, left first. A sound with more than two needs it. `ears` and `layout` then
        speak of these.
    dictionary : str, Path or dict, optional
        From `learn`. One ear needs a dictionary of the same sources, and two need none.
    hrtf : str or Path, optional
        A SOFA file of the listener's head. By default the bundled one.
    hrtf_repair : {"swap", "mirror", "none"}, optional
        For a head whose ears are swapped, whose azimuths run clockwise, or that is right although it seems not to be.
    ears : {"left", "right", "both"}, optional
        Which channels to use. By default the only one of mono, and both of stereo.
    layout : {"head", "spaced", "panned"}, optional
        What made the two channels: a head, two microphones or a mixing desk. By default it is found from the sound.
    spacing_m : float, optional
        The distance between two microphones, from 0.01 to 1.1. It turns their delays into azimuths.
    plot : str or Path, optional
        A PNG, PDF or SVG file in which to draw the evidence for each direction.
    threads : int, optional
        By default ``OMP_NUM_THREADS``, or else every core. It never changes the result.

    Returns
    -------
    pandas.DataFrame
        A row for each source, from left to right. What cannot be known is blank.

        - ``azimuth_deg``: 0 is ahead, and +90 is on the left. It takes a head, or `spacing_m`.
        - ``mirror_deg``: the direction behind that fits as well.
        - ``kind``: with one ear, the source's name in the dictionary.
        - ``delay_us``, ``level_db``: how much earlier and louder the source is in the left channel.

    References
    ----------
    The method is our own. docs/studies/rooms.md and docs/studies/stereo.md describe it.

    Examples
    --------
    >>> from sparse_hearing import locate, mix
    >>> from sparse_hearing.io.bundled import CORPUS
    >>> voices = [CORPUS / "speaker_1/002_desc_be.ogg", CORPUS / "speaker_4/stop_desc_fr.ogg"]
    >>> mixture = mix(voices, [45, -30])
    >>> locate(mixture).azimuth_deg.tolist()
    [45.0, -30.0]
    """
    stated, ears = inputs.checked_channels(layout, spacing_m, ears)
    count = inputs.checked_count(sources)
    audio = opened_mixture(mixture, rate_hz, channels, ears)
    if plot is not None:
        if Path(plot).suffix.lower() not in PICTURES:
            raise InputError(f"plot: {os.fspath(plot)!r} must end in {', '.join(PICTURES)}")
        spare_inputs([Path(plot)], [mixture, dictionary, hrtf])
    audio, _ = flaws.without_offset(audio, "is ignored")
    if audio.channels == 2 and ears in (None, "both"):
        flaws.note_misalignment(audio, stated)
    ears, heard = ears_and_channels(audio, ears, threads)
    head = inputs.searchable_directions(
        arguments.head(hrtf, hrtf_repair, stated.layout), ears, audio.rate_hz, count or 1
    )
    known = {} if dictionary is None else inputs.opened_dictionary(dictionary)
    audio = audio.checked()
    arguments.check_length(audio)
    recording = inputs.as_recording(audio, heard, threads)
    with serial_blas():
        if len(heard) == 2:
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
