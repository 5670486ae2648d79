"""Dictionaries for separating waveforms, as tables with a row for each atom."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.tables import read_table, write_table
from sparse_hearing.separator.dictionary import EDGES_HZ, THESIS_EDGES_HZ, Dictionary, Kind

WIDTHS = {"magnitude": len(EDGES_HZ) - 1, "thesis_power": len(THESIS_EDGES_HZ) - 1}


def to_table(dictionary: Dictionary) -> pd.DataFrame:
    """A kind has fewer of the thesis's atoms than of ours, so its later rows hold zeros there."""
    parts = []
    for name, kind in dictionary.items():
        rows = max(map(len, kind))
        columns: dict[str, Any] = {"source": name, "atom": range(rows)}
        for column, atoms in zip(WIDTHS, kind):
            columns[column] = list(np.pad(atoms, ((0, rows - len(atoms)), (0, 0))).astype(np.float32))
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def from_table(table: pd.DataFrame) -> Dictionary:
    def atoms(rows: pd.Series) -> np.ndarray:
        matrix = np.stack(list(rows))
        return matrix[matrix.any(axis=1)]

    groups = table.groupby("source", sort=False)
    return {str(name): Kind(*(atoms(rows[column]) for column in WIDTHS)) for name, rows in groups}


def write_dictionary(dictionary: Dictionary, path: str | Path, **metadata: Any) -> None:
    write_table(to_table(dictionary), path, **metadata)


def _is_spectrum(row: np.ndarray, width: int) -> bool:
    return np.shape(row) == (width,) and 0 <= row.min() <= row.max() < np.inf


def read_dictionary(path: str | Path) -> Dictionary:
    table = read_table(path)
    if table.empty or not {"source", *WIDTHS} <= set(table):
        raise InputError(f"{path}: is a table, but not a dictionary from `sparse-hearing learn`")
    for column, width in WIDTHS.items():
        if not all(_is_spectrum(row, width) for row in table[column]):
            raise InputError(f"{path}: {column} should hold {width} finite, non-negative values in every row")
    dictionary = from_table(table)
    if not all(len(kind.atoms) for kind in dictionary.values()):
        raise InputError(f"{path}: a source has no atom that is not zero")
    return dictionary
