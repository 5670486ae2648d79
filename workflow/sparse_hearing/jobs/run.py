"""Run one job of the workflow: read its tables, make its call, and write what comes back."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from sparse_hearing.atomic import whole_file
from sparse_hearing.io.files import checksum
from sparse_hearing.io.tables import read_table, write_table
from sparse_hearing.jobs.calls import Call, function_of, is_call
from sparse_hearing.jobs.twins import copied


def evaluate(call: Any, **tables: pd.DataFrame) -> Any:
    if not is_call(call):
        return call
    arguments = {key: evaluate(value) for key, value in call["arguments"].items()}
    return function_of(call)(**tables, **arguments)


def read(paths: list[str]) -> pd.DataFrame:
    table = pd.concat([read_table(path) for path in paths], ignore_index=True)
    table.attrs = {}  # pandas would copy them at every operation
    return table


def write(result: Any, path: Path, **metadata: Any) -> None:
    if path.suffix == ".parquet":
        return write_table(result, path, **metadata)
    with whole_file(path) as scratch:
        if isinstance(result, str | bytes):
            scratch.write_bytes(result.encode() if isinstance(result, str) else result)
        else:
            undated = {"CreationDate": None} if path.suffix == ".pdf" else None
            result.savefig(scratch, format=path.suffix[1:], metadata=undated)
            result.set_layout_engine("none")  # laying out takes longer than drawing, and once is enough


def run(
    call: Call,
    inputs: dict[str, list[str]],
    outputs: dict[str, str],
    seed: int,
    twin: tuple[str, str] | None,
    before_writing: Callable[[], None],
) -> None:
    """A function with several results returns them by the names of the rule's outputs."""
    checksums = {path: checksum(path) for paths in inputs.values() for path in paths}
    about = {"parameters": call, "seed": seed, "input_sha256": checksums}
    if twin and copied(list(outputs.values()), about, *twin):
        return
    result = evaluate(call, **{name: read(paths) for name, paths in inputs.items()})
    before_writing()
    for name, path in outputs.items():
        write(result[name] if isinstance(result, dict) else result, Path(path), **about)
