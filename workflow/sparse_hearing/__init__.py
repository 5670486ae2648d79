"""Sparse coding in hearing and vision."""

import importlib
import typing

__version__ = "0.1.0"

# Imported on first use, so that a workflow job loads only the model that it runs.
HOMES = {
    "BinarySparseCoding": "models.binary",
    "MaximalCauses": "models.binary",
    "Population": "population.model",
    "SparseNet": "models.sparsenet",
    "InputError": "errors",
    "basis_pursuit": "models.pursuit",
    "check": "commands.checking",
    "closest_codes": "models.pursuit",
    "dense_codes": "models.pursuit",
    "learn": "commands.learning",
    "locate": "commands.locating",
    "mix": "commands.mixing",
    "separate": "commands.separating",
    "nmf": "models.nmf",
}
__all__ = list(HOMES)


def __getattr__(name: str) -> typing.Any:
    if name not in HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
