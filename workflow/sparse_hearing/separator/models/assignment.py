"""Which kind of source is where. A source stays put, so the evidence of many frames adds up."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations, permutations

import numpy as np

from sparse_hearing.separator.magnitudes import SEARCH_ATOMS, SEARCH_ITERATIONS, fit_magnitudes

SPARE_KINDS = 2
DOUBT = 0.01  # an assignment that fits this much worse than the best is e times less likely
Assignment = tuple[int, ...]


def _neighbours(assignment: Assignment, kinds: Sequence[int]) -> list[Assignment]:
    """Any other kind at one position, any order of three sources, or any swap of two among more."""
    places = range(len(assignment))
    changes = [{place: kind} for place in places for kind in kinds]
    for group in combinations(places, 3 if len(places) == 3 else 2):
        changes += [dict(zip(group, order)) for order in permutations(assignment[place] for place in group)]
    return [tuple(change.get(place, assignment[place]) for place in places) for change in changes]


def descend(
    start: Assignment, kinds: Sequence[int], misfit: Callable[[Assignment], float]
) -> list[Assignment]:
    """The neighbourhood of a local optimum, best first."""
    while True:
        ranked = sorted(dict.fromkeys([start, *_neighbours(start, kinds)]), key=misfit)
        if ranked[0] == start:
            return ranked
        start = ranked[0]


def assign(
    heard: np.ndarray, gains: np.ndarray, kinds: Sequence[np.ndarray], noise: np.ndarray
) -> tuple[dict[Assignment, float], list[np.ndarray]]:
    """Up to three likely assignments with their weights, and assignment position's most used atoms of any kind.

    The last row of `gains` is for `noise`.
    """
    positions = len(gains) - 1
    everything = np.vstack(kinds)
    usage = np.array(
        fit_magnitudes(heard, gains, [everything] * positions + [noise], SEARCH_ITERATIONS).usage[:-1]
    )
    by_kind = np.split(usage, np.cumsum([len(atoms) for atoms in kinds])[:-1], axis=1)
    shares = np.array([part.sum(axis=1) for part in by_kind])  # (kinds, positions)
    shortlist = np.argsort(-shares.sum(axis=1))[: positions + SPARE_KINDS].tolist()
    few = {k: kinds[k][np.argsort(-by_kind[k].sum(axis=0))[:SEARCH_ATOMS]] for k in shortlist}

    @cache
    def misfit(assignment: Assignment) -> float:
        return max(
            fit_magnitudes(
                heard, gains, [*(few[k] for k in assignment), noise], SEARCH_ITERATIONS
            ).divergence,
            1e-9,
        )

    if positions > 3 and heard.shape[0] > 1:
        # A search among many positions is slow, and with two ears the usage alone is a good guide.
        ranked = [tuple(shortlist[k] for k in shares[shortlist].argmax(axis=0))]
    else:
        ranked = descend(tuple(np.resize(shortlist, positions).tolist()), shortlist, misfit)[:3]
    weights = {
        assignment: np.exp((1 - misfit(assignment) / misfit(ranked[0])) / DOUBT) for assignment in ranked
    }
    favourites = [everything[np.argsort(-used)[:SEARCH_ATOMS]] for used in usage]
    return {assignment: float(weight) for assignment, weight in weights.items() if weight > 0.1}, favourites
