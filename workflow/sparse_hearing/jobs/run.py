"""Run one job of the workflow: read its tables, make its call, and write what comes back."""

import faulthandler
import json
import os
import sys
import traceback
import warnings
from importlib import import_module
from pathlib import Path
from typing import Any

from sparse_hearing.jobs.start import SERIAL

os.environ.update(SERIAL, MPLBACKEND="agg")  # before NumPy loads

import pandas as pd

from sparse_hearing.atomic import whole_file
from sparse_hearing.errors import InputError, Note
from sparse_hearing.io.files import checksum
from sparse_hearing.io.tables import read_table, write_table
from sparse_hearing.jobs.memory import IF_KILLED, advice
from sparse_hearing.jobs.twins import copied
from sparse_hearing.jobs.usage import Usage


def evaluate(call: Any, **tables: pd.DataFrame) -> Any:
    if not (isinstance(call, dict) and call.keys() >= {"function", "code", "arguments"}):
        return call
    module, _, name = call["function"].rpartition(".")
    arguments = {key: evaluate(value) for key, value in call["arguments"].items()}
    return getattr(import_module(f"sparse_hearing.{module}"), name)(**tables, **arguments)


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
    call: dict[str, Any],
    inputs: dict[str, list[str]],
    outputs: dict[str, str],
    seed: int,
    twin: tuple[str, str] | None = None,
) -> None:
    """A function with several results returns them by the names of the rule's outputs."""
    checksums = {path: checksum(path) for paths in inputs.values() for path in paths}
    about = {"parameters": call, "seed": seed, "input_sha256": checksums}
    if twin and copied(list(outputs.values()), about, *twin):
        return
    result = evaluate(call, **{name: read(paths) for name, paths in inputs.items()})
    for name, path in outputs.items():
        write(result[name] if isinstance(result, dict) else result, Path(path), **about)


def main(call: str, files: str, log_path: str, benchmark_path: str | None = None) -> int:
    lines, remedy = [], advice(json.loads(call)["function"])
    with open(log_path, "w", buffering=1, encoding="utf-8", errors="backslashreplace") as log:

        def tell(message: str, aloud: bool = True) -> None:
            lines.append(message + "\n")
            log.write(lines[-1])
            sys.stderr.write(("\r\033[K" * sys.stderr.isatty() + lines[-1]) * aloud)  # over the progress line

        def warn(message: object, category: type[Warning], *_: Any, **__: Any) -> None:
            ours = issubclass(category, Note)
            tell(f"{'warning' if ours else 'library'}: " + " ".join(str(message).splitlines()), ours)

        warnings.showwarning = warn  # type: ignore[assignment]
        log.write(f"{IF_KILLED}{remedy}\n")
        faulthandler.enable(log)  # so that a crash does not pass for a lack of memory
        try:
            job, usage = json.loads(files), Usage()
            run(json.loads(call), job["inputs"], job["outputs"], job["seed"], job.get("twin"))
            usage.check_request(**job["request"])
            if benchmark_path:
                usage.write(benchmark_path)
        except InputError as error:
            tell(f"error: {error}")
            return 1
        except MemoryError:
            tell(f"error: {Path(log_path).stem} ran out of memory; {remedy}")
            return 1
        except Exception:
            tell(traceback.format_exc())
            return 1
        finally:
            faulthandler.disable()
            log.seek(0)
            log.truncate()
            log.writelines(lines)
    return 0
