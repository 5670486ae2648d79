"""Each replicate's measures, from the tables that the figures draw."""

import numpy as np
import pandas as pd

from sparse_hearing.studies.measures import MODEL, Values, measures, wide

SYSTEMS = {"sparse": MODEL, "dense": "pseudoinverse", "dense_regularised": "dense"}  # by method
SCORES = {
    rival: f"{rival}_snr_db" for rival in ("floor", "shuffled", "loudest")
}  # of the sparse method's rows
COMPARED = [*SYSTEMS, "combined", "p_1", "p_2", "p_inf", "nmf", "sparsenet", "fitted"]
FIRST_APART_DEG = 15


def _slope(rows: pd.DataFrame, x: str, y: str) -> pd.Series:
    centred = rows[[x, y]] - rows.groupby("fit")[[x, y]].transform("mean")
    return (centred[x] * centred[y]).groupby(rows.fit).sum() / (centred[x] ** 2).groupby(rows.fit).sum()


def _snrs(mixtures: pd.DataFrame, methods: list[str], fits: np.ndarray) -> dict[str, pd.Series]:
    """By system. A replicate with no such mixture has no value."""

    def mean(method: str, column: str) -> pd.Series:
        return mixtures[mixtures.method == method].groupby("fit")[column].mean().reindex(fits)

    rivals = {rival: mean("sparse", column) for rival, column in SCORES.items()}
    return {SYSTEMS.get(method, method): mean(method, "snr_db") for method in methods} | rivals


def of_ensemble(
    sparseness: pd.DataFrame, unlearned: pd.DataFrame, mixtures: pd.DataFrame, sparsest: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """Figs 2.2 and 2.4. In `refits`, a column that is named after a system holds its mean SNR."""
    ensemble = sparseness.ensemble.iloc[0]
    fits = sparseness.fit.unique()
    mixtures = mixtures[mixtures.chosen]
    sparse = mixtures[mixtures.method == "sparse"]
    values: Values = {
        "infeasible": 1 - sparseness.groupby("fit").feasible.mean(),
        "noise": sparse.groupby("fit").noise.first(),
        "share_sparsest": (sparse.summed_sparseness <= 1).groupby(sparse.fit).mean(),
        "trend": _slope(sparse, "summed_sparseness", "snr_db"),
        ("trend", "shuffled"): _slope(sparse, "summed_sparseness", "shuffled_snr_db"),
    }
    for system, alone in [(MODEL, sparseness), *unlearned.groupby("atoms")]:
        values["sparseness_index", system] = alone.groupby("fit").sparseness_index.median()
        values["reconstruction_snr", system] = alone.groupby("fit").snr_db.median()
    columns = wide(values)
    for prefix, snrs in {
        "": _snrs(mixtures, [*SYSTEMS], fits),
        "sparsest_": _snrs(sparsest, COMPARED, fits),
    }.items():
        values |= {(f"{prefix}snr_db", system): each for system, each in snrs.items()}
        columns |= {prefix + system.replace(MODEL, "sparse"): each for system, each in snrs.items()}
    values["snr_db", "silence"] = np.zeros(len(fits))
    table = pd.DataFrame(columns).reset_index(names="fit").assign(ensemble=ensemble)
    return {"refits": table, "measures": measures(values, condition=ensemble)}


def of_examples(
    scores: pd.DataFrame, additivity: pd.DataFrame, example: pd.DataFrame, random: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """Figs 2.3, 2.5 and 2.6. The last two tables are the sweeps of the angle."""
    values: Values = {name: scores[name] for name in ("active", "shift", "positive")}
    for key in (
        ("shift", "level_only"),
        ("shift", "assumed"),
        ("positive", "dense"),
        ("positive", "assumed"),
    ):
        values[key] = scores["_".join(key)]
    for name in ("real", "fitted", "assumed"):
        values |= {name: scores[name], (name, "shuffled"): scores[f"{name}_shuffled"]}
    for system in ("with_hrtf", "without_hrtf", "level_only"):
        values["cosine", system] = additivity.groupby("fit")[f"cosine_{system}"].mean()
    over_floor: dict[str, pd.Series] = {}
    for part, sweep in {"example": example, "random": random}.items():
        sweep = sweep[sweep.prior == "sparse"].assign(right_angles=lambda rows: rows.separation_deg / 90)
        together, apart = (
            sweep[sweep.separation_deg == at].groupby("fit").mean(numeric_only=True) for at in (0, 90)
        )
        at_0 = {MODEL: together.snr_db, "apart": apart.snr_db, "floor": together.floor_snr_db}
        values |= {(f"{part}_snr_db", system): each for system, each in at_0.items()}
        over_floor |= {
            f"{part}_at_{at}": each.snr_db - each.floor_snr_db for at, each in ((0, together), (90, apart))
        }
        for system in (MODEL, "shuffled", "loudest"):
            rows = sweep[sweep.separation_deg >= FIRST_APART_DEG]
            values[f"{part}_slope", system] = _slope(rows, "right_angles", SCORES.get(system, "snr_db"))
    return {
        "examples": pd.DataFrame(wide(values) | over_floor).reset_index(names="fit"),
        "measures": measures(values),
    }
