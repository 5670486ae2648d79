"""What a folder of recordings was understood to hold."""

import os
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.needs import needs
from sparse_hearing.commands.arguments import File, log
from sparse_hearing.errors import InputError
from sparse_hearing.io.spikes import read_recordings


def _span(values: np.ndarray) -> str:
    return " to ".join(dict.fromkeys(f"{value:.4g}" for value in (values.min(), values.max())))


def check(
    folder: File,
    *,
    units: str | Sequence[str] = (),
    table: str | None = None,
    column: str | None = None,
    baseline_s: float | None = None,
    onset: str | None = None,
    onset_clock: str | None = None,
    units_table: str | None = None,
    skip: str | Sequence[str] = (),
) -> pd.DataFrame:
    """A row for each unit. Each assumption is a warning, and the log says which claims the data can test.

    `units` selects by label or by column, as `["good", "area=A1"]`. `table` and `column` name an NWB file's
    presentations, and `onset` their column of onsets, whose `onset_clock` is "session" or "trial". `units_table` names
    its units. `skip` has the stimuli whose trials are left out.
    `baseline_s` is how long was recorded before each onset, where the data do not say.
    """
    if not os.fspath(folder):
        raise InputError("folder: the name is empty")
    if baseline_s is not None and not (isinstance(baseline_s, Real) and 0 <= baseline_s < np.inf):
        raise InputError(f"baseline_s: must be a number of seconds from 0, not {baseline_s!r}")
    if onset_clock not in (None, "session", "trial"):
        raise InputError(f"onset_clock: must be session or trial, not {onset_clock!r}")
    units, skip = ([each] if isinstance(each, str) else list(map(str, each)) for each in (units, skip))
    nwb: dict[str, Any] = {
        "table": table,
        "column": column,
        "onset": onset,
        "onset_clock": onset_clock,
        "units_table": units_table,
    }
    found = read_recordings(os.fspath(folder), units=units, skip=skip, baseline_s=baseline_s, **nwb)
    rates, trials = found.rates(), found.trials
    log.warning(
        f"{len(rates)} units heard {len(found.stimuli)} stimuli of {_span(found.lengths_s)} s, "
        f"{_span(trials[trials > 0])} times each; {rates.spontaneous_hz.count()} have a baseline"
    )
    if rates.spontaneous_hz.isna().all():
        log.warning("if a baseline was recorded, give start_s in trials.csv, or its length with --baseline")
    for claims, kind, needed, present in needs(found):
        if present >= needed:
            log.warning(
                f"can test {claims}, on {present} units" + ", though a verdict takes 5" * (int(present) < 5)
            )
        else:
            log.warning(f"cannot test {claims}: needs {needed} or more units {kind}, and has {present}")
    return rates.assign(stimuli=np.sum(trials > 0, axis=1), most_repeats=trials.max(axis=1))
