"""Measures and declarations in, verdicts out. docs/reference/verdicts.md gives the rule in words."""

from collections.abc import Iterable
from math import inf, isfinite, isnan, nan
from typing import Any

import pandas as pd

from sparse_hearing.analysis.bootstrap import ENOUGH_UNITS, Estimate, Rough
from sparse_hearing.errors import warn
from sparse_hearing.studies.declarations import Claim
from sparse_hearing.studies.lookup import Measured

Row = dict[str, Any]
# By a rival's verdict, the strongest first.
SUPPORT = {"reproduced": "not specific", "inconclusive": "undecided", "differs": "specific"}
RIVAL_WORDS = {"reproduced": "passes too", "inconclusive": "undecided", "differs": "fails"}


def verdict(measured: Estimate, claim: Claim) -> str:
    """By the interval alone."""
    if isinstance(measured, Rough):
        return "inconclusive"
    if claim.above < measured.low and measured.high < claim.below:
        return "reproduced"
    return "differs" if measured.high <= claim.above or measured.low >= claim.below else "inconclusive"


def _undecided(measured: Estimate, claim: Claim, smaller_fits: int) -> str:
    if isnan(measured.value):
        return "Nothing met the claim's condition."
    if claim.replicates and 0 < smaller_fits < ENOUGH_UNITS:
        return f"A verdict takes five smaller fits, and {claim.replicates} is {smaller_fits}."
    if isinstance(measured, Rough) or isnan(measured.low):
        return "There are under five independent units."
    return "The interval straddles a bound."


def _controls(claim: Claim, rivals: dict[str, Estimate]) -> Row:
    """The strongest rival has the best verdict, and then the value that lies furthest into the range."""

    def weakness(name: str) -> tuple[int, float]:
        value = rivals[name].value
        outside = inf if isnan(value) else max(claim.above - value, value - claim.below)
        return list(SUPPORT).index(verdict(rivals[name], claim)), outside

    ranked = [
        (name, rivals[name].value, verdict(rivals[name], claim)) for name in sorted(rivals, key=weakness)
    ]
    strongest = ranked[0] if ranked else (claim.against, nan, "")
    listed = "; ".join(f"{name}: {value:.3g}, {RIVAL_WORDS[result]}" for name, value, result in ranked)
    return dict(zip(("control", "control_measured", "control_verdict"), strongest)) | {"rivals": listed}


def row(
    claim: Claim,
    measured: Estimate,
    rivals: dict[str, Estimate],
    note: str,
    cause: str,
    departures: str,
    smaller_fits: int = 0,
) -> Row:
    result = verdict(measured, claim)
    controls = _controls(claim, rivals)
    reasons = {
        "reproduced": "",
        "differs": cause or "The cause is unknown.",
        "inconclusive": _undecided(measured, claim, smaller_fits),
    }
    bounds = [
        f"{side} {at:.5g}" for side, at in (("above", claim.above), ("below", claim.below)) if isfinite(at)
    ]
    credited = result == "reproduced" and claim.mechanism
    return {
        "id": claim.id,
        "paper": claim.paper,
        "statement": claim.statement,
        "published": claim.published,
        "measured": float(measured.value),
        "low": float(measured.low),
        "high": float(measured.high),
        "rule": "interval " + " and ".join(bounds),
        "verdict": result,
        "support": SUPPORT.get(controls["control_verdict"], "") if credited else "",
        "note": f"{reasons[result]} {note}".strip(),
        "figure": claim.figure,
        "table": f"{claim.table}.parquet",
        "kind": claim.kind,
        **controls,
        "departures": departures,
    }


def without_data(blank: Row, reason: str, control: str) -> Row:
    return blank | {"rule": "", "verdict": "needs data", "note": reason, "control": control}


def _judged(claim: Claim, measures: pd.DataFrame) -> Row:
    measured = Measured(measures, claim.id, claim.condition)
    systems = measured[claim.measure]
    names = [claim.names.get(rival, rival) for rival in claim.rivals]
    if reason := claim.left_out or systems[claim.system].rows.missing.iloc[0]:
        return without_data(row(claim, Estimate(nan), {}, "", "", ""), reason, [*names, claim.against][0])
    return row(
        claim,
        systems[claim.system].estimate(claim.minus),
        {name: systems[rival].estimate(claim.minus) for name, rival in zip(names, claim.rivals)},
        " ".join(measured.words(claim.note)),
        " ".join(measured.words(claim.cause)),
        "; ".join(measured.words(claim.departures)),
        systems[claim.system].smaller_fits,
    )


def judge(measures: pd.DataFrame, claims: Iterable[Claim]) -> pd.DataFrame:
    claims = list(claims)
    for reason in dict.fromkeys(claim.left_out for claim in claims if claim.left_out):
        warn(reason)
    return pd.DataFrame(_judged(claim, measures) for claim in claims)
