"""An NWB file's units, and when each was observed."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.cells import text
from sparse_hearing.io.lab.nwb_tables import groups, is_annotation, is_table, plain_columns, ragged
from sparse_hearing.io.lab.nwb_trials import STARTS, presentations
from sparse_hearing.io.lab.session import Options, Session, note, note_steps_back, option
from sparse_hearing.io.spreadsheet import column_key


def _units_table(tables: dict[str, Any], file: Any, path: Path, asked: str | None) -> Any:
    """The schema's own place, /units, comes first."""
    found = {
        name: table for name, table in tables.items() if "spike_times" in table and table["spike_times"].size
    }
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


def _units(table: Any) -> pd.DataFrame:
    units = plain_columns(table).drop(columns="spike_times", errors="ignore").rename(columns=column_key)
    units = units.loc[:, ~units.columns.duplicated() & (units != "…").all()]
    units = units.assign(id=list(map(text, table["id"][()])))
    # Where a unit lies only helps to choose it, so a broken link is no reason to stop.
    with suppress(KeyError, ValueError):
        if "location" not in units:
            units["location"] = [
                text(table.file[group].attrs["location"]) for group in table["electrode_group"][()]
            ]
    with suppress(KeyError, ValueError, IndexError):
        rows, electrodes = ragged(table, "electrodes")
        places = table.file[table["electrodes"].attrs["table"]]["location"][()][electrodes]
        units["electrode_location"] = pd.Series(places).groupby(rows).first().map(text)
    if units.id.duplicated().any():
        units["unit"] = [f"row{row}/{id}" for row, id in enumerate(units.id)]
    else:
        units["unit"] = units.id
    return units.fillna("")


def _session(table: Any, path: Path) -> Session:
    units = _units(table)
    unit, time_s = ragged(table, "spike_times")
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
    if "obs_intervals" in table:
        unit, spans = ragged(table, "obs_intervals")
        observed = pd.DataFrame(spans.reshape(-1, 2).astype(float), columns=["start_s", "stop_s"])
        observed["unit"] = unit
        observed = observed.dropna(subset=["start_s", "stop_s"], how="all")
        if observed.empty:
            note(path, "obs_intervals is empty for every unit, so all count as observed throughout")
        else:
            session.observed = observed.fillna({"start_s": -np.inf, "stop_s": np.inf})
    return session


def _timed_tables(tables: dict[str, Any], all_groups: dict[str, Any]) -> dict[str, pd.DataFrame]:
    """The tables of intervals and events, and the series of annotations: any of them may list the presentations."""
    timed = {name: table for name, table in tables.items() if set(STARTS) & set(table)}
    timed |= {name: group for name, group in all_groups.items() if is_annotation(group)}
    plain = {name: plain_columns(group) for name, group in timed.items()}
    return {name: table for name, table in plain.items() if set(STARTS) & set(table)}


def read_nwb(path: Path, find_trials: bool, is_stimulus: Callable[[str], bool], options: Options) -> Session:
    import h5py

    try:
        with h5py.File(path, "r", locking=False) as file:
            found = groups(file)
            tables = {name: group for name, group in found.items() if is_table(group)}
            session = _session(_units_table(tables, file, path, options.units_table), path)
            invalid = tables.pop("invalid_times", None)
            if invalid:
                session.invalid = pd.DataFrame(
                    {"start_s": invalid["start_time"][()], "stop_s": invalid["stop_time"][()]}
                )
            if find_trials:
                session.trials = presentations(_timed_tables(tables, found), path, is_stimulus, options)
                session.trials_path = path
            return session
    except InputError:
        raise
    except (PermissionError, FileNotFoundError) as error:
        raise InputError(f"{path}: cannot be opened") from error
    except (OSError, KeyError, ValueError, TypeError, RuntimeError) as error:  # as h5py reports damage
        raise InputError(f"{path}: not NWB, or truncated or damaged ({str(error)[:150]})") from error
