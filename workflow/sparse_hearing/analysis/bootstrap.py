"""95% bootstrap intervals over independent units."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr, stdtrit

RESAMPLES = 1000
ENOUGH_UNITS = 5
Statistic = Callable[[np.ndarray, np.ndarray], float]


class Estimate(NamedTuple):
    value: float
    low: float = np.nan
    high: float = np.nan


class Rough(Estimate):
    """From under five independent units: good enough to draw, and not for a verdict."""


def from_units(units: int, value: float, low: float, high: float) -> Estimate:
    if units < ENOUGH_UNITS:
        return Rough(float(value), float(low), float(high))
    return Estimate(float(value), float(low), float(high))


def mean(values: np.ndarray, weights: np.ndarray) -> float:
    return float(weights @ values / weights.sum())


def quantile(share: float) -> Statistic:
    def weighted(values: np.ndarray, weights: np.ndarray) -> float:
        """As NumPy's method `inverted_cdf`, which takes ten times as long."""
        order = np.argsort(values)
        below = np.cumsum(weights[order])
        return float(values[order[np.searchsorted(below / below[-1], share)]])

    return weighted


median = quantile(0.5)


def slope(points: np.ndarray, weights: np.ndarray) -> float:
    """Of the least-squares line through points (n, 2); zero where x does not vary."""
    x, y = (points - weights @ points / weights.sum()).T
    spread = weights @ x**2
    return float(weights @ (x * y) / spread) if spread > 1e-20 else 0.0


@lru_cache(8)
def _draws(units: int, seed: int) -> np.ndarray:
    """How often each resample (a row) takes each unit."""
    return np.random.default_rng(seed).multinomial(units, [1 / units] * units, RESAMPLES).astype(float)


def with_resamples(units: int, seed: int = 0) -> np.ndarray:
    """Weights (1 + `RESAMPLES`, units), for a statistic that takes all at once. The first row is the sample itself."""
    return np.vstack([np.ones(units), _draws(units, seed)])


def from_resamples(values: np.ndarray, units: int) -> Estimate:
    """From a statistic of the sample, and then of each resample."""
    resampled = values[1:]
    if units < 2 or not len(resampled):
        return Estimate(float(values[0]))
    # Hesterberg's expanded percentiles: the plain ones are too narrow for few units.
    tail = ndtr(stdtrit(units - 1, 0.025) * np.sqrt(units / (units - 1)))
    return from_units(units, values[0], *np.quantile(resampled, [tail, 1 - tail]))


def bootstrap(values: Any, units: Any = None, statistic: Statistic = mean, seed: int = 0) -> Estimate:
    """The statistic of the rows of `values`, with a percentile interval from resampling whole units.

    `units` labels each row; by default each row is its own. A row that draws on several units, as a
    mixture does on recordings, has several labels and counts by the product of their draws.
    """
    values = np.asarray(values, dtype=float)
    if len(values) == 0:
        return Estimate(np.nan)
    labels = np.arange(len(values)) if units is None else np.asarray(units)
    names, index = np.unique(labels, return_inverse=True)
    value = statistic(values, np.ones(len(values)))
    if len(names) < 2:
        return Estimate(value)
    index = index.reshape(len(values), -1).T.copy()
    resamples = (draw[index].prod(axis=0) for draw in _draws(len(names), seed))
    resampled = [statistic(values, weights) for weights in resamples if weights.any()]
    return from_resamples(np.array([value, *resampled]), len(names))
