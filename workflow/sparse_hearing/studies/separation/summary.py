"""Means and intervals of the separation study, for its figures."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.studies.separation.mixtures import UNITS


def over_recordings(rows: pd.DataFrame, column: str = "snr_db") -> Estimate:
    return bootstrap(rows[column], rows[UNITS].to_numpy(str))


def _means(table: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    others = [name for name in table if name.endswith(("_snr_db", "_index", "_sparseness"))]
    return pd.DataFrame(
        dict(zip(by, key))
        | dict(zip(("snr_db", "low_db", "high_db"), over_recordings(rows)))
        | dict(rows[others].mean())
        | {"mixtures": len(rows), "infeasible_frames": int((~rows.feasible).sum())}
        for key, rows in table.groupby(by, sort=False)
    )


def summarise(
    mixtures: pd.DataFrame, choices: pd.DataFrame, sweep: pd.DataFrame, random_sweep: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    main = mixtures[mixtures.chosen & mixtures.method.isin(["sparse", "dense", "combined", "combined_dense"])]
    main = main.assign(
        panel=main.ensemble.mask(main.method.str.startswith("combined"), "combined"),
        prior=np.where(main.method.str.endswith("dense"), "dense", "sparse"),
    )
    main["octile"] = (main.groupby(["panel", "prior"]).summed_sparseness.rank(pct=True) * 7.999).astype(int)
    sweeps = pd.concat([sweep.assign(material="example"), random_sweep.assign(material="random")])
    by = ["material", "prior", "separation_deg"]
    by_angle = pd.DataFrame(
        dict(zip([*by, "snr_db", "low_db", "high_db"], (*key, *bootstrap(rows.snr_db))))
        | {"floor_snr_db": rows.floor_snr_db.mean()}
        for key, rows in sweeps.groupby(by)
    )
    return {
        "by_method": _means(mixtures, ["ensemble", "method", "noise", "chosen"]),
        "by_sparseness": _means(main, ["panel", "prior", "octile"]).sort_values(["panel", "prior", "octile"]),
        "by_choice": _means(choices, ["ensemble", "choice", "noise"]),
        "by_angle": by_angle,
    }
