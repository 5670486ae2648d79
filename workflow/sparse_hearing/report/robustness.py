"""Each claim under each reading and seed: the table, and the grid that the report and the manual show."""

from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from sparse_hearing.config.variants import MAIN
from sparse_hearing.io.files import checksum
from sparse_hearing.io.tables import read_table
from sparse_hearing.report.counts import outcomes

COLUMNS = ["id", "reading", "seed", "measured", "low", "high", "verdict", "support"]
MARKS = {
    "reproduced, specific": "✓+",
    "reproduced, not specific": "✓=",
    "reproduced, undecided": "✓?",
    "reproduced": "✓",
    "differs": "✗",
    "inconclusive": "?",
    "": "",
}
LEGEND = "; ".join(f"{mark} {outcome}" for outcome, mark in MARKS.items() if mark)


def gather(claims: pd.DataFrame, runs: list[dict[str, Any]], seed: int, settings: object) -> pd.DataFrame:
    """`settings`, the config's section, is only there to be recorded with the table."""
    parts = [read_table(run["table"]).assign(reading=run["reading"], seed=run["seed"]) for run in runs]
    return pd.concat(part[COLUMNS] for part in [claims.assign(reading=MAIN, seed=seed), *parts])


def current(results_dir: str) -> pd.DataFrame | None:
    """The table, unless there is none or it was made from other verdicts or readings than today's."""
    path = Path(results_dir, "robustness.parquet")
    if not path.exists():
        return None
    table = read_table(path)
    settings = yaml.safe_load(Path(results_dir, "config.yaml").read_bytes())["robustness"]
    same_readings = table.attrs["parameters"]["arguments"].get("settings") == settings
    same_verdicts = checksum(Path(results_dir, "claims.parquet")) in table.attrs["input_sha256"].values()
    return table if same_readings and same_verdicts else None


def labelled(table: pd.DataFrame) -> pd.DataFrame:
    """With `run`, the heading of each column of the grid. The main run comes first."""
    other_seed = (table.reading == MAIN) & (table.seed != table.seed.iloc[0])
    return table.assign(run=table.reading.mask(other_seed, "seed " + table.seed.astype(str)))


def grid(table: pd.DataFrame) -> pd.DataFrame:
    """Verdict and support by id and run. A cell is empty where a reading changed nothing."""
    table = labelled(table.assign(verdict=outcomes(table))[table.verdict != "needs data"])
    main = table[table.run == MAIN].set_index("id")
    same = table.measured.eq(table.id.map(main.measured)) & table.verdict.eq(table.id.map(main.verdict))
    shown = table[(table.reading == MAIN) | ~same].pivot(index="id", columns="run", values="verdict")
    return shown.reindex(index=main.index, columns=table.run.unique()).fillna("")


def changes(verdicts: pd.Series) -> str:
    """For one row of the grid: the runs in which its verdict or support is another, in words."""
    others = verdicts[(verdicts != "") & (verdicts != verdicts[MAIN])]
    return "; ".join(f"{verdict} with {', '.join(runs.index)}" for verdict, runs in others.groupby(others))


def agreement(table: pd.DataFrame) -> str:
    """How well the seeds agree, in words."""
    seeds = table[table.reading == MAIN].dropna(subset="low")
    pairs = seeds.merge(seeds, on="id").query("seed_x < seed_y")
    if pairs.empty:
        return "There is one seed."
    apart = (pairs.low_x > pairs.high_y + 1e-9) | (pairs.low_y > pairs.high_x + 1e-9)
    flipped = seeds.groupby("id").verdict.agg(lambda verdicts: {"reproduced", "differs"} <= set(verdicts))
    return (
        f"Between {seeds.seed.nunique()} seeds, {flipped.sum()} of {len(flipped)} claims turn from reproduced into "
        f"differs, and {apart.sum()} of {len(pairs)} pairs of intervals do not overlap; chance allows about 1 in 200."
    )
