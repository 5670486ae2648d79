"""From rows of measures to an estimate with its interval, and to the numbers that a claim's words quote."""

from dataclasses import dataclass, replace
from string import Formatter

import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, Rough
from sparse_hearing.analysis.replicates import around, over_fits
from sparse_hearing.errors import InputError
from sparse_hearing.studies.declarations import Text, When
from sparse_hearing.studies.measures import MODEL


@dataclass(frozen=True)
class Measured:
    """What one claim sees of the measures. `measured[measure][system]` picks one, and formats as its mean."""

    table: pd.DataFrame
    claim: str
    condition: str
    measure: str = ""
    system: str = MODEL

    def __getitem__(self, name: str) -> "Measured":
        return replace(self, system=name) if self.measure else replace(self, measure=name)

    def __format__(self, style: str) -> str:
        return format(self.estimate().value, style)

    @property
    def rows(self) -> pd.DataFrame:
        table = self.table
        condition = self.condition
        rows = table[(table.measure == self.measure) & (table.system == self.system)]
        rows = rows[rows.condition.isin([condition, ""])] if condition else rows
        if rows.empty:
            wanted = f"the measure {self.measure} of the system {self.system}"
            if condition:
                wanted += f" in the condition {condition}"
            raise InputError(f"claim {self.claim}: no experiment wrote {wanted}")
        return rows

    @property
    def interval(self) -> str:
        return "{:.2f} ({:.2f} to {:.2f})".format(*self.estimate())

    @property
    def smaller_fits(self) -> int:
        rows = self.rows
        return rows.replicate[rows.smaller].nunique()

    def estimate(self, minus: str = "") -> Estimate:
        """Systems are compared within each replicate."""
        rows = self.rows
        by = ["smaller", "replicate"]
        values = rows.groupby(by).value.mean()
        if minus:
            values -= replace(self, system=minus).rows.groupby(by).value.mean()
        smaller = values.index.get_level_values("smaller")
        first = rows[~rows.smaller].iloc[0]
        if first.rough or pd.notna(first.low):
            bounds = first.value, first.low, first.high
            full_size = Rough(*bounds) if first.rough else Estimate(*bounds)
            return around(full_size, values[smaller]) if smaller.any() else full_size
        return over_fits(values, smaller)

    def words(self, text: Text) -> list[str]:
        def quoted(field: str) -> float:
            return Formatter().get_field(field, (), self)[0].estimate().value  # type: ignore[arg-type]

        parts = [text] if isinstance(text, str | When) else text
        shown = []
        for part in parts:
            if not isinstance(part, When):
                shown.append(part)
            elif part.test(quoted(part.quoted)):
                shown.append(part.text)
        return [part.format_map(self) for part in shown if part]
