"""An NWB file's units, and when each was observed."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.cells import text
from sparse_hearing.io.lab.nwb_links import typed_groups
from sparse_hearing.io.lab.nwb_tables import SEVERAL, Decoder, Table, annotations, is_annotation, is_table
from sparse_hearing.io.lab.nwb_trials import STARTS, presentations
from sparse_hearing.io.lab.session import Options, Session, note, note_steps_back, option
from sparse_hearing.io.spreadsheet import column_key


def _units_table(tables: dict[str, Any], file: Any, path: Path, asked: str | None) -> Any:
    """The schema's own place, /units, comes first."""
    found = {name: table for name, table in tables.items() if getattr(table.get("spike_times"), "size", 0)}
    if not found:
        version = file["nwb_version"][()] if "nwb_version" in file else file.attrs["nwb_version"]
        raise InputError(
            f"{path}: this file of NWB {text(np.ravel(version)[0])} has no units table with spike times"
        )
    if asked:
        name = asked.strip("/").removeprefix("processing/")
    elif len(found) > 1:
        name = "units"
    else:
        (name,) = found
    if name not in found:
        raise InputError(
            f"{path}: its units tables are {some(list(found))}; name one with {option('units_table')}"
        )
    if len(found) > 1 and not asked:
        note(
            path,
            f"of {some(list(found))}, the first-level units are read; {option('units_table')} names another",
        )
    return found[name]


def _units(table: Table) -> pd.DataFrame:
    places = {"electrode_group.location": "location", "electrodes.location": "electrode_location"}
    linked = table.linked.loc[:, ~table.linked.columns.astype(str).str.endswith(".id")].rename(columns=places)
    units = pd.concat([table.direct, linked], axis=1).drop(columns="spike_times", errors="ignore")
    units = units.rename(columns=column_key)
    units = units.loc[:, ~units.columns.duplicated() & (units != SEVERAL).all()]
    units = units.assign(id=table.ids)
    if units.id.duplicated().any():
        units["unit"] = [f"row{row}/{id}" for row, id in enumerate(units.id)]
    else:
        units["unit"] = units.id
    return units.fillna("")


def _session(table: Table, path: Path) -> Session:
    units = _units(table)
    unit, time_s = table.numeric["spike_times"]
    spikes = pd.DataFrame(
        {"unit": unit.repeat(time_s.size // len(unit)), "time_s": time_s.ravel().astype(float)}
    )
    if np.isinf(spikes.time_s).any() or spikes.time_s.isna().all():
        raise InputError(f"{path}: its spike_times hold infinity, or nothing but NaN")
    padding = spikes.time_s.isna().sum()
    if padding:
        note(path, f"{padding:,} of its spike_times are NaN, and are left out as padding")
    session = Session(path, units, spikes.dropna())
    note_steps_back(path, session.spikes.time_s, session.spikes.unit.map(units.unit))
    if "obs_intervals" in table.numeric:
        unit, spans = table.numeric["obs_intervals"]
        observed = pd.DataFrame(spans.reshape(-1, 2).astype(float), columns=["start_s", "stop_s"])
        observed["unit"] = unit
        observed = observed.dropna(subset=["start_s", "stop_s"], how="all")
        if observed.empty:
            note(path, "obs_intervals is empty for every unit, so all count as observed throughout")
        else:
            session.observed = observed.fillna({"start_s": -np.inf, "stop_s": np.inf})
    return session


def _timed_tables(decoder: Decoder, groups: dict[str, Any]) -> dict[str, Table]:
    """The tables of intervals and events, and the series of annotations: any of them may list the presentations."""
    timed = {
        name: decoder.table(group)
        for name, group in groups.items()
        if is_table(group) and set(STARTS) & set(group)
    }
    timed |= {name: annotations(group) for name, group in groups.items() if is_annotation(group)}
    return {name: table for name, table in timed.items() if set(STARTS) & set(table.direct)}


def _invalid_times(table: Table) -> pd.DataFrame:
    spans = table.direct[["start_time", "stop_time"]].replace("", "nan").astype(float)
    return spans.set_axis(["start_s", "stop_s"], axis=1)


def read_nwb(path: Path, find_trials: bool, is_stimulus: Callable[[str], bool], options: Options) -> Session:
    import h5py

    try:
        with h5py.File(path, "r", locking=False) as file, Decoder.of(path) as decoder:
            groups = typed_groups(file, path)
            tables = {name: group for name, group in groups.items() if is_table(group)}
            session = _session(decoder.table(_units_table(tables, file, path, options.units_table)), path)
            if "invalid_times" in tables:
                session.invalid = _invalid_times(decoder.table(groups.pop("invalid_times")))
            if find_trials:
                session.trials = presentations(_timed_tables(decoder, groups), path, is_stimulus, options)
                session.trials_path = path
            return session
    except InputError:
        raise
    except (PermissionError, FileNotFoundError) as error:
        raise InputError(f"{path}: cannot be opened") from error
    except (OSError, LookupError, ValueError, TypeError, RuntimeError) as error:  # as h5py reports damage
        raise InputError(f"{path}: not NWB, or truncated or damaged ({str(error)[:150]})") from error
