"""What made a recording's two channels: a head, two spaced microphones, or a pan pot."""

from typing import NamedTuple

import numpy as np

from sparse_hearing.models.listening import pairs
from sparse_hearing.models.listening.counting import standing_out
from sparse_hearing.models.listening.layouts import SOUND_M_S, Layout, Pair
from sparse_hearing.models.listening.onsets import BLUR, Onsets

LAYOUTS = ("head", "spaced", "panned")
# In nats a bin, a pair's lead over the head. Tuning pairs had 0 or more, and other heads up to 1.3 near the middle.
LEAST_LEAD, CLEAR_LEAD = -0.05, 0.17
MIDDLE_S, MIDDLE_DB = 20e-6, 6  # a lone source in here is ahead, whatever heard it
# A head's level difference is larger above 2.5 kHz than below 1 kHz, by about 1 dB for each 45 µs of delay.
LOW_HZ, HIGH_HZ, SHADOW_S_DB, DEEPEST_DB = 1000, 2500, 45e-6, 8
SHADOWED = 0.4  # of that


class Stated(NamedTuple):
    """What the user said of the channels."""

    layout: str | None = None
    spacing_m: float | None = None


UNSTATED = Stated()


def _shadow(onsets: Onsets, places: Pair) -> float:
    """The share of a head's shadow that the sources show. NaN if none is heard both low and high."""
    hz = onsets.stft.frequencies_hz[onsets.numbers]
    growth_db = onsets.only(hz > HIGH_HZ).levels_db(places) - onsets.only(hz < LOW_HZ).levels_db(places)
    expected_db = np.clip(places.delays_s / SHADOW_S_DB, -DEEPEST_DB, DEEPEST_DB)[~np.isnan(growth_db)]
    # Short delays expect little, and the 4 keeps their noise from passing for a shadow.
    return (
        expected_db @ growth_db[~np.isnan(growth_db)] / (expected_db @ expected_db + 4)
        if len(expected_db)
        else np.nan
    )


def _searches(sounds: list[np.ndarray], rate_hz: int, onsets: Onsets, stated: Stated) -> list[pairs.Search]:
    if stated.spacing_m:
        return [pairs.by_delay(stated.spacing_m / SOUND_M_S, stated=True)]
    spaced = [] if stated.layout == "panned" else [pairs.by_delay(pairs.likeliest_spacing_s(sounds, rate_hz))]
    return spaced + ([] if stated.layout == "spaced" else [pairs.by_level(onsets)])


def pair_search(
    sounds: list[np.ndarray], rate_hz: int, head: Layout | None, stated: Stated = UNSTATED
) -> pairs.Search | None:
    """The search that suits these blocks of sound, or None if a head heard them."""
    onsets, found = Onsets.of(sounds, rate_hz), []
    for search in _searches(sounds, rate_hz, onsets, stated):
        heard = Onsets.of(sounds, rate_hz, 0) if search.is_dry else onsets
        peaks = search.peaks([search.evidence(heard)], len(sounds))
        sure = standing_out([peak.strength for peak in peaks])
        places = search.places([peak.direction for peak in peaks[: sure or 1]], heard)
        found.append((onsets.evidence(places, search.blur)[1], sure, places, search))
    fit, sure, places, search = max(found, key=lambda each: each[0])
    if head is None or any(stated):
        return search
    if not sure or (
        sure == 1 and abs(places.delays_s[0]) < MIDDLE_S and abs(places.levels_db[0]) < MIDDLE_DB
    ):
        return None
    ahead = head.ahead().without_echoes(rate_hz)
    lead = fit - max(onsets.evidence(ahead, blur)[1] for blur in (BLUR, 0.01))
    shadow = 0 if search.is_dry else _shadow(onsets, found[0][2])
    return (
        search
        if (lead > CLEAR_LEAD if np.isnan(shadow) else lead > LEAST_LEAD and shadow < SHADOWED)
        else None
    )
