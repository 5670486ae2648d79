"""Held-out predictions (frames, units) beyond those of a ridge regression."""

from itertools import islice

import numpy as np
from scipy.optimize import isotonic_regression

from sparse_hearing.models import rate_network
from sparse_hearing.parallel import thread_map
from sparse_hearing.seeds import generator

KNOTS = 20
CHECKS = 10  # of the network's cost, in the course of its training


def nonlinearity(drive: np.ndarray, response: np.ndarray, new_drive: np.ndarray) -> np.ndarray:
    """The rising curve through the mean response in each twentieth of the training frames, at `new_drive`."""
    parts = np.array_split(np.argsort(drive), min(KNOTS, len(drive)))
    x = np.array([drive[part].mean() for part in parts])
    y = isotonic_regression(np.array([response[part].mean() for part in parts])).x
    # The rare peaks lie beyond the last knot, and carry much of the variance.
    slope = (y[-1] - y[-2]) / (x[-1] - x[-2]) if x[-1] > x[-2] else 0
    return np.interp(new_drive, x, y) + slope * np.maximum(new_drive - x[-1], 0)


def network(
    inputs: np.ndarray, responses: np.ndarray, folds: np.ndarray, steps: int, seed: int
) -> np.ndarray:
    """One training fold chooses how long to train, up to `steps`. The network then starts again on all of them."""
    labels = np.unique(folds)
    every = max(steps // CHECKS, 1)

    def held_out(fold: int) -> np.ndarray:
        train = folds != labels[fold]
        choose = folds == labels[fold - 1]
        x = ((inputs - inputs[train].mean(axis=0)) / (inputs[train].std(axis=0) + 1e-3)).astype(np.float32)
        means = np.nansum(responses[train], axis=0) / np.sum(~np.isnan(responses[train]), axis=0).clip(1)
        y = (responses / np.where(means > 0, means, 1)).astype(np.float32)
        random = generator(seed, "network", fold)
        trial = rate_network.training(x[train & ~choose], y[train & ~choose], steps, every, random)
        best = int(np.argmin([rate_network.cost(weights, x[choose], y[choose]) for weights in trial]))
        final = rate_network.training(x[train], y[train], steps, every, random)
        weights = next(islice(final, best, None))
        return rate_network.rates(weights, x[~train]) * means

    predictions = np.zeros(responses.shape)
    for label, predicted in zip(labels, thread_map(held_out, range(len(labels)))):
        predictions[folds == label] = predicted
    return np.where(np.isnan(responses), np.nan, predictions)
