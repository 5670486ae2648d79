"""Noise-free, non-negative codes (Eq 2.20) by a simplex that starts from any guess of the active features.

The N features that code a stimulus are the facet of the features' convex hull that its ray crosses. A small
change of stimulus or dictionary leaves that facet nearby, so a few pivots find it again. Features must be in
general position, as random ones are; `models.pursuit` solves every other case.
"""

from typing import NamedTuple

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.models.pursuit.lanes import (
    WIDTH,
    add,
    add_outer,
    assign,
    combine,
    correlate,
    entry_point,
    kernel,
    largest,
    load,
    padded,
    padded_zeros,
    store,
)
from sparse_hearing.vectors import on_sphere

TOLERANCE = 1e-10
MAX_PIVOTS = 10_000
# For a pivot among features of length 1. A warm start has the order that the last search left.
LARGE_ENOUGH = 0.05
ROW, COLUMN, WORK, CODE, NORMAL, ONES, REDUCED, RATES, URGENCY = range(9)


class Codes(NamedTuple):
    """The active features of each stimulus and their activities, both (T, N)."""

    active: np.ndarray
    values: np.ndarray

    def of(self, feature: int) -> np.ndarray:
        """One feature's activity for each stimulus."""
        activity = np.zeros(len(self.active))
        _pick(self.active, self.values, feature, activity)
        return activity


class Facet(NamedTuple):
    """The features, padded for the kernels, and room to work on one facet."""

    features: np.ndarray
    columns: np.ndarray  # their transpose
    inverse: np.ndarray  # of the active features' matrix, so that c = y @ inverse
    every: np.ndarray  # 0, 1, 2, ...
    basis: np.ndarray  # room for N indices
    vectors: np.ndarray  # rows named above

    @classmethod
    def among(cls, features: np.ndarray) -> "Facet":
        count, n = features.shape
        vectors = padded_zeros(URGENCY + 1, count)
        vectors[ONES] = 1
        every = np.arange(n)
        basis = np.arange(n)
        return cls(padded(features), padded(features.T), padded_zeros(n, n), every, basis, vectors)


def random_directions(count: int, dimension: int, random: np.random.Generator) -> np.ndarray:
    return on_sphere(random.normal(size=(count, dimension)))


def facet_codes(stimuli: np.ndarray, features: np.ndarray, guess: np.ndarray | None = None) -> Codes:
    """min Σc subject to c @ features = y and c ≥ 0. A stimulus outside the features' cone gets zeros.

    `guess` holds N distinct features for each stimulus, or one such row for all.
    """
    stimuli = np.ascontiguousarray(stimuli, dtype=float)
    features = np.ascontiguousarray(features, dtype=float)
    count, dimension = features.shape
    if stimuli.ndim != 2 or stimuli.shape[1] != dimension or count < dimension:
        raise InputError(
            f"stimuli {stimuli.shape} and features {features.shape} must be (T, N) and (M ≥ N, N)"
        )
    if not (np.isfinite(stimuli).all() and np.isfinite(features).all()):
        raise InputError("stimuli and features must be finite")
    active = np.empty(stimuli.shape, dtype=np.int64)
    active[:] = np.arange(dimension) if guess is None else guess
    if active.size and not 0 <= active.min() <= active.max() < count:
        raise InputError(f"guess must hold indices of the {count} features")
    values = np.zeros(stimuli.shape)
    # Stimuli with the same guess come together, since one facet then serves them all.
    order = np.argsort(np.sin(np.arange(count)).take(active) @ np.ones(dimension))
    if _solve_all(Facet.among(features), stimuli, order, active, values):
        return Codes(active, values)
    if guess is None:
        raise InputError("features are not in general position")
    return facet_codes(stimuli, features)  # a guess was singular


@entry_point
def _pick(active: np.ndarray, values: np.ndarray, feature: int, activity: np.ndarray) -> None:
    for t in range(len(active)):
        for i in range(active.shape[1]):
            activity[t] += values[t, i] * (active[t, i] == feature)


@entry_point
def _solve_all(
    facet: Facet, stimuli: np.ndarray, order: np.ndarray, active: np.ndarray, values: np.ndarray
) -> bool:
    n = len(facet.every)
    code = facet.vectors[CODE]
    solved = -1
    for t in order:
        if solved >= 0 and _code(facet, stimuli[t]) < 0:
            for i in range(n):
                active[t, i] = active[solved, i]
        else:
            if not (invert(facet, active[t]) and _walk(facet, stimuli[t], active[t])):
                return False
            solved = t if _code(facet, stimuli[t]) < 0 else -1
        for i in range(n):
            values[t, i] = code[i] if solved >= 0 and code[i] > 0 else 0.0
    return True


