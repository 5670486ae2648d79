"""Rows for a study that judges its own estimates. A study with a claims.py of declarations needs only `collect`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf, nan
from typing import Any, NamedTuple

import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate
from sparse_hearing.studies import declarations
from sparse_hearing.studies.declarations import near
from sparse_hearing.studies.declarations import unlike as unlike
from sparse_hearing.studies.judge import Row, row, without_data


class Control(NamedTuple):
    """A rival. Without `measured`, the measure is already the difference from it. Every rival must fail."""

    name: str
    measured: Estimate | None = None
    must_fail: bool = False


@dataclass(frozen=True)
class Claim:
    """A row that names no `kind` is `published` if it has a control, and else `ours`."""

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
        **options: Any,
    ) -> Row:
        return self.effect(measured, **near(published, spread, limit), note=note, cause=cause, **options)

    def effect(
        self,
        measured: Estimate,
        published: str,
        above: float = -inf,
        below: float = inf,
        note: str = "",
        cause: str = "",
        *,
        control: Control | list[Control] | None = None,
        kind: Any = None,
        departures: Iterable[str] = (),
    ) -> Row:
        controls = control if isinstance(control, list) else [control or Control("")]
        against = controls[0].name and f"{controls[0].name} (the measure is the difference from it)"
        claim = declarations.Claim(
            self.id,
            self.statement,
            paper=self.paper,
            kind=kind or ("published" if controls[0].name else "ours"),
            published=published,
            measure="",
            above=above,
            below=below,
            against=against,
            figure=self.figure,
            table="",
        )
        rivals = {rival.name: rival.measured for rival in controls if rival.measured is not None}
        all_departures = filter(None, [*self.departures, *departures])
        return row(claim, measured, rivals, note, cause, "; ".join(all_departures)) | {"table": self.table}

    def needs_data(self, published: str, note: str, control: str = "", kind: Any = None) -> Row:
        blank = self.effect(Estimate(nan), published, control=Control(control), kind=kind)
        return without_data(blank, note, control)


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


def claims_table(rows: Iterable[Row]) -> pd.DataFrame:
    return pd.DataFrame(list(rows))


def collect(claims: pd.DataFrame, preset: str) -> pd.DataFrame:
    return claims.assign(preset=preset)
