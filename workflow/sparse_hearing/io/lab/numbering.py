"""Presentations, inferred from the trial numbers that the spikes carry.

A number with no row was either not presented or met with silence. It counts as silent only where the unit fires
so seldom that silence is likely enough: n spikes, spread evenly over T trials, miss L of them with chance (1 - L/T)ⁿ.
"""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import pdtrc

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.session import note

PAIR = ["unit", "stimulus"]
TRIAL = ["unit", "stimulus", "trial"]
UNLIKELY = np.log(1e-4)
LIST_THEM = "list the presentations in trials.csv"
MOST_CELLS = 30_000_000


def _independent_spikes(listed: pd.DataFrame) -> pd.Series:
    """n, for each unit and stimulus. Spikes that come in bursts count for less, as in a negative binomial."""
    pairs = listed.groupby(PAIR).spikes.agg(["sum", "size", "mean", "var"])
    spread = pairs[pairs["size"] > 1].groupby("unit")[["var", "mean"]].sum()
    fano = (spread["var"] / spread["mean"]).reindex(pairs.index, level="unit").fillna(1).clip(lower=1.001)
    return pairs["sum"] * np.log(fano) / (fano - 1)


def _log_chance(spikes: Any, missed: Any, trials: Any) -> Any:
    return spikes * np.log(np.maximum(1 - missed / np.maximum(trials, 1), 1e-9))


def _runs(missing: np.ndarray) -> np.ndarray:
    """(start, stop) of each stretch of True."""
    return np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2)


def _numbers(trials: np.ndarray, spikes: float) -> np.ndarray:
    """The numbers in use, and the gaps between them in which every unit could have been silent."""
    used = np.unique(trials)
    edges = np.r_[min(used[0], 1) - 1, used]
    gaps = [
        np.arange(a + 1, b)
        for a, b in zip(edges, used)
        if b - a < MOST_CELLS and _log_chance(spikes, b - a - 1, len(used) + b - a - 1) > UNLIKELY
    ]
    return np.sort(np.concatenate([used, *gaps]))


def _presented(has_row: np.ndarray, spikes: np.ndarray) -> np.ndarray:
    """Masks (units, stimuli, trials). The evidence adds up over all that lack the same stretch of trials."""
    presented = np.broadcast_to(has_row.any(axis=2, keepdims=True), has_row.shape).copy()
    for axis in (0, 1):  # a stimulus that no unit heard then, or a unit that heard no stimulus
        absent = np.asarray(presented.any(axis=axis) & ~has_row.any(axis=axis))
        for index in np.flatnonzero(absent.any(axis=1)):
            view = np.moveaxis(presented, axis, 0)[:, index]
            for start, stop in _runs(absent[index]):
                missed = view[:, start:stop].sum(axis=1)
                if _log_chance(spikes.take(index, 1 - axis), missed, view.sum(axis=1)).sum() < UNLIKELY:
                    view[:, start:stop] = False
    for unit, counts in enumerate(spikes):
        _drop_unlikely_silences(presented[unit], has_row[unit], counts)
    return presented


def _drop_unlikely_silences(presented: np.ndarray, has_row: np.ndarray, spikes: np.ndarray) -> None:
    """For one unit's masks (stimuli, trials). `presented` is changed in place."""
    silent = presented & ~has_row
    lacking: dict[tuple[int, int], list[int]] = {}
    for stimulus in np.flatnonzero(silent.any(axis=1)).tolist():
        for start, stop in _runs(silent[stimulus]):
            lacking.setdefault((start, stop), []).append(stimulus)
    trials = presented.sum(axis=1)
    for (start, stop), stimuli in lacking.items():
        chances = _log_chance(spikes, stop - start, trials)
        # Of many stimuli, some lack the same stretch by chance.
        too_many = pdtrc(len(stimuli) - 1, np.exp(chances[trials > 0]).sum()) < np.exp(UNLIKELY)
        unheard = [stimulus for stimulus in stimuli if too_many or chances[stimulus] < UNLIKELY]
        presented[unheard, start:stop] = False


