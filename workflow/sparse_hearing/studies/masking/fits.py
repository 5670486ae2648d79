"""Fit a model to the snippets: once at full size, and several times smaller, to see how fits vary."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.models.binary import BinarySparseCoding, CollapsedWarning, MaximalCauses
from sparse_hearing.seeds import generator
from sparse_hearing.studies.masking.settings import BinaryLearningSettings, SmallFitSettings

Fitted = MaximalCauses | BinarySparseCoding


@dataclass(frozen=True)
class BinaryModel:
    masking: bool  # fields combine by their maximum (Eq 3), and else by their sum (Eq 4)
    nonnegative: bool = False
    as_printed: bool = False  # whatever `m_step` and `bsc_start_causes` say

    def estimator(self, fields: int, candidates: int, max_active: int) -> Fitted:
        if self.masking:
            return MaximalCauses(fields, candidates, max_active)
        return BinarySparseCoding(fields, candidates, max_active, nonnegative=self.nonnegative)


MODELS = {
    "mca": BinaryModel(masking=True),
    "bsc": BinaryModel(masking=False),
    "nonnegative_bsc": BinaryModel(masking=False, nonnegative=True),
    "printed_mca": BinaryModel(masking=True, as_printed=True),
    "printed_bsc": BinaryModel(masking=False, as_printed=True),
}


def _unfitted(model: BinaryModel, fields: int, learning: BinaryLearningSettings, start: int) -> Fitted:
    """`start` seeds the first fields."""
    if model.as_printed:
        learning = learning.model_copy(update={"m_step": "printed", "bsc_start_causes": 1})
    estimator = model.estimator(fields, learning.candidates, learning.max_active)
    estimator.set_params(
        max_iter=learning.iterations, random_state=start, temperature=learning.temperature, escapes=0
    )
    if model.masking:
        estimator.set_params(m_step=learning.m_step)
    else:
        estimator.set_params(start_causes=learning.bsc_start_causes)
    return estimator


def _learn(estimator: Fitted, model: str, snippets: pd.DataFrame, chosen: np.ndarray) -> dict[str, Any]:
    """Fit the estimator to the chosen snippets, and return a row that holds all of the fit."""
    with warnings.catch_warnings(action="ignore", category=CollapsedWarning):  # `several_causes` reports it
        estimator.fit(np.stack(list(snippets.snippet.iloc[chosen])))
    return {
        "model": model,
        "snippets": chosen,
        "fields": estimator.n_components,
        "components": estimator.components_.ravel(),
        "candidates": estimator.n_candidates,
        "max_active": estimator.max_active,
        "iterations": estimator.max_iter,
        "sigma": estimator.sigma_,
        "pi": estimator.pi_,
        "scale": estimator.scale_,
    }


def restored(row: Any) -> Fitted:
    """The estimator of such a row."""
    estimator = MODELS[row.model].estimator(int(row.fields), int(row.candidates), int(row.max_active))
    estimator.components_ = row.components.reshape(row.fields, -1)
    estimator.sigma_ = row.sigma
    estimator.pi_ = row.pi
    estimator.scale_ = row.scale
    return estimator


def fit(
    snippets: pd.DataFrame,
    model: str,
    count: int,
    fields: int,
    learning: BinaryLearningSettings,
    checkpoint: str,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """H = `fields` from the first N = `count` snippets, and the free energy after each iteration."""
    start = int(generator(seed, "initial fields").integers(2**32))
    estimator = _unfitted(MODELS[model], fields, learning, start)
    estimator.set_params(checkpoint=checkpoint)
    learned = _learn(estimator, model, snippets, np.arange(len(snippets))[:count])
    energies = estimator.free_energy_
    iterations = np.arange(len(energies)) + 1
    return {
        "learned": pd.DataFrame([learned]),
        "energies": pd.DataFrame({"model": model, "iteration": iterations, "free_energy": energies}),
    }


def small_fits(
    snippets: pd.DataFrame, model: str, sizes: SmallFitSettings, learning: BinaryLearningSettings, seed: int
) -> pd.DataFrame:
    """Each from its own start and its own snippets, which are the same for all models."""
    shorter = learning.model_copy(update={"iterations": sizes.iterations})
    rows = []
    for replicate in range(sizes.count):
        random = generator(seed, "refit", replicate)
        chosen = random.permutation(len(snippets))[: sizes.snippets]
        start = int(random.integers(2**32))
        estimator = _unfitted(MODELS[model], sizes.fields, shorter, start)
        rows.append({"fit": replicate} | _learn(estimator, model, snippets, chosen))
    return pd.DataFrame(rows)
