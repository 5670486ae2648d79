"""A first pass over a whole recording with one ear: which kinds of source it has, and where."""

import numpy as np

from sparse_hearing.separator import MAX_SOURCES
from sparse_hearing.separator.dictionary import EDGES_HZ, Dictionary
from sparse_hearing.separator.layouts import Layout, lateral
from sparse_hearing.separator.locate.one_ear_search import OneEarSearch
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.scene import OneEarGivenScene, OneEarSearchedScene, PlacedKinds
from sparse_hearing.signals.stft import Bands, Stft

# How much a block needs a kind, against the one that it needs most. In tuning the two overlapped: true kinds had
# 0.04 or more, and absent ones up to 0.26. To lose a source is worse than to add a faint output.
POSSIBLE = 0.03
PRESENT = 0.08
CERTAIN = 0.3


NOTHING = PlacedKinds(np.empty(0), [], [], None)


class KindSurvey:
    """How much each block needs each kind."""

    def __init__(self, recording: Recording, head: Layout, dictionary: Dictionary) -> None:
        self.recording = recording
        self.head = head
        self.stft = Stft(recording.rate_hz)
        self.bands = Bands(EDGES_HZ, self.stft.frequencies_hz)
        self.atoms = [kind.atoms[:, : self.bands.count].astype(np.float32) for kind in dictionary.values()]
        self.gains = self.bands.pool(np.abs(head.steering(self.stft)[:, 0]))
        needs, levels = zip(*recording.map(lambda block: (self._search([block]).needs(), block.std())))
        # A pause's hiss is no source.
        self.needs = np.array(needs) * (np.array(levels) > 0.03 * max(levels))[:, None]

    def _search(self, sounds: list[np.ndarray]) -> OneEarSearch:
        heard = [self.bands.pool(np.abs(self.stft.at_unit_peak(sound))) for sound in sounds]
        return OneEarSearch(np.concatenate(heard, axis=1), self.atoms, self.gains)

    def kinds(self, count: int | None = None, least: float = PRESENT) -> list[int]:
        """The `count` that are needed most, repeated if the dictionary has fewer; or all that are needed."""
        needs = self.needs.max(axis=0)
        return np.resize(np.argsort(-needs), count or min(np.sum(needs > least), MAX_SOURCES)).tolist()

    def best_blocks(self, kinds: list[int]) -> list[np.ndarray]:
        return list(self.recording.blocks(self.needs[:, kinds].argmax(axis=0).tolist()).values())

    def place(self, count: int | None, with_curves: bool = False) -> PlacedKinds:
        kinds = self.kinds(least=POSSIBLE)
        if count and not kinds:
            kinds = self.kinds(1)
        if not kinds:
            return NOTHING
        search = self._search(self.best_blocks(kinds))
        azimuths_deg = self.head.azimuths_deg
        sources = search.locate(kinds, count)
        sources = tuple(sorted(sources, key=lambda source: -lateral(azimuths_deg[source.direction])))
        curves = [(azimuths_deg, curve) for curve in search.evidence(sources)] if with_curves else []
        return PlacedKinds(
            azimuths_deg=azimuths_deg[[source.direction for source in sources]],
            kinds=[source.kind for source in sources],
            curves=curves,
            tag_evidence=search.tag_evidence(sources),
        )


def find_directions(survey: KindSurvey, count: int | None) -> OneEarSearchedScene:
    placed = survey.place(count)
    unplaced = not count and len(survey.kinds(least=CERTAIN)) > len(placed.kinds)
    return OneEarSearchedScene(sorted(survey.kinds(count)), placed, unplaced)


def at_given_directions(survey: KindSurvey, given: Layout) -> OneEarGivenScene:
    kinds = survey.kinds(len(given.azimuths_deg))
    (best_block,) = survey.best_blocks(kinds[:1])
    return OneEarGivenScene(kinds, best_block)
