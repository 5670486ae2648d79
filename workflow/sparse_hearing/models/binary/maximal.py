"""Maximal causes analysis: the strongest field masks the others (Eq 3, 6 and 7)."""

from functools import cache
from typing import Any

import numpy as np
from numba import njit

from sparse_hearing.models.binary.em import Combination, Posterior, Truncation, subsets
from sparse_hearing.models.binary.states import kernel, polynomial, weighted_sums

FLOOR = 1e-4  # of the data's RMS: Eq 7 needs positive fields
NEGLIGIBLE = 1e-6  # a branch of subsets with less posterior mass is left out of Eq 6
BLOCK = 32  # rows are padded to whole blocks, so that the vectorised loops have no remainder
# Subsets of all sizes may outnumber the states this many times, and still be quicker to sum.
SPARE_SUBSETS = 8
SLOPE = polynomial(lambda u: (1 + u) ** -0.95, 8, [0, 1])  # to float32's precision
inner: Any = njit(fastmath=True, error_model="numpy", _nrt=False)  # type: ignore[call-overload]


def _padded(rows: np.ndarray, value: float) -> np.ndarray:
    missing = -rows.shape[1] % BLOCK
    if not missing:
        return np.ascontiguousarray(rows)
    return np.pad(rows, ((0, 0), (0, missing)), constant_values=value)


@kernel
def _excess(y: np.ndarray, columns: np.ndarray, out: np.ndarray) -> None:
    """Σ_d max(W_dh, y_d), which ranks fields as Σ_d max(W_dh − y_d, 0) does. A few rows of W stay in cache."""
    for first in range(0, columns.shape[0], 8):
        for n in range(y.shape[0]):
            for h in range(columns.shape[1]):
                total = out[n, h]
                for d in range(8):
                    total += max(columns[first + d, h], y[n, first + d])
                out[n, h] = total


@cache
def _tree(count: int, most: int) -> np.ndarray:
    """Each subset as (its row, its parent's row, the candidate that it adds) of a scratch array.

    That array has a row for each candidate, then one for each size of subset.
    """
    rows = []
    for subset in subsets(count, most):
        row = count + len(subset)
        rows.append((row, subset[0] if len(subset) == 2 else row - 1, subset[-1]))
    return np.array(rows, np.uint32).reshape(-1, 3)


@kernel
def _subset_errors(
    y: np.ndarray, fields: np.ndarray, candidates: np.ndarray, tree: np.ndarray, out: np.ndarray
) -> None:
    """Each subset's max(W) − y is its parent's, with one more field."""
    count = candidates.shape[1]
    width = y.shape[1]
    gaps = np.empty((2 * count + 1, width), np.float32)
    for n in range(len(y)):
        for slot in range(count):
            for d in range(width):
                gaps[slot, d] = fields[candidates[n, slot], d] - y[n, d]
        for k in range(len(tree)):
            row = tree[k, 0]
            parent = tree[k, 1]
            added = tree[k, 2]
            error = np.float32(0)
            for d in range(width):
                gap = max(gaps[parent, d], gaps[added, d])
                gaps[row, d] = gap
                error += gap * gap
            out[n, k] = error


