"""Appendix A: in a square, noiseless system, maximum likelihood is Bell and Sejnowski's rule."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.seeds import generator
from sparse_hearing.studies.vision.settings import IcaSettings

SOURCES = 8
SAMPLES = 4000
INFOMAX_STEPS = 200
# Of the length of the longer functions. Where 100 dimensions are planted, the others shrink to 0.15.
DROPPED = 0.25


class GradientStage(NamedTuple):
    steps_per_update: float
    patches: int  # in each step
    rate: float


STAGES = (GradientStage(1.5, 100, 0.02), GradientStage(0.35, 1000, 0.1))


def log_likelihood(W: np.ndarray, x: np.ndarray) -> float:
    """Eq A3, for the prior whose cumulative distribution is the logistic function (Eq A9)."""
    u = x @ W.T
    return float(np.linalg.slogdet(W)[1] - (u + 2 * np.logaddexp(0, -u)).sum(axis=1).mean())


def likelihood_gradient(W: np.ndarray, x: np.ndarray, step: float = 1e-5) -> np.ndarray:
    """By finite differences, so that it owes nothing to the rule that it is compared with."""
    nudges = step * np.eye(W.size).reshape(-1, *W.shape)
    rises = [log_likelihood(W + nudge, x) - log_likelihood(W - nudge, x) for nudge in nudges]
    return np.reshape(rises, W.shape) / (2 * step)


def bell_sejnowski(W: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Their rule for logistic outputs y: ΔW ∝ (Wᵀ)⁻¹ + (1 − 2y) xᵀ, where 1 − 2y = −tanh(u / 2)."""
    return np.linalg.inv(W.T) - np.tanh(x @ W.T / 2).T @ x / len(x)


def matched_cosines(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Between the rows of two bases, paired one to one, whatever their order, sign and length."""
    cosines = np.abs(a @ b.T) / np.outer(np.linalg.norm(a, axis=1), np.linalg.norm(b, axis=1))
    return cosines[linear_sum_assignment(-cosines)]


def ica(settings: IcaSettings, seed: int) -> pd.DataFrame:
    """Laplacian sources are mixed at random and sphered. Each method learns from its own random start."""
    rows = []
    for mixture in range(settings.mixtures):
        random = generator(seed, "vision", "ica", mixture)
        sources = random.laplace(size=(SAMPLES, SOURCES))
        mixing = random.standard_normal((SOURCES, SOURCES))
        variances, axes = np.linalg.eigh(np.cov(sources @ mixing, rowvar=False))
        planted = mixing @ axes / np.sqrt(variances)
        x = sources @ planted
        W = np.linalg.qr(random.standard_normal(mixing.shape)).Q
        rule = bell_sejnowski(W, x[:200])
        gradient = likelihood_gradient(W, x[:200])
        for _ in range(INFOMAX_STEPS):
            W += bell_sejnowski(W, x)
        infomax = np.linalg.inv(W).T
        sparse = SparseNet(SOURCES, settings.updates, random, revive=False).fit(x).components_
        rows.append(
            {
                "mixture": mixture,
                "rule": rule.ravel(),
                "gradient": gradient.ravel(),
                "error": np.linalg.norm(rule - gradient) / np.linalg.norm(gradient),
                "sparse_infomax": matched_cosines(sparse, infomax).mean(),
                "sparse_planted": matched_cosines(sparse, planted).mean(),
                "infomax_planted": matched_cosines(infomax, planted).mean(),
                "random_planted": matched_cosines(random.standard_normal(mixing.shape), planted).mean(),
            }
        )
    return pd.DataFrame(rows)


def infomax_basis(
    patches: np.ndarray, random: np.random.Generator, updates: int, rotated: bool = False
) -> np.ndarray:
    """The functions (rows) that their rule learns by its natural gradient.

    It starts from the identity, whose functions are localised already. A test of shapes needs a `rotated` start.
    """
    x = (patches / patches.std()).astype(np.float32)
    W = np.eye(x.shape[1], dtype=np.float32)
    if rotated:
        W = np.linalg.qr(random.standard_normal(W.shape, np.float32)).Q
    for stage in STAGES:
        for _ in range(round(stage.steps_per_update * updates)):
            u = x[random.integers(len(x), size=stage.patches)] @ W.T
            W += stage.rate * (W - np.tanh(u / 2).T @ u @ W / len(u))
    return np.linalg.inv(W).T.astype(float)


def dropped_out(basis: np.ndarray) -> float:
    """The share of functions that have shrunk to next to nothing."""
    lengths = np.linalg.norm(basis, axis=1)
    return float(np.mean(lengths < DROPPED * np.quantile(lengths, 0.9)))
