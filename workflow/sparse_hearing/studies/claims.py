"""Rows of the claims table, and the rule that gives each its verdict."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate

THESIS = "Asari 2007, chapter 2"
SHEIKH = "Sheikh et al. 2019"
OLSHAUSEN = "Olshausen and Field 1997"
NO_RECORDINGS = "No recordings: name a folder under `recordings` in config.yaml."
Row = dict[str, Any]


@dataclass(frozen=True)
class Claim:
    """What was claimed, and the figure and table (under the results folder) that show our measurement.

    In each method, `note` is always shown, and `cause` only beside the verdict `differs`.
    """

    id: str
    paper: str
    statement: str
    figure: str
    table: str

    def number(
        self,
        measured: Estimate,
        published: float,
        spread: float | None = None,
        note: str = "",
        cause: str = "",
    ) -> Row:
        """Reproduced within the published spread, or within 10% where there is none."""
        tolerance = 0.1 * abs(published) if spread is None else spread
        text = f"{published:.4g}" + ("" if spread is None else f" ± {spread:g}")
        rule = f"between {published - tolerance:.4g} and {published + tolerance:.4g}"
        return self._row(measured, text, rule, abs(measured.value - published) <= tolerance, note, cause)

    def effect(
        self,
        measured: Estimate,
        published: str,
        above: float = -np.inf,
        below: float = np.inf,
        note: str = "",
        cause: str = "",
    ) -> Row:
        """Reproduced when the whole 95% interval lies on the claimed side."""
        sides = [f"{side} {at:.4g}" for side, at in (("above", above), ("below", below)) if np.isfinite(at)]
        holds = above < measured.low and measured.high < below
        return self._row(measured, published, "interval " + " and ".join(sides), holds, note, cause)

    def needs_data(self, published: str, note: str) -> Row:
        return self._row(Estimate(np.nan), published, "", False, note, "") | {"verdict": "needs data"}

    def _row(self, measured: Estimate, published: str, rule: str, holds: bool, note: str, cause: str) -> Row:
        return {
            "id": self.id,
            "paper": self.paper,
            "statement": self.statement,
            "published": published,
            "measured": float(measured.value),
            "low": float(measured.low),
            "high": float(measured.high),
            "rule": rule,
            "verdict": "reproduced" if holds else "differs",
            "note": f"{note} {'' if holds else cause}".strip(),
            "figure": self.figure,
            "table": self.table,
        }


@dataclass(frozen=True)
class Topic:
    """Makes claims that share a paper, a figure, a folder of tables, and the start of their ids."""

    paper: str
    figure: str
    folder: str
    table: str  # unless a claim names another
    prefix: str = ""

    def __call__(self, id: str, statement: str, table: str | None = None) -> Claim:
        path = f"{self.folder}/{table or self.table}.parquet"
        return Claim(self.prefix + id, self.paper, statement, self.figure, path)


def claims_table(rows: Iterable[Row]) -> pd.DataFrame:
    return pd.DataFrame(list(rows))


def collect(claims: pd.DataFrame, preset: str) -> pd.DataFrame:
    return claims.assign(preset=preset)
