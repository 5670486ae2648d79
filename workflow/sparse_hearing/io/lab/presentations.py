"""Presentations, and the spikes in each, from a session's tables.

Both functions give two tables. The presentations have `unit`, `stimulus`, `order`, and the window that was recorded,
`start_s` to `stop_s` from the onset. The spikes have `presentation`, a row of those, and `time_s` from the onset.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab import numbering
from sparse_hearing.io.lab.baselines import inferred_starts
from sparse_hearing.io.lab.numbering import TRIAL
from sparse_hearing.io.lab.session import Session, natural, note
from sparse_hearing.io.lab.tables import OCCASION

Tables = tuple[pd.DataFrame, pd.DataFrame]


def heard_by_each(session: Session) -> pd.DataFrame:
    """The user's trials, once for each unit that heard them, with their `row`."""
    assert session.trials is not None
    trials = session.trials.rename_axis("row").reset_index()
    units = session.units
    path = session.trials_path
    keys = [name for name in trials if OCCASION.fullmatch(name) and name in units]
    keys = [name for name in keys if units[name].isin(trials[name]).any()]
    if "unit" in trials:
        keys = ["name"] if trials.unit.isin(units.unit).any() else ["id", *keys]
        trials = trials.rename(columns={"unit": keys[0]})
    listeners = units.assign(name=units.unit)[keys].assign(unit=np.arange(len(units)))
    if not keys:
        return trials.merge(listeners, how="cross")
    heard = trials.astype(dict.fromkeys(keys, str)).merge(listeners, on=keys)
    deaf = units.unit[~listeners.unit.isin(heard.unit)].tolist()
    if deaf:
        raise InputError(
            f"{path}: has no row for the units {some(deaf)}; add theirs, or leave those units out"
        )
    return heard


def checked_windows(trials: pd.DataFrame, session: Session) -> pd.DataFrame:
    bad = (trials.start_s > 0) | (trials.stop_s <= 0)
    if bad.any():
        raise InputError(
            f"{session.trials_path}, row {trials.row[bad].min()}: start_s to stop_s should hold the onset; "
            "they are in seconds, on the spikes' clock"
        )
    return trials


def _check_clock(spikes: pd.DataFrame, lengths_s: np.ndarray, session: Session) -> None:
    longest_s = lengths_s.max()
    typical = spikes.time_s.abs().median()
    trials = spikes.groupby(TRIAL).time_s.agg(["min", "max"]).dropna().sort_values(["unit", "min"])
    earlier = trials.groupby("unit").shift()
    follows = (trials["min"] > earlier["max"]) & (trials["min"] - earlier["min"] > lengths_s.min() / 2)
    follows = follows[earlier["min"].notna()]
    # A clock that restarts for each stimulus or block still rises from one repeat to the next.
    trials = trials.sort_index()
    rises = (trials["min"] - trials.groupby(numbering.PAIR)["max"].shift()).dropna() > 0
    mostly_follow = len(follows) > 0 and follows.mean() > 0.9
    mostly_rise = len(rises) > 2 and rises.mean() > 0.5 + 0.8 / len(rises) ** 0.5
    in_turn = mostly_follow or mostly_rise
    if in_turn and (trials["min"] > longest_s).mean() >= 1 / 2:
        raise InputError(
            f"{session.path}: time_s looks like the session's clock, as each trial's spikes follow the last one's. "
            "Give seconds from the stimulus's onset, or a trials.csv with stimulus and onset_s"
        )
    if typical > 10 * (longest_s + 1):
        raise InputError(
            f"{session.path}: time_s looks like milliseconds, or a session's clock: its median is {typical:.4g} and "
            f"the longest stimulus lasts {longest_s:.3g} s. Give seconds from the stimulus's onset"
        )
    late = np.mean(spikes.time_s > lengths_s[spikes.stimulus])
    if late > 0.6:
        note(
            session.path,
            f"{late:.0%} of the spikes come after their stimulus; is time_s in seconds from the onset?",
        )


def _through_blocks(session: Session) -> None:
    """Numbers on the trials that start again in each block."""
    tables = [table for table in (session.spikes, session.trials) if table is not None]
    if any({"block", "trial"} - set(table) for table in tables):
        raise InputError(f"{session.trials_path}: needs the columns block and trial, as the spikes have them")
    blocks = sorted({name for table in tables for name in table.block.cat.categories}, key=natural)
    places = [table.block.cat.set_categories(blocks).cat.codes.astype(int) for table in tables]
    last_trials = pd.concat([table.trial.groupby(place).max() for table, place in zip(tables, places)])
    sizes = last_trials.groupby(level=0).max() + 1 - min(table.trial.min() for table in tables)
    for table, place in zip(tables, places):
        table["trial"] += place.map(sizes.cumsum() - sizes)
    note(session.path, "trial numbers start again in each block, so the blocks' trials are kept apart")


