"""What each result was made from, kept beside the results.

Snakemake's own records are not enough. It records a failed job as done, its records stay behind when results are
copied, and they know nothing of a run from another folder. A receipt is a digest of the job's call and of its
inputs' receipts, and is written only after the outputs.
"""

import hashlib
import json
import os
from collections.abc import Iterable
from pathlib import Path

from sparse_hearing.atomic import whole_file
from sparse_hearing.io.bundled import RECEIPTS
from sparse_hearing.runner.calls import Call, stamp


class Receipts:
    def __init__(self, results_dir: str) -> None:
        self.results = Path(results_dir)

    def _name(self, file: str) -> str:
        """The same wherever the results lie."""
        path = Path(file)
        return str(path.relative_to(self.results) if path.is_relative_to(self.results) else path)

    def _path(self, file: str) -> Path:
        return self.results / RECEIPTS / hashlib.sha256(os.fsencode(self._name(file))).hexdigest()[:24]

    def of(self, file: str) -> str | None:
        try:
            return self._path(file).read_text(encoding="ascii", errors="replace")
        except OSError:
            return None

    def due(self, call: Call, inputs: Iterable[str]) -> str:
        """The receipt that a job would get now. An input that no job of ours made is known by its content."""
        made_from = [(self._name(file), self.of(file) or stamp(Path(file))) for file in inputs]
        return hashlib.sha256(json.dumps([call, made_from]).encode()).hexdigest()

    def withdraw(self, outputs: Iterable[str]) -> None:
        for file in outputs:
            self._path(file).unlink(missing_ok=True)

    def issue(self, receipt: str, outputs: Iterable[str]) -> None:
        for file in outputs:
            with whole_file(self._path(file)) as scratch:
                scratch.write_text(receipt, encoding="ascii")
