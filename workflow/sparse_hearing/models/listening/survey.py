"""A first hearing of a whole recording: how many sources it has, and where."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import Any, NamedTuple

import numpy as np

from sparse_hearing.models.listening import MAX_SOURCES, two_ears
from sparse_hearing.models.listening.dictionary import EDGES_HZ, Dictionary
from sparse_hearing.models.listening.layouts import Layout, lateral, panned, spaced
from sparse_hearing.models.listening.one_ear import Search
from sparse_hearing.models.listening.separator import blocks, each_block
from sparse_hearing.models.listening.support import Support
from sparse_hearing.signals.stft import Bands, Stft

# Nats a bin by which a rival must beat the head. In tuning, true rivals won by 0.46 or more.
OTHER_LAYOUT = 0.35
# How much a block needs a kind, against the one that it needs most. In tuning the two overlapped: true kinds had
# 0.04 or more, and absent ones up to 0.26. To lose a source is worse than to add a faint output.
POSSIBLE, PRESENT, CERTAIN = 0.03, 0.08, 0.3


@dataclass
class Recording:
    """`pieces` gives the sound (ears, samples) from its start, as often as it is called."""

    pieces: Callable[[], Iterable[np.ndarray]]
    rate_hz: int
    threads: int | None = None

    @classmethod
    def of(cls, sound: np.ndarray, rate_hz: int) -> "Recording":
        return cls(lambda: [sound], rate_hz)

    def each(self, work: Callable[[np.ndarray], Any]) -> list[Any]:
        return [result for result, _ in each_block(work, self.pieces(), self.rate_hz, 2, self.threads)]

    def blocks(self, numbers: Iterable[int]) -> dict[int, np.ndarray]:
        """With a peak of 1."""
        wanted = set(numbers)
        every: Iterator = enumerate(islice(blocks(self.pieces(), self.rate_hz), max(wanted, default=-1) + 1))
        return {
            i: (block / (np.abs(block).max() or 1)).astype(np.float32)
            for i, (block, _) in every
            if i in wanted
        }


class Found(NamedTuple):
    """Sources from left to right."""

    layout: Layout  # every direction that was tried
    azimuths_deg: np.ndarray  # NaN where unknown
    side_known: np.ndarray  # whether front was told from back
    curves: list[tuple[np.ndarray, np.ndarray]]  # the evidence, against azimuth
    kinds: list[int] | None = None  # with one ear
    support: Support | None = None

    @classmethod
    def nothing(cls, layout: Layout) -> "Found":
        return cls(layout, np.empty(0), np.empty(0, bool), [])

    def places(self) -> Layout:
        misses = np.abs((self.azimuths_deg[:, None] - self.layout.azimuths_deg + 180) % 360 - 180)
        return self.layout.only(misses.argmin(axis=1))


def votes(recording: Recording, layout: Layout) -> list[np.ndarray]:
    voting = two_ears.Voting(layout.ahead(), recording.rate_hz)
    return recording.each(lambda block: voting(block)[0])


def best_blocks(evidence: list[np.ndarray], layout: Layout, azimuths_deg: np.ndarray) -> list[int]:
    """For each direction, the block in which it leads longest."""
    misses = np.abs(lateral(azimuths_deg)[:, None] - lateral(layout.ahead().azimuths_deg))
    near = misses <= np.maximum(misses.min(axis=1, keepdims=True), two_ears.APART_DEG)
    return (np.array([two_ears.seconds_led(block) for block in evidence]) @ near.T).argmax(axis=0).tolist()


def _likeliest_layout(block: np.ndarray, head: Layout, rate_hz: int) -> Layout:
    layouts = {"": head, "panned": panned(), "from spaced microphones": spaced(rate_hz)}
    fits = {name: two_ears.Voting(layout.ahead(), rate_hz)(block)[1] for name, layout in layouts.items()}
    if name := max(fits, key=lambda name: fits[name] - OTHER_LAYOUT * bool(name)):
        warnings.warn(
            f"this does not sound as if a head had heard it, but as if it were {name}; "
            "the sources have an order from left to right, and no true azimuths",
            stacklevel=1,
        )
    return layouts[name]


def _directions(
    recording: Recording, evidence: list[np.ndarray], layout: Layout, count: int | None
) -> list[float]:
    peaks, most = two_ears.peaks(evidence, layout.ahead().azimuths_deg, 2 * MAX_SOURCES), count or MAX_SOURCES
    found = [peak.azimuth_deg for peak in takewhile(lambda peak: peak.is_sure, peaks)][:most]
    if 0 < len(found) < most:
        (block,) = recording.blocks([peaks[min(len(found), len(peaks) - 1)].block]).values()
        hidden = two_ears.Voting(layout.ahead(), recording.rate_hz).hidden(block, found)
        found += islice(hidden, most - len(found))
    if count and len(found) < count:
        warnings.warn(
            f"only {len(found)} of the {count} directions stand out; the others are guesses", stacklevel=1
        )
        guesses = [peak.azimuth_deg for peak in peaks] + layout.ahead().azimuths_deg.tolist()
        while len(found) < count:
            gaps = [min((abs(guess - each) for each in found), default=np.inf) for guess in guesses]
            found.append(guesses[np.argmax(np.minimum(gaps, 2 * two_ears.APART_DEG))])
    return found


def with_two_ears(recording: Recording, head: Layout, count: int | None) -> tuple[Found, list[np.ndarray]]:
    """Also gives each block's evidence."""
    evidence = votes(recording, head)
    (block,) = recording.blocks([int(np.argmax([each.max(axis=0).sum() for each in evidence]))]).values()
    layout = _likeliest_layout(block, head, recording.rate_hz)
    evidence = evidence if layout.is_head else votes(recording, layout)
    tried = layout.ahead().azimuths_deg
    azimuths_deg = np.sort(_directions(recording, evidence, layout, count))[::-1]
    side_known = np.zeros(len(azimuths_deg), bool)
    if layout.is_head:
        numbers = best_blocks(evidence, layout, azimuths_deg)
        shares = {
            number: two_ears.exact_shares(block, layout, recording.rate_hz)
            for number, block in recording.blocks(numbers).items()
        }
        for i, number in enumerate(numbers):
            exact = two_ears.front_or_back(shares[number], layout.azimuths_deg, azimuths_deg[i])
            if exact is not None and exact not in np.delete(azimuths_deg, i):
                azimuths_deg[i], side_known[i] = exact, True
    curve = tried, np.sum([two_ears.seconds_led(block) for block in evidence], axis=0)
    return Found(layout, azimuths_deg, side_known, [curve]), evidence


