"""How many claims hold."""

import pandas as pd

VERDICTS = ["reproduced", "differs", "inconclusive", "needs data"]
PLURAL = {"differs": "differ", "needs data": "need data"}
SUPPORTS = ["specific", "not specific", "undecided"]


def counts(claims: pd.DataFrame, column: str = "verdict") -> dict[str, int]:
    """Only what the papers claim counts."""
    found = claims[column][claims.kind == "published"].value_counts()
    return {word: int(found[word]) for word in [*VERDICTS, *SUPPORTS] if word in found}


def outcomes(claims: pd.DataFrame) -> pd.Series:
    """Both answers in one phrase, such as "reproduced, not specific". An earlier release's table has no support."""
    return (claims.verdict + ", " + claims.get("support", "")).str.removesuffix(", ")


def counted(claims: pd.DataFrame, column: str = "verdict") -> str:
    return ", ".join(f"{n} {PLURAL.get(word, word)}" for word, n in counts(claims, column).items()) or "none"


def tally(claims: pd.DataFrame) -> str:
    """In words, and only what there is to count."""
    others = (claims.kind != "published").sum()
    if not counts(claims):
        return f"{others} claims of our own, and none of a paper's"
    sentences = [f"of the published claims, {counted(claims)}"]
    if counts(claims, "support"):
        sentences.append(f"Support for the mechanism: {counted(claims, 'support')}")
    if others:
        sentences.append(f"{others} more rows are identities or ours")
    return ". ".join(sentences)
