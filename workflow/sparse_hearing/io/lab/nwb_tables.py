"""An NWB file's tables as text, with what their cells refer to."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.lab.cells import text
from sparse_hearing.io.lab.nwb_columns import Column, Columns, Pointer, from_hdf5, from_pynwb

SEVERAL = "…"
NUMERIC = "spike_times", "obs_intervals"
REQUIRED = (*NUMERIC, "start_time", "stop_time")
DEPTH = 2  # regions are followed through this many tables


class Table(NamedTuple):
    """`direct` has the table's own columns, with `SEVERAL` for one that has several values in a row.

    `linked` has what its cells refer to, as `column.part`: a region's columns, a category's, or a value's meaning.
    """

    direct: pd.DataFrame
    linked: pd.DataFrame
    aligned: list[str]  # of those, the categories' columns
    ids: list[str]
    numeric: dict[
        str, tuple[np.ndarray, np.ndarray]
    ]  # of the columns `NUMERIC`: each value's row, and the values


def _rows(column: Column, count: int) -> np.ndarray:
    """Each value's row. Without an index, the first axis counts the rows."""
    size = column.shape[0]
    ends = np.asarray(column.indices[0][:], np.int64) if column.indices else np.arange(size) + 1
    lengths = np.diff(ends, prepend=0)
    if len(ends) != count or (lengths < 0).any() or lengths.sum() != size:
        raise InputError(
            f"It should rise to {size:,} in {count} rows, and it has {len(ends)} that end at "
            f"{ends[-1] if len(ends) else 0:,}"
        )
    return np.repeat(np.arange(count), lengths)


def _parts(column: Column, depth: int) -> dict[str, list[str]]:
    """The text of each value, under "", and of whatever else it holds or refers to."""
    values = column.read().ravel()
    if column.target:
        if depth == 0:
            return {}
        target = _as_table(column.target(), depth - 1)
        cells = pd.concat([target.direct, target.linked], axis=1).assign(id=target.ids)
        if len(values) and not 0 <= values.min() <= values.max() < len(cells):
            raise InputError("it counts rows that its table does not have")
        return {str(name): list(part.to_numpy()[values]) for name, part in cells.items()}
    if values.dtype.names:
        plain = [name for name in values.dtype.names if not values.dtype[name].shape]
        return {name: list(map(text, values[name])) for name in plain}
    if len(values) and isinstance(values[0], Pointer):
        parts = dict(zip(["", "location", "onset_s"], zip(*values)))
        texts = {name: list(map(text, part)) for name, part in parts.items()}
        return {name: part for name, part in texts.items() if any(part) or not name}
    return {"": list(map(text, values))}


def _cells(column: Column, columns: Columns, depth: int) -> dict[str, pd.Series]:
    """As `_parts`, by row. A region with several values in a row has those that are the same throughout the row."""
    count = len(columns.ids)
    is_flat = np.prod(column.shape) == column.shape[0] and len(column.indices) < 2
    if is_flat and (column.target or column.shape[0] <= count):
        with suppress(InputError, *columns.faults):  # it is of no use then, which shows if it is asked for
            rows = _rows(column, count)
            parts = {name: pd.Series(part, rows, dtype=str) for name, part in _parts(column, depth).items()}
            if np.diff(rows).all():
                return parts
            if column.target:
                return {
                    name: part.groupby(level=0).first()
                    for name, part in parts.items()
                    if _is_shared(name, part)
                }
    return {} if column.target else {"": pd.Series(SEVERAL, range(count), dtype=str)}


def _is_shared(name: str, part: pd.Series) -> bool:
    """A unit that several electrodes record lies where the first does."""
    return name == "location" or bool((part.groupby(level=0).nunique() == 1).all())


