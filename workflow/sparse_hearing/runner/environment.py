"""The Python and the environment variables with which jobs run."""

import os
import shlex
import sys
from pathlib import Path

from sparse_hearing.io.bundled import PACKAGE
from sparse_hearing.runner.command import ADDRESS, IN_A_RUN


def _alone_on_a_path() -> str:
    """A folder with this package and no other. Its own parent may hold libraries, which would hide conda's."""
    link = Path(".snakemake", "package", PACKAGE.name).absolute()
    if link.resolve() != PACKAGE:
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(PACKAGE)
    return str(link.parent)


def prepare(conda: bool) -> None:
    os.environ.pop(ADDRESS, None)  # another run's server
    os.environ[IN_A_RUN] = "conda" if conda else "plain"
    # glibc would hand each large array back to the system, and the next one would fault its pages in again.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2**27))


def start_command() -> str:
    """It needs no variable of the run's, so it also works when it is pasted into a shell."""
    if os.environ.get(IN_A_RUN) == "conda":
        python = "python"
        path = _alone_on_a_path()  # Snakemake clears PYTHONPATH for a job under conda
    else:
        python = sys.executable
        path = os.environ.get("PYTHONPATH", "")
    command = shlex.join([python, "-m", "sparse_hearing.runner.start"])
    return f"PYTHONPATH={shlex.quote(path)} {command}" if path else command
