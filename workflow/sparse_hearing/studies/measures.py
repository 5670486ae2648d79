"""What an experiment hands to the judge: rows of (replicate, measure, system, value). It knows no claim."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, Rough

MODEL = "model"  # the paper's own system
Key = str | tuple[str, str]  # a measure of the model, or a measure and its system
Values = dict[Key, Any]
BLANK = {"value": np.nan, "low": np.nan, "high": np.nan, "rough": False, "missing": ""}


class Missing(str):
    """In place of a value: why the user's recordings or design cannot give it."""


NO_RECORDINGS = Missing("No recordings: name a folder under `recordings` in config.yaml.")


def _cells(value: Any) -> Iterator[dict[str, Any]]:
    if isinstance(value, Missing):
        yield {"missing": str(value)}
    elif isinstance(value, Estimate):
        yield value._asdict() | {"rough": isinstance(value, Rough) or bool(np.isnan(value.low))}
    elif np.ndim(value):
        for replicate, number in pd.Series(value).items():
            yield {"replicate": replicate, "value": number}
    else:
        yield {"value": value}


def measures(values: Values, replicate: int = 0, condition: str = "", smaller: bool = False) -> pd.DataFrame:
    """A value is this replicate's number, a series with one for each replicate, or `Missing`.

    It is an `Estimate` where the independent units have no value each, as for a slope or a ratio of sums.
    `condition` is what the systems heard, such as an ensemble. A `smaller` fit only shows how fits vary.
    """
    rows = []
    for key, value in values.items():
        measure, system = (key, MODEL) if isinstance(key, str) else key
        for cells in _cells(value):
            rows.append({"replicate": replicate, "measure": measure, "system": system} | BLANK | cells)
    table = pd.DataFrame(rows).astype(dict.fromkeys(["value", "low", "high"], float))
    return table.assign(condition=condition, smaller=smaller)


def wide(values: Values) -> dict[str, Any]:
    """The same values as one row of a table for people, with a column for each measure and system."""
    names = (key if isinstance(key, str) else "_".join(key).removesuffix(f"_{MODEL}") for key in values)
    return dict(zip(names, values.values()))
