"""Fig 2.8's summaries, and its measures of single recorded cells."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, from_resamples, with_resamples
from sparse_hearing.analysis.needs import MIN_REPEATS
from sparse_hearing.studies.measures import Missing, Values

MEASURES = ["total", "encoded", "decoded"]


def _difference(bits: np.ndarray) -> np.ndarray:
    """Decoded minus encoded information, over their mean."""
    encoded, decoded = bits.T
    return 2 * (decoded - encoded) / (abs(decoded) + abs(encoded))


def _share(bits: np.ndarray) -> np.ndarray:
    """The better linear model's share of the total information, which is the first column."""
    return bits[:, 1:].max(axis=1) / bits[:, 0].clip(1e-12)


def _over_cells(statistic: Callable[[np.ndarray], np.ndarray], bits: pd.DataFrame) -> Estimate:
    """A statistic of the cells' summed bits."""
    if bits.empty:
        return Estimate(np.nan)
    return from_resamples(statistic(with_resamples(len(bits)) @ bits.to_numpy(float)), len(bits))


def single_cell_measures(cells: pd.DataFrame) -> Values:
    """Of recorded cells. Those whose total is unknown count only for the difference."""
    bits = cells[[f"{measure}_bits" for measure in MEASURES]]
    values: Values = {
        "difference": _over_cells(_difference, bits[["encoded_bits", "decoded_bits"]]),
        "share": _over_cells(_share, bits.dropna(subset="total_bits")),
        ("share", "perfect"): _over_cells(_share, cells[["total_bits", "perfect_bits"]].dropna()),
    }
    if cells.total_bits.count() < 2:
        values["share"] = Missing(
            f"The total information needs 2 units with {MIN_REPEATS} repeats of a stimulus."
        )
    return values


def summarise(cells: pd.DataFrame, subsets: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Means and standard deviations, as Fig 2.8 shows them."""
    bits = cells[[f"{measure}_bits" for measure in MEASURES]].astype(float)
    information = pd.DataFrame({"measure": MEASURES, "mean_bits": bits.mean(), "sd_bits": bits.std(ddof=0)})
    groups = subsets.astype(float).groupby("cells")[["encoding", "decoding"]]
    curve = groups.mean().join(groups.std(ddof=0).add_suffix("_sd")).reset_index()
    return {"information": information.dropna(), "curve": curve}
