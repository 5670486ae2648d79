"""Fit a model to the snippets, and estimate its STRFs."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.field_shapes import inhibition
from sparse_hearing.analysis.model_strfs import Moments, reliability
from sparse_hearing.models.binary import BinarySparseCoding, MaximalCauses
from sparse_hearing.seeds import generator

MODELS: dict[str, Any] = {
    "mca": MaximalCauses,
    "bsc": BinarySparseCoding,
    "nonnegative_bsc": partial(BinarySparseCoding, nonnegative=True),
}


def fit(
    snippets: pd.DataFrame,
    model: str,
    count: int,
    fields: int,
    candidates: int,
    max_active: int,
    iterations: int,
    temperature: float,
    ridge_position: float,
    checkpoint: str,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """The fields, most used first; the free energy of each iteration; and one row about the fit."""
    y = np.stack(list(snippets.snippet[:count]))
    start = int(generator(seed, "initial fields").integers(2**32))
    estimator = MODELS[model](
        fields, candidates, max_active, iterations, start,
        temperature=temperature, escapes=0, checkpoint=checkpoint, progress=True,
    ).fit(y)  # fmt: skip
    moments = Moments.of(y, estimator.transform)
    ridge, order = moments.ridge(ridge_position), np.argsort(-moments.use, kind="stable")
    arithmetic_middle = (moments.ridge(0) + moments.ridge(1)) / 2
    first, second = (Moments.of(half, estimator.transform) for half in np.array_split(y, 2))
    ranked = {
        "model": model,
        "rank": np.arange(fields),
        "use": moments.use[order],
        "field": list(estimator.components_[order].astype(float)),
        "strf": list(moments.strfs(ridge)[order]),
    }
    energies = {"model": model, "iteration": np.arange(iterations) + 1, "free_energy": estimator.free_energy_}
    summary = {
        "model": model,
        "snippets": len(y),
        "fields": fields,
        "sigma": estimator.sigma_,
        "pi": estimator.pi_,
        "ridge": ridge,
        "reliability": reliability(first, second, ridge),
        "reliability_at_geometric_middle": reliability(first, second, moments.ridge(0.5)),
        "smallest_eigenvalue": moments.ridge(0),
        "largest_eigenvalue": moments.ridge(1),
        "inhibition_at_arithmetic_middle": inhibition(moments.strfs(arithmetic_middle)[order]),
    }
    return {
        "fields": pd.DataFrame(ranked),
        "energies": pd.DataFrame(energies),
        "fit": pd.DataFrame([summary]),
    }
