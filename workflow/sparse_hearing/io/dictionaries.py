"""Dictionaries for separating waveforms, as tables with a row for each atom."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.tables import read_table, write_table
from sparse_hearing.separator.dictionary import (
    EDGES_HZ,
    THESIS_EDGES_HZ,
    Dictionary,
    Kind,
    KindWithFrames,
    from_half_decibels,
    half_decibels,
    with_frames,
)
from sparse_hearing.signals import fine_bands

WIDTHS = {"magnitude": len(EDGES_HZ) - 1, "thesis_power": len(THESIS_EDGES_HZ) - 1}
FINE_BANDS = len(fine_bands.EDGES_HZ) - 1


def to_table(dictionary: Dictionary) -> pd.DataFrame:
    """A kind has fewer of the thesis's atoms than of ours, so its later rows hold zeros there.

    Its frames are more than its rows, so each row's `frames` has several, end to end.
    """
    parts = []
    for name, kind in dictionary.items():
        rows = max(map(len, kind))
        columns: dict[str, Any] = {"source": name, "atom": range(rows)}
        for column, atoms in zip(WIDTHS, kind):
            columns[column] = list(np.pad(atoms, ((0, rows - len(atoms)), (0, 0))).astype(np.float32))
        steps = half_decibels(kind.frames) if isinstance(kind, KindWithFrames) else np.empty(0)
        columns["frames"] = [part.ravel() for part in np.array_split(steps.astype(np.uint8), rows)]
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def _frames(table: pd.DataFrame) -> pd.Series:
    """Earlier releases wrote none, and a user may have joined their rows to newer ones."""
    return table.frames.dropna() if "frames" in table else pd.Series()


def from_table(table: pd.DataFrame) -> Dictionary:
    def atoms(rows: pd.Series) -> np.ndarray:
        matrix = np.stack(list(rows))
        return matrix[matrix.any(axis=1)]

    def kind(rows: pd.DataFrame) -> Kind:
        pair = Kind(*(atoms(rows[column]) for column in WIDTHS))
        steps = np.concatenate([[], *_frames(rows)])
        return with_frames(pair, from_half_decibels(steps.reshape(-1, FINE_BANDS))) if len(steps) else pair

    return {str(name): kind(rows) for name, rows in table.groupby("source", sort=False)}


def write_dictionary(dictionary: Dictionary, path: str | Path, **metadata: Any) -> None:
    write_table(to_table(dictionary), path, few_values=True, **metadata)


def _is_spectrum(row: np.ndarray, width: int) -> bool:
    return np.shape(row) == (width,) and 0 <= row.min() <= row.max() < np.inf


def read_dictionary(path: str | Path) -> Dictionary:
    table = read_table(path)
    if table.empty or not {"source", *WIDTHS} <= set(table):
        raise InputError(f"{path}: is a table, but not a dictionary from `sparse-hearing learn`")
    for column, width in WIDTHS.items():
        if not all(_is_spectrum(row, width) for row in table[column]):
            raise InputError(f"{path}: {column} should hold {width} finite, non-negative values in every row")
    if not all(
        np.ndim(row) == 1 and len(row) % FINE_BANDS == 0 and np.all(row >= 0) for row in _frames(table)
    ):
        raise InputError(
            f"{path}: frames should hold whole frames of {FINE_BANDS} non-negative values in every row"
        )
    dictionary = from_table(table)
    if not all(len(kind.atoms) for kind in dictionary.values()):
        raise InputError(f"{path}: a source has no atom that is not zero")
    return dictionary
