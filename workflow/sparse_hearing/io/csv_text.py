"""Tables as the text of a CSV file that is safe to open in a spreadsheet."""

import math
from collections.abc import Iterable, Sequence
from numbers import Integral, Real

FORMULA_SIGNS = "=", "+", "-", "@"
TEXT_MARK = "'"


def _as_text(name: str) -> str:
    """A name that starts with the mark gets another, so that taking one off always gives the name back."""
    is_formula = name.lstrip().startswith(FORMULA_SIGNS)
    return TEXT_MARK + name if is_formula or name.startswith(("\t", "\r", "\n", TEXT_MARK)) else name


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        return "" if math.isnan(value) else f"{float(value):g}"
    return _as_text(str(value))


def _quoted(cell: str) -> str:
    """Also for a semicolon or a tab, which some spreadsheets take for the start of a new cell."""
    if any(sign in cell for sign in ',;"\t\r\n'):
        return '"' + cell.replace('"', '""') + '"'
    return cell


def _line(row: Iterable[object]) -> str:
    return ",".join(_quoted(_cell(value)) for value in row) + "\n"


def csv_text(columns: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """Numbers get six digits, and None and NaN are blank. A name that a spreadsheet would run gets an apostrophe."""
    return "".join(map(_line, [columns, *rows]))
