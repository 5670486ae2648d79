"""What the paper says of the two models' tuning that takes no recordings: of its Figs 4 and 5, and S3 and S5 Figs."""

from math import ceil

import numpy as np
import pandas as pd

from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.masking.comparison import MODELS, WIDTHS, is_slow
from sparse_hearing.studies.masking.histograms import width_steps
from sparse_hearing.studies.measures import Values

FIG_4_SHARE = 0.241  # of a model's fields, the most used
S3_FIG_SHARE = 0.6
WIDTH_BINS = 6  # at most: finer ones have valleys by chance


def valley_share(widths: np.ndarray) -> float:
    """The cells that it would take to fill the valleys of the histogram, over all cells. 0 if it has one peak.

    Widths are in channels or frames. Each bin holds equally many whole ones, or the binning would make valleys.
    """
    whole = np.rint(widths[~np.isnan(widths)]).astype(int)
    if not len(whole):
        return np.nan
    above_least = whole - whole.min()
    counts = np.bincount(above_least // ceil((above_least.max() + 1) / WIDTH_BINS))
    from_left = np.maximum.accumulate(counts)
    from_right = np.maximum.accumulate(counts[::-1])[::-1]
    return float((np.minimum(from_left, from_right) - counts).sum() / len(whole))


def width_measures(cells: pd.DataFrame, front_end: Cochleagram) -> Values:
    """Mean widths over MCA's, and for each axis the deepest valleys among both models' histograms."""
    values: Values = {}
    for name in WIDTHS:
        means = cells.groupby("source")[name].mean()
        for source in ("bsc", "control"):
            values[f"{name}_over_mca", source] = means.get(source, np.nan) / means["mca"]
    for axis, step in width_steps(front_end).items():
        shares = [
            valley_share(cells[f"{part}_{axis}"][cells.source == model].to_numpy() / step)
            for model in MODELS
            for part in ("excitatory", "inhibitory")
        ]
        values[f"valleys_{axis}"] = np.max(shares)
    return values


def less_used_measures(cells: pd.DataFrame) -> Values:
    """The share of slow best rates among S3 Fig's cells, which are in order of use, less that among Fig 4's."""
    values: Values = {}
    for model in MODELS:
        slow = is_slow(cells[cells.source == model])
        in_fig_4 = max(round(len(slow) * FIG_4_SHARE / S3_FIG_SHARE), 1)
        values["slow_rise", model] = slow.mean() - slow.head(in_fig_4).mean()
    return values
