"""An NWB file's units, and its table of presentations."""

import re
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.cells import text
from sparse_hearing.io.lab.session import Session, note
from sparse_hearing.io.lab.tables import typed_trials
from sparse_hearing.io.spreadsheet import column_key

SOUND, NO_ONSET = "onset|stim|sound|tone|audio|present|play", "off|stop|end|dur|resp|reward|lick|move|saccade"
NAMING = "stim|sound|file|wav|clip|song|name|cond|token|audio"
CHOOSE = "name them with --table and --column, or in config.yaml under recordings_options"


def _plain_columns(table: Any) -> dict[str, list[str]]:
    """As text: those with one value a row."""
    columns = {}
    for name in table.colnames:
        column = table[name]
        kind = type(column).__name__
        if kind != "DynamicTableRegion" and len(getattr(column.data, "shape", ())) <= 1:
            if kind != "VectorIndex":
                columns[name] = [text(value) for value in column[:]]
            elif np.array_equal(column.data[:], np.arange(len(table)) + 1):  # lists of one, such as tags
                values = column.target.data[:]
                columns |= {name: [text(value) for value in values]} if np.ndim(values) == 1 else {}
    return columns


def _ragged(column: Any) -> tuple[np.ndarray, np.ndarray]:
    """Each value's row, and the values."""
    lengths = np.diff(column.data[:].astype(int), prepend=0)
    return np.repeat(np.arange(len(lengths)), lengths), np.asarray(column.target.data[:], float)


def _units(table: Any) -> pd.DataFrame:
    units = pd.DataFrame({column_key(name): each for name, each in _plain_columns(table).items()})
    units["id"] = [text(each) for each in table.id[:]]
    if "electrode_group" in table.colnames:
        groups = table["electrode_group"][:]
        units["electrode_group"] = [group.name for group in groups]
        units["location"] = units.get("location", [group.location for group in groups])
    if "electrodes" in table.colnames and hasattr(index := table["electrodes"], "target"):
        rows, electrodes = _ragged(index)
        places = np.array(index.target.table["location"][:], object)[electrodes.astype(int)]
        units["electrode_location"] = pd.Series(places).groupby(rows).first().map(text)
    units["unit"] = units.id
    if units.id.duplicated().any():
        units["unit"] = [f"row{row}/{id}" for row, id in enumerate(units.id)]
    return units.fillna("")


def _onset_column(times: dict[str, np.ndarray], start: np.ndarray, stop: np.ndarray, where: str) -> str:
    """One that is named after the sound and lies within the trials, or else their start."""
    named = [key for key in times if re.search(SOUND, key.lower()) and not re.search(NO_ONSET, key.lower())]
    for key in named:
        if (
            re.search("on(set)?($|_)", key.lower())
            and np.all((times[key] >= 0) & (times[key] < stop - start))
            and np.mean(times[key] < start) > 0.5
        ):
            times[key] = times[key] + start  # from the trial's start
    found = [key for key in named if np.mean((start - 1e-6 <= times[key]) & (times[key] <= stop)) > 0.5]
    if len({times[key].tobytes() for key in found}) > 1:
        raise InputError(
            f"{where} could be {some(found)}; put a trials.csv with stimulus and onset_s beside it"
        )
    return found[0] if found else "start_time"


