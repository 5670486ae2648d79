"""Fig 2.8's claims and summaries, which are the same for model neurons and recorded ones."""

from functools import partial

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.studies.claims import THESIS, Claim, Control, Row

SIMILAR, SMALL = 0.25, 0.5
# Folds share training data, so cells that hear nothing can gain a few thousandths with an interval above 0.
MARGIN = 0.01
SAME_SUM = "Both sides are −½ log(1 − R²) but for sampling, so any neuron passes."
PERFECT = "a perfect encoder, linear or not"
SPIKES = "the responses are spike counts, where the thesis has the membrane potential of rat cells"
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
few_claim = partial(
    _claim, "population_asymmetry.{}_few", "decoding minus encoding quality, with two cells", "subsets"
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


def single_cell_rows(cells: pd.DataFrame, note: str, cause: str) -> list[Row]:
    """Of recorded cells. Those whose total is unknown count only for the first row."""
    bits = cells[[f"{measure}_bits" for measure in MEASURES]].to_numpy()
    known = ~np.isnan(bits[:, 0])
    difference, share = (
        bootstrap(bits[:, 1:], statistic=_difference),
        bootstrap(bits[known], statistic=_share),
    )
    perfect = bootstrap(cells[["total_bits", "perfect_bits"]].dropna(), statistic=_share)
    return [
        similar_claim("recorded").effect(
            difference, "about equal", -SIMILAR, SIMILAR, SAME_SUM, kind="identity"
        ),
        small_claim("recorded").effect(
            share,
            "only a fraction",
            below=SMALL,
            note=note,
            cause=cause,
            control=Control(PERFECT, perfect),
            departures=[SPIKES],
        ),
    ]


def summarise(cells: pd.DataFrame, subsets: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Means and standard deviations, as Fig 2.8 shows them."""
    bits = cells[[f"{measure}_bits" for measure in MEASURES]].astype(float)
    information = pd.DataFrame({"measure": MEASURES, "mean_bits": bits.mean(), "sd_bits": bits.std(ddof=0)})
    groups = subsets.astype(float).groupby("cells")[["encoding", "decoding"]]
    curve = groups.mean().join(groups.std(ddof=0).add_suffix("_sd")).reset_index()
    return {"information": information.dropna(), "curve": curve}
