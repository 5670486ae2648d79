"""What a rule's function returns, written as its output's suffix asks."""

from pathlib import Path
from typing import Any

import pandas as pd

from sparse_hearing.atomic import whole_file
from sparse_hearing.errors import InputError
from sparse_hearing.io.csv_text import csv_text
from sparse_hearing.io.tables import write_table


def _with_index_as_columns(table: pd.DataFrame) -> pd.DataFrame:
    """An index that has a name, as after `groupby`, is data, and the files keep only columns."""
    named = [name for name in table.index.names if name is not None and name not in table.columns]
    return table.reset_index(named) if named else table


def _with_notices(figure: Any) -> Any:
    """The box in inches that also holds the texts above and below the figure, or None if there are none."""
    outside = [text for text in figure.texts if not 0 < text.get_position()[1] < 1]
    if not outside:
        return None
    box = figure.bbox.union([figure.bbox, *(text.get_window_extent() for text in outside)])
    return box.transformed(figure.dpi_scale_trans.inverted()).padded(0.05)


def _save_figure(figure: Any, path: Path) -> None:
    undated = {"CreationDate": None} if path.suffix == ".pdf" else None
    with whole_file(path) as scratch:
        figure.savefig(scratch, format=path.suffix[1:], metadata=undated, bbox_inches=_with_notices(figure))
    # Laying out takes longer than drawing, and once is enough. With "none", each save would still draw twice.
    figure.set_layout_engine(None)


def _save_bytes(content: bytes, path: Path) -> None:
    with whole_file(path) as scratch:
        scratch.write_bytes(content)


def write(result: Any, path: Path, **metadata: Any) -> None:
    if isinstance(result, pd.Series):
        result = result.to_frame("value" if result.name is None else result.name)
    is_table = isinstance(result, pd.DataFrame)
    if is_table and path.suffix == ".parquet":
        write_table(_with_index_as_columns(result), path, **metadata)
    elif is_table and path.suffix == ".csv":
        table = _with_index_as_columns(result)
        _save_bytes(csv_text(list(table), table.itertuples(index=False)).encode(), path)
    elif isinstance(result, str | bytes) and path.suffix != ".parquet":
        _save_bytes(result.encode() if isinstance(result, str) else result, path)
    elif isinstance(result, dict) and not path.suffix:
        for name, content in result.items():
            write(content, path / name, **metadata)
    elif hasattr(result, "savefig"):
        _save_figure(result, path)
    else:
        raise InputError(
            f"{path}: cannot hold the {type(result).__name__} that the function returned; "
            "a data frame goes to .parquet or .csv, a figure to a picture, text to any other file, "
            "and a dictionary of those to a folder"
        )
