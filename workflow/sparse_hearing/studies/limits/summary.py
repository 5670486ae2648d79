"""Each factor's curve, and how much it matters."""

from typing import NamedTuple

import pandas as pd

from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.io.files import some
from sparse_hearing.studies.measures import Missing, Values, measures


class Contrast(NamedTuple):
    """The two amounts of a factor that its claim compares."""

    better: float
    worse: float


CONTRASTS = {
    "misfit": Contrast(better=0, worse=1),
    "misfit_rescaled": Contrast(better=0, worse=1),
    "ripple_db": Contrast(better=3, worse=0),
    "bandwidth_hz": Contrast(better=15000, worse=4000),
    "atoms": Contrast(better=3, worse=50),
}


def _curves(conditions: pd.DataFrame) -> pd.DataFrame:
    """The mean SNR of each condition, with its interval over replicates."""
    points = []
    for (ensemble, factor, amount), rows in conditions.groupby(["ensemble", "factor", "amount"]):
        snr_db = replicated(rows.snr_db)
        points.append(
            {
                "ensemble": ensemble,
                "factor": factor,
                "amount": amount,
                "snr_db": snr_db.value,
                "low_db": snr_db.low,
                "high_db": snr_db.high,
                "floor_snr_db": rows.floor_snr_db.mean(),
                "atoms": rows.atoms.max(),
            }
        )
    return pd.DataFrame(points)


def too_narrow(table: pd.DataFrame) -> list[str]:
    """The ensembles of the conditions or the curves that were not tried at the widest bandwidth."""
    widest = (table.factor == "bandwidth_hz") & (table.amount == CONTRASTS["bandwidth_hz"].better)
    return sorted(set(table.ensemble) - set(table.ensemble[widest]))


def _rises(conditions: pd.DataFrame) -> pd.DataFrame:
    """Each replicate's rise in the SNR from a factor's worse amount to its better, over all ensembles."""
    means = conditions.groupby(["factor", "amount", "fit"]).mean(numeric_only=True)
    parts = []
    for factor, contrast in CONTRASTS.items():
        if factor == "bandwidth_hz" and (narrow := too_narrow(conditions)):
            reason = Missing(
                f"Takes sounds and a head that are sampled at 30 kHz or more, which is not so for {some(narrow)}."
            )
            parts.append(measures({"rise_db": reason}, condition=factor))
            continue
        rise = means.loc[factor, contrast.better] - means.loc[factor, contrast.worse]
        values: Values = {"rise_db": rise.snr_db, ("rise_db", "shuffled"): rise.shuffled_snr_db}
        parts.append(measures(values, condition=factor))
    return pd.concat(parts)


def summarise(conditions: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {"curves": _curves(conditions), "measures": _rises(conditions)}