def _listed(session: Session) -> pd.DataFrame:
    trials = heard_by_each(session)
    if "trial" not in trials:
        first = min(session.spikes.trial.min(), 1)
        trials["trial"] = trials.groupby("unit").cumcount() + first
        played = session.spikes[TRIAL].drop_duplicates()
        if len(played.merge(trials[TRIAL])) == len(played):
            note(session.trials_path, f"has no column trial, so its rows are numbered from {first}")
            return trials
        trials["trial"] = trials.groupby(numbering.PAIR).cumcount() + first
        note(session.trials_path, f"has no column trial, so each stimulus's rows are numbered from {first}")
    twice = trials.duplicated(TRIAL)
    if twice.any():
        raise InputError(
            f"{session.trials_path}, row {trials.row[twice.idxmax()]}: this trial is a duplicate"
        )
    return trials


def _note_early_ends(
    spikes: pd.DataFrame, trials: pd.DataFrame, lengths_s: np.ndarray, units: list[str], path: Path
) -> None:
    """A busy unit that never fires late in its stimuli may not have been recorded then."""
    ends = spikes.groupby("unit").time_s.agg(["max", "count"])
    heard_s = pd.Series(lengths_s[trials.stimulus]).groupby(trials.unit).max()[ends.index]
    short = ends[(ends["max"] < 0.9 * heard_s) & (ends["count"] > 100)]
    if len(short):
        note(
            path,
            f"no spike of {some([units[unit] for unit in short.index], 8)} is later than {short['max'].max():.3g} s. "
            "The rest of each stimulus counts as silence; if it was not recorded, give stop_s in trials.csv",
        )


def from_onsets(session: Session, lengths_s: np.ndarray, baseline_s: float | None) -> Tables:
    """For spikes that name their stimulus and trial."""
    if "block" in session.spikes:
        _through_blocks(session)
    spikes = session.spikes
    path = session.path
    units = session.units.unit.tolist()
    trials = numbering.inferred(spikes, units, path) if session.trials is None else _listed(session)
    trials = trials.reindex(columns=[*TRIAL, "row", "start_s", "stop_s"]).reset_index(drop=True)
    _check_clock(spikes, lengths_s, session)
    listed = pd.MultiIndex.from_frame(trials[TRIAL])
    presentation = listed.get_indexer(pd.MultiIndex.from_frame(spikes[TRIAL]))
    unlisted = presentation < 0
    if unlisted.any():
        raise InputError(
            f"{path}, row {spikes.index[unlisted.argmax()]}: its trial is not in {session.trials_path}"
        )
    if trials.start_s.isna().all():
        trials["start_s"] = inferred_starts(spikes, trials, units, baseline_s, path)
    elif (spikes.time_s < 0).sum() > 20 and spikes.time_s.min() > trials.start_s.median() / 10:
        raise InputError(
            f"{session.trials_path}: start_s is {trials.start_s.median():g}, but the earliest spike is at "
            f"{spikes.time_s.min():.3g}; both should be in seconds"
        )
    if trials.stop_s.isna().all():
        _note_early_ends(spikes, trials, lengths_s, units, path)
    trials = checked_windows(trials.fillna({"start_s": 0, "stop_s": np.inf}), session)
    time_s = spikes.time_s.to_numpy().round(9)
    start_s = trials.start_s.to_numpy()[presentation].round(9)
    stop_s = trials.stop_s.to_numpy()[presentation]
    inside = (time_s >= start_s) & (time_s < stop_s)
    if inside.sum() < spikes.time_s.count() / 10:
        raise InputError(
            f"{path}: only {inside.sum():,} of {spikes.time_s.count():,} spikes lie in the recorded windows; "
            "time_s, start_s and stop_s should be seconds from the onset"
        )
    outside = spikes[~inside & ~np.isnan(time_s)]
    if len(outside):
        whose = some([units[unit] for unit in np.unique(outside.unit)], 8)
        note(
            path,
            f"{len(outside):,} spikes of {whose} lie outside any baseline or recorded window, and are left out",
        )
    kept = pd.DataFrame({"presentation": presentation[inside], "time_s": time_s[inside]})
    return trials.rename(columns={"trial": "order"}), kept
