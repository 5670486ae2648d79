"""The settings that name files. Nothing here opens one."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from sparse_hearing.config.ensembles import Examples
from sparse_hearing.config.root import Config
from sparse_hearing.config.schema import Files
from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.files import one_file


def _marked(
    section: dict[str, Any], model: type[BaseModel] = Config, prefix: str = ""
) -> Iterator[tuple[str, dict[str, Any], str, Files]]:
    """Each such setting's dotted key, its section, its name there, and its mark."""
    for name, field in model.model_fields.items():
        if isinstance(field.default, BaseModel):
            yield from _marked(section[name], type(field.default), f"{prefix}{name}.")
        yield from (
            (prefix + name, section, name, mark) for mark in field.metadata if isinstance(mark, Files)
        )


NAME_KEYS = {
    "results_dir",
    *(f"examples.{part}" for part in Examples.model_fields),
    *(key for key, *_ in _marked(Config().model_dump())),
}


def _naming_files(settings: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any], str, Files]]:
    """The marked settings, and each kind of the user's ensembles."""
    for ensemble, kinds in (settings["ensembles"] or {}).items():
        for kind in kinds or {}:
            yield f"ensembles.{ensemble}.{kind}", kinds, kind, Files(audio_files)
    yield from _marked(settings)


def _located(given: str | None, files: Files) -> str | None:
    path = Path(given).expanduser() if given else files.bundled
    if path is None:
        return None
    if not path.exists():
        raise InputError(f"{path} does not exist")
    files.find(path)
    return str(path)


def locate(settings: dict[str, Any]) -> None:
    """Fill in the bundled paths, and refuse a path that holds nothing to read."""
    for key, section, name, files in _naming_files(settings):
        try:
            section[name] = _located(section[name], files)
        except InputError as error:
            raise InputError(f"config: {key}: {error}") from None
    results = Path(settings["results_dir"]).expanduser()
    if set("{}<>") & set(str(results)):
        raise InputError(
            f"config: results_dir: {results}: Snakemake reads {{}}<> as patterns, even in quotes; rename it"
        )
    if blocking := next(filter(Path.is_file, (results, *results.parents)), None):
        raise InputError(f"config: results_dir: {blocking} is a file, not a folder")
    settings["results_dir"] = str(results)


def input_places(settings: dict[str, Any]) -> list[tuple[Callable[[Path], list[Path]], Path]]:
    """Each path of the settings, after the function that lists its files: sounds, then heads, then the rest."""
    places = [
        (files.find, Path(section[name]))
        for _, section, name, files in _naming_files(settings)
        if section[name]
    ]
    return sorted(places, key=lambda place: (place[0] is not audio_files, place[0] is not one_file))


def input_files(settings: dict[str, Any]) -> list[Path]:
    return [file for find, path in input_places(settings) for file in find(path)]
