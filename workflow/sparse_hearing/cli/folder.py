"""A working folder for the installed workflow."""

import os
from pathlib import Path

from sparse_hearing.atomic import whole_files
from sparse_hearing.errors import InputError
from sparse_hearing.io.bundled import PROJECT

COPIED = ["config.yaml", "profiles/*/*", "workflow/profiles/*/*"]
SNAKEFILE = b"""\
# Runs the workflow of the installed sparse-hearing. Settings are in config.yaml.

import sys

try:
    from sparse_hearing.io.bundled import SNAKEFILE
except ModuleNotFoundError:
    sys.exit(f"error: this snakemake runs in {sys.executable}, which lacks sparse-hearing; activate its environment")


include: str(SNAKEFILE)


rule everything:
    default_target: True
    input:
        rules.all.input,


# Rules of your own can follow.
"""


def make_working_folder(folder: str) -> list[Path]:
    """Write the files that are missing, and return those that are there with other content."""
    if not folder:
        raise InputError("DIR: the name is empty")
    contents = {Path(folder, "Snakefile"): SNAKEFILE} | {
        Path(folder, file.relative_to(PROJECT)): file.read_bytes()
        for pattern in COPIED
        for file in sorted(PROJECT.glob(pattern))
        if file.is_file()
    }
    if missing := [path for path in contents if not os.path.lexists(path)]:
        with whole_files(missing) as scratches:
            for scratch, path in zip(scratches, missing):
                scratch.write_bytes(contents[path])
    return [path for path, ours in contents.items() if not path.is_file() or path.read_bytes() != ours]
