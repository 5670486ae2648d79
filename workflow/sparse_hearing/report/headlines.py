"""Each paper's main claims, with this run's verdicts."""

from typing import Any

import pandas as pd


def headlines(
    claims: pd.DataFrame, papers: dict[str, list[dict[str, Any]]]
) -> dict[str, list[dict[str, Any]]]:
    by_id = {row["id"]: row for row in claims.to_dict("records")}
    return {
        paper: [
            {
                "words": each["words"],
                "rows": [by_id[id] | {"label": label} for id, label in each["rows"].items()],
            }
            for each in main
        ]
        for paper, main in papers.items()
    }
