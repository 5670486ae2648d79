"""An NWB file's presentations: which table, which column of stimuli, and which onsets."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.nwb_tables import Table
from sparse_hearing.io.lab.session import Options, note, option
from sparse_hearing.io.lab.stimuli import is_catch
from sparse_hearing.io.lab.tables import typed_trials

STARTS = "start_time", "timestamp", "timestamps"  # of intervals, events and annotations
NAMING = "stim|sound|file|wav|clip|song|name|cond|token|audio"
SOUND = "(stim|stimulus|sound|tone|audio|song|playback|presentation)"
BEGINS = "(on|onset|start|begin)"
# These match a name's words, joined by spaces.
PLAINLY_THE_ONSET = re.compile(rf"({SOUND} ?{BEGINS}|{BEGINS} ?{SOUND}|onset)( ?times?)?( s| sec)?")
OF_THE_SOUND = "stim|sound|tone|audi|song|play|present|noise|click"
OF_A_CUE = "onset|cue|target|sample"
A_TIME = r"time|start|begin|onset|trig|delay|laten|\b(on|t)\b"
SOMETHING_ELSE = re.compile(
    r"\b(off|stop|end|dur|resp|reward|lick|move|saccade|opto|laser|light|led|vis|odou?r|shock|puff|whisk|fix)"
)
SLACK_S = 1e-3  # single precision rounds a time of an hour by a quarter of this
CLOCKS = {"session": "the session's clock", "trial": "the trial's clock, which runs from its start"}
WAY_ROUND = "put a trials.csv with stimulus and onset_s beside it"


def _sounds(cells: pd.Series, is_stimulus: Callable[[str], bool]) -> set[str]:
    return {name for name in set(cells) - {""} if is_stimulus(name) or not is_catch(name)}


def _names_stimuli(key: str, cells: pd.Series, is_stimulus: Callable[[str], bool]) -> bool:
    """Whether most values of a column are stimuli. Whole numbers count only under a name that suggests it."""
    if all(map(str.isdigit, cells)) and not re.search(NAMING, key.lower()):
        return False
    sounds = _sounds(cells, is_stimulus)
    return 2 * sum(map(is_stimulus, sounds)) > len(sounds)


def _dotted(columns: list[tuple[str, str]]) -> str:
    return some([f"{name}.{key}" for name, key in columns])


def _cells(table: Table) -> pd.DataFrame:
    return pd.concat([table.direct, table.linked], axis=1)


def _candidates(
    tables: dict[str, Table],
    columns: list[tuple[str, str]],
    is_stimulus: Callable[[str], bool],
    asked: str | None,
) -> list[tuple[str, str]]:
    """A table's own columns come before those that its cells refer to. An id is a name only if the user says so."""
    if asked:
        if exact := [(name, key) for name, key in columns if key == asked]:
            return exact
        columns = [(name, key) for name, key in columns if key.startswith(f"{asked}.")]
    direct = [(name, key) for name, key in columns if key in tables[name].direct]
    naming = [
        (name, key) for name, key in direct if _names_stimuli(key, tables[name].direct[key], is_stimulus)
    ]
    linked = [(name, key) for name, key in columns if key in tables[name].linked and not key.endswith(".id")]
    return naming or [
        (name, key)
        for name, key in linked
        if _names_stimuli(key.rpartition(".")[2], tables[name].linked[key], is_stimulus)
    ]


def _stimuli(
    tables: dict[str, Table], path: Path, is_stimulus: Callable[[str], bool], options: Options
) -> tuple[str, str]:
    """The table and its column. Unless the user names the column, most of its values must be stimuli."""
    cells = {name: _cells(table) for name, table in tables.items()}
    columns = [(name, key) for name in tables for key in cells[name] if key not in (*STARTS, "stop_time")]
    wanted = (options.table or "").strip("/").removeprefix("intervals/").removeprefix("processing/")
    asked = [(name, key) for name, key in columns if wanted in ("", name, name.rpartition("/")[2])]
    asked = [(name, key) for name, key in asked if name == wanted] or asked
    asked = _candidates(tables, asked, is_stimulus, options.column)
    choose = f"name them with {option('table')} and {option('column')}"
    if not asked:
        column = f"the column {options.column}" if options.column else "a column of the names in stimuli/"
        named = f" named {wanted}" if wanted else ""
        listing = f"it has {_dotted(columns)}: {choose}, or " if columns else ""
        raise InputError(
            f"{path}: has no table of intervals or events{named} with {column}; {listing}{WAY_ROUND}"
        )
    if len({(name, *cells[name][key]) for name, key in asked}) > 1:
        raise InputError(f"{path}: the stimuli could be named in {_dotted(asked)}; {choose}")
    return asked[0]


def _words(name: str) -> str:
    return " ".join(re.findall(r"[a-z]+|[0-9]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", name).lower()))


def _onset_column(times: pd.DataFrame, start: str, of_the_series: list[str], where: str) -> str:
    """The one that is plainly the sound's onset, or the start if no other column could be."""
    plain = list(of_the_series)
    doubtful = []
    cues = []
    for key, values in times.drop(columns=[start, *of_the_series]).items():
        words = _words(key)
        known = set(values.dropna())
        is_flag = known == {0, 1} or (known == {1} and words.endswith("on"))
        on_the_clock = np.mean((values >= times[start]) & (values <= times.get("stop_time", np.inf))) > 0.5
        if SOMETHING_ELSE.search(words) or (known == {0, 1} and words.endswith("on")):
            continue
        # A "stimulus time" could be its length, but not if it lies in its trial on the session's clock.
        if PLAINLY_THE_ONSET.fullmatch(words) or (on_the_clock and re.fullmatch(f"{SOUND} ?times?", words)):
            if known and not is_flag:
                plain.append(key)
            else:
                doubtful.append(key)
        elif known and (re.search(A_TIME, words) or (on_the_clock and "stop_time" in times)):
            if re.search(OF_THE_SOUND, words):
                doubtful.append(key)
            elif re.search(OF_A_CUE, words):
                cues.append(key)
    rivals = [*plain, *doubtful] if plain else [start, *doubtful, *cues]
    if len({times[key].to_numpy().tobytes() for key in rivals}) > 1:
        raise InputError(
            f"{where}: the sound's onset could be {some(rivals)}; name it with {option('onset')}"
        )
    return rivals[0]


