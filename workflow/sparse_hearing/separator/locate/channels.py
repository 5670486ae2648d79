"""What made a recording's two channels: a head, two spaced microphones, or a pan pot."""

from typing import NamedTuple

import numpy as np

from sparse_hearing.separator.layouts import SOUND_M_S, Layout, Pair
from sparse_hearing.separator.locate import pairs
from sparse_hearing.separator.locate.counting import standing_out
from sparse_hearing.separator.locate.onsets import BLUR, Onsets
from sparse_hearing.separator.locate.pans import Pans

LAYOUTS = ("head", "spaced", "panned")
# In nats a bin, a pair's lead over the head. Tuning pairs had 0 or more, and other heads up to 1.3 near the middle.
LEAST_LEAD = -0.02
CLEAR_LEAD = 0.17
MIDDLE_S = 20e-6
MIDDLE_DB = 6  # a lone source in here is ahead, whatever heard it
CODECS_MIDDLE_DB = 0.2
# A head's shadow. Above 2.5 kHz its level grows by 1 dB for each 30 µs of delay, up to 15 dB. Two thirds of that
# are missing below 1 kHz, which a directional microphone's would not be.
LOW_HZ = 1000
HIGH_HZ = 2500
SHADOW_S_DB = 30e-6
DEEPEST_DB = 15
GROWTH = 2 / 3
SHADOWED = 0.35  # of that


class Stated(NamedTuple):
    """What the user said of the channels."""

    layout: str | None = None
    spacing_m: float | None = None


UNSTATED = Stated()


def _share(measured_db: np.ndarray, expected_db: np.ndarray) -> float:
    """By least squares, or NaN if nothing was measured. The 4 keeps noise from passing for a faint shadow."""
    known = ~np.isnan(measured_db)
    return (
        expected_db[known] @ measured_db[known] / (np.sum(expected_db[known] ** 2) + 4)
        if known.any()
        else np.nan
    )


def _is_a_head(onsets: Onsets, places: Pair, lead: float) -> bool:
    """Heads differ so much that a pair can fit better than ours does. But every head casts a shadow."""
    hz = onsets.stft.frequencies_hz[onsets.numbers]
    low_db, high_db = (onsets.only(band).levels_db(places) for band in (hz < LOW_HZ, hz > HIGH_HZ))
    expected_db = np.clip(places.delays_s / SHADOW_S_DB, -DEEPEST_DB, DEEPEST_DB)
    if lead < LEAST_LEAD or _share(high_db - low_db, GROWTH * expected_db) > SHADOWED:
        return True
    return lead < CLEAR_LEAD and not _share(high_db, expected_db) < SHADOWED


def _searches(onsets: Onsets, held: Onsets, stated: Stated) -> list[pairs.Search]:
    if stated.spacing_m:
        return [pairs.by_delay(stated.spacing_m / SOUND_M_S, stated=True)]
    spaced = [] if stated.layout == "panned" else [pairs.by_delay(pairs.likeliest_spacing_s(held))]
    return spaced + ([] if stated.layout == "spaced" else [pairs.by_level(onsets)])


def pair_search(
    sounds: list[np.ndarray],
    rate_hz: int,
    head: Layout | None,
    stated: Stated = UNSTATED,
    lossy: bool = False,
) -> pairs.Search | Pans | None:
    """The search that suits these blocks of sound, or None if a head heard them."""
    onsets = Onsets.of(sounds, rate_hz)
    held = Onsets.of(sounds, rate_hz, rise=0)
    found = []
    onsets = onsets.only(onsets.points[1] < pairs.EQUAL) if lossy else onsets
    for search in (each._replace(lossy=lossy) for each in _searches(onsets, held, stated)):
        peaks = search.peaks([search.evidence(held if search.is_dry else onsets)], len(sounds))
        sure = standing_out([peak.strength for peak in peaks])
        places = search.places([peak.direction for peak in peaks[: sure or 1]], sounds, rate_hz)
        found.append((onsets.evidence(places, search.blur)[1], sure, places, search))
    fit, sure, places, search = max(found, key=lambda each: each[0])
    if stated.layout != "spaced":
        pans = Pans(lossy).found(sounds, rate_hz, stated.layout == "panned")
        # A codec makes whole bands equal in both channels, so a source in the middle counts only if the pans show it.
        doubted = int(lossy and np.any(np.abs(places.levels_db) < CODECS_MIDDLE_DB))
        if pans and (pans >= sure - doubted or not search.is_dry):
            return Pans(lossy)
    if head is None or any(stated):
        return search
    if not sure or (
        sure == 1 and abs(places.delays_s[0]) < MIDDLE_S and abs(places.levels_db[0]) < MIDDLE_DB
    ):
        return None
    around = head.without_echoes(rate_hz)
    lead = fit - max(onsets.evidence(around, blur)[1] for blur in (BLUR, 0.01))
    return (
        search if (search.is_dry and lead > CLEAR_LEAD) or not _is_a_head(onsets, found[0][2], lead) else None
    )
