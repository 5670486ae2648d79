"""How many of the papers' findings hold."""

import pandas as pd

from sparse_hearing.studies.findings import findings

VERDICTS = ["reproduced", "partly", "differs", "inconclusive", "needs data"]
PLURAL = {"differs": "differ", "needs data": "need data"}
SUPPORTS = ["specific", "not specific", "undecided"]


def counts(claims: pd.DataFrame, column: str = "verdict") -> dict[str, int]:
    """Of the findings that these claims test."""
    found = findings(claims)[column].value_counts()
    return {word: int(found[word]) for word in [*VERDICTS, *SUPPORTS] if word in found}


def outcomes(claims: pd.DataFrame) -> pd.Series:
    """Both answers in one phrase, such as "reproduced, not specific". An earlier release's table has no support."""
    return (claims.verdict + ", " + claims.get("support", "")).str.removesuffix(", ")


def caveats(found: pd.DataFrame) -> list[str]:
    """For each finding, words to follow a verdict that rests on only some of its claims."""
    return [
        f" ({row.decided} of {row.rows} claims decided)" if 0 < row.decided < row.rows else ""
        for row in found.itertuples()
    ]


def counted(claims: pd.DataFrame, column: str = "verdict") -> str:
    words = [f"{n} {PLURAL.get(word, word) if n > 1 else word}" for word, n in counts(claims, column).items()]
    return ", ".join(words) or "none"


def tally(claims: pd.DataFrame) -> str:
    """In words, and only what there is to count."""
    others = (claims.kind != "published").sum()
    if not counts(claims):
        return f"{others} claims of our own, and none of a paper's"
    total = sum(counts(claims).values())
    sentences = [f"of the papers' {total} {'findings' if total > 1 else 'finding'}, {counted(claims)}"]
    if counts(claims, "support"):
        sentences.append(f"Support for the mechanism: {counted(claims, 'support')}")
    if others:
        sentences.append(f"{others} more rows are identities or ours, and are not counted")
    return ". ".join(sentences)
