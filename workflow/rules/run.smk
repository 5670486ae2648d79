# The start and the end of a run.

import os
import re
import sys
import time
import warnings
from pathlib import Path

from sparse_hearing.config.load import changed, load_run
from sparse_hearing.config.ownership import check_outputs
from sparse_hearing.errors import InputError
from sparse_hearing.jobs.ending import answer, errors, written

STARTED = time.time()
# In the command itself, another spelling of the same Python would count as changed code.
os.environ.update(SPARSE_HEARING_PYTHON=sys.executable)
# glibc would hand each large array back to the system, and the next one would fault its pages in again.
os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2**27))

try:
    CONFIG_FILE = (
        Path("config.yaml") if Path("config.yaml").exists() else Path(workflow.basedir, "config.yaml")
    )
    FLAGS = workflow.config_settings
    with warnings.catch_warnings(record=True) as NOTES:
        config.update(load_run(CONFIG_FILE, config, workflow.configfiles, FLAGS.config, FLAGS.config_args))
except InputError as error:
    sys.exit(f"error: {error}")
for note in NOTES:
    print(f"warning: {note.message}", file=sys.stderr)


onstart:
    try:
        check_outputs(config, written(workflow.dag.jobs), [CONFIG_FILE])
    except InputError as error:
        sys.exit(f"error: {error}")


onsuccess:
    print(*answer(workflow.dag.jobs, config["results_dir"]), sep="\n", file=sys.stderr)


onerror:
    # Snakemake's own account of a failed job is long, so the cause is said again at the end.
    print(*errors(workflow.dag.jobs, STARTED), sep="\n", file=sys.stderr)
