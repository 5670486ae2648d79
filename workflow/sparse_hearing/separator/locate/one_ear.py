"""A first hearing of a whole recording with one ear: which kinds of source it has, and where."""

from typing import NamedTuple

import numpy as np

from sparse_hearing.separator import MAX_SOURCES
from sparse_hearing.separator.dictionary import EDGES_HZ, Dictionary
from sparse_hearing.separator.layouts import Layout, lateral
from sparse_hearing.separator.locate.one_ear_search import Search
from sparse_hearing.separator.models.choice import Support
from sparse_hearing.separator.recording import Recording
from sparse_hearing.signals.stft import Bands, Stft

# How much a block needs a kind, against the one that it needs most. In tuning the two overlapped: true kinds had
# 0.04 or more, and absent ones up to 0.26. To lose a source is worse than to add a faint output.
POSSIBLE = 0.03
PRESENT = 0.08
CERTAIN = 0.3


class Heard(NamedTuple):
    """Sources from left to right."""

    azimuths_deg: np.ndarray
    kinds: list[int]
    curves: list[tuple[np.ndarray, np.ndarray]]  # each one's evidence, against azimuth
    support: Support | None


NOTHING = Heard(np.empty(0), [], [], None)


class OneEar:
    """How much each block needs each kind."""

    def __init__(self, recording: Recording, head: Layout, dictionary: Dictionary) -> None:
        self.recording = recording
        self.head = head
        self.stft = Stft(recording.rate_hz)
        self.bands = Bands(EDGES_HZ, self.stft.frequencies_hz)
        self.atoms = [kind.atoms[:, : self.bands.count].astype(np.float32) for kind in dictionary.values()]
        self.gains = self.bands.pool(np.abs(head.steering(self.stft)[:, 0]))
        needs, levels = zip(*recording.each(lambda block: (self._search([block]).needs(), block.std())))
        # A pause's hiss is no source.
        self.needs = np.array(needs) * (np.array(levels) > 0.03 * max(levels))[:, None]

    def _search(self, sounds: list[np.ndarray]) -> Search:
        heard = [self.bands.pool(np.abs(self.stft.at_unit_peak(sound))) for sound in sounds]
        return Search(np.concatenate(heard, axis=1), self.atoms, self.gains)

    def kinds(self, count: int | None = None, least: float = PRESENT) -> list[int]:
        """The `count` that are needed most, repeated if the dictionary has fewer; or all that are needed."""
        needs = self.needs.max(axis=0)
        return np.resize(np.argsort(-needs), count or min(np.sum(needs > least), MAX_SOURCES)).tolist()

    def best_blocks(self, kinds: list[int]) -> list[np.ndarray]:
        return list(self.recording.blocks(self.needs[:, kinds].argmax(axis=0).tolist()).values())

    def find(self, count: int | None, with_curves: bool = False) -> Heard:
        if not (kinds := self.kinds(least=POSSIBLE) or self.kinds(1) * bool(count)):
            return NOTHING
        search = self._search(self.best_blocks(kinds))
        sources = search.locate(kinds, count)
        sources = tuple(sorted(sources, key=lambda each: -lateral(self.head.azimuths_deg[each.direction])))
        kinds, directions = map(list, zip(*sources))
        curves = (
            [(self.head.azimuths_deg, curve) for curve in search.evidence(sources)] if with_curves else []
        )
        return Heard(self.head.azimuths_deg[directions], kinds, curves, search.support(sources))
