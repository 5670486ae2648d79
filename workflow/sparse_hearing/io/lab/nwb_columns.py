"""An NWB table's columns, as pynwb decodes them. Where it cannot open a table, they come from HDF5 itself."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from sparse_hearing.io.lab.cells import text


class Pointer(NamedTuple):
    """A cell that refers to an object, such as an electrode group or a stretch of a time series."""

    name: str = ""
    location: str = ""
    onset_s: float = np.nan  # of a time series, if the stretch starts where it does


class Column(NamedTuple):
    shape: tuple[int, ...]
    indices: list[Any]  # of a ragged column: where each row's values end, the outermost first
    read: Callable[[], np.ndarray]  # only on demand, since waveforms can fill gigabytes
    target: Callable[[], "Columns"] | None = None  # of a region: the table whose rows the values count


@dataclass
class Columns:
    ids: np.ndarray
    by_name: dict[str, Column]
    categories: dict[str, "Columns"] = field(default_factory=dict)  # further tables with the same rows
    meanings: dict[str, "Columns"] = field(default_factory=dict)  # by the column whose values they explain
    faults: tuple[type[Exception], ...] = ()  # that spoil only the column in which they occur


def _objects(values: list[Any]) -> np.ndarray:
    return np.fromiter(values, object, len(values))


def _indices(columns: Any, name: str) -> list[Any]:
    index = f"{name}_index"
    return [*_indices(columns, index), columns[index]] if index in columns else []


def _pointer(container: Any) -> Pointer:
    return Pointer(container.name, text(getattr(container, "location", "")))


def _stretch(reference: Any) -> Pointer:
    series = reference.timeseries
    if series is None:
        return Pointer()
    if reference.idx_start > 0:
        return Pointer(series.name)
    return Pointer(
        series.name, onset_s=series.starting_time if series.timestamps is None else series.timestamps[0]
    )


def _column(vector: Any, indices: list[Any]) -> Column:
    from hdmf.common import DynamicTableRegion
    from hdmf.container import AbstractContainer
    from pynwb.base import TimeSeriesReferenceVectorData

    shape = vector.data.shape
    if isinstance(vector, DynamicTableRegion):
        return Column(shape, indices, lambda: vector.data[:], lambda: from_pynwb(vector.table))

    def read() -> np.ndarray:
        if isinstance(vector, TimeSeriesReferenceVectorData):
            return _objects([_stretch(vector[row]) for row in range(len(vector))])
        values = vector[:]
        if len(values) and isinstance(values[0], AbstractContainer):
            return _objects(list(map(_pointer, values)))
        if isinstance(values, list):
            raise NotImplementedError("a compound column that holds references")
        return values

    return Column(shape, indices, read)


def from_pynwb(table: Any) -> Columns:
    """Of a `DynamicTable`."""
    vectors = {vector.name: vector for vector in table.columns}
    by_name = {}
    for name in table.colnames:
        by_name[name] = _column(vectors[name], [index.data for index in _indices(vectors, name)])
    categories = {name: from_pynwb(inner) for name, inner in getattr(table, "category_tables", {}).items()}
    meanings = {
        inner.target.name: from_pynwb(inner) for inner in getattr(table, "meanings_tables", {}).values()
    }
    return Columns(table.id.data[:], by_name, categories, meanings)


def _hdf5_pointer(file: Any, reference: Any) -> Pointer:
    if not reference:
        return Pointer()
    node = file[reference]
    return Pointer(node.name.rpartition("/")[2], text(node.attrs.get("location", "")))


def _hdf5_stretch(file: Any, cell: np.void) -> Pointer:
    if cell["idx_start"] < 0 or cell["count"] < 0 or not cell["timeseries"]:
        return Pointer()
    pointer = _hdf5_pointer(file, cell["timeseries"])
    series = file[cell["timeseries"]]
    if cell["idx_start"] == 0 and "starting_time" in series:
        return pointer._replace(onset_s=series["starting_time"][()])
    if cell["idx_start"] == 0 and "timestamps" in series:
        return pointer._replace(onset_s=series["timestamps"][0])
    return pointer


def _hdf5_column(group: Any, name: str) -> Column:
    import h5py

    data = group[name]
    file = data.file
    indices = _indices(group, name)
    if indices and h5py.check_ref_dtype(indices[0].dtype) is h5py.RegionReference:  # as in drafts of NWB 2.0
        rows = [data[region] for region in indices[0][()]]
        joined = np.concatenate(rows)
        return Column(joined.shape, [np.cumsum(list(map(len, rows)))], lambda: joined)
    if "table" in data.attrs:
        return Column(data.shape, indices, lambda: data[()], lambda: from_hdf5(file[data.attrs["table"]]))

    def read() -> np.ndarray:
        values = data[()]
        if "elements" in data.attrs:
            return file[data.attrs["elements"]][()][values]
        if {"idx_start", "count", "timeseries"} <= set(data.dtype.names or ()):
            return _objects([_hdf5_stretch(file, cell) for cell in values.ravel()])
        if h5py.check_ref_dtype(data.dtype):
            return _objects([_hdf5_pointer(file, reference) for reference in values.ravel()])
        return values

    return Column(data.shape, indices, read)


def from_hdf5(group: Any, also: tuple[str, ...] = ()) -> Columns:
    """`also` names columns that an old file may have and not list."""
    listed = map(text, np.ravel(group.attrs["colnames"]))
    names = [name for name in dict.fromkeys([*listed, *also]) if getattr(group.get(name), "ndim", 0)]
    names = [name for name in names if name not in {f"{other}_index" for other in names}]
    columns = Columns(group["id"][()], {name: _hdf5_column(group, name) for name in names})
    columns.faults = (LookupError, ValueError, TypeError)  # as h5py reports a reference that leads nowhere
    for name in map(text, np.ravel(group.attrs.get("categories", []))):
        columns.categories[name] = from_hdf5(group[name])
    for name, inner in group.get("meanings_tables", {}).items():
        columns.meanings[name.removesuffix("_meanings")] = from_hdf5(inner)
    return columns
