"""config.yaml, written from the settings' models. The docstring under a field becomes its comment.

python -m sparse_hearing.config.template > config.yaml
"""

import ast
import inspect
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any

import yaml
from pydantic import BaseModel

from sparse_hearing.config.presets import PRESETS, Key, sizes
from sparse_hearing.config.root import Config

HEADER = """\
# Every setting of the workflow, with its default. "paper:" gives the published value.
# Change a value here, or for one run: snakemake --cores all --config 'separation={coding: {ears: both}}'
#
# A setting that starts with # is a size, which the preset chooses (workflow/presets); the value shown is that of the
# preset `default`. To set one yourself, remove its #. A value that you give always wins over the preset.
"""
LAST = [
    "separation",
    "limits",
    "overcompleteness",
    "predictions",
    "masking",
    "vision",
    "waveforms",
    "robustness",
]  # the manual's order
INDENT = "  "


@cache
def _docstrings(model: type) -> dict[str, str]:
    try:
        (definition,) = ast.parse(inspect.getsource(model)).body
    except (OSError, TypeError):  # a model that `create_model` made has no source
        return {}
    docstrings = {}
    for statement, following in pairwise(getattr(definition, "body", [])):
        match statement, following:
            case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                docstrings[name] = " ".join(text.split())
    return docstrings


def _comment(section: BaseModel, name: str) -> str:
    models = [
        model for model in type(section).__mro__ if issubclass(model, BaseModel) and model is not BaseModel
    ]
    texts = [_docstrings(model).get(name) for model in models]
    value = getattr(section, name)
    if isinstance(value, BaseModel) and type(section) is Config:
        texts.append(type(value).__doc__)  # a study's section has no line of its own
    return next((f" # {text}" for text in texts if text), "")


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return value.model_dump()
    if isinstance(value, list):
        return list(map(_plain, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _inline(value: Any) -> str:
    return yaml.safe_dump([_plain(value)], default_flow_style=True, sort_keys=False, width=1000).strip()[1:-1]


def _setting(name: str, value: Any, comment: str) -> list[str]:
    if isinstance(value, dict):
        return [f"{name}:{comment}", *(f"{INDENT}{key}: {_inline(item)}" for key, item in value.items())]
    if isinstance(value, list) and any(isinstance(item, BaseModel) for item in value):
        return [f"{name}:{comment}", *(f"{INDENT}- {_inline(item)}" for item in value)]
    return [f"{name}: {_inline(value)}{comment}"]


def _place(name: str) -> int:
    return LAST.index(name) if name in LAST else -1


def _lines(section: BaseModel, start: Key, sized: set[Key]) -> Iterator[str]:
    for name, value in sorted(section, key=lambda field: _place(field[0]) if not start else 0):
        comment = _comment(section, name)
        if isinstance(value, BaseModel):
            if not start:
                yield ""
            yield f"{name}:{comment}"
            yield from (INDENT + line for line in _lines(value, (*start, name), sized))
        elif (*start, name) in sized:
            yield from (f"#{line}" for line in _setting(name, value, comment))
        else:
            yield from _setting(name, value, comment)


def template() -> str:
    sized = {key for preset in PRESETS for key in sizes(preset)}
    return "\n".join([HEADER, *_lines(Config(), (), sized)]) + "\n"


if __name__ == "__main__":
    print(template(), end="")
