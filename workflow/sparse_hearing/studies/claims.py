"""Rows of the claims table, and the rule that gives each its verdict. docs/reference/verdicts.md explains it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, Rough
from sparse_hearing.analysis.replicates import replicated

THESIS = "Asari 2007, chapter 2"
SHORT_PAPER = "Asari, Pearlmutter and Zador, short paper"
SHEIKH = "Sheikh et al. 2019"
OLSHAUSEN = "Olshausen and Field 1997"
NO_RECORDINGS = "No recordings: name a folder under `recordings` in config.yaml."
STRONGEST = "the rival is the strongest of several, chosen after a weaker one was seen to flatter the model"
MOST, VAST_MAJORITY = 0.5, 0.75
Row = dict[str, Any]


class Control(NamedTuple):
    """The same measure on a system that lacks the claimed mechanism.

    Without `measured`, the measure is already a difference from this rival. A claim that two methods agree
    sets `must_fail`: it says nothing until a method that does not work is shown to disagree.
    """

    name: str
    measured: Estimate | None = None
    must_fail: bool = False


def judge(measured: Estimate, above: float, below: float) -> str:
    """By the interval alone."""
    if isinstance(measured, Rough):
        return "inconclusive"
    if above < measured.low and measured.high < below:
        return "reproduced"
    return "differs" if measured.high <= above or measured.low >= below else "inconclusive"


def _undecided(measured: Estimate) -> str:
    if np.isnan(measured.value):
        return "Nothing met the claim's condition."
    if isinstance(measured, Rough) or np.isnan(measured.low):
        return "There are under five independent units."
    return "The interval straddles a bound."


def _objection(control: Control, above: float, below: float) -> str:
    if control.measured is None:
        return ""
    verdict = judge(control.measured, above, below)
    if verdict == "reproduced":
        return "The control passes too."
    unknown = isinstance(control.measured, Rough) or np.isnan(control.measured.low)
    return "The control may pass too." if verdict == "inconclusive" and (control.must_fail or unknown) else ""


@dataclass(frozen=True)
class Claim:
    """What was claimed, and the figure and table (under the results folder) that show our measurement.

    A row is `published` if and only if it has a control and names no other `kind`. Of several controls it shows
    the first that undoes it, or else the first. `note` is always shown, and `cause` only beside `differs`.
    """

    id: str
    paper: str
    statement: str
    figure: str
    table: str
    departures: Sequence[str] = ()

    def number(
        self,
        measured: Estimate,
        published: float,
        spread: float | None = None,
        note: str = "",
        cause: str = "",
        *,
        limit: float = 0,
        **more: Any,
    ) -> Row:
        """The range is the published spread, or else a tenth of the distance to the natural `limit`."""
        tolerance = 0.1 * abs(published - limit) if spread is None else spread
        text = f"{published:.5g}" + ("" if spread is None else f" ± {spread:g}")
        return self.effect(measured, text, published - tolerance, published + tolerance, note, cause, **more)

    def effect(
        self,
        measured: Estimate,
        published: str,
        above: float = -np.inf,
        below: float = np.inf,
        note: str = "",
        cause: str = "",
        *,
        control: Control | list[Control] | None = None,
        kind: Literal["identity", "ours"] | None = None,
        departures: Iterable[str] = (),
    ) -> Row:
        controls = control if isinstance(control, list) else [control or Control("")]
        shown = next((each for each in controls if _objection(each, above, below)), controls[0])
        verdict = judge(measured, above, below)
        if verdict == "reproduced" and (reason := _objection(shown, above, below)):
            verdict = "inconclusive"
        elif verdict == "differs":
            reason = cause or "The cause is unknown."
        elif verdict == "inconclusive":
            reason = _undecided(measured)
        sides = [f"{side} {at:.5g}" for side, at in (("above", above), ("below", below)) if np.isfinite(at)]
        rival = " (the measure is the difference from it)" * bool(shown.name and shown.measured is None)
        return {
            "id": self.id,
            "paper": self.paper,
            "statement": self.statement,
            "published": published,
            "measured": float(measured.value),
            "low": float(measured.low),
            "high": float(measured.high),
            "rule": "interval " + " and ".join(sides),
            "verdict": verdict,
            "note": f"{reason} {note}".strip(),
            "figure": self.figure,
            "table": self.table,
            "kind": kind or ("published" if shown.name else "ours"),
            "control": shown.name + rival,
            "control_measured": np.nan if shown.measured is None else float(shown.measured.value),
            "control_verdict": "" if shown.measured is None else judge(shown.measured, above, below),
            "departures": "; ".join(filter(None, [*self.departures, *departures])),
        }

    def needs_data(
        self, published: str, note: str, control: str = "", kind: Literal["identity", "ours"] | None = None
    ) -> Row:
        row = self.effect(Estimate(np.nan), published, control=Control(control), kind=kind)
        return row | {"rule": "", "verdict": "needs data", "note": note, "control": control}


@dataclass(frozen=True)
class Topic:
    """Makes claims that share a paper, a figure, a folder of tables, the start of their ids, and departures."""

    paper: str
    figure: str
    folder: str
    table: str  # unless a claim names another
    prefix: str = ""
    departures: Sequence[str] = ()

    def __call__(self, id: str, statement: str, table: str | None = None, figure: str | None = None) -> Claim:
        path = f"{self.folder}/{table or self.table}.parquet"
        return Claim(self.prefix + id, self.paper, statement, figure or self.figure, path, self.departures)


def lead(
    values: pd.Series, rivals: dict[str, pd.Series], lower_is_better: bool = False
) -> tuple[Estimate, Control]:
    """The difference from the strongest of the rivals, over replicates, and that rival as the control."""
    name = (min if lower_is_better else max)(rivals, key=lambda name: rivals[name].mean())
    return replicated(values - rivals[name]), Control(name)


def unlike(printed: dict[str, Any], settings: dict[str, Any]) -> list[str]:
    """Departures: the settings that are not as the paper prints them."""
    return [
        f"{key} is {settings[key]}, where the paper has {value}".replace("None", "none")
        for key, value in printed.items()
        if settings[key] != value
    ]


def claims_table(rows: Iterable[Row]) -> pd.DataFrame:
    return pd.DataFrame(list(rows))


def collect(claims: pd.DataFrame, preset: str) -> pd.DataFrame:
    return claims.assign(preset=preset)
