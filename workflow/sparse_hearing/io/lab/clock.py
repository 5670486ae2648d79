"""Spikes on the session's clock, cut into presentations. `presentations` describes the two tables."""

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.presentations import Tables, checked_windows, heard_by_each
from sparse_hearing.io.lab.session import Session, note
from sparse_hearing.io.lab.tables import OCCASION

SLACK_S = 0.01  # onsets are rounded
EXPECTED = 50  # a stretch that should have had this many spikes, and has none, was not recorded
SAME_CLOCK = "onset_s and the spikes should be in seconds, on one clock"


def _check_clock(session: Session, longest_s: float) -> None:
    """Refuses spikes and onsets that cannot be seconds on one clock."""
    assert session.trials is not None
    trials = session.trials
    path = session.trials_path
    times = session.spikes.time_s.dropna().to_numpy()[:100_000]
    if len(times) > 20 and (times % 1 == 0).all():
        raise InputError(
            f"{session.path}: its times are whole numbers, like samples or milliseconds; give seconds"
        )
    steps = np.diff(np.unique(trials.onset_s))
    if len(steps) > 2 and np.median(steps) > 200 * (longest_s + 0.5):
        raise InputError(f"{path}: its onsets are typically {np.median(steps):,.0f} apart; {SAME_CLOCK}")
    has_starts = "start_s" in trials and trials.start_s.notna().all()
    if len(steps) and has_starts and trials.start_s.nunique() == 1:
        raise InputError(f"{path}: start_s is the same in every row; it should be on the spikes' clock")
    occasions = [name for name in session.units if OCCASION.fullmatch(name)]
    if "block" in trials and not {"unit", *occasions} & set(trials):
        blocks = trials.groupby("block", observed=True).onset_s.agg(["min", "max"]).sort_values("min")
        if (blocks["min"] < blocks["max"].shift()).any():
            raise InputError(f"{path}: its blocks overlap in time; give all of them on one clock")
    if path == session.path:
        return
    for name in occasions:
        if session.units[name].nunique() > 1 and not {name, "unit"} & set(trials):
            raise InputError(
                f"{path}: needs a column {name} or unit, as the spikes come from more than one {name}"
            )


def _windows(
    trials: pd.DataFrame, session: Session, lengths_s: np.ndarray, baseline_s: float | None
) -> pd.DataFrame:
    """From the onset. Another sound ends a window, and is no baseline."""
    path = session.trials_path
    length_s = pd.Series(lengths_s[trials.stimulus])
    twice = trials.duplicated(["unit", "onset_s"])
    if twice.any():
        raise InputError(
            f"{path}, row {trials.row[twice.idxmax()]}: this onset is a duplicate; list each presentation once"
        )
    start_s = trials.start_s - trials.onset_s
    stop_s = trials.stop_s - trials.onset_s
    if baseline_s is not None:
        start_s = start_s.where(start_s < 0, -baseline_s).mask(start_s > 0, start_s)
    trials = trials.assign(start_s=start_s.fillna(0).round(9), stop_s=stop_s.fillna(length_s).round(9))
    checked_windows(trials, session)
    room_s = -trials.groupby("unit").onset_s.diff(-1)
    cut = room_s < np.minimum(length_s, trials.stop_s) - SLACK_S
    if cut.any():
        note(path, f"{trials.row[cut].nunique()} presentations are cut short where the next one starts")
    quiet_s = (room_s - length_s).groupby(trials.unit).shift().clip(lower=0)
    # Before the first sound, all that was recorded is quiet.
    recording_start_s = min(session.spikes.time_s.min(), 0)
    quiet_s = quiet_s.fillna(trials.onset_s.where(trials.onset_s >= 0, np.inf) - recording_start_s)
    noisy = -trials.start_s > quiet_s + SLACK_S
    if noisy.any():
        note(
            path,
            f"{trials.row[noisy].nunique()} baselines reach back into a sound or past time 0, and are shortened",
        )
    return trials.assign(start_s=trials.start_s.mask(noisy, -quiet_s), stop_s=trials.stop_s.mask(cut, room_s))


def _while_observed(trials: pd.DataFrame, session: Session) -> pd.DataFrame:
    assert session.observed is not None
    spans = session.observed.rename(columns={"start_s": "first_s", "stop_s": "last_s"}).sort_values("first_s")
    earlier_end_s = spans.groupby("unit").last_s.cummax().groupby(spans.unit).shift()
    apart = ~(spans.first_s <= earlier_end_s + 1e-6)
    stretch = apart.groupby(spans.unit).cumsum()
    joined = spans.groupby([spans.unit, stretch]).agg({"first_s": "min", "last_s": "max"})
    spans = joined.reset_index("unit").sort_values("first_s")
    spans["from_s"] = spans.first_s - SLACK_S
    held = pd.merge_asof(
        trials.sort_values("onset_s"), spans, left_on="onset_s", right_on="from_s", by="unit"
    )
    kept = held[held.onset_s < held.last_s].sort_values(["unit", "onset_s"])
    if len(kept) < len(trials):
        note(
            session.path,
            f"{len(trials) - len(kept):,} presentations lie outside a unit's obs_intervals, and are left out",
        )
    return kept.assign(
        start_s=np.fmax(kept.start_s, (kept.first_s - kept.onset_s).round(9).clip(upper=0)),
        stop_s=np.fmin(kept.stop_s, (kept.last_s - kept.onset_s).round(9)),
    ).reset_index(drop=True)


