"""The jobs of a run as plain values, and whether their results are stale."""

import os
from itertools import takewhile
from typing import NamedTuple

from sparse_hearing.runner.calls import Call
from sparse_hearing.runner.edits import Watch
from sparse_hearing.runner.receipts import Receipts


class Job(NamedTuple):
    inputs: list[str]
    outputs: list[str]
    logs: list[str]
    call: Call | None  # a rule with a command or script of its own has none
    results_dir: str  # a module has its own


class Failure(NamedTuple):
    rule: str
    logs: list[str]
    executors_message: str

    @property
    def gist(self) -> str:
        """Without the indented lines that hold the whole command, or the sentence that every message ends with."""
        lines = takewhile(lambda line: not line.startswith(" "), self.executors_message.strip().splitlines())
        return " ".join(lines).partition("For further error details")[0]


def is_stale(job: Job, check_receipts: bool) -> bool:
    """Snakemake itself passes over a missing output if the results that came from it are still there."""
    if not all(map(os.path.exists, job.outputs)):
        return True
    if job.call is None or not check_receipts:
        return False
    receipts = Receipts(job.results_dir)
    due = receipts.due(job.call, job.inputs)
    return any(receipts.of(file) != due for file in job.outputs)


def check_current(jobs: list[Job]) -> None:
    """A job checks its own files. This covers those that were edited once it was done."""
    Watch(job.call for job in jobs if job.call)
