"""`--logger compact`: one line of progress in place of Snakemake's account of each job, which stays in its log file.

Snakemake finds a logger by the name of its package, so this one cannot lie in sparse_hearing.runner.
"""

import logging
import shutil
import sys
import time
from datetime import timedelta
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from sparse_hearing.io.files import some
from sparse_hearing.runner import adapter
from sparse_hearing.runner.logs import CLEAR_LINE

ROUTINE = (
    "Assuming unrestricted",
    "Conda environments: ignored",
    "Elapsed time",
    "Execute ",
    "Exiting because a job execution failed",
    "host: ",
    "Provided cores",
    "Rules claiming more threads",
    "RuleException:\nCalledProcessError",  # a screenful of command, after the job has given the cause
    "Select jobs",
    "Shutting down",
    "Touching output",
    "Using shell",
    "WorkflowError:\nAt least one job",
)
NAMED = 4  # of the running jobs


class LogHandler(LogHandlerBase):
    writes_to_stream = True
    writes_to_file = False
    needs_rulegraph = False
    has_filter = False  # so Snakemake gives it its own
    has_formatter = False

    def __post_init__(self) -> None:
        asked = self.common_settings
        self.stream = sys.stdout if asked.stdout else sys.stderr
        self.in_full = asked.dryrun or asked.verbose or asked.printshellcmds or asked.quiet
        self.running: dict[int | None, str] = {}
        self.total = 0
        self.done = 0
        self.started = time.monotonic()

    def show(self, text: str, passing: bool = False) -> None:
        """A terminal keeps a `passing` line only until the next."""
        if not self.stream.isatty():
            self.stream.write(f"{text}\n")
        elif passing:
            self.stream.write(CLEAR_LINE + text[: shutil.get_terminal_size().columns - 1])
        else:
            self.stream.write(f"{CLEAR_LINE}{text}\n")
        self.stream.flush()

    def show_progress(self) -> None:
        elapsed = timedelta(seconds=round(time.monotonic() - self.started))
        line = f"{self.done} of {self.total} steps done in {elapsed}"
        if self.running:
            line += f"; running {some(list(self.running.values()), NAMED)}"
        self.show(line, passing=self.done < self.total)

    def show_failure(self, record: Any) -> None:
        failure = adapter.failure_in(record)
        name = self.running.pop(record.jobid, failure.rule)
        self.show(f"{name} failed (rule {failure.rule})")
        if failure.gist:
            self.show(failure.gist)
        if self.common_settings.show_failed_logs:
            for log in filter(Path.is_file, map(Path, failure.logs)):
                if text := log.read_text(encoding="utf-8", errors="replace").rstrip():
                    self.show(f"Logfile {log}:\n{text}")

    def is_routine(self, text: str) -> bool:
        """A run ends with what it made, or with the cause of its failure and the path of its log."""
        if self.in_full:
            return False
        return text.startswith(ROUTINE) or (text.startswith("Complete log") and self.done == self.total)

    def emit(self, record: Any) -> None:
        event = getattr(record, "event", None)
        if event == LogEvent.JOB_ERROR and not self.in_full:
            self.show_failure(record)
        elif self.in_full or record.levelno > logging.INFO or event is None:
            text = self.format(record)
            if text not in (None, "", "None") and not self.is_routine(text):
                self.show(text)
        elif event == LogEvent.RUN_INFO:
            self.total = adapter.count_of_jobs_in(record)
        elif event == LogEvent.JOB_INFO:
            self.running[record.jobid] = Path(record.log[0]).stem if record.log else record.rule_name
            self.show_progress()
        elif event == LogEvent.JOB_FINISHED:
            self.running.pop(adapter.id_in(record), None)
        elif event == LogEvent.PROGRESS:
            self.done = record.done
            self.total = record.total
            if self.stream.isatty() or self.done == self.total:
                self.show_progress()
