"""The sections of report/article.yaml, filled with a run's verdicts, omissions and departures."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.report.counts import outcomes

Sections = dict[str, dict[str, Any]]
RIVAL = {
    "specific": "No rival gives it; the nearest is {control}, with {value}.",
    "not specific": "A rival gives it too: {control}, with {value}.",
    "undecided": "A rival may give it too: {control}, with {value}.",
}


def with_stop(title: str) -> str:
    """A figure's title, as its caption's first sentence."""
    return title if title.endswith("?") else f"{title}."


def number(value: float) -> str:
    if np.isnan(value):
        return ""
    if abs(value) >= 1000:
        return f"{value:,.0f}"
    digits = 4 if 1 < value < 1.1 else 3  # a coding cost is its excess over 1
    return f"{value:.{digits}g}"


def with_interval(value: float, low: float, high: float) -> str:
    return number(value) if np.isnan(low) else f"{number(value)} ({number(low)} to {number(high)})"


def claimed_range(rule: str) -> str:
    return rule.removeprefix("interval").strip()


def finding(row: dict[str, Any]) -> str:
    """Why a claim has its verdict and its support."""
    if np.isnan(row["measured"]):
        return row["note"]
    value = with_interval(row["measured"], row["low"], row["high"])
    found = f"We find {value}, and the claim needs a value {claimed_range(row['rule'])}."
    if row["verdict"] != "reproduced":
        return f"{found} {row['note']}"
    rival = RIVAL.get(row["support"], "").format(
        control=row["control"], value=number(row["control_measured"])
    )
    return f"{found} {rival}".strip()


def numbered_departures(claims: pd.DataFrame, sections: Sections) -> pd.DataFrame:
    """Each departure once, by its number, with its first `paper`, and the `ids` and `figures` that rest on it."""
    order = {section["paper"]: place for place, section in enumerate(sections.values())}
    rows = claims[claims.departures != ""]
    rows = rows.sort_values("paper", key=lambda papers: papers.map(order), kind="stable")
    rows = rows.assign(words=rows.departures.str.split("; ")).explode("words")
    once = (
        rows.groupby("words", sort=False)
        .agg(paper=("paper", "first"), ids=("id", list), figures=("figure", "unique"))
        .reset_index()
    )
    return once.set_axis(once.index + 1)


def filled(sections: Sections, claims: pd.DataFrame) -> Sections:
    """A paper that has claims and no section, as a user's own study does, gets a bare one."""
    by_id = {row["id"]: row for row in claims.assign(outcome=outcomes(claims)).to_dict("records")}

    def judged(claim: dict[str, Any]) -> dict[str, Any]:
        rows = [
            by_id[id] | {"label": label, "finding": finding(by_id[id])}
            for id, label in claim["rows"].items()
            if id in by_id  # the settings can leave a part out
        ]
        if not rows:
            return {}
        return {"figure": rows[0]["figure"], **claim, "rows": rows}

    known = {section["paper"] for section in sections.values()}
    others = {
        f"paper_{place}": {"paper": paper, "title": paper, "source": "", "introduction": "", "claims": []}
        for place, paper in enumerate(claims.paper[~claims.paper.isin(known)].unique(), 1)
    }
    article = {}
    for name, section in (sections | others).items():
        judged_claims = [claim for claim in map(judged, section["claims"]) if claim]
        article[name] = {"figures": [], "short": "", **section, "claims": judged_claims}
    return article
