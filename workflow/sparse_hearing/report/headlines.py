"""Each paper's main claims, with this run's verdicts."""

from typing import Any

import pandas as pd

from sparse_hearing.report.counts import outcomes


def headlines(
    claims: pd.DataFrame, papers: dict[str, list[dict[str, Any]]]
) -> dict[str, list[dict[str, Any]]]:
    by_id = {row["id"]: row for row in claims.assign(outcome=outcomes(claims)).to_dict("records")}

    def judged(claim: dict[str, Any]) -> dict[str, Any]:
        rows = [by_id[id] | {"label": label} for id, label in claim["rows"].items()]
        return {"figure": rows[0]["figure"]} | claim | {"rows": rows}

    return {paper: [judged(each) for each in main] for paper, main in papers.items()}
