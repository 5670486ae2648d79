"""A preset's sizes, which lie over the defaults and under whatever the user typed."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import yaml

from sparse_hearing.config.text import read_yaml
from sparse_hearing.errors import warn
from sparse_hearing.io.bundled import WORKFLOW

PRESETS = "smoke", "paper"
WHOLE = 0.9  # the share of a release's sizes that its config.yaml still has, once its user has removed a few

Key = tuple[str, ...]


def flat(settings: Mapping[str, Any], start: Key = ()) -> dict[Key, Any]:
    values: dict[Key, Any] = {}
    for name, value in settings.items():
        if isinstance(value, Mapping):
            values |= flat(value, (*start, name))
        else:
            values[*start, name] = value
    return values


def nested(values: Mapping[Key, Any]) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    for (*sections, name), value in values.items():
        section = settings
        for inner in sections:
            section = section.setdefault(inner, {})
        section[name] = value
    return settings


def sizes(preset: str) -> dict[Key, Any]:
    return flat(read_yaml(WORKFLOW / "presets" / f"{preset}.yaml"))


@cache
def _releases_sizes() -> list[dict[Key, Any]]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)  # the file is long, and most starts read it
    releases = yaml.load((WORKFLOW / "presets" / "former.yaml").read_bytes(), loader)
    return [flat(release) for release in releases.values()]


def _left_at_defaults(values: dict[Key, Any]) -> set[Key]:
    """If these are the whole config.yaml of an earlier release: the sizes that its user did not change."""
    unchanged: list[set[Key]] = [set()]
    for release in _releases_sizes():
        listed = release.keys() & values.keys()
        if len(listed) >= WHOLE * len(release):
            unchanged.append({key for key in listed if values[key] == release[key]})
    return max(unchanged, key=len)


def _starts(key: Key) -> list[Key]:
    return [key[: length + 1] for length in range(len(key))]


def untyped_sizes(
    preset: str, typed: Mapping[str, Any], layers: Mapping[str, Mapping[str, Any]]
) -> dict[str, Any]:
    """The preset's sizes for which the user gave no value. `typed` is the `layers` merged, of which the last wins."""
    presets_sizes = sizes(preset)
    given_up_by: dict[Key, str] = {}
    for name, layer in layers.items():
        values = flat(layer)
        given_up_by = {key: file for key, file in given_up_by.items() if key not in values}
        given_up_by |= dict.fromkeys(_left_at_defaults(values) & presets_sizes.keys(), name)
    for file in dict.fromkeys(given_up_by.values()):
        warn(
            f"{file}: lists every setting, as the config.yaml of earlier releases did, so the preset {preset} replaces "
            "the sizes that it leaves at their defaults; to keep one, give it with --config or in a short --configfile"
        )
    kept = {key for key, value in flat(typed).items() if value is not None or key in presets_sizes}
    kept -= given_up_by.keys()
    # A value in the place of a whole section is kept too, so that it is refused.
    return nested({key: value for key, value in presets_sizes.items() if kept.isdisjoint(_starts(key))})
