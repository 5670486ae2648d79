"""Each replicate's measures, from the tables that the figures draw."""

import numpy as np
import pandas as pd

from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import MODEL, Missing, Values, measures, wide
from sparse_hearing.studies.separation.averaging import mean_db
from sparse_hearing.studies.separation.notes import like_notes
from sparse_hearing.studies.separation.placements import CLAIMS_DEG, NO_ELEVATIONS, NO_ROOM
from sparse_hearing.studies.separation.settings import Averaging

# Methods that the claims know by another name.
SYSTEMS = {"sparse": MODEL, "dense": "pseudoinverse", "dense_regularised": "dense"}
# Rivals that are columns of the sparse method's rows.
RIVAL_COLUMNS = {"floor": "floor_snr_db", "shuffled": "shuffled_snr_db", "loudest": "loudest_snr_db"}
ON_RANDOM = ["sparse", "dense", "dense_regularised", "level_only"]
ON_SPARSEST = [*ON_RANDOM, "combined", "p_1", "p_2", "p_inf", "nmf", "sparsenet", "fitted"]
NO_EXACT_CODE = Missing("It takes 0 among separation.coding.noise_levels.")
FIRST_APART_DEG = 15
MATERIALS = ["example", "random", "example_elevation", "random_elevation"]


def _slope(rows: pd.DataFrame, x: str, y: str) -> pd.Series:
    """Each replicate's least-squares slope of the column `y` against the column `x`."""
    centred = rows[[x, y]] - rows.groupby("fit")[[x, y]].transform("mean")
    covariance = (centred[x] * centred[y]).groupby(rows.fit).sum()
    variance = (centred[x] ** 2).groupby(rows.fit).sum()
    return covariance / variance


def _snrs(
    mixtures: pd.DataFrame, methods: list[str], replicates: np.ndarray, averaging: Averaging
) -> dict[str, pd.Series]:
    """By system. A replicate with no such mixture has no value."""

    def mean(method: str, column: str) -> pd.Series:
        return mean_db(mixtures[mixtures.method == method], column, averaging).reindex(replicates)

    snrs = {SYSTEMS.get(method, method): mean(method, "snr_db") for method in methods}
    rivals = {rival: mean("sparse", column) for rival, column in RIVAL_COLUMNS.items()}
    return snrs | rivals


def of_ensemble(
    sparseness: pd.DataFrame,
    unlearned: pd.DataFrame,
    mixtures: pd.DataFrame,
    sparsest: pd.DataFrame,
    averaging: Averaging = "mixture",
) -> dict[str, pd.DataFrame]:
    """Figs 2.2 and 2.4. In `refits`, a column that is named after a system holds its mean SNR."""
    ensemble = sparseness.ensemble.iloc[0]
    replicates = sparseness.fit.unique()
    every_level = mixtures[mixtures.method == "sparse"]
    mixtures = mixtures[mixtures.chosen]
    sparse = mixtures[mixtures.method == "sparse"]
    values: Values = {
        "infeasible": 1 - sparseness.groupby("fit").feasible.mean(),
        "noise": sparse.groupby("fit").noise.first(),
        "at_highest_noise": sparse.groupby("fit").noise.first() == every_level.noise.max(),
        "share_sparsest": (sparse.summed_sparseness <= 1).groupby(sparse.fit).mean(),
        "trend": _slope(sparse, "summed_sparseness", "snr_db"),
        ("trend", "shuffled"): _slope(sparse, "summed_sparseness", "shuffled_snr_db"),
        ("trend", "level_only"): _slope(
            mixtures[mixtures.method == "level_only"], "summed_sparseness", "snr_db"
        ),
    }
    for system, alone in [(MODEL, sparseness), *unlearned.groupby("atoms")]:
        values["sparseness_index", system] = alone.groupby("fit").sparseness_index.median()
        values["reconstruction_snr", system] = alone.groupby("fit").snr_db.median()

    columns = wide(values)
    for prefix, rows, methods in (("", mixtures, ON_RANDOM), ("sparsest_", sparsest, ON_SPARSEST)):
        for system, snr_db in _snrs(rows, methods, replicates, averaging).items():
            values[f"{prefix}snr_db", system] = snr_db
            column = "sparse" if system == MODEL else system
            columns[prefix + column] = snr_db
    for system, snr_db in _snrs(sparsest, ON_RANDOM, replicates, "all").items():
        values["sparsest_ratio_db", system] = snr_db
    exact = every_level[every_level.noise == 0]
    values["snr_db", "exact"] = mean_db(exact, "snr_db", averaging) if len(exact) else NO_EXACT_CODE
    values["snr_db", "silence"] = np.zeros(len(replicates))
    if len(exact):
        columns["exact"] = values["snr_db", "exact"]
    table = pd.DataFrame(columns).reset_index(names="fit").assign(ensemble=ensemble)
    return {"refits": table, "measures": measures(values, condition=ensemble)}


