"""A small network with one hidden layer that all units share (after Harper et al. 2016), fitted to their rates.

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


def _initial_weights(inputs: int, units: int, random: np.random.Generator) -> Weights:
    first = random.normal(0, 0.5 / np.sqrt(inputs), (inputs, HIDDEN))
    # The biases are constants, drawn with no spread: a seed's results depend on the number of draws.
    first_bias = random.normal(0, 0, HIDDEN)
    second = random.normal(0, 0.5 / np.sqrt(HIDDEN), (HIDDEN, units))
    second_bias = random.normal(0.5, 0, units)
    return [array.astype(np.float32) for array in (first, first_bias, second, second_bias)]


def training(
    x: np.ndarray, y: np.ndarray, steps: int, every: int, random: np.random.Generator
) -> Iterator[Weights]:
    """The weights after `every` steps of Adam. x has unit variance and y a mean near 1, in single precision."""
    weights = _initial_weights(x.shape[1], y.shape[1], random)
    mean_slopes = [np.zeros_like(array) for array in weights]
    mean_squares = [np.zeros_like(array) for array in weights]
    averages = [np.zeros_like(array) for array in weights]

    def kept(width: int, dropout: float) -> np.ndarray:
        return (random.random((BATCH, width), np.float32) > dropout) * np.float32(1 / (1 - dropout))

    for step in range(1, steps + 1):
        rows = random.integers(len(x), size=BATCH)
        slopes = gradient(weights, x[rows] * kept(x.shape[1], INPUT_DROPOUT), y[rows], kept(HIDDEN, DROPOUT))
        size = STEP * (1 - 0.99**step) ** 0.5 / (1 - 0.9**step)
        for array, slope, mean, square, average in zip(weights, slopes, mean_slopes, mean_squares, averages):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope * slope - square)
            decay = STEP * DECAY if array.ndim == 2 else 0.0  # biases do not decay
            array -= size * mean / (np.sqrt(square) + 1e-6) + decay * array
            average += (1 - AVERAGING) * (array - average)
        if step % every == 0:
            yield [average / (1 - AVERAGING**step) for average in averages]
