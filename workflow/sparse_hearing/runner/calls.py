"""A rule's work as data: a function of this package, its arguments, and digests of its code and its files.

Snakemake sees a call as a parameter, so a job runs again when its settings, its code or its files change.
"""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import checksum
from sparse_hearing.runner import sources

RUNNER = "sparse_hearing.runner.evaluate"
LARGE_BYTES = 2**22

Call = dict[str, Any]
Finder = Callable[[Path], list[Path]]  # lists the files under a path that a reader would open


class JSON(dict[str, Any]):
    """A parameter that reaches the shell as JSON. Snakemake would search a string for wildcards."""

    def __str__(self) -> str:
        return json.dumps(self)


def is_call(value: object) -> bool:
    return isinstance(value, dict) and value.keys() >= {"function", "code", "arguments"}


def with_inner_calls(call: Call) -> Iterator[Call]:
    yield call
    for argument in filter(is_call, [*call["arguments"].values(), call.get("notices", {})]):
        yield from with_inner_calls(argument)


def _module(function: str) -> str:
    """Of the package, or else of the working folder."""
    module = function.rpartition(".")[0]
    in_the_package = f"sparse_hearing.{module}"
    return in_the_package if sources.module_file(in_the_package) else module


def function_of(call: Call) -> Callable[..., Any]:
    return getattr(import_module(_module(call["function"])), call["function"].rpartition(".")[2])


def code_of(function: str) -> dict[str, Path]:
    """The modules that a job with this function runs."""
    return sources.reached(_module(function), RUNNER)


@cache
def _code_digest(module: str) -> str:
    """Cached, so that it holds still for the length of a run."""
    return sources.digest(sources.reached(module, RUNNER))


def _whole_name(function: str) -> str:
    """A name is looked for under `studies`, ours or the user's, and else taken as it is."""
    in_a_study = f"studies.{function}"
    return in_a_study if sources.module_file(_module(in_a_study)) else function


def step(function: str, /, **arguments: Any) -> JSON:
    """As `functools.partial`, but by name.

    An argument may itself be a call, which is how a study gets sounds without touching files.
    """
    function = _whole_name(function)
    check_defined(function)
    return JSON(function=function, code=_code_digest(_module(function)), arguments=arguments)


@cache
def _stamp(file: Path, version: sources.Version) -> str:
    """The content of a small file. A large one would take too long to read at each start."""
    if version is None:
        return "missing"
    status = file.stat()
    if status.st_size < LARGE_BYTES:
        return checksum(file)
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def stamp(file: Path) -> str:
    return _stamp(file, sources.version(file))


def files_under(finder: str, path: str) -> list[Path]:
    module, _, name = finder.rpartition(".")
    return getattr(import_module(module), name)(Path(path))


def files_digest(files: Iterable[Path]) -> str:
    stamps = b"".join(os.fsencode(file) + stamp(file).encode() for file in files)
    return hashlib.sha256(stamps).hexdigest()[:16]


@cache
def _place(finder: str, path: str) -> dict[str, str]:
    """Cached, as the code's digest is."""
    return {"finder": finder, "path": path, "digest": files_digest(files_under(finder, path))}


def reading(places: Iterable[tuple[Finder, str | Path]], function: str, /, **arguments: Any) -> JSON:
    """A call that also changes when the files at these places do.

    Users' files cannot be a rule's inputs: Snakemake reads braces and angle brackets in a name as patterns.
    """
    files = [_place(f"{finder.__module__}.{finder.__name__}", str(path)) for finder, path in places]
    return JSON(step(function, **arguments), files=files)


def checked(call: Call, check: Call) -> JSON:
    """The same call, with one that is made before any job starts and may warn or refuse. It must be quick."""
    return JSON(call, checks=[*call.get("checks", []), check])


def with_todays_digests(call: Call) -> Call:
    """For a command that was pasted, and whose code or files may have been edited since it was printed."""
    arguments = {
        name: with_todays_digests(value) if is_call(value) else value
        for name, value in call["arguments"].items()
    }
    current = call | {"code": _code_digest(_module(call["function"])), "arguments": arguments}
    if "notices" in call:
        current["notices"] = with_todays_digests(call["notices"])
    if "files" in call:
        current["files"] = [_place(place["finder"], place["path"]) for place in call["files"]]
    return current


@cache
def _definition(function: str) -> tuple[str, list[str]]:
    """Its docstring and its arguments."""
    function = _whole_name(function)
    name = function.rpartition(".")[2]
    file = sources.module_file(_module(function))
    if file is None:
        raise InputError(
            f"{function}: there is no such module in the package, in the working folder or in its `studies`"
        )
    source = sources.source(_module(function))
    if name not in source.arguments:
        raise InputError(f"{file}: defines no function {name}")
    return source.docstrings[name], source.arguments[name]


def check_defined(function: str) -> None:
    _definition(function)


def docstring(function: str) -> str:
    return _definition(function)[0]


def arguments(function: str) -> list[str]:
    return list(_definition(function)[1])
