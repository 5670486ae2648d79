"""The environment variables under which jobs run."""

import os
import sys
from pathlib import Path

from sparse_hearing.io.bundled import PACKAGE
from sparse_hearing.jobs.command import ADDRESS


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
    # In the command itself, another spelling of the same Python would count as changed code.
    os.environ["SPARSE_HEARING_PYTHON"] = "python" if conda else sys.executable
    # Snakemake clears PYTHONPATH for a job under conda, so the command sets it from this.
    os.environ["SPARSE_HEARING_PATH"] = _alone_on_a_path() if conda else os.environ.get("PYTHONPATH", "")
    # glibc would hand each large array back to the system, and the next one would fault its pages in again.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2**27))