def _as_table(columns: Columns, depth: int) -> Table:
    count = len(columns.ids)
    direct = {}
    linked = {}
    for name, column in columns.by_name.items():
        for part, cells in _cells(column, columns, depth).items():
            if part:
                linked[f"{name}.{part}"] = cells
            elif name == "timeseries":  # the schema's, which says what ran during an interval
                linked[name] = cells
            else:
                direct[name] = cells
    aligned = []
    for category, inner in columns.categories.items():
        table = _as_table(inner, depth)
        aligned += [f"{category}.{name}" for name in table.direct]
        linked |= {
            f"{category}.{name}": cells for name, cells in (*table.direct.items(), *table.linked.items())
        }
    for name in direct.keys() & columns.meanings.keys():
        by_value = _as_table(columns.meanings[name], 0).direct.drop_duplicates("value").set_index("value")
        linked |= {f"{name}.{part}": direct[name].map(cells) for part, cells in by_value.items()}
    frames = [pd.DataFrame(cells, range(count), dtype=str).fillna("") for cells in (direct, linked)]
    return Table(frames[0], frames[1], aligned, list(map(text, columns.ids)), {})


def _length(group: Any, name: str) -> int:
    return len(group[name]) if getattr(group.get(name), "ndim", 0) == 1 else -1


def is_table(group: Any) -> bool:
    return "colnames" in group.attrs and _length(group, "id") >= 0


def is_annotation(group: Any) -> bool:
    kind = text(group.attrs["neurodata_type"])
    return kind == "AnnotationSeries" and _length(group, "data") == _length(group, "timestamps") >= 0


def annotations(group: Any) -> Table:
    """A series of annotations, as a table of two columns."""
    direct = pd.DataFrame({name: list(map(text, group[name][()])) for name in ("timestamps", "data")})
    return Table(direct, direct[[]], [], [], {})


@contextmanager
def _opened_by_pynwb(path: Path) -> Iterator[Any]:
    """None for a file that it cannot open, such as one in a draft of the format."""
    import h5py
    from pynwb import NWBHDF5IO

    with ExitStack() as stack:
        file = stack.enter_context(
            h5py.File(path, "r", locking=False)
        )  # its own, since it closes what it gets
        try:
            with warnings.catch_warnings(action="ignore"):  # about the schema, which the user cannot mend
                reader = stack.enter_context(NWBHDF5IO(file=file, mode="r"))
                reader.read_builder()
        except Exception:  # it raises whatever a file's departure from the schema happens to cause
            reader = None
        yield reader


class Decoder:
    """The tables of a file. Each is built alone, so nothing else in the file can get in the way."""

    def __init__(self, path: Path, reader: Any) -> None:
        self.path = path
        self._pynwb = reader

    @classmethod
    @contextmanager
    def of(cls, path: Path) -> Iterator["Decoder"]:
        with _opened_by_pynwb(path) as reader:
            yield cls(path, reader)

    def _with_numbers(self, columns: Columns, group: Any) -> Table:
        table = _as_table(columns, DEPTH)
        for name in filter(lambda name: group.get(name) is not None, NUMERIC):
            column = columns.by_name[name]
            try:
                table.numeric[name] = _rows(column, len(columns.ids)), column.read()
            except InputError as error:
                raise InputError(f"{self.path}: {group.name}/{name}_index is damaged. {error}") from None
        return table

    def by_pynwb(self, group: Any) -> Table:
        with warnings.catch_warnings(action="ignore"):
            columns = from_pynwb(self._pynwb.get_container(group))
            if any(
                f"{name}_index" in group and not column.indices for name, column in columns.by_name.items()
            ):
                raise NotImplementedError("hdmf loses the index of a ragged enumeration")
            return self._with_numbers(columns, group)

    def by_hdf5(self, group: Any) -> Table:
        return self._with_numbers(from_hdf5(group, REQUIRED), group)

    def table(self, group: Any) -> Table:
        try:
            return self.by_pynwb(group)
        except Exception:  # as above; real damage is then found again, and named
            return self.by_hdf5(group)
