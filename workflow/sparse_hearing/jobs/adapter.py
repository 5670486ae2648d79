"""All that we take from Snakemake beyond its manual. The rest of the package sees plain values."""

import logging
from collections.abc import Callable
from typing import Any

from snakemake.dag import DAG
from snakemake.logging import logger
from snakemake.settings.enums import RerunTrigger
from snakemake_interface_logger_plugins.common import LogEvent

from sparse_hearing.jobs.calls import is_call
from sparse_hearing.jobs.plan import Failure, Job

UPDATE_NEEDRUN = DAG.update_needrun
INTERRUPTIONS = "Terminating processes on user request", "Will exit after finishing"
FLEETING = {"temp", "pipe", "service"}  # flags of outputs that are meant to go


def _plain(job: Any) -> Job:
    # A plain rule's parameters are left alone, since they may need inputs that are not there yet.
    is_ours = {"call", "files"} <= set(job.rule.params.keys()) and is_call(job.params.call)
    return Job(
        inputs=list(map(str, job.input)),
        outputs=[str(file) for file in job.output if not FLEETING & set(file.flags)],
        logs=[str(file) for file in (*job.log, job.benchmark) if file],
        call=job.params.call if is_ours else None,
        results_dir=job.params.files["results_dir"] if is_ours else "",
    )


def jobs(workflow: Any) -> list[Job]:
    """All that the run's targets need, with those that have nothing to do."""
    return [_plain(job) for job in workflow.dag.jobs]


def compares_parameters(workflow: Any) -> bool:
    """False after `--rerun-triggers mtime`."""
    return RerunTrigger.PARAMS in workflow.rerun_triggers


def repeat_jobs_if(is_stale: Callable[[Job], bool]) -> None:
    """As --forcerun, for jobs that are known only once Snakemake has found those that its targets need."""
    seen: set[Any] = set()

    async def update_needrun(dag: Any, *arguments: Any, **options: Any) -> None:
        await UPDATE_NEEDRUN(dag, *arguments, **options)
        passed_over = [job for job in dag.jobs if job not in seen and not dag.needrun(job)]
        seen.update(dag.jobs)
        stale = [file for job in passed_over if is_stale(_plain(job)) for file in job.output]
        if stale:
            dag.forcefiles.update(stale)
            await UPDATE_NEEDRUN(dag)

    DAG.update_needrun = update_needrun  # type: ignore[method-assign, assignment]


class Account(logging.Handler):
    """What Snakemake says went wrong: failed jobs, with its executor's words, and Ctrl-C or `kill`."""

    def __init__(self) -> None:
        super().__init__(logging.INFO)
        self.failures: list[Failure] = []
        self.interrupted = False
        logger.addHandler(self)

    def emit(self, record: Any) -> None:
        if getattr(record, "event", None) == LogEvent.JOB_ERROR:
            self.failures.append(Failure(record.rule_name, list(record.log), record.rule_msg or ""))
        elif str(record.msg).startswith(INTERRUPTIONS):
            self.interrupted = True
