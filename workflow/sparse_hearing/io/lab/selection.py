"""Which units are used."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.session import natural, note
from sparse_hearing.io.spreadsheet import column_key

KILOSORTS = "kslabel", "ks_label"
LABELS = "label", "group", "quality", "sorted_label", "sorted_group", "curated", *KILOSORTS  # the first wins
QUALITIES = {"good", "mua", "noise", "sua", "single", "multi", "bad"}


def _labels(units: pd.DataFrame) -> pd.Series:
    """A `group` may as well be a shank, and a `label` a cell type, so a word for a quality wins over any other.

    Whatever a curator said in Phy wins over Kilosort.
    """
    labels = pd.Series("", units.index)
    for name in reversed([name for name in LABELS if name in units]):
        wins = units[name].str.casefold().isin(QUALITIES) | ~labels.str.casefold().isin(QUALITIES)
        labels = units[name].where((wins | (name == "curated")) & (units[name] != ""), labels)
    return labels


def chosen(units: pd.DataFrame, wanted: Sequence[str], path: Path) -> pd.DataFrame:
    """In order of name. `wanted` has labels and `column=value`: any value of a column will do, in every column."""
    labels = _labels(units)
    asked = pd.Series(True, units.index)
    conditions: dict[str, list[str]] = {}
    for each in wanted:
        name, is_pair, value = each.partition("=")
        conditions.setdefault(column_key(name) if is_pair else "", []).append(
            (value if is_pair else name).strip()
        )
    for name, values in conditions.items():
        if name not in [*units, "", "label"]:
            raise InputError(f"{path}: units cannot be chosen by {name}; they have {some(list(units))}")
        column = units.get(name, labels)
        present = sorted(set(column) - {""}, key=natural)
        spellings = []
        for value in values:
            alike = (
                [value]
                if value in present
                else [each for each in present if each.casefold() == value.casefold()]
            )
            if not alike:
                raise InputError(
                    f"{path}: no unit's {name or 'label'} is {value!r}; there is {some(present) or 'none'}"
                )
            spellings += alike
        asked &= column.isin(spellings)
    noise = asked & (labels.str.casefold() == "noise")
    if noise.any() and "noise" not in {
        value.casefold() for values in conditions.values() for value in values
    }:
        note(
            path,
            f"left out as labelled noise: {some(units.unit[noise].tolist())} ({noise.sum()} of {len(units)})",
        )
        asked &= ~noise
    if not asked.any():
        raise InputError(f"{path}: no unit is left{' that is ' + ' and '.join(wanted) if wanted else ''}")
    theirs = _labels(units.drop(columns=list(KILOSORTS), errors="ignore"))
    if (
        "" in conditions
        and theirs.str.casefold().isin(QUALITIES).any()
        and (left := asked & (theirs != labels)).any()
    ):
        note(
            path,
            f"no curator labelled {some(units.unit[left].tolist())}, so Kilosort's label counts there; for the "
            f"curator's alone, choose by column, as in --units group={conditions[''][0]}",
        )
    if wanted:
        note(path, f"{asked.sum()} of {len(units)} units are chosen by {', '.join(wanted)}")
    return units.loc[sorted(units.index[asked], key=lambda row: natural(units.unit[row]))]
