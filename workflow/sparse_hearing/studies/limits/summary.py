"""Each factor's curve, and whether it matters."""

import pandas as pd

from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.studies.claims import Control, Topic, claims_table
from sparse_hearing.studies.separation.claims import SHUFFLED

MATTERS_DB = 3
# Each factor's id, its amount in the better case and in the worse, and what that change is.
CHANGES = {
    "misfit": ("misfit", 0, 1, "when the dictionary fits the sources exactly"),
    "misfit_rescaled": ("misfit_rescaled", 0, 1, "when it does so and the filtered atoms are rescaled"),
    "ripple_db": ("detail", 3, 0, "with 3 dB of random ripple on each HRTF"),
    "bandwidth_hz": ("bandwidth", 15000, 4000, "with bands up to 15 kHz, not 4 kHz"),
    "atoms": ("sparseness", 3, 50, "when a source is 3 atoms, not 50"),
}


def summarise(conditions: pd.DataFrame) -> dict[str, pd.DataFrame]:
    curves = pd.DataFrame(
        dict(zip(["ensemble", "factor", "amount"], key))
        | dict(zip(["snr_db", "low_db", "high_db"], replicated(rows.snr_db)))
        | {"floor_snr_db": rows.floor_snr_db.mean()}
        for key, rows in conditions.groupby(["ensemble", "factor", "amount"])
    )
    means = conditions.groupby(["factor", "amount", "fit"]).mean(numeric_only=True)
    claim, rows = Topic("Beyond the papers: when one ear works", "limits", "limits", "curves", "one_ear."), []
    for factor, (id, better, worse, words) in CHANGES.items():
        change = means.loc[factor, better] - means.loc[factor, worse]
        rows.append(
            claim(id, f"Rise in the SNR {words}, all ensembles, dB").effect(
                replicated(change.snr_db),
                f"our test: it matters, by {MATTERS_DB} dB or more",
                above=MATTERS_DB,
                control=Control(SHUFFLED, replicated(change.shuffled_snr_db)),
                kind="ours",
            )
        )
    return {"curves": curves, "claims": claims_table(rows)}
