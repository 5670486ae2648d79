"""The baseline before each onset, inferred for each unit from its negative times."""

from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.io.files import some
from sparse_hearing.io.lab.numbering import PAIR, UNLIKELY
from sparse_hearing.io.lab.session import note

SHORTEST_S = 0.04  # less is taken for jitter in the onset
FEWEST_SPIKES = 5
MOST_STRAYS = 10
EXPECTED = 15  # trials that should have had this many spikes before them, and have none, had no baseline


def _without_strays(before_s: np.ndarray) -> np.ndarray:
    """Longest first. Spread evenly, the k that remain lie within a share x of the last stray with chance x^k."""
    before_s = np.sort(before_s)[::-1]
    for strays in range(min(MOST_STRAYS, len(before_s) - 1), 0, -1):
        share = before_s[strays] / before_s[strays - 1]
        if share < 0.9 and (len(before_s) - strays) * np.log(share) < UNLIKELY:
            return before_s[strays:]
    return before_s


def _evenly_filled(before_s: np.ndarray) -> np.ndarray:
    """Where some trials reach further back than others, the spikes thin out. Only the part that all share is kept."""
    for step in range(30):
        part = before_s[before_s <= before_s[0] * 0.8**step]
        if len(part) < FEWEST_SPIKES or np.mean(part < part[0] / 2) < 0.5 + max(0.03, 2 / np.sqrt(len(part))):
            if len(part) in (0, len(before_s)):
                return part
            # The test is blunt, so a window that had to shrink shrinks further.
            return part[part <= 0.6 * part[0]]
    return part[:0]


def _lengths_s(early: pd.DataFrame, told_s: float) -> dict[int, float]:
    """A unit's earliest spike falls short of its window, so it takes a longer one that is known and fits its spikes."""
    before_by_unit = {}
    for unit, times_s in early.groupby("unit").time_s:
        before_s = _evenly_filled(_without_strays(-times_s.to_numpy()))
        if len(before_s) >= FEWEST_SPIKES and before_s[0] >= SHORTEST_S:
            before_by_unit[unit] = before_s
    lengths_s = {}
    length_s = told_s
    for unit in sorted(before_by_unit, key=lambda unit: -before_by_unit[unit][0]):
        before_s = before_by_unit[unit]
        fits = before_s[0] > length_s * np.exp(UNLIKELY / len(before_s))
        if not fits:
            length_s = before_s[0]
        lengths_s[unit] = length_s
    return lengths_s


def _lacking(early: pd.DataFrame, presentations: pd.DataFrame, keys: list[str]) -> pd.Series:
    groups = presentations.groupby(keys).size().to_frame("trials")
    groups = groups.assign(spikes=early.groupby(keys).size()).fillna(0)
    typical = (groups.spikes / groups.trials)[groups.spikes > 0].groupby("unit").median()
    lacks = (groups.spikes == 0) & (groups.trials.mul(typical, level="unit") > EXPECTED)
    return presentations.join(lacks.rename("lacks"), on=keys).lacks


def inferred_starts(
    spikes: pd.DataFrame, presentations: pd.DataFrame, units: list[str], told_s: float | None, path: Path
) -> pd.Series:
    """`start_s` of each presentation: 0 with no baseline. `told_s` holds only where the spikes bear it out."""
    early = spikes[spikes.time_s < 0]
    lengths_s = _lengths_s(early, np.inf if told_s is None else told_s)
    if lengths_s:
        by_length = pd.Series(units).groupby(pd.Series(lengths_s).round(2)).agg(list)
        found = some([f"{length:g} s for {some(names, 4)}" for length, names in by_length.items()], 6)
        note(
            path,
            f"the baseline is inferred from the negative times: {found}; to be sure, give start_s in trials.csv",
        )
    others = [name for unit, name in enumerate(units) if unit not in lengths_s]
    if others and (lengths_s or told_s):
        note(
            path,
            f"no baseline for {some(others, 8)}, with too few negative times; if they were silent, give start_s",
        )
    lacking = _lacking(early, presentations, PAIR) | _lacking(early, presentations, ["unit", "trial"])
    if lacking.any():
        note(
            path,
            f"{lacking.sum()} presentations of busy units have no negative time, and count as having no baseline",
        )
    baselines_s = presentations.unit.map(lengths_s).astype(float).fillna(0)
    # One stimulus may have had a shorter baseline than the others.
    by_pair = (-early.time_s).groupby([early.unit, early.stimulus]).agg(earliest_s="max", spikes="size")
    reach = presentations[PAIR].join(by_pair, on=PAIR)
    shorter = reach.earliest_s < np.minimum(0.8, np.exp(2 * UNLIKELY / reach.spikes)) * baselines_s
    baselines_s = baselines_s.mask(shorter & (reach.spikes >= FEWEST_SPIKES), reach.earliest_s)
    return -baselines_s.mask(lacking, 0)
