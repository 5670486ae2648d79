"""From rows of claims to findings, which are what a run counts. docs/reference/verdicts.md gives the rule in words."""

from fnmatch import fnmatchcase

import pandas as pd

from sparse_hearing.studies.declarations import Untested
from sparse_hearing.studies.masking import findings as masking
from sparse_hearing.studies.predictions import findings as predictions
from sparse_hearing.studies.separation import findings as separation
from sparse_hearing.studies.vision import findings as vision

FINDINGS = {
    finding.id: finding
    for finding in [*separation.FINDINGS, *predictions.FINDINGS, *masking.FINDINGS, *vision.FINDINGS]
}
UNTESTED = [*separation.UNTESTED, *predictions.UNTESTED, *masking.UNTESTED, *vision.UNTESTED]
DECIDED = {"reproduced", "differs"}
WEAKEST_FIRST = ["not specific", "undecided", "specific"]
COLUMNS = ["finding", "paper", "statement", "verdict", "support", "rows", "decided"]


def finding_of(claim: str) -> str:
    """In a study that declares none, such as a user's, the claims `name.part` make the finding `name`."""
    for finding in FINDINGS.values():
        if any(fnmatchcase(claim, pattern) for pattern in finding.rows):
            return finding.id
    return claim.partition(".")[0]


def with_findings(claims: pd.DataFrame) -> pd.DataFrame:
    """Only what a paper claims belongs to one."""
    return claims.assign(finding=claims.id.map(finding_of).where(claims.kind == "published", ""))


def _verdict(verdicts: set[str]) -> str:
    if verdicts >= DECIDED:
        return "partly"
    return next(
        verdict for verdict in ("reproduced", "differs", "inconclusive", "needs data") if verdict in verdicts
    )


def findings(claims: pd.DataFrame) -> pd.DataFrame:
    """A row for each that has a claim in this table, in the papers' order."""
    published = with_findings(claims)[claims.kind == "published"]
    rows = {}
    for id, members in published.groupby("finding", sort=False):
        supports = set(members.get("support", []))  # an earlier release's table has none
        rows[id] = (
            id,
            members.paper.iloc[0],
            FINDINGS[id].statement if id in FINDINGS else members.statement.iloc[0],
            _verdict(set(members.verdict)),
            next((support for support in WEAKEST_FIRST if support in supports), ""),
            len(members),
            members.verdict.isin(DECIDED).sum(),
        )
    table = pd.DataFrame(
        [rows[id] for id in dict.fromkeys([*FINDINGS, *rows]) if id in rows], columns=COLUMNS
    )
    papers = {paper: place for place, paper in enumerate(table.paper.unique())}
    return table.sort_values("paper", key=lambda column: column.map(papers), kind="stable", ignore_index=True)


def scoreboard(claims: pd.DataFrame, preset: str) -> dict[str, pd.DataFrame]:
    """Of all studies."""
    return {
        "claims": with_findings(claims).assign(preset=preset),
        "findings": findings(claims).assign(preset=preset),
        "untested": pd.DataFrame(UNTESTED, columns=Untested._fields),
    }
