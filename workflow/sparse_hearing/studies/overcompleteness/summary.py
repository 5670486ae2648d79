"""Means over replicates, with their intervals."""

import pandas as pd

from sparse_hearing.analysis.replicates import replicated


def means(scores: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Of scores with a row for each replicate, in the order in which they came."""
    groups = scores.groupby(["ensemble", *by, "in_stretches"], sort=False).improvement_db
    rows = [(*key, *replicated(values)) for key, values in groups]
    return pd.DataFrame(
        rows, columns=["ensemble", *by, "in_stretches", "improvement_db", "low_db", "high_db"]
    )


def side_by_side(scores: pd.DataFrame, *columns: str) -> pd.DataFrame:
    """A row for each replicate, with its mean over the ensembles."""
    return scores.groupby(["fit", *columns]).improvement_db.mean().unstack(list(columns))
