"""Fig 2.8's claims and summaries, which are the same for model neurons and recorded ones."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.studies.claims import THESIS, Claim, Row

SIMILAR, SMALL = 0.25, 0.5
MEASURES = ["total", "encoded", "decoded"]


def _claim(id: str, statement: str, table: str, kind: str) -> Claim:
    folder = "asymmetry" if kind == "model" else kind
    statement = f"{kind.capitalize()} neurons: {statement}"
    return Claim(id.format(kind), THESIS, statement, "asari_2_08", f"predictions/{folder}/{table}.parquet")


similar_claim = partial(
    _claim, "single_cell_symmetry.{}", "decoded minus encoded information, over their mean", "cells"
)
small_claim = partial(
    _claim,
    "single_cell_symmetry.{}_share",
    "the better linear model's share of the total information",
    "cells",
)
growth_claim = partial(
    _claim,
    "population_asymmetry.{}",
    "gain in decoding minus encoding quality, from one cell to all",
    "subsets",
)
lead_claim = partial(
    _claim, "population_asymmetry.{}_lead", "decoding minus encoding quality, with all cells", "subsets"
)


def _difference(bits: np.ndarray, weights: np.ndarray) -> float:
    encoded, decoded = weights @ bits
    return float(2 * (decoded - encoded) / (abs(decoded) + abs(encoded)))


def _share(bits: np.ndarray, weights: np.ndarray) -> float:
    total, *linear = weights @ bits
    return float(max(linear) / max(total, 1e-12))


def single_cell_rows(kind: str, cells: pd.DataFrame, units: Any, note: str, cause: str = "") -> list[Row]:
    """Cells whose total is unknown count only for the first row."""
    bits = cells[[f"{measure}_bits" for measure in MEASURES]].to_numpy()
    known = ~np.isnan(bits[:, 0])
    difference = bootstrap(bits[:, 1:], units, _difference)
    share = bootstrap(bits[known], np.asarray(units)[known], _share)
    return [
        similar_claim(kind).effect(difference, "about equal", -SIMILAR, SIMILAR, note),
        small_claim(kind).effect(share, "only a fraction", below=SMALL, note=note, cause=cause),
    ]


def summarise(cells: pd.DataFrame, subsets: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Means and standard deviations, as Fig 2.8 shows them."""
    bits = cells[[f"{measure}_bits" for measure in MEASURES]].astype(float)
    information = pd.DataFrame({"measure": MEASURES, "mean_bits": bits.mean(), "sd_bits": bits.std(ddof=0)})
    groups = subsets.astype(float).groupby("cells")[["encoding", "decoding"]]
    curve = groups.mean().join(groups.std(ddof=0).add_suffix("_sd")).reset_index()
    return {"information": information.dropna(), "curve": curve}
