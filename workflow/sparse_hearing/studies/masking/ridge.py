"""Eq 10's λ, which the paper gives only as "mid-range": the fullest bins of its Fig 4 at each λ."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.modulation import best_modulation, histogram_shares
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.masking.fits import restored
from sparse_hearing.studies.masking.strfs import halves, heard, shares_of
from sparse_hearing.studies.measures import Values, measures

POSITIONS = (0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.9, None)
BINS_HZ = (12, 8)  # of Fig 4A and 4B


def _fullest(strfs: np.ndarray, front: Cochleagram, bin_hz: float, bin_cpo: float) -> float:
    best = best_modulation(
        strfs.reshape(len(strfs), front.channels, -1), front.centres_hz, front.hop / front.rate_hz
    )
    rates = best["rate_hz"] / bin_hz
    scales = best["scale_cpo"] / bin_cpo
    return (
        histogram_shares(rates, scales, (int(np.abs(rates).max()) + 1, int(scales.max()) + 1))
        .mean(axis=0)
        .max()
    )


def by_ridge(
    learned: pd.DataFrame,
    snippets: pd.DataFrame,
    cochleagram: dict[str, Any],
    share: float,
    scale_bin_cpo: float,
) -> dict[str, pd.DataFrame]:
    """A row for each model and λ. With no `position`, λ is as printed."""
    front = Cochleagram(**cochleagram)
    rows = []
    fits = {fit.model: halves(heard(fit, snippets), restored(fit).transform) for fit in learned.itertuples()}
    for (model, (first, second, both)), position in product(fits.items(), POSITIONS):
        ridge = both.ridge(position)
        order = np.argsort(-both.use, kind="stable")
        compared = order[: max(round(share * len(order)), 2)]
        leading = order[: -(-len(order) // 2)]
        row: Values = {"model": model, "position": position, "ridge": ridge}
        row |= {
            f"fullest_{hz}_hz": _fullest(both.strfs(ridge)[compared], front, hz, scale_bin_cpo)
            for hz in BINS_HZ
        }
        rows.append(
            row | shares_of(first.strfs(ridge)[leading], second.strfs(ridge)[leading], front.channels)
        )
    table = pd.DataFrame(rows)
    printed = table.inhibited[(table.model == "mca") & table.position.isna()].item()
    return {"ridge": table, "measures": measures({("inhibited", "printed_ridge"): printed})}
