"""What made a recording's two channels: a head, two spaced microphones, or a pan pot."""

from typing import NamedTuple

import numpy as np

from sparse_hearing.separator.layouts import SOUND_M_S, Layout, Pair
from sparse_hearing.separator.locate import pairs
from sparse_hearing.separator.locate.counting import standing_out
from sparse_hearing.separator.locate.onsets import BLUR, Onsets
from sparse_hearing.separator.locate.pans import Pans
from sparse_hearing.separator.request import UNSTATED, StatedChannels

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


class Candidate(NamedTuple):
    """What one search makes of the sound."""

    search: pairs.PairSearch
    places: Pair
    sure: int  # how many sources stand out
    likelihood: float


def _share(measured_db: np.ndarray, expected_db: np.ndarray) -> float:
    """By least squares, or NaN if nothing was measured. The 4 keeps noise from passing for a faint shadow."""
    known = ~np.isnan(measured_db)
    if not known.any():
        return np.nan
    return expected_db[known] @ measured_db[known] / (np.sum(expected_db[known] ** 2) + 4)


def _is_a_head(onsets: Onsets, places: Pair, lead: float) -> bool:
    """Heads differ so much that a pair can fit better than ours does. But every head casts a shadow."""
    hz = onsets.stft.frequencies_hz[onsets.numbers]
    low_db = onsets.only(hz < LOW_HZ).levels_db(places)
    high_db = onsets.only(hz > HIGH_HZ).levels_db(places)
    expected_db = np.clip(places.delays_s / SHADOW_S_DB, -DEEPEST_DB, DEEPEST_DB)
    if lead < LEAST_LEAD or _share(high_db - low_db, GROWTH * expected_db) > SHADOWED:
        return True
    return lead < CLEAR_LEAD and not _share(high_db, expected_db) < SHADOWED


def _searches(onsets: Onsets, held: Onsets, stated: StatedChannels) -> list[pairs.PairSearch]:
    if stated.spacing_m:
        return [pairs.by_delay(stated.spacing_m / SOUND_M_S, stated=True)]
    searches = []
    if stated.layout != "panned":
        searches.append(pairs.by_delay(pairs.likeliest_spacing_s(held)))
    if stated.layout != "spaced":
        searches.append(pairs.by_level(onsets))
    return searches


def _candidate(
    search: pairs.PairSearch, onsets: Onsets, held: Onsets, sounds: list[np.ndarray], rate_hz: int
) -> Candidate:
    peaks = search.peaks([search.evidence(held if search.is_dry else onsets)], len(sounds))
    sure = standing_out([peak.strength for peak in peaks])
    places = search.places([peak.direction for peak in peaks[: sure or 1]], sounds, rate_hz)
    _, likelihood = onsets.evidence(places, search.blur)
    return Candidate(search, places, sure, likelihood)


def _pans_win(pans: int, best: Candidate, lossy: bool) -> bool:
    """Whether this many exact pans account for the sound better than the best search."""
    sources = best.sure
    # A codec makes whole bands equal in both channels, so a source in the middle counts only if the pans show it.
    if lossy and np.any(np.abs(best.places.levels_db) < CODECS_MIDDLE_DB):
        sources -= 1
    return pans > 0 and (pans >= sources or not best.search.is_dry)


def _is_alone_ahead(best: Candidate) -> bool:
    places = best.places
    return best.sure == 1 and abs(places.delays_s[0]) < MIDDLE_S and abs(places.levels_db[0]) < MIDDLE_DB


def pair_search(
    sounds: list[np.ndarray],
    rate_hz: int,
    head: Layout | None,
    stated: StatedChannels = UNSTATED,
    lossy: bool = False,
) -> pairs.PairSearch | Pans | None:
    """The search that suits these blocks of sound, or None if a head heard them."""
    onsets = Onsets.of(sounds, rate_hz)
    held = Onsets.of(sounds, rate_hz, rise=0)
    if lossy:
        onsets = onsets.only(onsets.points[1] < pairs.EQUAL)
    candidates = [
        _candidate(search._replace(lossy=lossy), onsets, held, sounds, rate_hz)
        for search in _searches(onsets, held, stated)
    ]
    best = max(candidates, key=lambda candidate: candidate.likelihood)
    if stated.layout != "spaced":
        pans = Pans(lossy)
        if _pans_win(pans.count_sources(sounds, rate_hz, stated.layout == "panned"), best, lossy):
            return pans
    if head is None or any(stated):
        return best.search
    if not best.sure or _is_alone_ahead(best):
        return None
    around = head.without_echoes(rate_hz)
    lead = best.likelihood - max(onsets.evidence(around, blur)[1] for blur in (BLUR, 0.01))
    if best.search.is_dry and lead > CLEAR_LEAD:
        return best.search
    by_delay = candidates[0]
    return None if _is_a_head(onsets, by_delay.places, lead) else best.search
