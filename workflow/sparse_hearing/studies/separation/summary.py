"""Means and intervals of the separation study, for its figures."""

import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.studies.separation.measures import by_material

# Columns that get a mean and no interval, in the tables that have them.
AVERAGED = {
    "mean_of_snr_db",
    "sensor_snr_db",
    "floor_snr_db",
    "shuffled_snr_db",
    "loudest_snr_db",
    "summed_sparseness",
    "median_alone_sparseness_index",
    "median_alone_snr_db",
}
# The methods of Fig 2.4, with the prior of each. The last two have a panel of their own.
PRIORS = {"sparse": "sparse", "dense": "dense", "combined": "sparse", "combined_dense": "dense"}
COMBINED = ["combined", "combined_dense"]


def _estimate(rows: pd.DataFrame) -> Estimate:
    """Over replicates, as the verdicts are. A choice has no replicates, so its interval is over recordings."""
    if "fit" in rows:
        return replicated(rows.groupby("fit").snr_db.mean())
    return bootstrap(rows.snr_db, rows.filter(regex=r"^unit_\d$").to_numpy(str))


def _means(table: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    averaged = [name for name in table if name in AVERAGED]
    rows = []
    for key, group in table.groupby(by, sort=False):
        infeasible = int((~group.feasible).sum())
        rows.append([*key, *_estimate(group), *group[averaged].mean(), len(group), infeasible])
    columns = [*by, "snr_db", "low_db", "high_db", *averaged, "mixtures", "infeasible_frames"]
    return pd.DataFrame(rows, columns=columns)


def _by_method(mixtures: pd.DataFrame) -> pd.DataFrame:
    """A `chosen` row has each replicate at its own noise level, and shows the commonest."""
    chosen = mixtures[mixtures.chosen]
    commonest = chosen.groupby(["ensemble", "method"]).noise.transform(lambda noise: noise.mode()[0])
    every_level = mixtures[mixtures.method == "sparse"].assign(chosen=False)
    rows = pd.concat([chosen.assign(noise=commonest), every_level])
    return _means(rows, ["ensemble", "method", "noise", "chosen"])


def _by_sparseness(mixtures: pd.DataFrame) -> pd.DataFrame:
    """Fig 2.4: each panel's mixtures in eight equal groups, by their summed sparseness index."""
    rows = mixtures[mixtures.chosen & mixtures.method.isin(list(PRIORS))]
    rows = rows.assign(
        panel=rows.ensemble.mask(rows.method.isin(COMBINED), "combined"),
        prior=rows.method.map(PRIORS),
    )
    quantile = rows.groupby(["panel", "prior"]).summed_sparseness.rank(pct=True)
    rows["octile"] = (quantile * 7.999).astype(int)  # not 8, which would give the last mixture a ninth group
    by = ["panel", "prior", "octile"]
    sources = len(mixtures.filter(regex=r"^frame_\d$").columns)
    return _means(rows, by).sort_values(by).assign(sources=sources)


def of_methods(mixtures: pd.DataFrame, sparsest: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {
        "by_method": _by_method(mixtures),
        "by_sparsest": _means(sparsest, ["ensemble", "method"]),
        "by_sparseness": _by_sparseness(mixtures),
    }


def of_choices(choices: pd.DataFrame) -> pd.DataFrame:
    return _means(choices, ["ensemble", "choice", "noise"])


def of_angles(example: pd.DataFrame, random: pd.DataFrame) -> pd.DataFrame:
    by = ["material", "prior", "separation_deg", "axis", "ensemble", "sources"]
    rows = [
        [*key, *_estimate(group), group.floor_snr_db.mean()]
        for key, group in by_material(example, random).groupby(by)
    ]
    return pd.DataFrame(rows, columns=[*by, "snr_db", "low_db", "high_db", "floor_snr_db"])
