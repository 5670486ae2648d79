"""Mean scores with intervals, and the measures of the project's own targets."""

import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.studies.measures import Values, measures

GROUPS = ["material", "condition", "amount", "ears", "method"]


def _means(scores: pd.DataFrame) -> pd.Series:
    """A silent source has no score, and its mixture counts by the others."""
    return scores.groupby([*GROUPS, "mixture", "fit"]).improvement_db.mean().dropna()


def measure(parts: pd.DataFrame) -> pd.DataFrame:
    """Of the plain mixtures. A replicate is one split with its dictionaries."""
    tables = []
    for (material, ears), rows in _means(parts).groupby(["material", "ears"]):
        scores = rows.unstack("method")
        values: Values = {"improvement_db": scores.persistent.groupby("fit").mean(), "mixtures": len(scores)}
        values |= {("mean_db", method): scores[method].mean() for method in scores}
        tables.append(measures(values, condition=f"{material}_{'one_ear' if ears == 1 else 'two_ears'}"))
    return pd.concat(tables)


def joined(**tables: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The runner joins the files of each input, so this only hands them on."""
    return tables


def summarise(parts: pd.DataFrame) -> dict[str, pd.DataFrame]:
    scores = parts.astype({"amount": float}).sort_values([*GROUPS, "mixture", "place"])
    means = [(*key, len(values), *bootstrap(values)) for key, values in _means(scores).groupby(GROUPS)]
    summary = pd.DataFrame(means, columns=[*GROUPS, "mixtures", "improvement_db", "low_db", "high_db"])
    return {"scores": scores, "summary": summary}
