"""After tests/slurm/run: Slurm ran the jobs, and they had the settings of the command line."""

import re
import sys
from pathlib import Path

from sparse_hearing.io.tables import read_table

jobs = [dict(re.findall(r"(\w+)=(\S*)", line)) for line in Path(sys.argv[1]).read_text().splitlines()]
assert {job["JobState"] for job in jobs} == {"COMPLETED"}
assert all(job["TimeLimit"].isdigit() for job in jobs), "a job has no run time"

tables = {path: read_table(path).attrs for path in Path("results").rglob("*.parquet")}
assert {about["seed"] for about in tables.values()} == {7}, "--configfile did not reach every job"
dictionaries = [path for path in tables if path.parent.match("separation/dictionaries")]
assert dictionaries, "the targets should need a dictionary, such as separation/dictionaries/music.parquet"
for path in dictionaries:
    arguments = tables[path]["parameters"]["arguments"]["settings"]
    assert (arguments["rank"], arguments["iterations"]) == (3, 30), "--config did not reach the job"

print(f"{len(jobs)} Slurm jobs completed; {len(tables)} tables have the settings given")
