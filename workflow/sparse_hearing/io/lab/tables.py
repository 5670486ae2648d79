"""spikes.*, trials.* and units.*."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.cells import filled, names, read_any
from sparse_hearing.io.lab.session import Session, note
from sparse_hearing.io.spreadsheet import numbers

_ID = r"(_?(id|name|no|nr|num|number|index|idx))?"
# Labs number their cells afresh for each of these, and their trials for each block.
OCCASION = re.compile(
    rf"(animal|subject|mouse|rat|bird|ferret|monkey|exp|expt|experiment|date|day|sess|session|recording|file){_ID}"
)
PLACE = re.compile(
    rf"((brain_)?(area|region)|hemisphere|penetration|track|site|probe|array|shank|depth|(electrode_|channel_)?group|"
    rf"tetrode|tt|electrode|channel|chan|ch){_ID}"
)
BLOCK = re.compile(rf"(block|run){_ID}")
MOST_VALUES = 64  # a column with more, that varies within a unit, measures single spikes
TIMES = "onset_s", "start_s", "stop_s"


def _trial_numbers(cells: pd.Series, path: Path) -> pd.Series:
    trial = filled(numbers(cells, path), path)
    bad = (trial % 1 != 0) | (trial < 0) | (trial > 2**53)
    if bad.any():
        raise InputError(f"{path}, row {bad.idxmax()}: trial should be a whole number from 0 or 1")
    return trial.astype(int)


def _groups(*columns: pd.Series) -> np.ndarray:
    """A number from 0 for each combination, in the order of first appearance."""
    codes = np.zeros(len(columns[0]), int)
    for column in columns:
        column_codes, values = pd.factorize(column)
        codes = pd.factorize(codes * len(values) + column_codes)[0]
    return codes


def _firsts(groups: np.ndarray) -> np.ndarray:
    return pd.Series(groups).drop_duplicates().index.to_numpy()


def _varies(column: pd.Series, groups: np.ndarray) -> bool:
    codes = column.cat.codes.to_numpy()
    return bool((codes != codes[_firsts(groups)][groups]).any())


def _units(ids: pd.Series, others: dict[str, pd.Series], path: Path) -> tuple[np.ndarray, pd.DataFrame]:
    """Each row's unit, and the units. `id` is what the table calls one, which may not tell it from another."""
    unit = _groups(ids)
    telling = []
    for name in [name for kind in (OCCASION, PLACE) for name in others if kind.fullmatch(name)]:
        if _varies(others[name], unit):
            telling.append(filled(others[name], path))
            unit = _groups(*telling, ids)
    known = {name: column for name, column in others.items() if not _varies(column, unit)}
    units = pd.DataFrame(known | {"id": ids}).iloc[_firsts(unit)].astype(str).reset_index(drop=True)
    keys = [column.name for column in telling]
    units["unit"] = units[[*keys, "id"]].agg("/".join, axis=1)
    same_name = units.unit.duplicated()
    if same_name.any():
        raise InputError(
            f"{path}: two cells would both be named {units.unit[same_name.idxmax()]}; rename one"
        )
    if keys:
        note(
            path,
            f"unit ids repeat across {' and '.join(map(str, keys))}, so these are taken for different cells, "
            f"named as in {units.unit[0]}; if they are the same cells, remove that column",
        )
    return unit, units


def _note_lost_times(spikes: pd.DataFrame, path: Path) -> None:
    """A row with no time marks a silent trial or unit. Beside spikes it may be one whose time was lost."""
    blank = spikes.time_s.isna()
    if not blank.any():
        return
    groups = _groups(*(spikes[name] for name in spikes if name != "time_s"))
    lost = blank & (np.bincount(groups, ~blank) > 0)[groups]
    if lost.any():
        note(
            path,
            f"rows with no time_s stand beside spikes, and are left out: {lost.sum():,}, from row {lost.idxmax()}",
        )


