"""Means and intervals of the separation study, for its figures."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.studies.separation.mixtures import UNITS

SNR = ["snr_db", "low_db", "high_db"]


def _estimate(rows: pd.DataFrame) -> Estimate:
    """Over replicates, as the verdicts are. A choice has one fit, so its interval is over recordings."""
    if "fit" in rows:
        return replicated(rows.groupby("fit").snr_db.mean())
    return bootstrap(rows.snr_db, rows[UNITS].to_numpy(str))


def _means(table: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    others = [name for name in table if name.endswith(("_snr_db", "_index", "_sparseness"))]
    rows = [
        (*key, *_estimate(own), *own[others].mean(), len(own), int((~own.feasible).sum()))
        for key, own in table.groupby(by, sort=False)
    ]
    return pd.DataFrame(rows, columns=[*by, *SNR, *others, "mixtures", "infeasible_frames"])


def summarise(
    mixtures: pd.DataFrame,
    sparsest: pd.DataFrame,
    choices: pd.DataFrame,
    sweep: pd.DataFrame,
    random_sweep: pd.DataFrame,
) -> dict[str, pd.DataFrame]:
    """In `by_method`, a `chosen` row has each replicate at its own noise level, and shows the commonest."""
    chosen = mixtures[mixtures.chosen]
    levels = mixtures[mixtures.method == "sparse"].assign(chosen=False)
    commonest = chosen.groupby(["ensemble", "method"]).noise.transform(lambda noise: noise.mode()[0])
    main = chosen[chosen.method.isin(["sparse", "dense", "combined", "combined_dense"])]
    main = main.assign(
        panel=main.ensemble.mask(main.method.str.startswith("combined"), "combined"),
        prior=np.where(main.method.str.endswith("dense"), "dense", "sparse"),
    )
    main["octile"] = (main.groupby(["panel", "prior"]).summed_sparseness.rank(pct=True) * 7.999).astype(int)
    sweeps = pd.concat([sweep.assign(material="example"), random_sweep.assign(material="random")])
    by = ["material", "prior", "separation_deg"]
    by_angle = [(*key, *_estimate(rows), rows.floor_snr_db.mean()) for key, rows in sweeps.groupby(by)]
    return {
        "by_method": _means(
            pd.concat([chosen.assign(noise=commonest), levels]), ["ensemble", "method", "noise", "chosen"]
        ),
        "by_sparsest": _means(sparsest, ["ensemble", "method"]),
        "by_sparseness": _means(main, ["panel", "prior", "octile"]).sort_values(["panel", "prior", "octile"]),
        "by_choice": _means(choices, ["ensemble", "choice", "noise"]),
        "by_angle": pd.DataFrame(by_angle, columns=[*by, *SNR, "floor_snr_db"]),
    }
