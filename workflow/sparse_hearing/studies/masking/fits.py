"""Fit a model to the snippets: once at full size, and several times smaller, to see how fits vary."""

import warnings
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.models.binary import BinarySparseCoding, CollapsedWarning, MaximalCauses
from sparse_hearing.seeds import generator

MODELS: dict[str, Any] = {
    "mca": MaximalCauses,
    "bsc": BinarySparseCoding,
    "nonnegative_bsc": partial(BinarySparseCoding, nonnegative=True),
    "printed_mca": MaximalCauses,
    "printed_bsc": BinarySparseCoding,
}


def _learned(
    snippets: pd.DataFrame,
    rows: np.ndarray,
    model: str,
    fields: int,
    start: int,
    learning: dict[str, Any],
    **more: Any,
) -> tuple[dict[str, Any], np.ndarray]:
    """A row that holds all of the fit, and its free energies."""
    sizes = {key: learning[key] for key in ("candidates", "max_active", "iterations")}
    if model == "mca":
        more["m_step"] = learning.get("m_step", "printed")
    elif model in ("bsc", "nonnegative_bsc"):
        more["start_causes"] = learning.get("bsc_start_causes", 1)
    estimator = MODELS[model](
        fields, *sizes.values(), start, temperature=learning["temperature"], escapes=0, **more
    )
    with warnings.catch_warnings(action="ignore", category=CollapsedWarning):  # `several_causes` reports it
        estimator.fit(np.stack(list(snippets.snippet.iloc[rows])))
    parameters = {name: getattr(estimator, f"{name}_") for name in ("sigma", "pi", "scale")}
    row = {"model": model, "snippets": rows, "fields": fields, "components": estimator.components_.ravel()}
    return row | sizes | parameters, estimator.free_energy_


def restored(row: Any) -> Any:
    """The estimator of such a row."""
    estimator = MODELS[row.model](int(row.fields), int(row.candidates), int(row.max_active))
    estimator.components_ = row.components.reshape(row.fields, -1)
    estimator.sigma_ = row.sigma
    estimator.pi_ = row.pi
    estimator.scale_ = row.scale
    return estimator


def fit(
    snippets: pd.DataFrame, model: str, count: int, fields: int, checkpoint: str, seed: int, **learning: Any
) -> dict[str, pd.DataFrame]:
    start = int(generator(seed, "initial fields").integers(2**32))
    rows = np.arange(len(snippets))[:count]
    row, energies = _learned(snippets, rows, model, fields, start, learning, checkpoint=checkpoint)
    return {
        "learned": pd.DataFrame([row]),
        "energies": pd.DataFrame(
            {"model": model, "iteration": np.arange(len(energies)) + 1, "free_energy": energies}
        ),
    }


def refit(
    data: pd.DataFrame, model: str, count: int, snippets: int, fields: int, seed: int, **learning: Any
) -> pd.DataFrame:
    """Each from its own start and its own snippets, which are the same for all models."""
    rows = []
    for fit in range(count):
        random = generator(seed, "refit", fit)
        own = random.permutation(len(data))[:snippets]
        start = int(random.integers(2**32))
        rows.append({"fit": fit} | _learned(data, own, model, fields, start, learning)[0])
    return pd.DataFrame(rows)
