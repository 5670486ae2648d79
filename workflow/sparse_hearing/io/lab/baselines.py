"""The baseline before each onset, inferred for each unit from its negative times."""

from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.io.files import some
from sparse_hearing.io.lab.numbering import PAIR, UNLIKELY
from sparse_hearing.io.lab.session import note

SHORTEST_S = 0.05  # less is taken for jitter in the onset
FEWEST_SPIKES, MOST_STRAYS = 5, 10
EXPECTED = 30  # a stimulus that should have had this many spikes before it, and has none, had no baseline


def _without_strays(before_s: np.ndarray) -> np.ndarray:
    """Longest first. Spread evenly, the k that remain lie within a share x of the last stray with chance x^k."""
    before_s = np.sort(before_s)[::-1]
    for strays in range(min(MOST_STRAYS, len(before_s) - 1), 0, -1):
        share = before_s[strays] / before_s[strays - 1]
        if share < 0.9 and (len(before_s) - strays) * np.log(share) < UNLIKELY:
            return before_s[strays:]
    return before_s


def _lengths_s(early: pd.DataFrame) -> dict[int, float]:
    """A unit's earliest spike falls short of its window, so it takes the next unit's where that fits its spikes."""
    times = {unit: _without_strays(-own.to_numpy()) for unit, own in early.groupby("unit").time_s}
    times = {unit: own for unit, own in times.items() if len(own) >= FEWEST_SPIKES and own[0] >= SHORTEST_S}
    lengths_s, longer = {}, np.inf
    for unit, own in sorted(times.items(), key=lambda each: -each[1][0]):
        longer = longer if own[0] > longer * np.exp(UNLIKELY / len(own)) else own[0]
        lengths_s[unit] = longer
    return lengths_s


def inferred_starts(
    spikes: pd.DataFrame, presentations: pd.DataFrame, units: list[str], path: Path
) -> pd.Series:
    """`start_s` of each presentation: 0 with no baseline."""
    early = spikes[spikes.time_s < 0]
    lengths_s = _lengths_s(early)
    pairs = presentations.groupby(PAIR).size().to_frame("trials")
    pairs = pairs.assign(spikes=early.groupby(PAIR).size()).fillna(0)
    typical = (pairs.spikes / pairs.trials)[pairs.spikes > 0].groupby("unit").median()
    lacks = (pairs.spikes == 0) & (pairs.trials.mul(typical, level="unit") > EXPECTED)
    lacking = presentations.join(lacks.rename("lacks"), on=PAIR).lacks
    if lengths_s:
        by_length = pd.Series(units).groupby(pd.Series(lengths_s).round(2)).agg(list)
        found = some([f"{length:g} s for {some(names, 4)}" for length, names in by_length.items()], 6)
        note(
            path,
            f"the baseline is inferred from the negative times: {found}; to be sure, give start_s in trials.csv",
        )
    if lacks.any():
        note(
            path,
            f"{lacks.sum()} pairs of unit and stimulus have no negative time, and count as having no baseline",
        )
    return -presentations.unit.map(lengths_s).astype(float).fillna(0).mask(lacking, 0)
