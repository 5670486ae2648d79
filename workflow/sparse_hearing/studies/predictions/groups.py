"""The recorded units by a column of the user's, such as their area."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap, median
from sparse_hearing.analysis.cc_norm import mean_cc_norm
from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.io.lab.session import natural
from sparse_hearing.io.spreadsheet import column_key
from sparse_hearing.studies.predictions.encoding.comparisons import LEADS
from sparse_hearing.studies.predictions.encoding.scores import leads
from sparse_hearing.studies.predictions.encoding.tables import sums_by_model

MOST_GROUPS = 20
ALL = "all units"
BLANK = "(blank)"
COLUMNS = ["group", "units", "measure", "model", "rival", *Estimate._fields]


def _groups(recordings: Recordings, column: str) -> np.ndarray:
    known = recordings.properties
    if column_key(column) not in known:
        others = list(known.columns.drop(["unit", "id"], errors="ignore"))
        there_is = f"they have {some(others, 12)}" if others else "give it in a units.csv beside the spikes"
        raise InputError(
            f"config: recordings_options.group_by: the units have no column {column}; {there_is}"
        )
    groups = known[column_key(column)].astype(str).replace("", BLANK)
    if groups.nunique() > MOST_GROUPS:
        raise InputError(
            f"config: recordings_options.group_by: {column} has {groups.nunique()} values, and the limit is "
            f"{MOST_GROUPS} groups; add a coarser column to units.csv"
        )
    return groups.to_numpy()


def units(recordings: Recordings, group_by: str | None) -> pd.DataFrame:
    """What `check` prints, with each unit's group and how much it heard."""
    is_heard = recordings.trials > 0
    return recordings.rates().assign(
        group=_groups(recordings, group_by) if group_by else ALL,
        stimuli=is_heard.sum(axis=1),
        sound_s=is_heard @ recordings.lengths_s,
    )


def by_group(units: pd.DataFrame, sums: pd.DataFrame) -> pd.DataFrame:
    """Each group's median rates, each model's mean CCnorm, and each comparison's lead."""
    rows: list[tuple] = []
    for group in sorted(set(units.group), key=natural):
        members = units[units.group == group]
        for measure in ("evoked_hz", "spontaneous_hz"):
            rates = members[measure].dropna()
            rows.append((group, len(rates), measure, "", "", *bootstrap(rates, statistic=median)))
        of_members = sums[sums.unit.isin(members.unit)]
        count = of_members.unit.nunique()
        by_model = sums_by_model(of_members)
        for model, by_stretch in by_model.items():
            rows.append((group, count, "cc_norm", model, "", *mean_cc_norm(by_stretch)))
        for key, estimate in leads(by_model).items():
            rows.append((group, count, "lead", *LEADS[key], *estimate))
    return pd.DataFrame(rows, columns=COLUMNS)
