"""95% intervals over replicates: whole repeats of an experiment, each with its own split, fit and examples."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from sparse_hearing.analysis.bootstrap import ENOUGH_UNITS, Estimate, Rough, from_units


def _known(values: ArrayLike) -> np.ndarray:
    values = np.asarray(values, dtype=float)
    return values[np.isfinite(values)]


def _reach(values: np.ndarray) -> float:
    """Student's t times the standard deviation: how far one replicate may lie from the truth."""
    return stdtrit(len(values) - 1, 0.975) * values.std(ddof=1) if len(values) > 1 else np.nan


def replicated(values: ArrayLike) -> Estimate:
    """The mean of one value from each replicate. A replicate that gave none does not count as a unit."""
    values = _known(values)
    if not len(values):
        return Estimate(np.nan)
    half = _reach(values) / np.sqrt(len(values))
    return from_units(len(values), values.mean(), values.mean() - half, values.mean() + half)


def around(measured: float | Estimate, smaller: ArrayLike) -> Estimate:
    """One full-size fit's value, which is taken to vary between fits as that of smaller ones does.

    Where `measured` has an interval of its own, over other units, the two add in quadrature.
    """
    value, low, high = measured if isinstance(measured, Estimate) else exact(measured)
    smaller = _known(smaller)
    below, above = np.hypot([value - low, high - value], _reach(smaller))
    units = ENOUGH_UNITS - 1 if isinstance(measured, Rough) else len(smaller)
    return from_units(units, value, value - below, value + above)


def over_fits(values: ArrayLike, smaller: ArrayLike) -> Estimate:
    """Fits of full size count alike. If some are `smaller`, they give only the variation."""
    values = np.asarray(values, dtype=float)
    smaller = np.asarray(smaller, dtype=bool)
    return around(values[~smaller].mean(), values[smaller]) if smaller.any() else replicated(values)


def exact(value: float) -> Estimate:
    """Of something that is not random."""
    return Estimate(value, value, value)
