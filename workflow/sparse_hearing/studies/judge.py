"""Measures and declarations in, verdicts out. docs/reference/verdicts.md gives the rule in words."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from string import Formatter
from typing import Any

import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, Rough
from sparse_hearing.analysis.replicates import around, replicated
from sparse_hearing.errors import InputError
from sparse_hearing.studies import claims as rule
from sparse_hearing.studies.declarations import Claim, Text, When
from sparse_hearing.studies.measures import MODEL


@dataclass(frozen=True)
class Measured:
    """What one claim sees of the measures. `measured[measure][system]` picks one, and formats as its mean."""

    table: pd.DataFrame
    claim: Claim
    measure: str = ""
    system: str = MODEL

    def __getitem__(self, name: str) -> "Measured":
        return replace(self, system=name) if self.measure else replace(self, measure=name)

    def __format__(self, style: str) -> str:
        return format(self.estimate().value, style)

    @property
    def rows(self) -> pd.DataFrame:
        table, condition = self.table, self.claim.condition
        rows = table[(table.measure == self.measure) & (table.system == self.system)]
        rows = rows[rows.condition.isin([condition, ""])] if condition else rows
        if rows.empty:
            raise InputError(
                f"claim {self.claim.id}: no experiment wrote the measure {self.measure} of the system {self.system}"
                + f" in the condition {condition}" * bool(condition)
            )
        return rows

    @property
    def interval(self) -> str:
        return "{:.2f} ({:.2f} to {:.2f})".format(*self.estimate())

    def estimate(self, minus: str = "") -> Estimate:
        """Systems are compared within each replicate."""
        rows, by = self.rows, ["smaller", "replicate"]
        values = rows.groupby(by).value.mean()
        if minus:
            values -= replace(self, system=minus).rows.groupby(by).value.mean()
        smaller, first = values.index.get_level_values("smaller"), rows[~rows.smaller].iloc[0]
        if first.rough or pd.notna(first.low):
            own = (Rough if first.rough else Estimate)(first.value, first.low, first.high)
            return around(own, values[smaller]) if smaller.any() else own
        return around(values[~smaller].mean(), values[smaller]) if smaller.any() else replicated(values)

    def words(self, text: Text) -> list[str]:
        def quoted(field: str) -> float:
            return Formatter().get_field(field, (), self)[0].estimate().value  # type: ignore[arg-type]

        parts = [text] if isinstance(text, str | When) else text
        shown = (
            part.text * bool(part.test(quoted(part.quoted))) if isinstance(part, When) else part
            for part in parts
        )
        return [part.format_map(self) for part in shown if part]


def _judged(claim: Claim, measures: pd.DataFrame) -> dict[str, Any]:
    measured = Measured(measures, claim)
    own, minus = measured[claim.measure], claim.minus
    about = (claim.id, claim.paper, claim.statement, claim.figure, f"{claim.table}.parquet")
    kind: Any = None if claim.kind == "published" else claim.kind
    if reason := own[claim.system].rows.missing.iloc[0]:
        control = claim.names[claim.rivals[0]] if claim.rivals else claim.against
        return rule.Claim(*about).needs_data(claim.published, reason, control, kind)
    if isinstance(minus, list):
        minus = (max if claim.above > -1e300 else min)(minus, key=lambda name: own[name].estimate().value)
        claim = replace(claim, against=claim.names[minus])
    controls = [
        rule.Control(claim.names[name], own[name].estimate(minus), name in claim.must_fail)
        for name in claim.rivals
    ]
    return rule.Claim(*about, measured.words(claim.departures)).effect(
        own[claim.system].estimate(minus),
        claim.published,
        claim.above,
        claim.below,
        " ".join(measured.words(claim.note)),
        " ".join(measured.words(claim.cause)),
        control=controls or rule.Control(claim.against),
        kind=kind,
    )


def judge(measures: pd.DataFrame, claims: Iterable[Claim]) -> pd.DataFrame:
    return pd.DataFrame(_judged(claim, measures) for claim in claims)


def gather(claims: pd.DataFrame) -> pd.DataFrame:
    return claims
