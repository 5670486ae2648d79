"""Presentations, inferred from the trial numbers that the spikes carry.

A number with no row was either not presented or met with silence. It counts as silent only where the unit fires
so seldom that silence is likely enough.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.session import note

PAIR, TRIAL = ["unit", "stimulus"], ["unit", "stimulus", "trial"]
UNLIKELY = np.log(1e-4)
LIST_THEM = "list the presentations in trials.csv"
MOST_CELLS = 30_000_000


def _log_silence(listed: pd.DataFrame) -> pd.Series:
    """For each unit and stimulus, the log chance of a trial with no spike, by a negative binomial."""
    pairs = listed.groupby(PAIR).spikes.agg(["sum", "size", "mean", "var"])
    spread = pairs[pairs["size"] > 1].groupby("unit")[["var", "mean"]].sum()
    fano = (spread["var"] / spread["mean"]).reindex(pairs.index, level="unit").fillna(1).clip(lower=1.001)
    heard = (pairs["sum"] + 1) / pairs["size"]  # one spike more, or single spikes would allow any silence
    log_chance = -heard
    for _ in range(20):  # the mean over all trials is lower than that over those with a spike
        log_chance = -heard * (1 - np.exp(log_chance)) * np.log(fano) / (fano - 1)
    return log_chance


def _runs(missing: np.ndarray) -> np.ndarray:
    """(start, stop) of each stretch of True."""
    return np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2)


def _numbers(trials: np.ndarray, log_silence: float) -> np.ndarray:
    """The numbers in use, and the gaps between them in which every unit could have been silent."""
    used = np.unique(trials)
    edges = np.r_[min(used[0], 1) - 1, used]
    gaps = [np.arange(a + 1, b) for a, b in zip(edges, used) if (b - a - 1) * log_silence > UNLIKELY]
    return np.sort(np.concatenate([used, *gaps]))


def _presented(has_row: np.ndarray, log_silence: np.ndarray) -> np.ndarray:
    """Masks (units, stimuli, trials). The evidence adds up over all that lack the same stretch of trials."""
    presented = np.broadcast_to(has_row.any(axis=2, keepdims=True), has_row.shape).copy()
    chances = log_silence[..., None]
    for axis in (0, 1):  # a stimulus that no unit heard then, or a unit that heard no stimulus
        absent = presented.any(axis=axis) & ~has_row.any(axis=axis)
        evidence = np.sum(presented * chances, axis=axis)
        for index in np.flatnonzero(absent.any(axis=1)):
            for start, stop in _runs(absent[index]):
                if evidence[index, start:stop].sum() < UNLIKELY:
                    np.moveaxis(presented, axis, 0)[:, index, start:stop] = False
    for unit, chance in enumerate(log_silence):
        own, rows = presented[unit], has_row[unit]
        lacking: dict[tuple[int, int], list[int]] = {}
        for stimulus in np.flatnonzero((own & ~rows).any(axis=1)).tolist():
            for start, stop in _runs(own[stimulus] & ~rows[stimulus]):
                lacking.setdefault((start, stop), []).append(stimulus)
        for (start, stop), stimuli in lacking.items():
            # Of many stimuli, a few lack the same stretch by chance.
            choices = np.minimum(np.log(len(rows) / len(stimuli)) + 1, -(stop - start) * chance[stimuli])
            if (stop - start) * chance[stimuli].sum() + choices.sum() < UNLIKELY:
                own[stimuli, start:stop] = False
    return presented


def _through_the_session(
    listed: pd.DataFrame, log_silence: pd.Series, units: list[str], path: Path
) -> pd.DataFrame:
    """Each number is one stimulus, so a number with no row is a silent trial of a stimulus that only others name."""
    played = listed[["stimulus", "trial"]].drop_duplicates()
    shared, found = not played.trial.duplicated().any(), []
    for unit, own in listed.groupby("unit"):
        chances = log_silence[unit]
        known = played[played.stimulus.isin(own.stimulus)] if shared else own[["stimulus", "trial"]]
        known = known.sort_values("trial")
        keep, evidence = known.trial.isin(own.trial).to_numpy().copy(), chances[known.stimulus].to_numpy()
        for start, stop in _runs(~keep):
            keep[start:stop] = evidence[start:stop].sum() > UNLIKELY
        found.append(known[keep].assign(unit=unit))
        gaps = np.diff(np.sort((played if shared else own).trial)) - 1
        anyone = log_silence.groupby("stimulus").sum().max() if shared else chances.max()
        if ((gaps > 0) & (gaps * anyone > UNLIKELY)).any() and listed.spikes.all():
            raise InputError(
                f"{path}: trials are numbered through the session, some numbers have no row, and {units[unit]} "
                f"fires so seldom that they may be silent trials of any stimulus; {LIST_THEM}, or give each a row "
                "with a blank time_s"
            )
    return pd.concat(found)[TRIAL]


def _by_stimulus(listed: pd.DataFrame, log_silence: pd.Series, path: Path) -> pd.DataFrame:
    numbers = _numbers(listed.trial.to_numpy(), log_silence.sum())
    shape = listed.unit.max() + 1, listed.stimulus.max() + 1, len(numbers)
    if np.prod(shape) > MOST_CELLS:
        raise InputError(
            f"{path}: has too many different trial numbers to infer the silent ones; {LIST_THEM}"
        )
    has_row, chances = np.zeros(shape, bool), np.zeros(shape[:2])
    has_row[listed.unit, listed.stimulus, np.searchsorted(numbers, listed.trial)] = True
    chances[tuple(log_silence.index.to_frame().to_numpy().T)] = log_silence
    unit, stimulus, index = np.nonzero(_presented(has_row, chances))
    return pd.DataFrame({"unit": unit, "stimulus": stimulus, "trial": numbers[index]})


def inferred(spikes: pd.DataFrame, units: list[str], path: Path) -> pd.DataFrame:
    """`unit`, `stimulus` and `trial` of each presentation."""
    listed = spikes.groupby(TRIAL).time_s.count().rename("spikes").reset_index()
    log_silence = _log_silence(listed)
    running = (
        listed.groupby("unit").stimulus.nunique().max() > 1 and not listed.duplicated(["unit", "trial"]).any()
    )
    found = (
        _through_the_session(listed, log_silence, units, path)
        if running
        else _by_stimulus(listed, log_silence, path)
    )

    def whose(counts: pd.Series) -> str:
        return some([f"{units[unit]} ({count})" for unit, count in counts[counts > 0].items()], 8)

    note(path, f"the presentations are inferred from the trial numbers; to be sure of them, {LIST_THEM}")
    if silent := whose(found.groupby("unit").size() - listed.groupby("unit").size()):
        note(path, f"trial numbers with no row count as silent trials, as these units fire seldom: {silent}")
    spans = found.groupby(PAIR).trial.agg(["min", "max", "size"])
    gaps = (spans["max"] - spans["min"] + 1 - spans["size"]).groupby("unit").sum()
    if not running and gaps.any():
        note(
            path,
            f"trial numbers with no row count as not presented, as silence there is unlikely: {whose(gaps)}",
        )
    if pairs := listed.unit.nunique() * listed.stimulus.nunique() - len(spans):
        note(
            path,
            f"{pairs} of {pairs + len(spans)} pairs of unit and stimulus have no row, and count as not presented. "
            "If the unit was silent, add a row with a blank time_s",
        )
    return found
