"""Which units are used."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.session import natural, note
from sparse_hearing.io.spreadsheet import column_key

KILOSORTS = "kslabel", "ks_label"
LABELS = "label", "group", "quality", "sorted_label", "sorted_group", "curated", *KILOSORTS  # the first wins
QUALITIES = {"good", "mua", "noise", "sua", "single", "multi", "bad"}
NOISE = re.compile(
    r"(.*[ _-])?(noise|noisy|art[ie]facts?|rejected|non[ _-]?soma(tic)?)([ _-].*)?|bad", re.IGNORECASE
)
NOISE_FLAG = re.compile(r"(.*_)?(is_?)?(noise|noisy|art[ie]fact)")


def _labels(units: pd.DataFrame) -> pd.Series:
    """A `group` may as well be a shank, and a `label` a cell type, so a word for a quality wins over any other.

    Whatever a curator said in Phy wins over Kilosort.
    """
    labels = pd.Series("", units.index)
    for name in reversed([name for name in LABELS if name in units]):
        wins = units[name].str.casefold().isin(QUALITIES) | ~labels.str.casefold().isin(QUALITIES)
        labels = units[name].where((wins | (name == "curated")) & (units[name] != ""), labels)
    return labels


def _conditions(wanted: Sequence[str]) -> dict[str, list[str]]:
    """The values that are wanted, by column. Bare labels stand under ""."""
    conditions: dict[str, list[str]] = {}
    for condition in wanted:
        if "=" in condition:
            name, _, value = condition.partition("=")
            conditions.setdefault(column_key(name), []).append(value.strip())
        else:
            conditions.setdefault("", []).append(condition.strip())
    return conditions


def _spellings(value: str, present: list[str]) -> list[str]:
    """The value itself, or else those that differ from it only in case."""
    if value in present:
        return [value]
    return [spelling for spelling in present if spelling.casefold() == value.casefold()]


def _note_doubts(used: pd.DataFrame, chosen_by: Collection[str], path: Path) -> None:
    """Sorters and their quality checks each have a column of their own, and only the user can say whose word counts."""
    for name in used.columns.difference(["unit", "id", "curated", *chosen_by]):
        cells = used[name].astype(str)
        is_doubted = cells.str.fullmatch(NOISE)
        if NOISE_FLAG.fullmatch(name) and cells.str.casefold().isin(["true", "false", "1", "0", ""]).all():
            is_doubted = cells.str.casefold().isin(["true", "1"])
        if is_doubted.any():
            others = cells[~is_doubted & (cells != "")]
            example = f"--units {name}={others.iloc[0] if len(others) else '…'}"
            note(
                path,
                f"the column {name} says {some(sorted(set(cells[is_doubted])))} of these units, which are used: "
                f"{some(used.unit[is_doubted].tolist())}; to leave them out, choose by it, as in {example}",
            )


def chosen(units: pd.DataFrame, wanted: Sequence[str], path: Path) -> pd.DataFrame:
    """In order of name. `wanted` has labels and `column=value`: any value of a column will do, in every column."""
    labels = _labels(units)
    asked = pd.Series(True, units.index)
    conditions = _conditions(wanted)
    for name, values in conditions.items():
        if name not in [*units, "", "label"]:
            raise InputError(f"{path}: units cannot be chosen by {name}; they have {some(list(units))}")
        column = units.get(name, labels)
        present = sorted(set(column) - {""}, key=natural)
        spellings = []
        for value in values:
            alike = _spellings(value, present)
            if not alike:
                raise InputError(
                    f"{path}: no unit's {name or 'label'} is {value!r}; there is {some(present) or 'none'}"
                )
            spellings += alike
        asked &= column.isin(spellings)
    noise = asked & (labels.str.casefold() == "noise")
    wants_noise = any(value.casefold() == "noise" for values in conditions.values() for value in values)
    if noise.any() and not wants_noise:
        note(
            path,
            f"left out as labelled noise: {some(units.unit[noise].tolist())} ({noise.sum()} of {len(units)})",
        )
        asked &= ~noise
    if not asked.any():
        described = " that is " + " and ".join(wanted) if wanted else ""
        raise InputError(f"{path}: no unit is left{described}")
    curated = _labels(units.drop(columns=list(KILOSORTS), errors="ignore"))
    uncurated = asked & (curated != labels)
    if "" in conditions and curated.str.casefold().isin(QUALITIES).any() and uncurated.any():
        note(
            path,
            f"no curator labelled {some(units.unit[uncurated].tolist())}, so Kilosort's label counts there; for the "
            f"curator's alone, choose by column, as in --units group={conditions[''][0]}",
        )
    if not wants_noise:
        _note_doubts(units[asked], conditions, path)
    if wanted:
        note(path, f"{asked.sum()} of {len(units)} units are chosen by {', '.join(wanted)}")
    return units.loc[sorted(units.index[asked], key=lambda row: natural(units.unit[row]))]