def _through_the_session(
    listed: pd.DataFrame, spikes: pd.Series, units: list[str], path: Path
) -> pd.DataFrame:
    """Each number is one stimulus, so a number with no row is a silent trial of a stimulus that only others name."""
    played = listed[["stimulus", "trial"]].drop_duplicates()
    shared = not played.trial.duplicated().any()
    found = []
    for unit, rows in listed.groupby("unit"):
        known = played[played.stimulus.isin(rows.stimulus)] if shared else rows[list(played)]
        known = known.sort_values("trial")
        keep = known.trial.isin(rows.trial).to_numpy().copy()
        trials = known.stimulus.value_counts()
        for start, stop in _runs(~keep):
            missed = known.stimulus.iloc[start:stop].value_counts()
            keep[start:stop] = _log_chance(spikes[unit], missed, trials).sum() > UNLIKELY
        found.append(known[keep].assign(unit=unit))
        gaps = np.diff(np.sort((played if shared else rows).trial)) - 1
        counts = (spikes.groupby("stimulus").sum() if shared else spikes[unit])[trials.index]
        shortest = gaps[gaps > 0].min(initial=2**53)
        if (
            listed.spikes.all()
            and gaps.any()
            and _log_chance(counts, shortest, trials + shortest).max() > UNLIKELY
        ):
            raise InputError(
                f"{path}: trials are numbered through the session, some numbers have no row, and {units[unit]} "
                f"fires so seldom that they may be silent trials of any stimulus; {LIST_THEM}, or give each a row "
                "with a blank time_s"
            )
    return pd.concat(found)[TRIAL]


def _by_stimulus(listed: pd.DataFrame, spikes: pd.Series, path: Path) -> pd.DataFrame:
    numbers = _numbers(listed.trial.to_numpy(), spikes.sum())
    shape = listed.unit.max() + 1, listed.stimulus.max() + 1, len(numbers)
    if np.prod(shape) > MOST_CELLS:
        raise InputError(
            f"{path}: has too many different trial numbers to infer the silent ones; {LIST_THEM}"
        )
    has_row = np.zeros(shape, bool)
    counts = np.zeros(shape[:2])
    has_row[listed.unit, listed.stimulus, np.searchsorted(numbers, listed.trial)] = True
    counts[tuple(spikes.index.to_frame().to_numpy().T)] = spikes
    unit, stimulus, index = np.nonzero(_presented(has_row, counts))
    return pd.DataFrame({"unit": unit, "stimulus": stimulus, "trial": numbers[index]})


def inferred(spikes: pd.DataFrame, units: list[str], path: Path) -> pd.DataFrame:
    """`unit`, `stimulus` and `trial` of each presentation."""
    listed = spikes.groupby(TRIAL).time_s.count().rename("spikes").reset_index()
    counts = _independent_spikes(listed)
    has_several_stimuli = listed.groupby("unit").stimulus.nunique().max() > 1
    is_numbered_through_session = has_several_stimuli and not listed.duplicated(["unit", "trial"]).any()
    if is_numbered_through_session:
        found = _through_the_session(listed, counts, units, path)
    else:
        found = _by_stimulus(listed, counts, path)

    def whose(counts: pd.Series) -> str:
        return some([f"{units[unit]} ({count})" for unit, count in counts[counts > 0].items()], 8)

    note(path, f"the presentations are inferred from the trial numbers; to be sure of them, {LIST_THEM}")
    silent = whose(found.groupby("unit").size() - listed.groupby("unit").size())
    if silent:
        note(path, f"trial numbers with no row count as silent trials, as these units fire seldom: {silent}")
    spans = found.groupby(PAIR).trial.agg(["min", "max", "size"])
    gaps = (spans["max"] - spans["min"] + 1 - spans["size"]).groupby("unit").sum()
    if not is_numbered_through_session and gaps.any():
        note(
            path,
            f"trial numbers with no row count as not presented, as silence there is unlikely: {whose(gaps)}",
        )
    pairs = listed.unit.nunique() * listed.stimulus.nunique() - len(spans)
    if pairs:
        note(
            path,
            f"{pairs} of {pairs + len(spans)} pairs of unit and stimulus have no row, and count as not presented. "
            "If the unit was silent, add a row with a blank time_s",
        )
    return found
