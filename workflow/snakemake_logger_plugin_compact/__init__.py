"""`--logger compact`: one line of progress in place of Snakemake's account of each job, which stays in its log file."""

import logging
import shutil
import sys
import time
from datetime import timedelta
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from snakemake_logger_plugin_compact.costs import cost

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
CLEAR_LINE = "\r\033[K"
NAMED = 4


class LogHandler(LogHandlerBase):
    writes_to_stream = True
    writes_to_file = False
    needs_rulegraph = False
    has_filter = has_formatter = False  # so Snakemake gives it its own

    def __post_init__(self) -> None:
        asked: Any = self.common_settings
        self.stream = sys.stdout if asked.stdout else sys.stderr
        self.in_full = asked.dryrun or asked.verbose or asked.printshellcmds or asked.quiet
        self.clear = CLEAR_LINE * self.stream.isatty()
        self.running: dict[int, tuple[str, int]] = {}
        self.start({})

    def start(self, counts: dict[str, int]) -> None:
        counts = {rule: count for rule, count in counts.items() if rule != "total"}
        self.jobs = sum(counts.values())
        self.work = sum(cost(rule) * count for rule, count in counts.items())
        self.jobs_done = 0
        self.work_done = 0
        self.started = time.monotonic()

    def progress(self) -> str:
        percent = 100 * self.work_done // self.work
        line = f"{self.jobs_done} of {self.jobs} steps ({percent}%) done"
        if self.jobs_done == self.jobs:
            return f"{line} in {timedelta(seconds=round(time.monotonic() - self.started))}"
        done = self.work_done + sum(work for _, work in self.running.values()) / 2
        if self.work_done > 0.03 * self.work and self.running:
            minutes = (time.monotonic() - self.started) * (self.work / done - 1) / 60
            line += f", about {minutes:.0f} min left" if minutes > 1 else ", under a minute left"
        names = [name for name, _ in self.running.values()]
        more = f" and {len(names) - NAMED} more" * (len(names) > NAMED)
        return f"{line}; running {', '.join(names[:NAMED])}{more}" if names else line

    def show(self, text: str, passing: bool = False) -> None:
        """A terminal keeps a `passing` line only until the next."""
        if passing and self.clear:
            text = text[: shutil.get_terminal_size().columns - 1]
        self.stream.write(self.clear + text + ("" if passing and self.clear else "\n"))
        self.stream.flush()

    def is_routine(self, text: str) -> bool:
        """A run ends with what it made, or with the cause of its failure and the path of its log."""
        if self.in_full:
            return False
        return text.startswith(ROUTINE) or (text.startswith("Complete log") and self.jobs_done == self.jobs)

    def show_failure(self, record: Any) -> None:
        name, _ = self.running.pop(record.jobid, (record.rule_name, 0))
        self.show(f"{name} failed (rule {record.rule_name})")
        if record.rule_msg:
            self.show(record.rule_msg.strip().partition("\n ")[0])  # the indented rest is the whole command
        if self.common_settings.show_failed_logs:
            for log in filter(Path.is_file, map(Path, record.log)):
                if text := log.read_text(encoding="utf-8", errors="replace").rstrip():
                    self.show(f"Logfile {log}:\n{text}")

    def emit(self, record: Any) -> None:
        event = getattr(record, "event", None)
        if self.in_full or record.levelno > logging.INFO or event is None:
            if event == LogEvent.JOB_ERROR and not self.in_full:
                self.show_failure(record)
            elif (text := self.format(record)) not in (None, "", "None") and not self.is_routine(text):
                self.show(text)
        elif event == LogEvent.RUN_INFO:
            self.start(record.stats)
        elif event == LogEvent.JOB_INFO and self.jobs:
            name = Path(record.log[0]).stem if record.log else record.rule_name
            self.running[record.jobid] = name, cost(record.rule_name)
            self.show(self.progress(), passing=True)
        elif event == LogEvent.JOB_FINISHED and self.jobs:
            self.jobs_done += 1
            self.work_done += self.running.pop(record.job_id, ("", 0))[1]
            if self.clear or self.jobs_done == self.jobs:
                self.show(self.progress(), passing=self.jobs_done < self.jobs)
