"""Run one job of the workflow: read its tables, make its call, and write what comes back."""

import inspect
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, get_args, get_type_hints

import pandas as pd
from pydantic import BaseModel, ValidationError

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import checksum
from sparse_hearing.io.tables import read_table
from sparse_hearing.runner.calls import Call, function_of, is_call
from sparse_hearing.runner.copies import copied
from sparse_hearing.runner.outputs import write


def _typed(value: Any, annotation: Any) -> Any:
    """Settings travel as JSON, and become the model that the function's annotation names."""
    for option in (annotation, *get_args(annotation)):
        if isinstance(value, dict) and isinstance(option, type) and issubclass(option, BaseModel):
            try:
                return option.model_validate(value)
            except ValidationError as errors:
                error = errors.errors()[0]
                key = ".".join(map(str, error["loc"]))
                raise InputError(
                    f"the rule's params do not fit {option.__name__}: {key}: {error['msg']}"
                ) from None
    return value


def _with_keys_gathered(arguments: dict[str, Any], annotations: dict[str, Any]) -> dict[str, Any]:
    """Rules from earlier releases give our functions a section's keys one by one, in place of `settings`."""
    keys = getattr(annotations.get("settings"), "model_fields", {}).keys() - annotations.keys()
    if "settings" in arguments or not keys:
        return arguments
    settings = {name: value for name, value in arguments.items() if name in keys}
    return {name: value for name, value in arguments.items() if name not in keys} | {"settings": settings}


def bound(call: Call, tables: dict[str, pd.DataFrame]) -> partial[Any]:
    """The call's function with all its arguments. Those that are calls themselves are made now."""
    function = function_of(call)
    annotations = get_type_hints(function)
    arguments = {
        name: bound(value, {})() if is_call(value) else _typed(value, annotations.get(name))
        for name, value in _with_keys_gathered(call["arguments"], annotations).items()
    }
    try:
        inspect.signature(function).bind(**tables, **arguments)
    except TypeError as error:
        raise InputError(
            f"{call['function']}: {error}; it gets the rule's named inputs and job's arguments"
        ) from None
    return partial(function, **tables, **arguments)


def _joined(paths: list[str]) -> pd.DataFrame:
    table = pd.concat([read_table(path) for path in paths], ignore_index=True)
    table.attrs = {}  # pandas would copy them at every operation
    return table


def read_inputs(inputs: dict[str, list[str]]) -> dict[str, pd.DataFrame]:
    return {name: _joined(paths) for name, paths in inputs.items()}


def run(call: Call, files: dict[str, Any], before_writing: Callable[[], None]) -> None:
    """A function with several results returns them by the names of the rule's outputs."""
    outputs = files["outputs"]
    if unnamed := files.get("unnamed_outputs"):
        raise InputError(f'{unnamed[0]}: give this output of the rule a name, as in table="..."')
    checksums = {path: checksum(path) for paths in files["inputs"].values() for path in paths}
    about = {"parameters": call, "seed": files["seed"], "input_sha256": checksums}
    main_results_dir = files.get("main_results_dir")
    if main_results_dir and copied(list(outputs.values()), about, files["results_dir"], main_results_dir):
        return
    result = bound(call, read_inputs(files["inputs"]))()
    before_writing()
    if "notices" in call:
        bound(call["notices"], {"figure": result})()
    if isinstance(result, dict) and (missing := outputs.keys() - result.keys()):
        raise InputError(
            f"{call['function']}: returned {', '.join(result)}, and its rule has the output {min(missing)}"
        )
    for name, path in outputs.items():
        write(result[name] if isinstance(result, dict) else result, Path(path), **about)