def _on_the_clock(
    onset: pd.Series, start: pd.Series, stop: pd.Series, told: str | None, where: str
) -> tuple[str, pd.Series]:
    """Which clock, and the onsets on the session's: NaN where one lies outside its trial."""
    starts = np.r_[np.unique(start.dropna()), np.inf]  # with no stop, a trial lasts until the next
    stop = stop.fillna(pd.Series(starts[np.searchsorted(starts, start.fillna(0), "right")], start.index))
    readings = {
        clock: times.where((times >= start - SLACK_S) & (times < stop))
        for clock, times in {"session": onset, "trial": onset + start}.items()
    }
    fitting = [clock for clock, times in readings.items() if 2 * times.count() > onset.count()]
    if told:
        fitting = [told]
    if not fitting or not readings[fitting[0]].count():
        raise InputError(
            f"{where}: most of {onset.name} lies outside its trial, as seconds on the session's clock and from the "
            f"trial's start; name another column with {option('onset')}, or {WAY_ROUND}"
        )
    if not readings[fitting[0]].equals(readings[fitting[-1]]):
        raise InputError(
            f"{where}: {onset.name} could be on the session's clock or the trial's; "
            f"say which with {option('onset_clock')}"
        )
    return fitting[0], readings[fitting[0]]


def _as_times(cells: pd.DataFrame) -> pd.DataFrame:
    numbers = cells.replace({"True": "1", "False": "0"}).apply(pd.to_numeric, errors="coerce")
    return numbers.astype(float).replace([np.inf, -np.inf], np.nan)


def _stops(times: pd.DataFrame, first: str, where: str) -> tuple[str, pd.Series]:
    """The column that ends each row, and when. An event has a duration in place of a stop."""
    start = times[first]
    if "stop_time" not in times and first == "timestamp" and "duration" in times:
        if (times.duration < 0).any():
            raise InputError(f"{where}, row {(times.duration < 0).idxmax()}: duration is negative")
        return "duration", start + times.duration
    stop = times.get("stop_time", start * np.nan)
    if (stop < start).any():
        raise InputError(f"{where}, row {(stop < start).idxmax()}: stop_time is before start_time")
    return "stop_time", stop


def _series_onsets(times: pd.DataFrame, key: str, start: pd.Series, stop: pd.Series) -> list[str]:
    """Where the stimuli are time series that begin within their trials, and not templates: the column of that time."""
    onsets = times.get(f"{key}.onset_s", start * np.nan)
    within = (onsets >= start - SLACK_S) & ~(onsets >= stop)
    return [f"{key}.onset_s"] if within.mean() > 0.5 else []


def presentations(
    tables: dict[str, Table], path: Path, is_stimulus: Callable[[str], bool], options: Options
) -> pd.DataFrame:
    name, key = _stimuli(tables, path, is_stimulus, options)
    table = _cells(tables[name]).set_axis(range(1, len(tables[name].direct) + 1))
    where = f"{path}, table {name}"
    times = _as_times(table)
    first = next(heading for heading in STARTS if heading in times)
    start = times[first]
    last, stop = _stops(times, first, where)
    instant = stop == start
    if instant.any():
        how = "stop_time at their start" if last == "stop_time" else "a duration of 0"
        note(path, f"{instant.sum()} rows of {name} have {how}, and last as long as their stimulus")
    if last == "duration" and (stop > start).any():
        note(path, f"each event of {name} counts for its duration, and the spikes after that are left out")
    step_s = start.dropna().diff()
    if step_s.min() < 0:
        note(
            path,
            f"{name} steps back by {-step_s.min():.6g} s at row {step_s.idxmin()}; did the clock start again?",
        )
    of_the_series = _series_onsets(times, key, start, stop)
    # A category's columns describe the row itself. A region's describe the sound, whenever it is played.
    may_be_onsets = [*tables[name].direct, *tables[name].aligned, *of_the_series]
    column = options.onset or _onset_column(
        times[may_be_onsets].drop(columns=key, errors="ignore"), first, of_the_series, where
    )
    if column not in times or not times[column].count():
        raise InputError(
            f"{where}: has no column of times named {column}; it has {some(list(times.dropna(axis=1, how='all')))}"
        )
    told = "session" if column in (first, *of_the_series) else options.onset_clock
    clock, onset = _on_the_clock(times[column], start, stop.mask(instant), told, where)
    note(
        path,
        f"the presentations are the table {name}, with stimuli from {key} and onsets from {column}, "
        f"on {CLOCKS[clock]}",
    )
    zeros = (times[column] == 0).sum()
    if clock == "trial" and 0 < zeros < times[column].count():
        note(
            path,
            f"{zeros} rows have a {column} of 0, and count as played then; if they were aborted, make it NaN",
        )
    empty = (table[key] == "") | onset.isna()
    if empty.any():
        note(
            path,
            f"{empty.sum()} rows of {name} have no stimulus, or no onset within the trial, and are left out",
        )
    trials = pd.DataFrame(
        {
            "stimulus": table[key],
            "onset_s": onset,
            "start_s": np.fmin(start, onset),
            "stop_s": stop.mask(instant),
        }
    )
    return typed_trials(trials[~empty], path)
