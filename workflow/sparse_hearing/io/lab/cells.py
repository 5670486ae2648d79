"""A lab's tables, and their cells as names or numbers."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.spreadsheet import named_columns, read_spreadsheet

# A no-break space looks like any other, and these others look like nothing.
SPACES = str.maketrans("\u00a0\u2007\u2009\u202f", "    ", "\0\u00ad\u200b\u200e\u200f\u2060\ufeff")


def read_any(path: Path, needed: Sequence[str]) -> pd.DataFrame:
    """Every column, under its key, without the blank rows."""
    if path.suffix.lower() != ".parquet":
        return read_spreadsheet(path, needed)
    from sparse_hearing.io.tables import read_table

    table = read_table(path)
    table.attrs = {}
    table = table.reset_index([name for name in table.index.names if name and name not in table])
    return named_columns(table, needed, path).set_axis(pd.RangeIndex(1, len(table) + 1)).dropna(how="all")


def text(value: object) -> str:
    """As it was spelt. A column of whole numbers with a gap is stored as floats, so 7.0 there is 7."""
    if isinstance(value, bytes):
        value = value.decode(errors="backslashreplace")
    if isinstance(value, float | np.floating):
        if np.isnan(value):
            return ""
        return str(int(value)) if float(value).is_integer() else str(value)
    return "" if value is None or value is pd.NA else str(value).translate(SPACES).strip()


def names(cells: pd.Series) -> pd.Series:
    """Categories, with "" for a blank."""
    try:
        codes, values = pd.factorize(cells)
    except TypeError:  # lists
        codes, values = pd.factorize(cells.map(str))
    texts = pd.Categorical([*map(text, values), ""])
    return pd.Series(texts[codes], cells.index, name=cells.name).cat.remove_unused_categories()


def filled(cells: pd.Series, path: Path) -> pd.Series:
    blank = cells == "" if isinstance(cells.dtype, pd.CategoricalDtype) else cells.isna()
    if blank.any():
        raise InputError(f"{path}, row {blank.idxmax()}: {cells.name} is blank")
    return cells
