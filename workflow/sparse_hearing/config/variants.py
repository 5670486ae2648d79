"""The other runs that `robustness` makes: each reading, and each further seed."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sparse_hearing.config.load import Settings, changed
from sparse_hearing.errors import InputError

MAIN = "default"
NOT_A_READING = {"preset", "results_dir", "robustness", "seed"}


class Variant(NamedTuple):
    reading: str
    studies: Sequence[str]
    settings: Settings


def _reading(settings: Settings, name: str, changes: Settings, studies: Sequence[str]) -> Variant:
    key = f"config: robustness.readings.{name}"
    if name == MAIN:
        raise InputError(f"{key}: this name is the main run's; choose another")
    if not re.fullmatch(r"[\w-]{1,60}", name):
        raise InputError(f"{key}: a name takes only letters, digits, _ and -")
    if not isinstance(changes, dict):
        raise InputError(f"{key}: should be settings, or false to leave the reading out")
    if not changes or NOT_A_READING & set(changes):
        raise InputError(
            f"{key}: should change some settings, and none of {', '.join(sorted(NOT_A_READING))}"
        )
    try:
        folder = f"{settings['results_dir']}/robustness/readings/{name}"
        reading_settings = changed(
            settings, **{str(key): value for key, value in changes.items()}, results_dir=folder
        )
    except InputError as error:
        raise InputError(f"{key}: {str(error).removeprefix('config: ')}") from None
    return Variant(name, list(changes) if set(changes) <= set(studies) else studies, reading_settings)


def variants(settings: Settings, studies: Sequence[str]) -> Iterator[Variant]:
    """A reading runs the studies whose sections it changes, or all if it changes a setting that they share."""
    for step in range(1, settings["robustness"]["seeds"] + 1):
        seed = settings["seed"] + step
        folder = f"{settings['results_dir']}/robustness/seeds/{seed}"
        yield Variant(MAIN, studies, settings | {"seed": seed, "results_dir": folder})
    for name, changes in settings["robustness"]["readings"].items():
        if str(changes).lower() != "false":  # Snakemake passes nested values of --config as text
            yield _reading(settings, name, changes, studies)
