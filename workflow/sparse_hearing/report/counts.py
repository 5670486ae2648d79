"""How many claims hold."""

import pandas as pd

VERDICTS = ["reproduced", "differs", "inconclusive", "needs data"]


def counts(claims: pd.DataFrame) -> dict[str, int]:
    """Only what the papers claim counts."""
    published = claims.verdict[claims.kind == "published"]
    return {
        verdict: int((published == verdict).sum()) for verdict in VERDICTS if (published == verdict).any()
    }


def tally(claims: pd.DataFrame) -> str:
    published = ", ".join(f"{count} {verdict}" for verdict, count in counts(claims).items()) or "none"
    return f"of the published claims, {published}; {(claims.kind != 'published').sum()} rows are identities or ours"