def of_atoms(dictionaries: pd.DataFrame, gains: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Fig 2.2A, beside the same atoms with their bands in random order."""
    rows = dictionaries[dictionaries.configured]
    atoms = np.stack(rows.power)
    systems = {MODEL: atoms, "scrambled": generator(seed, "scrambled").permuted(atoms, axis=1)}
    values: Values = {
        ("like_notes", system): pd.Series(like_notes(spectra, gains.frequency_hz[0]))
        .groupby(rows.fit.to_numpy())
        .mean()
        for system, spectra in systems.items()
    }
    return measures(values, condition=rows.ensemble.iloc[0])


def of_example(scores: pd.DataFrame, additivity: pd.DataFrame) -> pd.DataFrame:
    """Figs 2.3 and 2.6."""
    return measures(_example_values(scores, additivity))


def _example_values(scores: pd.DataFrame, additivity: pd.DataFrame) -> Values:
    values: Values = {
        "active": scores["active"],
        "shift": scores["shift"],
        "positive": scores["positive"],
        ("shift", "level_only"): scores["shift_level_only"],
        ("shift", "assumed"): scores["shift_assumed"],
        ("active", "level_only"): scores["active_level_only"],
        ("positive", "level_only"): scores["positive_level_only"],
        ("positive", "dense"): scores["positive_dense"],
        ("positive", "assumed"): scores["positive_assumed"],
    }
    for case in ("real", "fitted", "assumed"):
        values[case] = scores[case]
        values[case, "shuffled"] = scores[f"{case}_shuffled"]
        values[case, "level_only"] = scores[f"{case}_level_only"]
    for system in ("with_hrtf", "without_hrtf", "level_only", "of_atoms"):
        values["cosine", system] = additivity.groupby("fit")[f"cosine_{system}"].mean()
    return values


def by_material(example: pd.DataFrame, random: pd.DataFrame) -> pd.DataFrame:
    """Both sweeps, with one of `MATERIALS` in each row."""
    tables = {"example": example, "random": random}
    sweeps = pd.concat([table.assign(material=name) for name, table in tables.items() if len(table)])
    return sweeps.assign(
        material=sweeps.material.mask(sweeps.axis == "elevation", sweeps.material + "_elevation")
    )


def _at(sparse: pd.DataFrame, angle_deg: float) -> pd.DataFrame:
    return sparse[sparse.separation_deg == angle_deg].groupby("fit").mean(numeric_only=True)


def _sweep_values(material: str, sparse: pd.DataFrame) -> tuple[Values, dict[str, pd.Series]]:
    """The measures of one sweep, and its leads over the floor. The sources are `apart` at the angle nearest to 90°."""
    if sparse.empty:  # a claim is declared only for a sweep that was asked for
        reason = NO_ROOM if material.startswith("example") else NO_ELEVATIONS
        return dict.fromkeys([f"{material}_snr_db", f"{material}_slope"], Missing(reason)), {}
    values: Values = {}
    leads = {}
    angles_deg = sparse.separation_deg.unique()
    if 0 in angles_deg and len(angles_deg) > 1:
        together = _at(sparse, 0)
        apart_deg = min(angles_deg[angles_deg > 0], key=lambda angle: abs(angle - CLAIMS_DEG))
        apart = _at(sparse, apart_deg)
        values[f"{material}_snr_db", MODEL] = together.snr_db
        values[f"{material}_snr_db", "apart"] = apart.snr_db
        values[f"{material}_snr_db", "floor"] = together.floor_snr_db
        leads[f"{material}_at_0"] = together.snr_db - together.floor_snr_db
        leads[f"{material}_at_{apart_deg:g}"] = apart.snr_db - apart.floor_snr_db
    else:
        values[f"{material}_snr_db"] = Missing(
            "It takes 0° and another angle in separation.sweep.angles_deg."
        )

    spread = sparse[sparse.separation_deg >= FIRST_APART_DEG]
    if spread.separation_deg.nunique() > 1:
        spread = spread.assign(right_angles=spread.separation_deg / 90)
        values[f"{material}_slope", MODEL] = _slope(spread, "right_angles", "snr_db")
        for rival in ("shuffled", "loudest", "level_only"):
            values[f"{material}_slope", rival] = _slope(spread, "right_angles", f"{rival}_snr_db")
    else:
        too_few = f"It takes two angles of {FIRST_APART_DEG}° or more in separation.sweep.angles_deg."
        values[f"{material}_slope"] = Missing(too_few)
    return values, leads


def of_examples(
    example: pd.DataFrame,
    random: pd.DataFrame,
    scores: pd.DataFrame | None = None,
    additivity: pd.DataFrame | None = None,
) -> dict[str, pd.DataFrame]:
    """Figs 2.3, 2.5 and 2.6. The first two tables are the sweeps of the angle, and the others need the example."""
    values = {} if scores is None else _example_values(scores, additivity)
    sweeps = by_material(example, random)
    columns: dict[str, pd.Series] = {}
    for material in MATERIALS:
        sparse = sweeps[(sweeps.material == material) & (sweeps.prior == "sparse")]
        swept, leads = _sweep_values(material, sparse)
        values |= swept
        columns |= leads
    measured = {key: value for key, value in values.items() if not isinstance(value, Missing)}
    table = pd.DataFrame(wide(measured) | columns, index=sorted(set(random.fit)))
    return {"examples": table.reset_index(names="fit"), "measures": measures(values)}
