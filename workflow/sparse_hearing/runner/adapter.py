"""All that we take from Snakemake beyond its manual. The rest of the package and the rules see plain values.

Each function has a fallback, so a run goes on in the plain way if a Snakemake lacks what it asks for.
"""

import logging
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar

from snakemake_interface_logger_plugins.common import LogEvent

from sparse_hearing.io.bundled import PROJECT
from sparse_hearing.runner.calls import is_call
from sparse_hearing.runner.plan import Failure, Job

INTERRUPTIONS = "Terminating processes on user request", "Will exit after finishing"
LISTING = {"--list-rules", "--list", "-l", "--list-target-rules", "--lt"}
FLEETING = {"temp", "pipe", "service"}  # flags of outputs that are meant to go

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def or_else(
    fallback: Any, loss: str = ""
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """`loss` tells the user, once, what the fallback cannot do."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        unsaid = [loss] if loss else []

        @wraps(function)
        def guarded(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
            try:
                return function(*arguments, **options)
            except (AttributeError, ImportError) as error:
                if unsaid:
                    print(f"warning: with this Snakemake, {unsaid.pop()} ({error})", file=sys.stderr)
                return fallback

        return guarded

    return decorate


class CommandLine(NamedTuple):
    config_files: list[Path]
    flags: dict[str, Any]  # --config
    words: list[str]  # the same, as it was typed


@or_else(CommandLine([], {}, []), "a name in the config that looks like a number needs quotes")
def command_line(workflow: Any) -> CommandLine:
    settings = workflow.config_settings
    return CommandLine(list(map(Path, workflow.configfiles)), settings.config, settings.config_args)


@or_else(PROJECT)
def snakefiles_folder(workflow: Any) -> Path:
    return Path(workflow.basedir)


@or_else(False, "jobs run in its own environment, even under conda")
def uses_conda(workflow: Any) -> bool:
    return any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)


@or_else(False)
def runs_here(workflow: Any) -> bool:
    """On this machine and in this environment."""
    return workflow.local_exec and not workflow.deployment_settings.deployment_method


@or_else(True)
def is_users_command(workflow: Any) -> bool:
    """False in the Snakemake that a cluster starts for one job."""
    return workflow.is_main_process


def only_lists_rules() -> bool:
    """Snakemake reads the Snakefile before it says what it was asked for, so this looks at the command line."""
    return not LISTING.isdisjoint(sys.argv[1:])


@or_else(True)
def compares_parameters(workflow: Any) -> bool:
    """False after `--rerun-triggers mtime`."""
    return any(trigger.name == "PARAMS" for trigger in workflow.rerun_triggers)


@or_else(0)
def count_of_jobs_to_run(workflow: Any) -> int:
    return len(workflow.dag)


@or_else(None)
def stop_polling(workflow: Any) -> None:
    """Under Snakemake's default limit of 100 jobs a second, which no local run reaches, each job that ends leaves one
    more timer that weighs all waiting jobs every second. In a long run those take much of a core.
    """
    limiter = workflow.scheduler.job_rate_limiter
    if workflow.local_exec and limiter and limiter.max_jobs >= 100 * limiter.timespan:
        workflow.scheduler.job_rate_limiter = None


def _plain(job: Any) -> Job:
    # Other rules' parameters are left alone, since they may need inputs that are not there yet.
    is_ours = {"call", "files"} <= set(job.rule.params.keys()) and is_call(job.params.call)
    return Job(
        inputs=list(map(str, job.input)),
        outputs=[str(file) for file in job.output if not FLEETING & set(file.flags)],
        logs=list(map(str, job.log)),
        call=job.params.call if is_ours else None,
        results_dir=job.params.files["results_dir"] if is_ours else "",
    )


@or_else([], "a run does not look for files of yours among its outputs, nor sum up at its end")
def jobs(workflow: Any) -> list[Job]:
    """All that the run's targets need, with those that have nothing to do."""
    return [_plain(job) for job in workflow.dag.jobs]


STALE = "results may be stale after a failed run, so then use --forceall"


@or_else(False, STALE)
def _force_stale(dag: Any, seen: set[Any], is_stale: Callable[[Job], bool]) -> bool:
    """Whether there were any."""
    passed_over = [job for job in dag.jobs if job not in seen and not dag.needrun(job)]
    seen.update(dag.jobs)
    stale = [file for job in passed_over if is_stale(_plain(job)) for file in job.output]
    dag.forcefiles.update(stale)
    return bool(stale)


@or_else(None, STALE)
def once_jobs_are_known(check: Callable[[], None], is_stale: Callable[[Job], bool]) -> None:
    """When Snakemake has found the jobs that its targets need: `check`, and as --forcerun for those that are stale.

    Unlike `onstart`, this also happens in a dry run, and when there is nothing to be done.
    """
    from snakemake.dag import DAG

    snakemakes_own = getattr(DAG.update_needrun, "__wrapped__", DAG.update_needrun)
    seen: set[Any] = set()

    @wraps(snakemakes_own)
    async def update_needrun(dag: Any, *arguments: Any, **options: Any) -> None:
        check()
        await snakemakes_own(dag, *arguments, **options)
        if _force_stale(dag, seen, is_stale):
            await snakemakes_own(dag)

    DAG.update_needrun = update_needrun  # type: ignore[method-assign, assignment]


@or_else(0)
def count_of_jobs_in(run_info: Any) -> int:
    return run_info.stats["total"]


@or_else(None)
def id_in(job_finished: Any) -> int | None:
    return job_finished.job_id


@or_else(Failure("a rule", [], ""))
def failure_in(job_error: Any) -> Failure:
    return Failure(job_error.rule_name, list(job_error.log), job_error.rule_msg or "")


class Account(logging.Handler):
    """What Snakemake says went wrong: failed jobs, with its executor's words, and Ctrl-C or `kill`."""

    def __init__(self) -> None:
        super().__init__(logging.INFO)
        self.failures: list[Failure] = []
        self.interrupted = False
        logging.getLogger("snakemake.logging").addHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        if getattr(record, "event", None) == LogEvent.JOB_ERROR:
            self.failures.append(failure_in(record))
        elif str(record.msg).startswith(INTERRUPTIONS):
            self.interrupted = True
