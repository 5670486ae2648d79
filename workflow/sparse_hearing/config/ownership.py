"""A run replaces only files that a run wrote. Snakemake deletes a job's outputs before it starts, so we look first."""

import os
from collections.abc import Iterable
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

import yaml

from sparse_hearing.config.paths import input_files
from sparse_hearing.errors import InputError
from sparse_hearing.io.files import spare_inputs

# How each kind of file begins when we write it.
OPENINGS = {
    ".log": (b"warning: ", b"error: ", b"Traceback", b"library: ", b"if killed: ", b"Fatal Python error"),
    ".tsv": (b"s\th:m:s",),
}


def saved_config(settings: dict[str, Any]) -> str:
    return yaml.safe_dump(settings, sort_keys=False, allow_unicode=True)


def _is_our_table(path: Path) -> bool:
    import pyarrow as pa
    import pyarrow.parquet as pq

    from sparse_hearing.io.tables import KEY

    try:
        with open(path, "rb") as file:
            return b"input_sha256" in (pq.read_schema(file).metadata or {}).get(KEY, b"")
    except (OSError, pa.ArrowException):
        return False


@cache
def _has_had_a_run(results: Path) -> bool:
    return any(map(_is_our_table, chain(results.glob("*.parquet"), results.glob("*/*.parquet"))))


def _is_ours(path: Path, results: Path) -> bool:
    if not path.stat().st_size:
        return True  # nothing is lost
    if path.suffix == ".parquet":
        return _is_our_table(path)
    with open(path, "rb") as file:
        opening = file.read(2**16)
    if path.suffix == ".yaml":  # ours has every key, and no comment or gap
        try:
            settings = yaml.safe_load(opening)
        except yaml.YAMLError:
            return False
        return (
            _has_had_a_run(results)
            and saved_config(settings).encode() == opening
            and "max_source_s" in settings
        )
    if path.suffix == ".html":
        return b"<title>sparse-hearing" in opening
    return opening.startswith(OPENINGS[path.suffix]) if path.suffix in OPENINGS else _has_had_a_run(results)


def check_outputs(settings: dict[str, Any], outputs: Iterable[Any], inputs: Iterable[Any] = ()) -> None:
    results = Path(settings["results_dir"])
    paths = [path for path in map(Path, outputs) if path.is_relative_to(results)]
    try:
        spare_inputs(paths, [*inputs, *input_files(settings)])
        for path in paths:
            real = Path(os.path.realpath(path))
            if real.is_dir() or (real.is_file() and not _is_ours(real, results.resolve())):
                raise InputError(
                    f"{path}: is a file of yours, and would be overwritten; move it, or choose another folder"
                )
    except InputError as error:
        raise InputError(f"config: results_dir: {error}") from None
