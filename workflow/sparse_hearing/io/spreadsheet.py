"""Text tables as people save them: any common encoding, separator, letter case and decimal mark."""

import csv
import io
import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError, warn

BLANKS = ["", "na", "n/a", "#n/a", "nan", "none", "null", "-"]
# As pandas and Python write one. With only two parts, it could be hours and minutes, or minutes and seconds.
DURATION = r"(-?[0-9]+ days? \+?)?[0-9]+:[0-9]{2}:[0-9]{2}(\.[0-9]+)?"
TITLE_LINES = 50
SEPARATORS = ",;\t| "
BYTE_ORDER_MARKS = {
    b"\xff\xfe\0\0": "utf-32",
    b"\0\0\xfe\xff": "utf-32",
    b"\xff\xfe": "utf-16",
    b"\xfe\xff": "utf-16",
}


class Header(NamedTuple):
    line: int  # from 0
    separator: str
    names: list[str]


def column_key(name: object) -> str:
    """`Time (s)` is `time_s`."""
    return "_".join(re.findall(r"[^\W_]+", str(name).casefold()))


def named_columns(table: pd.DataFrame, needed: Sequence[str], path: Path) -> pd.DataFrame:
    """Under their keys. Columns with no name are left out."""
    keys = [column_key(name) for name in table]
    for name in [*needed, *filter(None, keys)]:
        if keys.count(name) != 1:
            raise InputError(
                f"{path}: needs one column named {name}, and has {', '.join(map(str, table))[:200]}"
            )
    return table.set_axis(keys, axis=1)[list(filter(None, keys))]


def _encoding(content: bytes) -> str:
    """By its mark. Without one, a zero byte in the first letter gives UTF-16 away."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    return {0: "utf-16-be", 1: "utf-16-le"}.get(content[:2].find(0), "utf-8-sig")


def read_text(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from error
    if content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: is a workbook; save it as CSV")
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError:
        warn(f"{path}: is not UTF-8, and is read as Windows-1252")
        text = content.decode("cp1252", errors="replace")
    if "\r" in text:
        text = re.sub(r"\r+\n?", "\n", text.replace("\r\r\n", "\n").replace("\r\n", "\n"))
    return text.rstrip("\x1a\0")


def _header(text: str, columns: Sequence[str], path: Path) -> Header:
    """The line, and the separator, that name most of `columns`."""
    candidates = []
    for number, line in enumerate(text[: 2**20].split("\n", TITLE_LINES)[:TITLE_LINES]):
        for separator in SEPARATORS:
            rows = csv.reader([line[:10000].strip(" ")], delimiter=separator, skipinitialspace=True)
            candidates.append(Header(number, separator, next(rows)))

    def columns_named(header: Header) -> int:
        return len(set(map(column_key, header.names)) & set(columns))

    best = max(candidates, key=columns_named)
    if not columns_named(best):
        raise InputError(f"{path}: has no header that names the columns {', '.join(columns)}")
    return best


def read_spreadsheet(path: Path, columns: Sequence[str]) -> pd.DataFrame:
    """Text, indexed by line number, without blank rows. The header is the line that names most of `columns`."""
    text = read_text(path)
    number, separator, names = _header(text, columns, path)
    # One spare column catches a row that is too long, which pandas would otherwise cut or shift.
    try:
        with warnings.catch_warnings(action="ignore", category=pd.errors.ParserWarning):
            chunks = pd.read_csv(
                io.BytesIO(("\n" + text.split("\n", number)[-1].partition("\n")[2]).encode()),
                sep=separator,
                names=range(len(names) + 1),
                index_col=False,
                dtype=str,
                na_filter=False,
                skipinitialspace=True,
                skip_blank_lines=False,
                chunksize=2**18,  # all cells at once, as Python's strings, would take gigabytes
            )
            table = pd.concat(chunks)
    except pd.errors.ParserError as error:
        raise InputError(f"{path}: its rows do not fit its header ({str(error).strip()})") from error
    table.index += number + 1
    spare = table.pop(len(names)).str.strip() != ""
    if spare.any():
        raise InputError(
            f"{path}, row {spare.idxmax()}: has more cells than the header; is a decimal comma unquoted?"
        )
    comments = table[0].str.startswith("#") & (table.iloc[:, min(2, len(names) - 1) :] == "").all(axis=1)
    blank = (table == "").all(axis=1)
    # Files that were joined end to end repeat their header.
    repeats = (table == names).all(axis=1) | (table == ["\ufeff" + names[0], *names[1:]]).all(axis=1)
    return named_columns(table[~(comments | blank | repeats)].set_axis(names, axis=1), columns, path)


def numbers(cells: pd.Series, path: Path) -> pd.Series:
    """NaN where a cell is blank. A duration is in seconds."""
    if cells.dtype.kind == "m":
        return (cells / pd.Timedelta(seconds=1)).astype(float)
    values = cells
    if pd.api.types.is_string_dtype(cells):
        import pyarrow as pa

        with suppress(pa.ArrowException):  # plain numbers, ten times as fast
            values = pd.Series(pa.array(cells).cast(pa.float64()).to_numpy(zero_copy_only=False), cells.index)
    if not pd.api.types.is_numeric_dtype(values):
        text = cells.astype(str).fillna("").str.strip().str.lstrip("'").str.lower()
        text = text.str.replace(",", ".").str.replace("\u2212", "-")
        values = pd.to_numeric(text, errors="coerce")
        others = text[values.isna()]
        durations = pd.to_timedelta(others[others.str.fullmatch(DURATION)], errors="coerce")
        values = values.astype(float).fillna(durations / pd.Timedelta(seconds=1))
        values = values.where(values.notna() | text.isin(BLANKS), np.inf)
    values = values.astype(float).rename(cells.name)
    bad = np.isinf(values)
    if bad.any():
        row = bad.idxmax()
        raise InputError(f"{path}, row {row}: {cells.name} should be a number, not {str(cells[row])!r}")
    return values