def _presentations(
    file: Any, path: Path, is_stimulus: Callable[[str], bool], table: str | None, column: str | None
) -> pd.DataFrame:
    tables = {name: each for name, each in (file.intervals or {}).items() if name != "invalid_times"}
    for module in file.processing.values():
        found = module.data_interfaces.items()
        tables |= {f"{module.name}/{k}": v for k, v in found if "start_time" in getattr(v, "colnames", ())}
    columns = {
        (name, key): cells for name, each in tables.items() for key, cells in _plain_columns(each).items()
    }
    listing = some([f"{name}.{key}" for name, key in columns if key not in ("start_time", "stop_time")])
    asked = [(name, key) for name, key in columns if table in (None, name) and column in (None, key)]
    if not column:
        asked = [
            (name, key)
            for name, key in asked
            if key not in ("start_time", "stop_time")
            and (re.search(NAMING, key.lower()) or not all(map(str.isdigit, columns[name, key])))
            and 2 * sum(map(is_stimulus, values := set(columns[name, key]) - {""})) > len(values)
        ]
    if not asked:
        wanted = f"the column {column}" if column else "a column of the names in stimuli/"
        raise InputError(
            f"{path}: has no table of intervals{f' named {table}' if table else ''} with {wanted}; "
            + (f"it has {listing}: {CHOOSE}, or " if listing else "")
            + "put a trials.csv with stimulus and onset_s beside it"
        )
    if len({(name, *columns[name, key]) for name, key in asked}) > 1:
        raise InputError(
            f"{path}: the stimuli could be named in {some(['.'.join(each) for each in asked])}; {CHOOSE}"
        )
    name, key = asked[0]
    start, stop = (np.asarray(tables[name][each][:], float) for each in ("start_time", "stop_time"))
    times = {
        each: pd.to_numeric(cells, errors="coerce")
        for (owner, each), cells in columns.items()
        if owner == name
    }
    onset = _onset_column(times, start, stop, f"{path}: the onsets in {name}")
    note(path, f"the presentations are the table {name}, with stimuli from {key} and onsets from {onset}")
    trials = pd.DataFrame(
        {"stimulus": columns[name, key], "onset_s": times[onset], "start_s": start, "stop_s": stop},
        index=range(1, len(start) + 1),
    )
    if (empty := (trials.stimulus == "") | trials.onset_s.isna()).any():
        note(path, f"{empty.sum()} rows of {name} have no stimulus or no onset, and are left out")
    return typed_trials(trials[~empty], path)


def _session(file: Any, path: Path, find_trials: bool, *choice: Any) -> Session:
    if file.units is None or "spike_times" not in file.units.colnames:
        raise InputError(f"{path}: has no units table with spike times; sort its spikes first")
    unit, time_s = _ragged(file.units["spike_times"])
    if not len(unit) or not np.isfinite(time_s).all():
        raise InputError(f"{path}: its units table holds no spikes, or times that are not numbers")
    session = Session(path, _units(file.units), pd.DataFrame({"unit": unit, "time_s": time_s}))
    if "obs_intervals" in file.units.colnames:
        unit, spans = _ragged(file.units["obs_intervals"])
        session.observed = pd.DataFrame(spans.reshape(-1, 2), columns=["start_s", "stop_s"]).assign(unit=unit)
    if find_trials:
        session.trials, session.trials_path = _presentations(file, path, *choice), path
    if file.invalid_times is not None:
        session.invalid = pd.DataFrame(
            {f"{k}_s": file.invalid_times[f"{k}_time"][:] for k in ("start", "stop")}
        )
    return session


def _unreadable(path: Path, error: Exception) -> InputError:
    import h5py

    try:
        with h5py.File(path) as file:
            version = file["nwb_version"][()] if "nwb_version" in file else file.attrs["nwb_version"]
    except (OSError, KeyError) as failure:
        denied = isinstance(failure, PermissionError | FileNotFoundError)
        return InputError(f"{path}: {'cannot be opened' if denied else 'not NWB, or truncated or damaged'}")
    return InputError(
        f"{path}: pynwb cannot read this file of NWB {text(np.ravel(version)[0])}; save it again with a current "
        f"version ({str(error.args[-1] if error.args else error)[:150]})"
    )


def read_nwb(
    path: Path, find_trials: bool, is_stimulus: Callable[[str], bool], table: str | None, column: str | None
) -> Session:
    from pynwb import NWBHDF5IO

    with ExitStack() as opened:
        try:
            with warnings.catch_warnings(action="ignore"):  # about the schema's versions
                file = opened.enter_context(NWBHDF5IO(str(path), "r", load_namespaces=True)).read()
        except Exception as error:  # pynwb raises all kinds
            raise _unreadable(path, error) from error
        return _session(file, path, find_trials, is_stimulus, table, column)
