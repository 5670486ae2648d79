# The start and the end of a run.

import gc
import sys
import time
import warnings
from contextlib import ExitStack
from pathlib import Path

from snakemake.settings.types import DeploymentMethod

try:
    from sparse_hearing.config.load import changed, load_run
    from sparse_hearing.config.ownership import check_outputs
    from sparse_hearing.errors import InputError, Note
    from sparse_hearing.jobs import adapter
    from sparse_hearing.jobs.command import GARBAGE
    from sparse_hearing.jobs.disk import check_room
    from sparse_hearing.jobs.ending import answer, errors
    from sparse_hearing.jobs.environment import prepare
    from sparse_hearing.jobs.plan import check_current, is_stale
    from sparse_hearing.jobs.server import serving
except ModuleNotFoundError as error:
    sys.exit(
        f"error: this snakemake runs in {sys.executable}, which lacks sparse-hearing or a library of it ({error}); "
        "type `envs/run snakemake ...` in a checkout, or activate the environment in which you installed it"
    )

STARTED, SERVER = time.time(), ExitStack()
gc.set_threshold(GARBAGE)
prepare(conda=DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method)

try:
    check_room(Path(".snakemake"), 2**16)  # for Snakemake's own locks and log
    CONFIG_FILE = (
        Path("config.yaml") if Path("config.yaml").exists() else Path(workflow.basedir, "config.yaml")
    )
    FLAGS = workflow.config_settings
    with warnings.catch_warnings(record=True) as NOTES:
        config.update(load_run(CONFIG_FILE, config, workflow.configfiles, FLAGS.config, FLAGS.config_args))
except InputError as error:
    sys.exit(f"error: {error}")
for note in NOTES:
    if issubclass(note.category, Note):
        print(f"warning: {note.message}", file=sys.stderr)

adapter.repeat_jobs_if(lambda job: is_stale(job, check_receipts=adapter.compares_parameters(workflow)))
ACCOUNT = adapter.Account()


onstart:
    try:
        written = [file for job in adapter.jobs(workflow) for file in (*job.outputs, *job.logs)]
        check_outputs(config, written, [CONFIG_FILE])
    except InputError as error:
        sys.exit(f"error: {error}")
    # Under Snakemake's default limit of 100 jobs a second, which no local run reaches, each job that ends leaves one
    # more timer that weighs all waiting jobs every second. In a long run those take much of a core.
    limiter = getattr(workflow.scheduler, "job_rate_limiter", None)
    if workflow.local_exec and limiter and limiter.max_jobs >= 100 * limiter.timespan:
        workflow.scheduler.job_rate_limiter = None
    # Forking is unsafe on macOS, and a few jobs start sooner by themselves.
    is_plain = workflow.local_exec and not workflow.deployment_settings.deployment_method
    if sys.platform == "linux" and is_plain and len(workflow.dag) > 5:
        SERVER.enter_context(serving())


onsuccess:
    SERVER.close()
    try:
        check_current(adapter.jobs(workflow))
    except InputError as error:
        sys.exit(f"error: {error}")
    print(*answer(adapter.jobs(workflow), config["results_dir"]), sep="\n", file=sys.stderr)


onerror:
    SERVER.close()
    # Other jobs may have gone on since, so the cause is said again at the end.
    causes = errors(
        adapter.jobs(workflow), ACCOUNT.failures, ACCOUNT.interrupted, config["results_dir"], STARTED
    )
    print(*causes, sep="\n", file=sys.stderr)
