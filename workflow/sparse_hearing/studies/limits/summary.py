"""Each factor's curve, and how much it matters."""

import pandas as pd

from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.studies.measures import measures

# Each factor's amount in the better case, and in the worse.
CHANGES = {
    "misfit": (0, 1),
    "misfit_rescaled": (0, 1),
    "ripple_db": (3, 0),
    "bandwidth_hz": (15000, 4000),
    "atoms": (3, 50),
}


def summarise(conditions: pd.DataFrame) -> dict[str, pd.DataFrame]:
    curves = pd.DataFrame(
        dict(zip(["ensemble", "factor", "amount"], key))
        | dict(zip(["snr_db", "low_db", "high_db"], replicated(rows.snr_db)))
        | {"floor_snr_db": rows.floor_snr_db.mean()}
        for key, rows in conditions.groupby(["ensemble", "factor", "amount"])
    )
    means = conditions.groupby(["factor", "amount", "fit"]).mean(numeric_only=True)
    rises = []
    for factor, (better, worse) in CHANGES.items():
        rise = means.loc[factor, better] - means.loc[factor, worse]
        rises.append(
            measures(
                {"rise_db": rise.snr_db, ("rise_db", "shuffled"): rise.shuffled_snr_db}, condition=factor
            )
        )
    return {"curves": curves, "measures": pd.concat(rises)}
