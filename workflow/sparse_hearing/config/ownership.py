"""A first run in a folder replaces no file that is there. Snakemake would delete a job's outputs unasked."""

from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Any

from sparse_hearing.config.paths import input_files
from sparse_hearing.errors import InputError
from sparse_hearing.io.bundled import RECEIPTS
from sparse_hearing.io.files import spare_inputs


def _is_from_a_job(path: Path) -> bool:
    import pyarrow as pa
    import pyarrow.parquet as pq

    from sparse_hearing.io.tables import KEY

    try:
        with open(path, "rb") as file:
            return b"input_sha256" in (pq.read_schema(file).metadata or {}).get(KEY, b"")
    except (OSError, pa.ArrowException):
        return False


def _holds_a_run(results: Path) -> bool:
    if (results / RECEIPTS).is_dir():
        return True
    # Earlier releases wrote no receipts.
    return any(
        map(_is_from_a_job, chain(*(results.glob(f"{depth}*.parquet") for depth in ("", "*/", "*/*/"))))
    )


def check_outputs(settings: dict[str, Any], outputs: Iterable[Any], inputs: Iterable[Any] = ()) -> None:
    results = Path(settings["results_dir"])
    paths = [path for path in map(Path, outputs) if path.is_relative_to(results)]
    is_first_run = not _holds_a_run(results)
    try:
        spare_inputs(paths, [*inputs, *input_files(settings)])
        for path in paths:
            is_in_the_way = path.is_dir() and path.suffix  # a rule's `directory()` has no suffix
            is_there = path.is_dir() or (path.is_file() and path.stat().st_size)
            if is_in_the_way or (is_first_run and is_there):
                raise InputError(
                    f"{path}: is a file of yours, and would be overwritten; move it, or choose another folder"
                )
    except InputError as error:
        raise InputError(f"config: results_dir: {error}") from None
