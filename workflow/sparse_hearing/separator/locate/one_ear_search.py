"""Which kinds of source one ear hears, and from where: the directions whose tags let the dictionary fit best.

min over kinds k_n and azimuths θ_n of  KL(heard ‖ Σ_n |h(θ_n)| · (codes_n @ atoms_{k_n}))
"""

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from sparse_hearing.separator.magnitudes import SEARCH_ATOMS, SEARCH_ITERATIONS, fit_magnitudes
from sparse_hearing.separator.sample import prepared
from sparse_hearing.separator.tags import TagEvidence, weigh_tags

ANYWHERE = -1  # the direction of a source with no tag: the head's mean gain
SHORTLIST = 6
RIVAL_KINDS = 8
NEEDED = 1.22  # in tuning, the misfit rose by at most this factor without an instrument that was not there


class Placement(NamedTuple):
    kind: int
    direction: int


Placements = tuple[Placement, ...]


class OneEarSearch:
    """For band magnitudes (1, frames, bands), each kind's atoms, and the ear's `gains` (directions, bands)."""

    def __init__(self, heard: np.ndarray, kinds: list[np.ndarray], gains: np.ndarray) -> None:
        _, _, sample, weights = prepared(heard, kinds)
        self.sample = sample * weights
        count = len(weights)
        gains = gains[:, :count]
        self.gains = np.vstack([gains, np.exp(np.log(gains).mean(axis=0))])[:, None] * weights
        self.noise = np.ones((1, count), np.float32)
        kinds = [atoms[:, :count] + np.float32(1e-9) for atoms in kinds]
        usage = fit_magnitudes(
            self.sample, self.gains[[ANYWHERE] * len(kinds)], kinds, SEARCH_ITERATIONS
        ).usage
        self.rivals = np.argsort([-used.sum() for used in usage])[:RIVAL_KINDS].tolist()
        self.atoms = [atoms[np.argsort(-used)[:SEARCH_ATOMS]] for atoms, used in zip(kinds, usage)]
        self.misfit = cache(self._misfit)

    def _misfit(self, sources: Placements) -> float:
        return max(fit_magnitudes(self.sample, *self._tagged(sources), SEARCH_ITERATIONS).divergence, 1e-9)

    def _tagged(self, sources: Placements) -> tuple[np.ndarray, list[np.ndarray]]:
        gains = self.gains[[*(source.direction for source in sources), ANYWHERE]]
        return gains, [*(self.atoms[source.kind] for source in sources), self.noise]

    def _promising(self, sources: Placements, place: int) -> list[int]:
        """The directions that suit one source's share of the sound best, while its codes are held."""
        gains, atoms = self._tagged(sources)
        before = fit_magnitudes(self.sample, gains, atoms, SEARCH_ITERATIONS).sources
        after = gains * before
        share = np.sum(self.sample[0] * after[place] / after.sum(axis=0), axis=0)
        models = self.gains[:-1, 0] * before[place].sum(axis=0)
        return np.argsort(-np.log(models / models.sum(axis=1, keepdims=True)) @ share)[:SHORTLIST].tolist()

    def moves(self, sources: Placements, place: int, directions: list[int] | None = None) -> list[Placements]:
        """With one source in each of the directions."""
        directions = list(range(len(self.gains) - 1)) if directions is None else directions
        return [
            (*sources[:place], Placement(sources[place].kind, d), *sources[place + 1 :]) for d in directions
        ]

    def placed(self, sources: Placements, thorough: bool = False) -> Placements:
        """Each source in turn moves to its best direction."""
        for place in reversed(range(len(sources))):
            directions = None if thorough else [*self._promising(sources, place), sources[place].direction]
            sources = min(self.moves(sources, place, directions), key=self.misfit)
        return sources

    def needs(self) -> np.ndarray:
        """How much worse the fit is without each kind, against the largest such loss."""
        everyone = tuple(Placement(kind, ANYWHERE) for kind in self.rivals)
        losses = np.zeros(len(self.atoms))
        losses[self.rivals] = [
            self.misfit(tuple(other for other in everyone if other != source)) - self.misfit(everyone)
            for source in everyone
        ]
        return losses / max(losses.max(), 1e-9)

    def grown(self, sources: Placements) -> Placements:
        """With the further source that helps most."""
        return self.placed(
            min(((*sources, Placement(kind, ANYWHERE)) for kind in self.rivals), key=self.misfit)
        )

    def locate(self, kinds: list[int], count: int | None) -> Placements:
        """From these kinds to `count` sources, or to those that the fit cannot spare."""
        sources = self.placed(tuple(Placement(kind, ANYWHERE) for kind in kinds))
        while len(sources) > (count or 1):
            fewer = self.placed(min(combinations(sources, len(sources) - 1), key=self.misfit))
            if not count and self.misfit(fewer) > NEEDED * self.misfit(sources):
                break
            sources = fewer
        while len(sources) < (count or 1):
            sources = self.grown(sources)
        sources = self.placed(sources)
        # The thorough search is most of the work, and is wasted where the directions mean nothing.
        if self.tag_evidence(sources).is_fair or len(sources) == 1:
            return self.placed(sources, thorough=True)
        return sources

    def evidence(self, sources: Placements) -> np.ndarray:
        """(sources, directions): how much better than their median direction each one fits."""
        misfits = np.array(
            [list(map(self.misfit, self.moves(sources, place))) for place in range(len(sources))]
        )
        return 1 - misfits / np.median(misfits, axis=1, keepdims=True)

    def tag_evidence(self, sources: Placements) -> TagEvidence:
        return weigh_tags(self.sample, *self._tagged(sources), self.gains)