def _descriptive_columns(table: pd.DataFrame, spikes: pd.DataFrame) -> dict[str, pd.Series]:
    """The further columns of spikes.* that may describe a unit or a trial, rather than single spikes."""
    most = max(MOST_VALUES, len(table) // 10)
    columns = {}
    for name in table:
        may_tell_cells_apart = OCCASION.fullmatch(name) or PLACE.fullmatch(name)
        if may_tell_cells_apart or names(table[name].head(2 * most)).nunique() <= most:
            columns[name] = names(table[name])
    if "stimulus" in spikes:
        sound = _groups(spikes.stimulus)
        for name in ("file", "group"):  # these two may just describe the stimulus
            if name in columns and columns[name].nunique() != 1 and not _varies(columns[name], sound):
                del columns[name]
    return columns


def _find_blocks(spikes: pd.DataFrame, columns: dict[str, pd.Series], path: Path) -> None:
    """A column that varies within a trial becomes the spikes' `block`, if it is named so. Any other gets a note."""
    trial = _groups(spikes.unit, spikes.stimulus, spikes.trial)
    for name, column in columns.items():
        if not _varies(column, trial):
            continue
        if BLOCK.fullmatch(name):
            spikes["block"] = filled(column, path)
        elif column.nunique() <= MOST_VALUES:
            note(
                path,
                f"{name} varies within a unit's trial and is ignored; if it tells cells apart, put it in unit",
            )


def read_spikes(path: Path) -> Session:
    table = read_any(path, ["unit", "time_s"])
    spikes = pd.DataFrame({"time_s": numbers(table.pop("time_s"), path)})
    if spikes.time_s.isna().all():
        raise InputError(f"{path}: holds no spikes")
    ids = filled(names(table.pop("unit")), path)
    if {"stimulus", "trial"} <= set(table):
        spikes["stimulus"] = filled(names(table.pop("stimulus")), path)
        spikes["trial"] = _trial_numbers(table.pop("trial"), path)
    others = _descriptive_columns(table, spikes)
    spikes["unit"], units = _units(ids, others, path)
    loose = {name: column for name, column in others.items() if name not in units}
    if "trial" not in spikes:
        for name, column in loose.items():
            if column.nunique() <= MOST_VALUES and name not in ("stimulus", "trial"):
                note(
                    path,
                    f"{name} varies within a unit and is ignored; if it tells cells apart, put it in unit",
                )
    elif loose:
        _find_blocks(spikes, loose, path)
    _note_lost_times(spikes, path)
    silent = units.unit[spikes.groupby("unit").time_s.count() == 0].tolist()
    if silent:
        note(path, f"these units have no row with a time_s, and count as silent: {some(silent)}")
    return Session(path, units, spikes)


def typed_trials(table: pd.DataFrame, path: Path) -> pd.DataFrame:
    if table.empty:
        raise InputError(f"{path}: lists no presentations")
    columns = {}
    if "onset_s" in table:
        columns["onset_s"] = filled(numbers(table.onset_s, path), path)
    columns |= {name: numbers(table[name], path) for name in ("start_s", "stop_s") if name in table}
    columns |= {name: filled(names(table[name]), path) for name in ("stimulus", "unit") if name in table}
    columns |= {name: names(table[name]) for name in table if OCCASION.fullmatch(name)}
    block = next(filter(BLOCK.fullmatch, table), None)
    if block:
        columns["block"] = names(table[block])
    # Beside onsets a trial needs no number, and may have any name.
    if "trial" in table and (
        "onset_s" not in table or pd.to_numeric(table.trial, errors="coerce").notna().all()
    ):
        columns["trial"] = _trial_numbers(table.trial, path)
    # A window that is misnamed would be passed over, and its trials counted as recorded throughout.
    for name in table:
        if name not in TIMES and re.fullmatch(
            r"(onset|start|stop|end|duration)(_(time|ms|s|sec|samples?))*", name
        ):
            note(path, f"{name} is ignored; times are read from onset_s, start_s and stop_s, in seconds")
    return pd.DataFrame(columns)


def read_trials(path: Path) -> pd.DataFrame:
    return typed_trials(read_any(path, ["stimulus"]), path)


def with_attributes(units: pd.DataFrame, path: Path) -> pd.DataFrame:
    """The units with the further columns of units.*."""
    table = read_any(path, ["unit"]).apply(names).astype(str)
    shared = [name for name in table if name in units and (OCCASION.fullmatch(name) or PLACE.fullmatch(name))]
    keys = ["unit"] if table.unit.isin(units.unit).any() else ["id", *shared]
    table = table.rename(columns={"unit": keys[0]})
    twice = table.duplicated(keys)
    if twice.any():
        raise InputError(f"{path}, row {twice.idxmax()}: this unit has a row already")
    listed = pd.MultiIndex.from_frame(units[keys]).isin(pd.MultiIndex.from_frame(table[keys]))
    if not listed.any():
        raise InputError(f"{path}: names none of the units, which are {some(units.unit.tolist(), 5)}")
    if not listed.all():
        note(path, f"has no row for {some(units.unit[~listed].tolist(), 8)}")
    if "id" in table and "id" not in keys:
        table = table.drop(columns="id")
    known = units.rename(columns={name: f"sorted_{name}" for name in table if name not in keys})
    return known.join(table.set_index(keys), on=keys).fillna("")


def with_silent_units(units: pd.DataFrame, trials: pd.DataFrame, path: Path) -> pd.DataFrame:
    """A unit that only trials.* names was recorded, and never fired."""
    listed = trials.unit.cat.categories if "unit" in trials else []
    silent = sorted(set(listed) - set(units.unit) - set(units.id))
    if not silent:
        return units
    note(path, f"these units have no spikes, and count as silent: {some(silent)}")
    return pd.concat([units, pd.DataFrame({"unit": silent, "id": silent})], ignore_index=True).fillna("")
