"""Eq 10's λ, which the paper gives only as "mid-range": the fullest bins of its Fig 4 at each λ."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.modulation import best_modulation, histogram_shares
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.masking.fits import restored
from sparse_hearing.studies.masking.strfs import halves, leading_half, shares_of, stimuli_of
from sparse_hearing.studies.measures import Values, measures

POSITIONS = (0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.9, None)
BINS_HZ = (12, 8)  # of Fig 4A and 4B


def _fullest_bin(strfs: np.ndarray, front_end: Cochleagram, bin_hz: float, bin_cpo: float) -> float:
    """The share of the STRFs in the fullest bin of best rate and scale."""
    images = strfs.reshape(len(strfs), front_end.channels, -1)
    best = best_modulation(images, front_end.centres_hz, front_end.hop / front_end.rate_hz)
    rates = best["rate_hz"] / bin_hz
    scales = best["scale_cpo"] / bin_cpo
    last_bins = (int(np.abs(rates).max()) + 1, int(scales.max()) + 1)
    return histogram_shares(rates, scales, last_bins).mean(axis=0).max()


def by_ridge(
    learned: pd.DataFrame,
    snippets: pd.DataFrame,
    cochleagram: CochleagramSettings,
    share: float,
    scale_bin_cpo: float,
) -> dict[str, pd.DataFrame]:
    """A row for each model and λ. With no `position`, λ is as printed."""
    front_end = cochleagram.analyser()
    rows = []
    for fit in learned.itertuples():
        moments = halves(stimuli_of(fit, snippets), restored(fit).transform)
        by_use = np.argsort(-moments.both.use, kind="stable")
        compared = by_use[: max(round(share * len(by_use)), 2)]
        for position in POSITIONS:
            ridge = moments.both.ridge(position)
            strfs = moments.both.strfs(ridge)[compared]
            row: Values = {"model": fit.model, "position": position, "ridge": ridge}
            for bin_hz in BINS_HZ:
                row[f"fullest_{bin_hz}_hz"] = _fullest_bin(strfs, front_end, bin_hz, scale_bin_cpo)
            rows.append(row | shares_of(moments, ridge, leading_half(by_use), front_end.channels))
    table = pd.DataFrame(rows)
    printed = table.inhibited[(table.model == "mca") & table.position.isna()].item()
    return {"ridge": table, "measures": measures({("inhibited", "printed_ridge"): printed})}