@kernel
def _subset_errors_by_rank(
    y: np.ndarray, fields: np.ndarray, candidates: np.ndarray, absent: np.ndarray, out: np.ndarray
) -> None:
    """The same at a cost that hardly grows with the subsets. `absent` has a bit for each candidate that one lacks.

    A candidate sets the error of an input if it is present, and all that are stronger there are absent. So errors
    are filed under the set that must be absent, and a subset's error is the sum over the parts of its `absent`.
    """
    count = candidates.shape[1]
    width = y.shape[1]
    gaps = np.empty((count, width), np.float32)
    stronger = np.empty((count, width), np.uint32)
    filed = np.empty(2**count)
    for n in range(len(y)):
        for slot in range(count):
            for d in range(width):
                gaps[slot, d] = fields[candidates[n, slot], d] - y[n, d]
                stronger[slot, d] = 0
            for other in range(slot):
                for d in range(width):
                    wins = gaps[slot, d] > gaps[other, d]
                    stronger[other, d] |= np.uint32(1 << slot) if wins else np.uint32(0)
                    stronger[slot, d] |= np.uint32(0) if wins else np.uint32(1 << other)
        for part in range(len(filed)):
            filed[part] = 0
        for d in range(width):
            for slot in range(count):
                error = np.float64(gaps[slot, d] ** 2)
                part = stronger[slot, d]
                filed[part] += error
                filed[np.uint32(part | 1 << slot)] -= error
        for slot in range(count):
            for first in range(0, len(filed), 2 << slot):
                for part in range(first, first + (1 << slot)):
                    filed[np.uint64(part + (1 << slot))] += filed[np.uint64(part)]
        for k in range(len(absent)):
            out[n, k] = filed[absent[k]]


@njit(inline="always")
def _soft_maximum(a: Any, b: Any) -> tuple[Any, Any, Any]:
    """(a²⁰ + b²⁰)^(1/20) and its two derivatives. W²⁰ underflows, so the powers are of a ratio."""
    ratio = max(min(a, b) / max(a, b), np.float32(0.3))  # less counts for nothing, and would go subnormal
    r2 = ratio * ratio
    r8 = (r2 * r2) * (r2 * r2)
    r19 = (r8 * r8) * (r2 * ratio)
    u = r19 * ratio
    c = SLOPE
    u2 = u * u
    low = (c[0] + c[1] * u) + u2 * (c[2] + c[3] * u)
    high = (c[4] + c[5] * u) + u2 * (c[6] + c[7] * u + c[8] * u2)
    slope = low + (u2 * u2) * high  # in Estrin's order, whose steps need not wait for each other
    return max(a, b) * (slope + slope * u), slope if a >= b else slope * r19, slope * r19 if a >= b else slope


@inner
def _branch(a: np.ndarray, b: np.ndarray, soft: np.ndarray, by_a: np.ndarray, by_b: np.ndarray) -> None:
    for d in range(len(a)):
        soft[d], by_a[d], by_b[d] = _soft_maximum(a[d], b[d])


@inner
def _add_leaf(a: np.ndarray, b: np.ndarray, weight: np.float32, to_a: np.ndarray, to_b: np.ndarray) -> None:
    for d in range(len(a)):
        _, by_a, by_b = _soft_maximum(a[d], b[d])
        to_a[d] += weight * by_a
        to_b[d] += weight * by_b


@kernel
def _responsibilities(
    y: np.ndarray,
    fields: np.ndarray,
    candidates: np.ndarray,
    tree: np.ndarray,
    q: np.ndarray,
    numerator: np.ndarray,
    denominator: np.ndarray,
) -> None:
    """Add ⟨A⟩y and ⟨A⟩ of Eq 6, where A = ∂W̄/∂W with ρ = 20.

    A subset's W̄ is the soft maximum of its parent's and one more field, so ⟨A⟩ follows by the chain rule:
    W̄ on the way down the tree of subsets, and derivatives on the way back up.
    """
    count = candidates.shape[1]
    width = y.shape[1]
    shape = (2 * count + 1, width)
    soft = np.empty(shape, np.float32)
    shares = np.empty(shape, np.float32)
    by_parent = np.empty(shape, np.float32)
    by_added = np.empty(shape, np.float32)
    mass = np.empty(len(tree), np.float32)
    below = np.zeros(2 * count + 2, np.float32)
    path = np.empty(count, np.int64)
    for n in range(len(y)):
        for slot in range(count):
            for d in range(width):
                soft[slot, d] = fields[candidates[n, slot], d]
                shares[slot, d] = 0
        for k in range(len(tree) - 1, -1, -1):  # each subset's mass with its descendants'
            row = tree[k, 0]
            mass[k] = q[n, k] + below[row + 1]
            below[row + 1] = 0
            below[row] += mass[k]
        depth = 0
        for k in range(len(tree) + 1):
            if k < len(tree) and mass[k] < NEGLIGIBLE:
                continue
            while depth > 0 and (k == len(tree) or tree[path[depth - 1], 0] >= tree[k, 0]):
                depth -= 1
                row = tree[path[depth], 0]
                parent = tree[path[depth], 1]
                added = tree[path[depth], 2]
                for d in range(width):
                    shares[parent, d] += shares[row, d] * by_parent[row, d]
                for d in range(width):
                    shares[added, d] += shares[row, d] * by_added[row, d]
            if k == len(tree):
                break
            row = tree[k, 0]
            parent = tree[k, 1]
            added = tree[k, 2]
            weight = q[n, k]
            if mass[k] - weight < NEGLIGIBLE / 2:  # no branch goes on from here, so nothing need be kept
                _add_leaf(soft[parent], soft[added], weight, shares[parent], shares[added])
                continue
            path[depth] = k
            depth += 1
            _branch(soft[parent], soft[added], soft[row], by_parent[row], by_added[row])
            for d in range(width):
                shares[row, d] = weight
        for slot in range(count):
            h = np.uint64(candidates[n, slot])
            for d in range(width):
                numerator[h, d] += shares[slot, d] * y[n, d]
                denominator[h, d] += shares[slot, d]


