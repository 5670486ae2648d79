"""What a folder of recordings was understood to hold."""

import os
from collections.abc import Sequence
from numbers import Real

import numpy as np
import pandas as pd

from sparse_hearing.analysis.needs import needs
from sparse_hearing.commands.arguments import log
from sparse_hearing.errors import InputError
from sparse_hearing.io.given import File
from sparse_hearing.io.spikes import read_recordings


def _span(values: np.ndarray) -> str:
    return " to ".join(dict.fromkeys(f"{value:.4g}" for value in (values.min(), values.max())))


def _names(given: str | Sequence[str]) -> list[str]:
    return [given] if isinstance(given, str) else [str(name) for name in given]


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
    """Read a folder of recorded neurons, and say what was understood.

    Each assumption comes as a warning. The logger ``sparse_hearing`` says which claims the data can test.

    Parameters
    ----------
    folder : str or Path
        Holds ``stimuli/``, and spikes as a table, from Phy or in NWB; or the NS1 ferret data as they are published.
    units : str or sequence of str, optional
        Selects by label or by column, as ``["good", "area=A1"]``. By default all but those labelled as noise.
    table : str, optional
        An NWB file's table of presentations, where it has several.
    column : str, optional
        That table's column of stimuli.
    baseline_s : float, optional
        How long was recorded before each onset, where the data do not say.
    onset : str, optional
        That table's column of the sound's onsets.
    onset_clock : {"session", "trial"}, optional
        Whether those onsets run from the start of the session or of the trial.
    units_table : str, optional
        An NWB file's table of units, where it has several.
    skip : str or sequence of str, optional
        Stimuli whose trials are left out.

    Returns
    -------
    pandas.DataFrame
        A row for each ``unit``: its ``trials`` and ``spikes``, its rates ``evoked_hz`` during the sounds and
        ``spontaneous_hz`` in the ``baseline_s`` before them, the ``stimuli`` that it heard, and its ``most_repeats``
        of one.

    References
    ----------
    docs/guides/recordings.md has every form that the folder can take.

    Examples
    --------
    >>> import pathlib, shutil, tempfile
    >>> from sparse_hearing import check
    >>> from sparse_hearing.io.bundled import CORPUS
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = shutil.copytree(CORPUS / "flute", f"{folder}/stimuli")
    ...     rows = ["unit,stimulus,trial,time_s", "a,C5,1,0.25", "a,C5,1,0.5", "a,C5,2,0.3"]
    ...     _ = pathlib.Path(folder, "spikes.csv").write_text("\\n".join(rows))
    ...     check(folder)[["unit", "trials", "spikes"]]
      unit  trials  spikes
    0    a       2       3
    """
    if not os.fspath(folder):
        raise InputError("folder: the name is empty")
    if baseline_s is not None and not (isinstance(baseline_s, Real) and 0 <= baseline_s < np.inf):
        raise InputError(f"baseline_s: must be a number of seconds from 0, not {baseline_s!r}")
    if onset_clock not in (None, "session", "trial"):
        raise InputError(f"onset_clock: must be session or trial, not {onset_clock!r}")
    found = read_recordings(
        os.fspath(folder),
        units=_names(units),
        skip=_names(skip),
        baseline_s=baseline_s,
        table=table,
        column=column,
        onset=onset,
        onset_clock=onset_clock,
        units_table=units_table,
    )
    rates = found.rates()
    trials = found.trials
    log.warning(
        f"{len(rates)} units heard {len(found.stimuli)} stimuli of {_span(found.lengths_s)} s, "
        f"{_span(trials[trials > 0])} times each; {rates.spontaneous_hz.count()} have a baseline"
    )
    if rates.spontaneous_hz.isna().all():
        log.warning("if a baseline was recorded, give start_s in trials.csv, or its length with --baseline")
    for claims, kind, needed, present in needs(found):
        if present >= needed:
            caveat = ", though a verdict takes 5" if present < 5 else ""
            log.warning(f"can test {claims}, on {present} units{caveat}")
        else:
            log.warning(f"cannot test {claims}: needs {needed} or more units {kind}, and has {present}")
    return rates.assign(stimuli=np.sum(trials > 0, axis=1), most_repeats=trials.max(axis=1))
