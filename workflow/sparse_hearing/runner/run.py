"""The start and the end of a run, as rules/run.smk calls them."""

import atexit
import gc
import sys
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from sparse_hearing.config.load import load_run
from sparse_hearing.config.ownership import check_outputs
from sparse_hearing.errors import InputError, Note
from sparse_hearing.io.bundled import RECEIPTS
from sparse_hearing.runner import adapter, environment, last_lines
from sparse_hearing.runner.checks import check_design
from sparse_hearing.runner.command import GARBAGE
from sparse_hearing.runner.disk import check_room
from sparse_hearing.runner.plan import check_current, is_stale
from sparse_hearing.runner.server import serving

FEWEST_SERVED = 6  # fewer jobs start sooner by themselves


def _say(lines: Iterable[str]) -> None:
    for line in lines:
        print(line, file=sys.stderr)


@contextmanager
def in_one_line() -> Iterator[None]:
    """Bad input ends the run with its message alone, and notes are printed as warnings."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            yield
    except InputError as error:
        sys.exit(f"error: {error}")
    notes = [f"warning: {warning.message}" for warning in caught if issubclass(warning.category, Note)]
    _say(dict.fromkeys(notes))


class Run:
    """`typed` is Snakemake's config: what the command line gave. `settings` is every setting, checked."""

    def __init__(self, workflow: Any, typed: dict[str, Any]) -> None:
        gc.set_threshold(GARBAGE)
        atexit.register(gc.freeze)  # or Python would search all its objects for garbage as it ends
        self.workflow = workflow
        self.started = time.time()
        self.server = ExitStack()
        self.account = adapter.Account()
        self.config_file = Path("config.yaml")
        if not self.config_file.exists():
            self.config_file = adapter.snakefiles_folder(workflow) / "config.yaml"
        with in_one_line():
            check_room(Path(".snakemake"), 2**16)  # for Snakemake's own locks and log
            self.settings = load_run(self.config_file, typed, *adapter.command_line(workflow))
        environment.prepare(conda=adapter.uses_conda(workflow))
        self.is_checked = not adapter.is_users_command(workflow)
        adapter.once_jobs_are_known(
            self.check, is_stale=lambda job: is_stale(job, adapter.compares_parameters(workflow))
        )

    def check(self) -> None:
        if not self.is_checked:
            self.is_checked = True
            with in_one_line():
                check_design(self.settings, adapter.jobs(self.workflow))

    def start(self) -> None:
        self.check()
        ours = [job for job in adapter.jobs(self.workflow) if job.call]
        with in_one_line():
            written = [file for job in ours for file in (*job.outputs, *job.logs)]
            check_outputs(self.settings, written, [self.config_file])
        if ours:
            with suppress(OSError):  # the first job will name the cause
                Path(self.settings["results_dir"], RECEIPTS).mkdir(parents=True, exist_ok=True)
        adapter.stop_polling(self.workflow)
        can_fork = sys.platform == "linux" and adapter.runs_here(self.workflow)  # on macOS it is unsafe
        if can_fork and adapter.count_of_jobs_to_run(self.workflow) >= FEWEST_SERVED:
            self.server.enter_context(serving())

    def succeed(self) -> None:
        self.server.close()
        jobs = adapter.jobs(self.workflow)
        with in_one_line():
            check_current(jobs)
        _say(last_lines.answer(jobs, self.settings["results_dir"]))

    def fail(self) -> None:
        """Other jobs may have gone on since, so the cause is said again."""
        self.server.close()
        jobs = adapter.jobs(self.workflow)
        results_dir = self.settings["results_dir"]
        _say(
            last_lines.errors(
                jobs, self.account.failures, self.account.interrupted, results_dir, self.started
            )
        )