@kernel
def _walk(facet: Facet, y: np.ndarray, basis: np.ndarray) -> bool:
    """The dual simplex reaches c ≥ 0, on costs shifted so that it may start anywhere. The primal finishes."""
    features, columns, inverse, every, _, vectors = facet
    n = len(every)
    count = len(features)
    feasible = False
    code = vectors[CODE]
    work = vectors[WORK]
    reduced = vectors[REDUCED]
    rates = vectors[RATES]
    urgency = vectors[URGENCY]
    _price(facet, basis)
    for pivots in range(MAX_PIVOTS):
        leaving = _code(facet, y)
        feasible = feasible or leaving < 0
        if feasible:
            if pivots:
                _price(facet, basis)
            for j in range(count):
                urgency[j] = -reduced[j] - TOLERANCE
            entering = largest(urgency, count)
            if entering < 0:
                return True
            combine(features[entering], inverse, every, n, n, work)
            leaving = _primal_ratio(code, work, n)
        else:
            for k in range(n):
                work[k] = inverse[k, leaving]
            combine(work, columns, every, n, count, rates)
            for i in range(n):
                rates[basis[i]] = i == leaving  # exactly, or rounding could let one enter twice
            entering = _dual_ratio(reduced, rates, count, urgency)
            if entering < 0:
                return True
            combine(features[entering], inverse, every, n, n, work)
        _pivot(facet, leaving)
        basis[leaving] = entering
    return False


@kernel
def _code(facet: Facet, y: np.ndarray) -> int:
    """Fill vectors[CODE], and return the place of its most negative entry, or -1."""
    n = len(facet.every)
    code = facet.vectors[CODE]
    for at in range(0, n, WIDTH):
        total = y[0] * load(facet.inverse, at)
        for k in range(1, n):
            total = total + y[k] * load(facet.inverse, k * facet.inverse.shape[1] + at)
        store(code, at, total)
    place = -1
    least = -TOLERANCE
    for i in range(n):
        if code[i] < least:
            place = i
            least = code[i]
    return place


@kernel
def invert(facet: Facet, basis: np.ndarray) -> bool:
    """Gauss-Jordan elimination in place. Its pivoting reorders `basis`."""
    n = len(basis)
    inverse = facet.inverse
    row = facet.vectors[ROW]
    column = facet.vectors[COLUMN]
    for i in range(n):
        assign(inverse[i], 1.0, facet.features[basis[i]], n)
    for step in range(n):
        for i in range(n):
            column[i] = inverse[i, step]
        best = step
        size = abs(column[step])
        if size < LARGE_ENOUGH:
            for i in range(step, n):
                best, size = (i, abs(column[i])) if abs(column[i]) > size else (best, size)
        if size < TOLERANCE:
            return False
        scale = 1 / column[best]
        assign(row, scale, inverse[best], n)
        assign(inverse[best], 1.0, inverse[step], n)
        basis[step], basis[best] = basis[best], basis[step]
        column[best] = column[step]
        row[step] = scale + 1  # the 1 clears the column, whose place the inverse's takes
        add_outer(inverse, -1.0, column, n, row, n)
        assign(inverse[step], 1.0, row, n)
        inverse[step, step] = scale
    return True


@kernel
def _pivot(facet: Facet, leaving: int) -> None:
    """vectors[WORK] is the new feature in the old basis."""
    n = len(facet.every)
    work = facet.vectors[WORK]
    column = facet.vectors[COLUMN]
    for k in range(n):
        column[k] = facet.inverse[k, leaving]
    scale = -1 / work[leaving]
    work[leaving] -= 1
    add_outer(facet.inverse, scale, column, n, work, n)


@kernel
def _price(facet: Facet, basis: np.ndarray) -> None:
    """Reduced costs: negative for features beyond the plane through the active ones."""
    n = len(basis)
    count = len(facet.features)
    normal = facet.vectors[NORMAL]
    reduced = facet.vectors[REDUCED]
    correlate(facet.inverse, facet.every, n, n, facet.vectors[ONES], normal)
    combine(normal, facet.columns, facet.every, n, count, reduced)
    assign(reduced, -1.0, reduced, count)
    add(reduced, 1.0, facet.vectors[ONES], count)
    for feature in basis:
        reduced[feature] = 0


@kernel
def _dual_ratio(reduced: np.ndarray, rates: np.ndarray, count: int, urgency: np.ndarray) -> int:
    """The entering feature, or -1. Updates the reduced costs; taking their size is the shift."""
    for j in range(count):
        urgency[j] = (-rates[j] - 1e-8) / (abs(reduced[j]) + 1e-100)
    entering = largest(urgency, count)
    step = abs(reduced[entering] / rates[entering])
    for j in range(count):
        reduced[j] = abs(reduced[j]) + step * rates[j]
    return entering


@kernel
def _primal_ratio(values: np.ndarray, entering: np.ndarray, n: int) -> int:
    leaving = 0
    step = np.inf
    for i in range(n):
        if entering[i] > TOLERANCE and values[i] < step * entering[i]:
            leaving = i
            step = values[i] / entering[i]
    return leaving