class Maximum(Combination):
    tempers_prior = True

    def __init__(self, fields: np.ndarray, truncation: Truncation) -> None:
        super().__init__(np.maximum(fields, FLOOR), truncation)
        self.rows = _padded(self.fields, 1)  # the points are padded alike, so the padding adds no error
        self.columns = _padded(np.ascontiguousarray(self.rows.T), 0)
        self.tree = _tree(truncation.n_candidates, truncation.max_active)

    def combine(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        return np.maximum(one, other)

    def misfits(self, y: np.ndarray, overlaps: np.ndarray) -> np.ndarray:
        out = np.zeros((len(y), self.columns.shape[1]), np.float32)
        y = _padded(y, 1)
        for first in range(0, len(y), 64):
            _excess(y[first : first + 64], self.columns, out[first : first + 64])
        return out

    def subset_errors(self, y: np.ndarray, overlaps: np.ndarray, candidates: np.ndarray) -> np.ndarray:
        out = np.empty((len(y), len(self.tree)), np.float32)
        count = candidates.shape[1]
        lacking = 1 - self.truncation.membership
        if 2**count <= SPARE_SUBSETS * len(self.tree) and len(self.tree) > 3 * count**2:
            absent = (lacking @ 2.0 ** np.arange(count)).astype(np.uint32)
            _subset_errors_by_rank(_padded(y, 1), self.rows, candidates, absent, out)
        else:
            _subset_errors(_padded(y, 1), self.rows, candidates, self.tree, out)
        return out

    def statistics(self, y: np.ndarray, posterior: Posterior) -> tuple[np.ndarray, np.ndarray]:
        """Σ ⟨A⟩y and Σ ⟨A⟩, of Eq 6."""
        width = y.shape[1]
        y = _padded(y, 1)
        q = np.ascontiguousarray(posterior.subsets)
        # A field that is active alone has A = 1.
        numerator = weighted_sums(posterior.singles, y)
        denominator = np.repeat(posterior.singles.sum(axis=0)[:, None], y.shape[1], axis=1)
        if self.truncation.prosper_scale:  # in ProSper it has W², in the data's own units
            weights = (self.rows * self.truncation.prosper_scale) ** 2
            numerator = numerator * weights
            denominator = denominator * weights
        _responsibilities(y, self.rows, posterior.candidates, self.tree, q, numerator, denominator)
        return numerator[:, :width], denominator[:, :width]

    def new_fields(self, numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
        fields = np.divide(numerator, denominator, out=self.fields.astype(float), where=denominator > 0)
        return np.maximum(fields, FLOOR)