class OneEar:
    """How much each block needs each kind."""

    def __init__(self, recording: Recording, head: Layout, dictionary: Dictionary) -> None:
        self.recording, self.head, self.stft = recording, head, Stft(recording.rate_hz)
        self.bands = Bands(EDGES_HZ, self.stft.frequencies_hz)
        self.atoms = [kind.atoms[:, : self.bands.count].astype(np.float32) for kind in dictionary.values()]
        self.gains = self.bands.pool(np.abs(head.steering(self.stft)[:, 0]))
        needs, levels = zip(*recording.each(lambda block: (self._search([block]).needs(), block.std())))
        # A pause's hiss is no source.
        self.needs = np.array(needs) * (np.array(levels) > 0.03 * max(levels))[:, None]

    def _search(self, sounds: list[np.ndarray]) -> Search:
        heard = [self.bands.pool(np.abs(self.stft(sound / (np.abs(sound).max() or 1)))) for sound in sounds]
        return Search(np.concatenate(heard, axis=1), self.atoms, self.gains)

    def kinds(self, count: int | None = None, least: float = PRESENT) -> list[int]:
        """The `count` that are needed most, repeated if the dictionary has fewer; or all that are needed."""
        needs = self.needs.max(axis=0)
        return np.resize(np.argsort(-needs), count or min(np.sum(needs > least), MAX_SOURCES)).tolist()

    def best_blocks(self, kinds: list[int]) -> list[np.ndarray]:
        return list(self.recording.blocks(self.needs[:, kinds].argmax(axis=0).tolist()).values())

    def find(self, count: int | None, with_curves: bool = False) -> Found:
        if not (kinds := self.kinds(least=POSSIBLE) or self.kinds(1) * bool(count)):
            return Found.nothing(self.head)
        search = self._search(self.best_blocks(kinds))
        sources = search.locate(kinds, count)
        sources = tuple(sorted(sources, key=lambda each: -lateral(self.head.azimuths_deg[each.direction])))
        kinds, directions = map(list, zip(*sources))
        curves = (
            [(self.head.azimuths_deg, curve) for curve in search.evidence(sources)] if with_curves else []
        )
        sides = np.ones(len(sources), bool)
        return Found(
            self.head, self.head.azimuths_deg[directions], sides, curves, kinds, search.support(sources)
        )