def _while_valid(trials: pd.DataFrame, session: Session) -> pd.DataFrame:
    assert session.invalid is not None
    spoilt = pd.Series(False, trials.index)
    first_s = trials.onset_s + trials.start_s
    last_s = trials.onset_s + trials.stop_s
    for span in session.invalid.itertuples():
        spoilt |= (first_s < span.stop_s) & (last_s > span.start_s)
    if spoilt.any():
        note(
            session.path,
            f"{trials.row[spoilt].nunique()} presentations overlap invalid_times, and are left out",
        )
    return trials[~spoilt].reset_index(drop=True)


def _beyond_spikes(trials: pd.DataFrame, first_s: float, last_s: float) -> bool:
    """Whether presentations before the first spike or after the last should have had many."""
    beyond = (trials.onset_s + trials.stop_s < first_s) | (trials.onset_s + trials.start_s > last_s)
    return bool(beyond.any() and not beyond.all() and trials.spikes[~beyond].mean() * beyond.sum() > EXPECTED)


def _check_coverage(trials: pd.DataFrame, session: Session) -> None:
    times = session.spikes.time_s
    path = session.trials_path
    spans = f"the spikes run from {times.min():.6g} to {times.max():.6g}"
    spans += f", and the onsets from {trials.onset_s.min():.6g} to {trials.onset_s.max():.6g}"
    if not trials.spikes.any():
        raise InputError(f"{path}: no spike falls in a presentation: {spans}; {SAME_CLOCK}")
    pooled = trials.groupby("row").agg(
        {"onset_s": "first", "start_s": "min", "stop_s": "max", "spikes": "sum"}
    )
    if _beyond_spikes(pooled, times.min(), times.max()):
        raise InputError(f"{path}: {spans}. Remove the presentations that were not recorded; {SAME_CLOCK}")
    in_turn = pooled.sort_values("onset_s").spikes
    stretches = (in_turn == 0).groupby((in_turn > 0).cumsum()).sum()
    longest = stretches.max()
    if longest > 2 and longest * in_turn[in_turn > 0].mean() > EXPECTED:
        note(
            path, f"no unit fires in {longest} presentations in a row; if they were not recorded, remove them"
        )
    ends = times.groupby(session.spikes.unit).agg(["min", "max"]).reindex(range(len(session.units)))
    lost = [
        session.units.unit.iloc[unit]
        for unit, heard in trials.groupby("unit")
        if _beyond_spikes(heard, *ends.loc[unit])
    ]
    if lost:
        note(
            session.path,
            f"{some(lost, 8)} fire in only part of the session. The rest counts as silence; if they were not held "
            "then, give trials.csv a column unit",
        )


def _spikes_in_windows(trials: pd.DataFrame, spikes: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """How many spikes each presentation holds, and their times from its onset, end to end."""
    by_unit = {unit: np.sort(times.dropna()) for unit, times in spikes.groupby("unit").time_s}
    counts = [np.empty(0, int)]
    times_s = [np.empty(0)]
    for unit, heard in trials.groupby("unit"):
        times = by_unit.get(unit, np.empty(0))
        onsets = heard.onset_s.to_numpy()
        first = np.searchsorted(times, onsets + heard.start_s - 5e-10)
        last = np.searchsorted(times, onsets + heard.stop_s - 5e-10)
        count = last - first
        inside = np.arange(count.sum()) + np.repeat(first - (count.cumsum() - count), count)
        counts.append(count)
        times_s.append((times[inside] - np.repeat(onsets, count)).round(9))
    return np.concatenate(counts), np.concatenate(times_s)


def from_clock(session: Session, lengths_s: np.ndarray, baseline_s: float | None) -> Tables:
    _check_clock(session, lengths_s.max())
    trials = heard_by_each(session).reindex(
        columns=["unit", "stimulus", "row", "onset_s", "start_s", "stop_s"]
    )
    trials = trials.sort_values(["unit", "onset_s"], ignore_index=True)
    trials = _windows(trials, session, lengths_s, baseline_s)
    if session.observed is not None:
        trials = _while_observed(trials, session)
    if session.invalid is not None:
        trials = _while_valid(trials, session)
    if trials.empty:
        raise InputError(f"{session.path}: its invalid_times and obs_intervals leave no presentation")
    trials["spikes"], times_s = _spikes_in_windows(trials, session.spikes)
    _check_coverage(trials, session)
    total = session.spikes.time_s.count()
    outside = total - trials.spikes.sum()
    if outside > 0:
        note(session.path, f"{outside:,} of {total:,} spikes fall between the presentations")
    spikes = {"presentation": np.repeat(trials.index, trials.spikes), "time_s": times_s}
    return trials.rename(columns={"onset_s": "order"}), pd.DataFrame(spikes)
