"""A network with one hidden layer that all units share (after Harper et al. 2016), fitted to their rates.

rate = softplus(relu(x W₁ + b₁) W₂ + b₂),    by Poisson likelihood, with dropout and weight decay
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import expit

HIDDEN = 128
BATCH = 128
STEP = 2e-3
DROPOUT = 0.5
INPUT_DROPOUT = 0.2
DECAY = 0.3
AVERAGING = 0.99  # the weights that predict are a running mean of the steps
Weights = list[np.ndarray]


def _forward(weights: Weights, x: np.ndarray, kept: np.ndarray | int = 1) -> tuple[np.ndarray, np.ndarray]:
    first, first_bias, second, second_bias = weights
    hidden = np.maximum(x @ first + first_bias, 0) * kept
    return hidden, hidden @ second + second_bias


def rates(weights: Weights, x: np.ndarray) -> np.ndarray:
    return np.logaddexp(0, _forward(weights, x)[1])


def cost(weights: Weights, x: np.ndarray, y: np.ndarray) -> float:
    """Σ rate - y log rate, over the y that are not NaN."""
    rate = rates(weights, x)
    return float(np.nansum(rate - y * np.log(rate + 1e-6)))


def gradient(weights: Weights, x: np.ndarray, y: np.ndarray, kept: np.ndarray) -> Weights:
    """Of `cost`, with the hidden units scaled by `kept`."""
    hidden, drive = _forward(weights, x, kept)
    error = np.nan_to_num(expit(drive) * (1 - y / (np.logaddexp(0, drive) + 1e-6)))
    back = error @ weights[2].T * kept * (hidden > 0)
    return [x.T @ back, back.sum(axis=0), hidden.T @ error, error.sum(axis=0)]


def training(
    x: np.ndarray, y: np.ndarray, steps: int, every: int, random: np.random.Generator
) -> Iterator[Weights]:
    """The weights after `every` steps of Adam. x has unit variance and y a mean near 1, in single precision."""
    shapes = (x.shape[1], HIDDEN), (HIDDEN,), (HIDDEN, y.shape[1]), (y.shape[1],)
    weights = [
        random.normal(0, 0.5 / np.sqrt(shape[0]) * (len(shape) == 2), shape).astype(np.float32)
        for shape in shapes
    ]
    weights[3] += 0.5
    mean, square, average = ([np.zeros_like(each) for each in weights] for _ in range(3))

    def kept(width: int, dropout: float) -> np.ndarray:
        return (random.random((BATCH, width), np.float32) > dropout) * np.float32(1 / (1 - dropout))

    for step in range(1, steps + 1):
        rows = random.integers(len(x), size=BATCH)
        slopes = gradient(weights, x[rows] * kept(x.shape[1], INPUT_DROPOUT), y[rows], kept(HIDDEN, DROPOUT))
        size = STEP * (1 - 0.99**step) ** 0.5 / (1 - 0.9**step)
        for w, g, m, s, a in zip(weights, slopes, mean, square, average):
            m += 0.1 * (g - m)
            s += 0.01 * (g * g - s)
            w -= size * m / (np.sqrt(s) + 1e-6) + STEP * DECAY * (w.ndim == 2) * w
            a += (1 - AVERAGING) * (w - a)
        if step % every == 0:
            yield [each / (1 - AVERAGING**step) for each in average]
