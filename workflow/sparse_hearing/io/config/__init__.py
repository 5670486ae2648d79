"""config.yaml, a preset and the command line, merged and checked before any job starts."""

import difflib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.bundled import CORPUS, HRTF, OTHER_HRTF, PICTURES, WORKFLOW
from sparse_hearing.io.config.root import Config
from sparse_hearing.io.images import picture_files, read_picture
from sparse_hearing.io.spikes import recording_files

Settings = dict[str, Any]
DEFAULTS = Config().model_dump()


def read_yaml(path: Path) -> Settings:
    content = path.read_bytes()
    if not content.startswith((b"\xff\xfe", b"\xfe\xff")):
        try:
            content.decode()
        except UnicodeDecodeError:
            content = content.decode("cp1252", errors="replace").encode()
    try:
        settings = yaml.safe_load(content) or {}
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        line = f", line {mark.line + 1}" if mark else ""
        raise InputError(f"{path}{line}: not valid YAML: {getattr(error, 'problem', 'not text')}") from error
    if not isinstance(settings, dict):
        raise InputError(f"{path}: should hold `key: value` lines")
    return settings


def _merge(base: Settings, changes: Mapping[str, Any]) -> Settings:
    merged = dict(base)
    for key, value in changes.items():
        if isinstance(base.get(key), dict) and (value is None or isinstance(value, Mapping)):
            value = _merge(base[key], value or {})
        # Snakemake passes nested values of --config as text.
        merged[key] = None if value == "null" else value
    return merged


def _under(preset: Settings, settings: Settings, defaults: Settings) -> Settings:
    """The preset's values, wherever the user left the default."""
    result = dict(settings)
    for key, value in preset.items():
        if isinstance(value, dict):
            result[key] = _under(value, settings[key], defaults[key])
        elif settings[key] == defaults[key]:
            result[key] = value
    return result


def _keys(settings: Settings, prefix: str = "") -> list[str]:
    keys = []
    for key, value in settings.items():
        keys += [prefix + key, *(_keys(value, f"{prefix}{key}.") if isinstance(value, dict) else [])]
    return keys


def _nearest_key(key: str) -> str:
    def likeness(known: str) -> float:
        pairs = [(key, known), (key.rpartition(".")[2], known.rpartition(".")[2])]
        return sum(difflib.SequenceMatcher(None, a.lower(), b).ratio() for a, b in pairs)

    return max(_keys(DEFAULTS), key=likeness)


def _checked(settings: Settings) -> Settings:
    try:
        return Config.model_validate(settings).model_dump()
    except ValidationError as errors:
        error = errors.errors()[0]
        key = ".".join(map(str, error["loc"]))
        if error["type"] in ("extra_forbidden", "invalid_key"):
            cause = f"unknown key; the nearest valid key is {_nearest_key(key)}"
        elif error["type"] == "model_type":
            cause = f"should be a section of keys, not {error['input']!r}"
        else:
            cause = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
            cause += "" if isinstance(error["input"], dict) else f" (it is {error['input']!r})"
        raise InputError(f"config: {key}: {cause}") from None


def _located(key: str, given: str | None, bundled: Path | None = None) -> str | None:
    path = Path(given).expanduser() if given else bundled
    if path and not path.exists():
        raise InputError(f"config: {key}: {path} does not exist")
    return str(path) if path else None


def load_config(
    path: Path, overrides: Mapping[str, Any] | None = None, flags: Mapping[str, Any] | None = None
) -> Settings:
    """Every setting, with bundled paths filled in.

    `overrides` replace the file's values, the preset replaces those still at their defaults,
    and `flags` (Snakemake's --config) replace any.
    """
    settings = _merge(DEFAULTS, read_yaml(path) if path.exists() else {})
    settings = _checked(_merge(_merge(settings, overrides or {}), flags or {}))
    if settings["preset"] != "default":
        preset = read_yaml(WORKFLOW / "presets" / f"{settings['preset']}.yaml")
        settings = _checked(_merge(_under(preset, settings, DEFAULTS), flags or {}))

    results = Path(settings["results_dir"]).expanduser()
    if set("{}<>") & set(str(results)) or results.is_file():
        raise InputError(f"config: results_dir: {results} should be a folder with none of {{}}<> in its path")
    settings["results_dir"] = str(results)
    settings["hrtf"] = _located("hrtf", settings["hrtf"], HRTF)
    waveforms = settings["waveforms"]
    waveforms["other_hrtf"] = _located("waveforms.other_hrtf", waveforms["other_hrtf"], OTHER_HRTF)
    settings["recordings"] = _located("recordings", settings["recordings"])
    if settings["recordings"]:
        try:
            recording_files(settings["recordings"])
        except InputError as error:
            raise InputError(f"config: recordings: {error}") from None
    for name, given in settings["sources"].items():
        settings["sources"][name] = _located(f"sources.{name}", given, CORPUS / name)
        try:
            audio_files(Path(settings["sources"][name]))
        except InputError as error:
            raise InputError(f"config: sources.{name}: {error}") from None
    given = settings["vision"]["pictures"]
    settings["vision"]["pictures"] = pictures = _located("vision.pictures", given, PICTURES)
    try:
        for file in picture_files(str(pictures)) if given else []:
            read_picture(file)
    except InputError as error:
        raise InputError(f"config: vision.pictures: {error}") from None
    return settings
