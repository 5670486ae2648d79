"""Mean scores with intervals, and the project's own targets as claims."""

from collections.abc import Iterator

import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.studies.claims import Claim, Row, claims_table

PAPER = "Beyond the papers: real waveforms"
TARGETS_DB = {"instruments": (9, 24), "other_instruments": (5, 20), "speech": (3, 14)}
GROUPS = ["material", "condition", "amount", "ears", "method"]


def _claims(means: pd.Series) -> Iterator[Row]:
    for material, targets in TARGETS_DB.items():
        for ears, heard, target in zip((1, 2), ("one ear", "two ears"), targets):
            scores = means.loc[material, "plain", 0, ears].unstack("method")
            name = f"{material}_{heard}".replace(" ", "_")
            statement = f"SI-SDR improvement, {material.replace('_', ' ')}, {heard}, dB"
            note = (
                f"{len(scores)} mixtures. The thesis's method gives {scores.thesis.mean():.1f} dB, and the ideal "
                f"mask {scores.ideal_mask.mean():.1f} dB."
                + " Test pieces are other moments of the training notes."
                * (material != "speech")
            )
            claim = Claim(
                f"waveform_separation.{name}",
                PAPER,
                statement,
                "waveforms_scores",
                "waveforms/scores.parquet",
            )
            yield claim.effect(
                replicated(scores.persistent.groupby("fit").mean()),
                f"our target: {target} dB",
                above=target,
                note=note,
                kind="ours",
            )


def _means(scores: pd.DataFrame) -> pd.Series:
    """A silent source has no score, and its mixture counts by the others."""
    return scores.groupby([*GROUPS, "mixture", "fit"]).improvement_db.mean().dropna()


def verdicts(parts: pd.DataFrame) -> pd.DataFrame:
    return claims_table(_claims(_means(parts)))


def summarise(parts: pd.DataFrame) -> dict[str, pd.DataFrame]:
    scores = parts.astype({"amount": float}).sort_values([*GROUPS, "mixture", "place"])
    summary = pd.DataFrame(
        dict(
            zip(
                [*GROUPS, "mixtures", "improvement_db", "low_db", "high_db"],
                (*key, len(values), *bootstrap(values)),
            )
        )
        for key, values in _means(scores).groupby(GROUPS)
    )
    return {"scores": scores, "summary": summary}
