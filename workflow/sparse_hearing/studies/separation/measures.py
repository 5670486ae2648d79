"""Each replicate's measures, from the tables that the figures draw."""

import numpy as np
import pandas as pd

from sparse_hearing.studies.measures import MODEL, Values, measures, wide

# Methods that the claims know by another name.
SYSTEMS = {"sparse": MODEL, "dense": "pseudoinverse", "dense_regularised": "dense"}
# Rivals that are columns of the sparse method's rows.
RIVAL_COLUMNS = {"floor": "floor_snr_db", "shuffled": "shuffled_snr_db", "loudest": "loudest_snr_db"}
ON_RANDOM = ["sparse", "dense", "dense_regularised"]
ON_SPARSEST = [*ON_RANDOM, "combined", "p_1", "p_2", "p_inf", "nmf", "sparsenet", "fitted"]
FIRST_APART_DEG = 15


def _slope(rows: pd.DataFrame, x: str, y: str) -> pd.Series:
    """Each replicate's least-squares slope of the column `y` against the column `x`."""
    centred = rows[[x, y]] - rows.groupby("fit")[[x, y]].transform("mean")
    covariance = (centred[x] * centred[y]).groupby(rows.fit).sum()
    variance = (centred[x] ** 2).groupby(rows.fit).sum()
    return covariance / variance


def _snrs(mixtures: pd.DataFrame, methods: list[str], replicates: np.ndarray) -> dict[str, pd.Series]:
    """By system. A replicate with no such mixture has no value."""

    def mean(method: str, column: str) -> pd.Series:
        return mixtures[mixtures.method == method].groupby("fit")[column].mean().reindex(replicates)

    snrs = {SYSTEMS.get(method, method): mean(method, "snr_db") for method in methods}
    rivals = {rival: mean("sparse", column) for rival, column in RIVAL_COLUMNS.items()}
    return snrs | rivals


def of_ensemble(
    sparseness: pd.DataFrame, unlearned: pd.DataFrame, mixtures: pd.DataFrame, sparsest: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """Figs 2.2 and 2.4. In `refits`, a column that is named after a system holds its mean SNR."""
    ensemble = sparseness.ensemble.iloc[0]
    replicates = sparseness.fit.unique()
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
    for prefix, rows, methods in (("", mixtures, ON_RANDOM), ("sparsest_", sparsest, ON_SPARSEST)):
        for system, snr_db in _snrs(rows, methods, replicates).items():
            values[f"{prefix}snr_db", system] = snr_db
            column = "sparse" if system == MODEL else system
            columns[prefix + column] = snr_db
    values["snr_db", "silence"] = np.zeros(len(replicates))
    table = pd.DataFrame(columns).reset_index(names="fit").assign(ensemble=ensemble)
    return {"refits": table, "measures": measures(values, condition=ensemble)}


def _of_example(scores: pd.DataFrame, additivity: pd.DataFrame) -> Values:
    """Figs 2.3 and 2.6."""
    values: Values = {
        "active": scores["active"],
        "shift": scores["shift"],
        "positive": scores["positive"],
        ("shift", "level_only"): scores["shift_level_only"],
        ("shift", "assumed"): scores["shift_assumed"],
        ("positive", "dense"): scores["positive_dense"],
        ("positive", "assumed"): scores["positive_assumed"],
    }
    for case in ("real", "fitted", "assumed"):
        values[case] = scores[case]
        values[case, "shuffled"] = scores[f"{case}_shuffled"]
    for system in ("with_hrtf", "without_hrtf", "level_only"):
        values["cosine", system] = additivity.groupby("fit")[f"cosine_{system}"].mean()
    return values


def of_examples(
    scores: pd.DataFrame, additivity: pd.DataFrame, example: pd.DataFrame, random: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """Figs 2.3, 2.5 and 2.6. The last two tables are the sweeps of the angle."""
    values = _of_example(scores, additivity)
    over_floor = {}
    for material, sweep in {"example": example, "random": random}.items():
        sparse = sweep[sweep.prior == "sparse"]
        together = sparse[sparse.separation_deg == 0].groupby("fit").mean(numeric_only=True)
        apart = sparse[sparse.separation_deg == 90].groupby("fit").mean(numeric_only=True)
        values[f"{material}_snr_db", MODEL] = together.snr_db
        values[f"{material}_snr_db", "apart"] = apart.snr_db
        values[f"{material}_snr_db", "floor"] = together.floor_snr_db
        over_floor[f"{material}_at_0"] = together.snr_db - together.floor_snr_db
        over_floor[f"{material}_at_90"] = apart.snr_db - apart.floor_snr_db

        spread = sparse[sparse.separation_deg >= FIRST_APART_DEG]
        spread = spread.assign(right_angles=spread.separation_deg / 90)
        values[f"{material}_slope", MODEL] = _slope(spread, "right_angles", "snr_db")
        for rival in ("shuffled", "loudest"):
            values[f"{material}_slope", rival] = _slope(spread, "right_angles", RIVAL_COLUMNS[rival])
    return {
        "examples": pd.DataFrame(wide(values) | over_floor).reset_index(names="fit"),
        "measures": measures(values),
    }
