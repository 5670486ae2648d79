"""What every form of recording is read into."""

import re
import warnings
from dataclasses import dataclass
from pathlib import Path

import pandas as pd


@dataclass
class Session:
    """`units` has the column `unit`, a name, and whatever else is known of each.

    `spikes` has `unit`, a label in the index of `units`, and `time_s`. If it has `stimulus` and `trial`, its times
    run from the onset. `trials` has the columns of the user's table. Indices are rows in the files.
    """

    path: Path
    units: pd.DataFrame
    spikes: pd.DataFrame
    trials: pd.DataFrame | None = None
    trials_path: Path | None = None
    invalid: pd.DataFrame | None = None  # start_s and stop_s of the stretches to leave out
    observed: pd.DataFrame | None = (
        None  # unit, start_s and stop_s, for units that were held for part of the time
    )


def note(path: Path | None, message: str) -> None:
    warnings.warn(f"{path}: {message}", stacklevel=1)


def natural(name: str) -> tuple[list, str]:
    """A key that sorts 2 before 10."""
    parts = re.split(r"([0-9]+)", name)
    return [part.zfill(20) if i % 2 else part.casefold() for i, part in enumerate(parts)], name
