"""config.yaml, a preset and the command line, merged and checked before any job starts."""

import difflib
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from sparse_hearing.config.design import design_of
from sparse_hearing.config.ownership import check_outputs
from sparse_hearing.config.paths import locate
from sparse_hearing.config.presets import PRESETS, untyped_sizes
from sparse_hearing.config.root import Config
from sparse_hearing.config.text import names_in, read_yaml, typed_flags
from sparse_hearing.errors import InputError

Settings = dict[str, Any]
DEFAULTS = Config().model_dump()


def _merge(base: Settings, changes: Mapping[str, Any]) -> Settings:
    merged = dict(base)
    for key, value in changes.items():
        if isinstance(base.get(key), dict) and (value is None or isinstance(value, Mapping)):
            value = _merge(base[key], value or {})
        # Snakemake passes nested values of --config as text.
        merged[key] = None if value == "null" else value
    return merged


def _keys(settings: Settings, prefix: str = "") -> list[str]:
    keys = []
    for key, value in settings.items():
        keys += [prefix + key, *(_keys(value, f"{prefix}{key}.") if isinstance(value, dict) else [])]
    return keys


def _nearest_key(key: str) -> str:
    def likeness(known: str) -> float:
        pairs = [(key, known), (key.rpartition(".")[2], known.rpartition(".")[2])]
        return sum(difflib.SequenceMatcher(None, a.lower(), b).ratio() for a, b in pairs)

    return max(
        (known for known in _keys(DEFAULTS) if not known.startswith("robustness.readings.")), key=likeness
    )


def _checked(settings: Settings) -> Settings:
    try:
        return Config.model_validate(settings).model_dump()
    except ValidationError as errors:
        error = errors.errors()[0]
        key = ".".join(str(part) for part in error["loc"] if part != "[key]")
        if error["type"] in ("extra_forbidden", "invalid_key"):
            cause = f"unknown key; the nearest valid key is {_nearest_key(key)}"
            if "." not in key and isinstance(error["input"], dict):
                cause += f". A study of your own declares its keys in studies/{key}/settings.py"
            if key.startswith("sources."):
                cause += ". To study sounds under names of your own, give them as `ensembles`"
        elif error["type"] in ("model_type", "dict_type"):
            cause = f"should be a section of keys, not {error['input']!r}"
        else:
            cause = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
            cause += "" if isinstance(error["input"], dict) else f" (it is {error['input']!r})"
        if re.match(r"[a-z_.]+: ", cause):  # a section's own check names its key
            raise InputError(f"config: {key}.{cause}") from None
        raise InputError(f"config: {key}: {cause}") from None


def _completed(settings: Settings) -> Settings:
    settings = _checked(settings)
    locate(settings)
    design_of(settings)  # it refuses an example whose player is not in the ensemble
    return settings


def load_config(
    path: Path,
    overrides: Mapping[str, Any] | None = None,
    flags: Mapping[str, Any] | None = None,
    files: Mapping[str, Mapping[str, Any]] | None = None,
) -> Settings:
    """Every setting, with bundled paths filled in.

    Each of these wins over those before it: the defaults, the preset, the file, `overrides` and `flags`.
    `files` has the content of those that the overrides came from.
    """
    in_the_file = read_yaml(path) if path.exists() else {}
    typed = _merge(_merge(_merge({}, in_the_file), overrides or {}), flags or {})
    settings = _merge(DEFAULTS, typed)
    if settings["preset"] in PRESETS:
        layers = {
            str(path): in_the_file,
            **(files or {"the config": overrides or {}}),
            "--config": flags or {},
        }
        settings = _merge(settings, untyped_sizes(settings["preset"], typed, layers))
    return _completed(settings)


def load_run(
    path: Path, merged: Settings, files: Sequence[Path | str], flags: Mapping[str, Any], words: Sequence[str]
) -> Settings:
    """For Snakemake, which has `merged` its --configfile `files` and its --config `flags`, typed as `words`.

    It drops repeated keys and makes numbers of names, so both are read again.
    """
    contents = {str(file): read_yaml(Path(file)) for file in files}
    if contents:
        merged = {key: value for key, value in merged.items() if key != "ensembles"}  # its keys are names too
    for content in contents.values():
        merged = _merge(merged, names_in(content))
    settings = load_config(path, merged, typed_flags(flags, words), contents)
    check_outputs(settings, [Path(settings["results_dir"], "config.yaml")], [path])
    return settings


def changed(settings: Settings, /, **changes: Any) -> Settings:
    """Checked settings with a few replaced, for another instance of a study."""
    return _completed(_merge(settings, changes))
