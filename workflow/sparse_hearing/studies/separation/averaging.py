"""Section 2.3 averages a ratio over the sources, and does not say when it takes the logarithm. These are the orders."""

import pandas as pd

from sparse_hearing.analysis.snr import decibels
from sparse_hearing.studies.separation.settings import Averaging

# By the column that has each mixture's mean ratio in decibels: the one that has the mean of its sources' decibels.
BY_SOURCE = {
    "snr_db": "mean_of_snr_db",
    "floor_snr_db": "floor_mean_of_snr_db",
    "shuffled_snr_db": "shuffled_mean_of_snr_db",
    "loudest_snr_db": "loudest_mean_of_snr_db",
}


def mean_db(mixtures: pd.DataFrame, column: str, averaging: Averaging) -> pd.Series:
    """Of each replicate."""
    if averaging == "all":
        return decibels((10 ** (mixtures[column] / 10)).groupby(mixtures.fit).mean().astype(float))
    return mixtures.groupby("fit")[BY_SOURCE[column] if averaging == "source" else column].mean()
