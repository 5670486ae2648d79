"""An NWB file's tables, wherever they lie. The file is read as HDF5, so nothing else in it can get in the way."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.lab.cells import text


def groups(file: Any) -> dict[str, Any]:
    """By their paths, without `intervals/` or `processing/` in front."""
    found: dict[str, Any] = {}

    def visit(path: str, node: Any) -> None:
        if hasattr(node, "keys") and "neurodata_type" in node.attrs:
            found[path.removeprefix("intervals/").removeprefix("processing/")] = node

    file.visititems(visit)
    return found


def ragged(table: Any, name: str) -> tuple[np.ndarray, np.ndarray]:
    """Each value's row, and the values. Without an index, the first axis counts the rows."""
    values = table[name][()]
    rows = len(table["id"])
    index = f"{name}_index"
    ends = table[index][()].astype(np.int64) if index in table else np.arange(len(values)) + 1
    lengths = np.diff(ends, prepend=0)
    if len(ends) != rows or (lengths < 0).any() or lengths.sum() != len(values):
        raise InputError(
            f"{table.file.filename}: {table.name}/{name}_index is damaged. It should rise to {len(values):,} in "
            f"{rows} rows, and it has {len(ends)} that end at {ends[-1] if len(ends) else 0:,}"
        )
    return np.repeat(np.arange(rows), lengths), values


def _cells(table: Any, values: Any) -> list[str]:
    """A reference stands for the name of what it points to."""
    if len(values) and type(values[0]).__name__ == "Reference":
        return [table.file[reference].name.rpartition("/")[2] if reference else "" for reference in values]
    return list(map(text, values))


def plain_columns(table: Any) -> pd.DataFrame:
    """As text, with "…" for a column that has several values in a row. A series of annotations is a table of two."""
    if "colnames" not in table.attrs:
        return pd.DataFrame({name: _cells(table, table[name][()]) for name in ("timestamps", "data")})
    columns = pd.DataFrame(index=range(len(table["id"])))
    for name in map(text, np.ravel(table.attrs["colnames"])):
        data = table.get(name)
        if not getattr(data, "ndim", 0) or data.dtype.names or "table" in data.attrs:
            continue
        columns[name] = "…"
        if data.size == len(data) <= len(columns) and f"{name}_index_index" not in table:
            with suppress(InputError):  # it is of no use then, which shows if it is asked for
                rows, values = ragged(table, name)
                if np.diff(rows).all():
                    columns[name] = pd.Series(_cells(table, values.ravel()), rows, dtype=str)
    return columns.fillna("")


def _length(group: Any, name: str) -> int:
    return len(group[name]) if getattr(group.get(name), "ndim", 0) == 1 else -1


def is_table(group: Any) -> bool:
    return "colnames" in group.attrs and _length(group, "id") >= 0


def is_annotation(group: Any) -> bool:
    kind = text(group.attrs["neurodata_type"])
    return kind == "AnnotationSeries" and _length(group, "data") == _length(group, "timestamps") >= 0
