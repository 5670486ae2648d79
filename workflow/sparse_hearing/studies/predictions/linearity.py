"""Fig 2.8's summaries, and its measures of single recorded cells."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.studies.measures import Values

MEASURES = ["total", "encoded", "decoded"]


def _difference(bits: np.ndarray, weights: np.ndarray) -> float:
    """Decoded minus encoded information, over their mean."""
    encoded, decoded = weights @ bits
    return float(2 * (decoded - encoded) / (abs(decoded) + abs(encoded)))


def _share(bits: np.ndarray, weights: np.ndarray) -> float:
    """The better linear model's share of the total information."""
    total, *linear = weights @ bits
    return float(max(linear) / max(total, 1e-12))


def single_cell_measures(cells: pd.DataFrame) -> Values:
    """Of recorded cells. Those whose total is unknown count only for the difference."""
    bits = cells[[f"{measure}_bits" for measure in MEASURES]].to_numpy()
    return {
        "difference": bootstrap(bits[:, 1:], statistic=_difference),
        "share": bootstrap(bits[~np.isnan(bits[:, 0])], statistic=_share),
        ("share", "perfect"): bootstrap(cells[["total_bits", "perfect_bits"]].dropna(), statistic=_share),
    }


def summarise(cells: pd.DataFrame, subsets: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Means and standard deviations, as Fig 2.8 shows them."""
    bits = cells[[f"{measure}_bits" for measure in MEASURES]].astype(float)
    information = pd.DataFrame({"measure": MEASURES, "mean_bits": bits.mean(), "sd_bits": bits.std(ddof=0)})
    groups = subsets.astype(float).groupby("cells")[["encoding", "decoding"]]
    curve = groups.mean().join(groups.std(ddof=0).add_suffix("_sd")).reset_index()
    return {"information": information.dropna(), "curve": curve}
