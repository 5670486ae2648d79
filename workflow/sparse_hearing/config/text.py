"""YAML as people mean it: no key twice, and names as they were typed."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from sparse_hearing.config.paths import NAME_KEYS
from sparse_hearing.errors import InputError, warn

TAG = "tag:yaml.org,2002:"


def _is_name(keys: Sequence[str]) -> bool:
    in_a_reading = list(keys[:2]) == ["robustness", "readings"]
    own_keys = keys[3:] if in_a_reading else keys
    return ".".join(own_keys) in NAME_KEYS or list(own_keys[:1]) == ["ensembles"]


def _mend(node: yaml.Node, where: str, keys: tuple[str, ...]) -> None:
    """YAML would keep only the last of two keys, and read the name 010 as 8 or 2024-01-15 as a date."""
    if len(keys) > 20:
        raise InputError(f"{where}: {keys[0]} contains itself, or is nested too deeply")
    if isinstance(node, yaml.SequenceNode):
        for number, item in enumerate(node.value):
            _mend(item, where, (*keys, str(number)))
    elif isinstance(node, yaml.MappingNode):
        lines: dict[str, int] = {}
        for key, value in node.value:
            if key.tag == f"{TAG}merge":
                continue  # it refers to a section that is checked where it stands
            if isinstance(key, yaml.ScalarNode):
                key.tag = f"{TAG}str"
                line = key.start_mark.line + 1
                if key.value in lines:
                    name = ".".join([*keys, key.value])
                    raise InputError(
                        f"{where}, lines {lines[key.value]} and {line}: {name} is written twice; keep one"
                    )
                lines[key.value] = line
                _mend(value, where, (*keys, key.value))
    elif node.tag != f"{TAG}null" and (_is_name(keys) or node.tag == f"{TAG}timestamp"):
        node.tag = f"{TAG}str"


def parse(text: str | bytes, where: str, keys: tuple[str, ...] = ()) -> Any:
    """`keys` lead to the text, if it is one setting's value."""
    try:
        loader = yaml.SafeLoader(text)
        if (node := loader.get_single_node()) is None:
            return None
        _mend(node, where, keys)
        return loader.construct_document(node)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        line = f", line {mark.line + 1}" if mark else ""
        cause = getattr(error, "problem", "not text")
        raise InputError(
            f"{where}{line}: not valid YAML: {cause}; if that is a name, put it in single quotes"
        ) from error


def read_yaml(path: Path) -> dict[str, Any]:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from error
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
        for line in text.splitlines():
            if not (setting := line.partition("#")[0].strip()).isascii():
                warn(
                    f"{path}: is not UTF-8, so it is read as Windows-1252, which gives `{setting}`; "
                    "if that is wrong, save it as UTF-8"
                )
    with suppress(ValueError):
        json.loads(text)
        text = text.replace("\t", " ")  # JSON is YAML, but for its tabs
    settings = parse(text.rstrip("\x1a\0"), str(path)) or {}
    if not isinstance(settings, dict):
        raise InputError(f"{path}: should hold `key: value` lines")
    return settings


def names_in(settings: Mapping[str, Any], keys: tuple[str, ...] = ()) -> dict[str, Any]:
    """Only the settings that are names."""
    found = {}
    for key, value in settings.items():
        if _is_name((*keys, key)):
            found[key] = value
        elif isinstance(value, dict) and (inner := names_in(value, (*keys, key))):
            found[key] = inner
    return found


def typed_flags(flags: Mapping[str, Any], words: Sequence[str]) -> dict[str, Any]:
    """Snakemake's --config, with each name as it stood on the command line."""
    flags = dict(flags)
    for key, _, text in (word.partition("=") for word in words):
        if key == "ensembles" and key in flags:
            flags[key] = parse(text, "--config", (key,))
        elif _is_name([key]):
            if key in flags and text and text[0] not in "'\"" and flags[key] is not None:
                flags[key] = text
        elif isinstance(flags.get(key), dict):
            parse(text, "--config", (key,))
    return flags
