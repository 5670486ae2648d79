"""Noise-free, non-negative codes (Eq 2.20) by a simplex that starts from any guess of the active features.

The N features that code a stimulus are the facet of the features' convex hull that its ray crosses. A small
change of stimulus or dictionary leaves that facet nearby, so a few pivots find it again. Features must be in
general position, as random ones are; `models.pursuit` solves every other case.
"""

from typing import NamedTuple

import numpy as np

from sparse_hearing.compiling import cached
from sparse_hearing.errors import InputError
from sparse_hearing.vectors import on_sphere

TOLERANCE = 1e-10
MAX_PIVOTS = 10_000
compiled = cached(nogil=True, error_model="numpy", fastmath={"reassoc", "contract"})


class Codes(NamedTuple):
    """The active features of each stimulus and their activities, both (T, N)."""

    active: np.ndarray
    values: np.ndarray

    def of(self, feature: int) -> np.ndarray:
        """One feature's activity for each stimulus."""
        return np.where(self.active == feature, self.values, 0).sum(axis=1)


def random_directions(count: int, dimension: int, random: np.random.Generator) -> np.ndarray:
    return on_sphere(random.normal(size=(count, dimension)))


def facet_codes(stimuli: np.ndarray, features: np.ndarray, guess: np.ndarray | None = None) -> Codes:
    """min Σc subject to c @ features = y and c ≥ 0. A stimulus outside the features' cone gets zeros.

    `guess` holds N distinct features for each stimulus, or one such row for all.
    """
    stimuli, features = (np.ascontiguousarray(array, dtype=float) for array in (stimuli, features))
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
    if _solve_all(stimuli, features, features.T.copy(), active, values):
        return Codes(active, values)
    if guess is None:
        raise InputError("features are not in general position")
    return facet_codes(stimuli, features)  # a guess was singular


@compiled
def _solve_all(
    stimuli: np.ndarray, features: np.ndarray, columns: np.ndarray, active: np.ndarray, values: np.ndarray
) -> bool:
    count, n = features.shape
    inverse, work, reduced, row = np.empty((n, n)), np.empty(n), np.empty(count), np.empty(count)
    for t in range(len(stimuli)):
        y, basis, c = stimuli[t], active[t], values[t]
        if not _invert(features, basis, inverse, work):
            return False
        # The dual simplex reaches c ≥ 0, on costs shifted so that it may start here. The primal finishes.
        _price(inverse, columns, work, reduced)
        feasible = False
        for pivots in range(MAX_PIVOTS + 1):
            if pivots == MAX_PIVOTS:
                return False
            _apply(inverse, y, c)
            leaving = _least(c)
            feasible = feasible or c[leaving] > -TOLERANCE
            if feasible:
                if pivots:
                    _price(inverse, columns, work, reduced)
                for i in range(n):
                    reduced[basis[i]] = 0
                entering = _least(reduced)
                if reduced[entering] > -TOLERANCE:
                    break
                _apply(inverse, features[entering], work)
                leaving = _primal_ratio(c, work)
            else:
                _combine(inverse[leaving], columns, row)
                for i in range(n):
                    row[basis[i]] = i == leaving  # exactly, or rounding could let one enter twice
                entering = _dual_ratio(reduced, row)
                if entering < 0:
                    break
                _apply(inverse, features[entering], work)
            _pivot(inverse, work, leaving)
            basis[leaving] = entering
        for i in range(n):
            c[i] = c[i] if feasible and c[i] > 0 else 0.0
    return True


@compiled
def _invert(features: np.ndarray, basis: np.ndarray, inverse: np.ndarray, work: np.ndarray) -> bool:
    """Gauss-Jordan with partial pivoting, so that inverse[i] · features[basis[j]] = δᵢⱼ."""
    n = len(basis)
    for i in range(n):
        for k in range(n):
            inverse[i, k] = i == k
    for i in range(n):
        _apply(inverse, features[basis[i]], work)
        best = i
        for k in range(i, n):
            if abs(work[k]) > abs(work[best]):
                best = k
        if abs(work[best]) < TOLERANCE:
            return False
        work[i], work[best] = work[best], work[i]
        for k in range(n):
            inverse[i, k], inverse[best, k] = inverse[best, k], inverse[i, k]
        _pivot(inverse, work, i)
    return True


@compiled
def _pivot(inverse: np.ndarray, entering: np.ndarray, leaving: int) -> None:
    """`entering` is the new feature in the old basis."""
    n, scale = len(entering), 1 / entering[leaving]
    for i in range(n):
        if i != leaving:
            factor = entering[i] * scale
            for k in range(n):
                inverse[i, k] -= factor * inverse[leaving, k]
    for k in range(n):
        inverse[leaving, k] *= scale


@compiled
def _price(inverse: np.ndarray, columns: np.ndarray, normal: np.ndarray, reduced: np.ndarray) -> None:
    """Reduced costs: negative for features beyond the plane through the active ones."""
    for k in range(len(normal)):
        total = 0.0
        for i in range(len(normal)):
            total += inverse[i, k]
        normal[k] = total
    _combine(normal, columns, reduced)
    for j in range(len(reduced)):
        reduced[j] = 1 - reduced[j]


@compiled
def _dual_ratio(reduced: np.ndarray, row: np.ndarray) -> int:
    """The entering feature, or -1. Updates the reduced costs; taking their size is the shift."""
    entering, cost, rate = -1, 1.0, 0.0
    for j in range(len(row)):
        if (abs(reduced[j]) * rate < -row[j] * cost) & (row[j] < -1e-8):
            entering, cost, rate = j, abs(reduced[j]), -row[j]
    step = cost / rate
    for j in range(len(row)):
        reduced[j] = abs(reduced[j]) + step * row[j]
    return entering


@compiled
def _primal_ratio(values: np.ndarray, entering: np.ndarray) -> int:
    leaving, step = 0, np.inf
    for i in range(len(values)):
        if entering[i] > TOLERANCE and values[i] < step * entering[i]:
            leaving, step = i, values[i] / entering[i]
    return leaving


@compiled
def _least(values: np.ndarray) -> int:
    best, least = 0, values[0]
    for i in range(len(values)):
        if values[i] < least:
            best, least = i, values[i]
    return best


@compiled
def _apply(matrix: np.ndarray, vector: np.ndarray, out: np.ndarray) -> None:
    for i in range(len(out)):
        total = 0.0
        for k in range(len(vector)):
            total += matrix[i, k] * vector[k]
        out[i] = total


@compiled
def _combine(weights: np.ndarray, rows: np.ndarray, out: np.ndarray) -> None:
    for j in range(len(out)):
        out[j] = 0
    for k in range(len(weights)):
        weight = weights[k]
        for j in range(len(out)):
            out[j] += weight * rows[k, j]
