"""Directions at two channels that no head heard: delays between spaced microphones, or a pan pot's levels."""

from typing import NamedTuple

import numpy as np

from sparse_hearing.separator import MAX_SOURCES
from sparse_hearing.separator.layouts import Pair
from sparse_hearing.separator.locate.onsets import BLUR, RISE, Onsets

WIDEST_S = np.geomspace(40e-6, 3.3e-3, 14)  # microphones 1.4 cm to 1.1 m apart
COARSE_S = 25e-6
PHONE_S = 500e-6
DRY_BLURS = 0.01, 0.001  # of pans with no echo
EQUAL = 0.999
FAINT = 0.03  # of a bin's part in phase, and of its power over its frame's strongest
# A cell votes for a new direction by how far its evidence exceeds MARGIN and RIVALRY times that of a known one.
MARGIN = 2.5
RIVALRY = 2
FULL_VOTE = 5
# A source needs this many votes in one block, and this share of the strongest source's too.
ENOUGH = 3
OF_STRONGEST = 0.015


class PairPeak(NamedTuple):
    direction: int
    strength: float  # over 1 for a source
    block: int  # where it is strongest


class PairSearch(NamedTuple):
    """The directions to try, from right to left."""

    tried: Pair
    positions: np.ndarray  # theirs, on a scale on which two sources are at least 1 apart
    blur: float = BLUR
    lossy: bool = False  # the sound has been through such a codec

    @property
    def is_dry(self) -> bool:
        return self.blur in DRY_BLURS

    def onsets(self, sounds: list[np.ndarray], rate_hz: int) -> Onsets:
        """With no echo, a held sound says as much as an onset."""
        return Onsets.of(sounds, rate_hz, 0 if self.is_dry else RISE)

    def evidence(self, onsets: Onsets) -> np.ndarray:
        # A codec makes the channels equal in faint bins, which would pass for a source in the middle.
        if self.lossy:
            onsets = onsets.only(onsets.points[1] < EQUAL if self.tried.widest_s else onsets.powers > FAINT)
        return (onsets.phases() if self.tried.widest_s else onsets).evidence(self.tried, self.blur)[0]

    def hear(self, sound: np.ndarray, rate_hz: int) -> np.ndarray:
        return self.evidence(self.onsets([sound], rate_hz))

    def peaks(self, evidence: list[np.ndarray], blocks: int) -> list[PairPeak]:
        """The strongest first. Each must win cells that the earlier ones do not. More `blocks` raise the bar."""
        cells = np.vstack(evidence)
        owners = np.repeat(np.eye(len(evidence), dtype=np.float32), list(map(len, evidence)), axis=1)
        leads = np.clip(2 * cells / np.maximum(cells.max(axis=1, keepdims=True), 1) - 1, 0, 1)
        known = np.zeros((len(cells), 1), np.float32)
        free = np.ones(len(self.positions), bool)
        found: list[PairPeak] = []
        while len(found) <= MAX_SOURCES and free.any():
            votes = owners @ (np.clip((cells - MARGIN - RIVALRY * known) / FULL_VOTE, 0, 1) * leads)
            best = np.argmax((votes.max(axis=0) + 1e-4 * leads.sum(axis=0) + 1e-9) * free)  # or else any hint
            # Votes are capped and so have a flat top. The evidence of their cells has a sharp one.
            near = free & (np.abs(self.positions - self.positions[best]) <= 1)
            won = cells[:, best] > MARGIN + RIVALRY * known[:, 0]
            exact = np.argmax(np.where(near, cells[won].sum(axis=0), -np.inf)) if won.any() else best
            found.append(PairPeak(int(exact), float(votes[:, best].max()), int(votes[:, best].argmax())))
            known = np.maximum(known, cells[:, [best, exact]].max(axis=1, keepdims=True))
            free &= np.abs(self.positions - self.positions[exact]) > 1
        bar = (ENOUGH + OF_STRONGEST * found[0].strength) * (1 + 0.3 * np.log(blocks))
        return [peak._replace(strength=peak.strength / bar) for peak in found]

    def places(self, directions: list[int], sounds: list[np.ndarray], rate_hz: int) -> Pair:
        """From left to right. Spaced microphones get widest_s source's level, and a spacing that allows its delay."""
        places = self.tried.only(sorted(directions, reverse=True))
        if not (places.widest_s and directions):
            return places
        onsets = self.onsets(sounds, rate_hz).thinned(10_000)
        offsets_s = np.arange(-12, 13, 2) * 1e-6
        delays_s = places.delays_s.copy()
        for i, won in enumerate(onsets.wins(places)):  # high frequencies need more than the coarse grid
            if won.any():
                near = Pair.spaced(delays_s[i] + offsets_s, places.widest_s)
                evidence, _ = onsets.only(won).phases().evidence(near)
                delays_s[i] += offsets_s[evidence.sum(axis=0).argmax()]
        places = Pair.spaced(delays_s, max(places.widest_s, float(np.abs(delays_s).max())))
        return places._replace(levels_db=np.nan_to_num(onsets.levels_db(places)))

    def curve(self, evidence: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        """Each direction's delay in µs, or else its level in dB, and the votes of the cells that it leads."""
        cells = np.vstack(evidence)
        votes = np.clip((cells.max(axis=1) - MARGIN) / FULL_VOTE, 0, 1)
        cue = 1e6 * self.tried.delays_s if self.tried.widest_s else self.tried.levels_db
        return cue, np.bincount(cells.argmax(axis=1), votes, len(cue))


def _delays(reach_s: float, step_s: float) -> np.ndarray:
    steps = np.ceil(reach_s / min(step_s, COARSE_S))
    return np.arange(-steps, steps + 1) * min(step_s, COARSE_S)


def likeliest_spacing_s(held: Onsets) -> float:
    """Echoes come from all directions, so their phases show it. It is good to within a half, and often too small."""
    heard = held.thinned(4000).phases()
    likelihoods = [
        heard.evidence(Pair.spaced(_delays(widest_s, widest_s / 10), widest_s))[1] for widest_s in WIDEST_S
    ]
    return 1.2 * float(WIDEST_S[np.argmax(likelihoods)])


def by_delay(widest_s: float, stated: bool = False) -> PairSearch:
    """A spacing that was only estimated may be too small, so the search goes well beyond it."""
    reach_s = 1.1 * widest_s if stated else min(2 * widest_s, WIDEST_S[-1])
    fine = _delays(reach_s, widest_s / 30)
    coarse = _delays(0 if stated else PHONE_S, COARSE_S)
    delays_s = np.sort(np.r_[fine, coarse[np.abs(coarse) > fine[-1]]])
    return PairSearch(Pair.spaced(delays_s, widest_s), delays_s / min(0.1 * widest_s, 100e-6))


def by_level(onsets: Onsets) -> PairSearch:
    """A pan pot, or directional microphones in one place, whose echoes blur the levels."""
    pans_deg = np.linspace(0.01, 89.99, 181)
    pans = Pair(np.zeros(len(pans_deg)), 20 * np.log10(np.tan(np.radians(pans_deg))), 0)
    blur = max((BLUR, *DRY_BLURS), key=lambda blur: onsets.thinned(4000).evidence(pans, blur)[1])
    return PairSearch(pans, pans_deg / (2 if blur in DRY_BLURS else 5), blur)
