"""The loops over each point's states that both models share."""

from typing import Any

import numpy as np
from numba import njit

from sparse_hearing.compiling import cached

NEGLIGIBLE_LOG = -50  # a weight this far below the largest is zero, which keeps slow subnormal numbers out
kernel = cached(nogil=True, fastmath=True, error_model="numpy")


def polynomial(function: Any, degree: int, domain: list[float]) -> tuple[np.float32, ...]:
    """Its coefficients, the constant first. A polynomial vectorises where a library's function does not."""
    series = np.polynomial.Chebyshev.interpolate(function, degree, domain)
    return tuple(series.convert(kind=np.polynomial.Polynomial).coef.astype(np.float32))


TWO_TO_THE = polynomial(np.exp2, 5, [-1, 0])


@njit(inline="always")
def _exp(x: Any) -> Any:
    """For x ≤ 0, to float32's precision."""
    power = max(x, np.float32(NEGLIGIBLE_LOG)) * np.float32(np.log2(np.e))
    whole = np.int32(power)
    c = TWO_TO_THE
    f = power - np.float32(whole)
    scale = np.int32((whole + 127) << 23).view(np.float32)
    value = scale * (c[0] + f * (c[1] + f * (c[2] + f * (c[3] + f * (c[4] + f * c[5])))))
    return value if x > NEGLIGIBLE_LOG else np.float32(0)


@kernel
def least(misfits: np.ndarray, causes: int, chosen: np.ndarray) -> None:
    """Fill each row of `chosen` with the places of the least among that row's first `causes` misfits."""
    last = chosen.shape[1] - 1
    values = np.empty(last + 1, misfits.dtype)
    for n in range(len(misfits)):
        for h in range(causes):
            if h <= last or misfits[n, h] < values[last]:
                slot = min(h, last)
                while slot > 0 and values[slot - 1] > misfits[n, h]:
                    values[slot] = values[slot - 1]
                    chosen[n, slot] = chosen[n, slot - 1]
                    slot -= 1
                values[slot] = misfits[n, h]
                chosen[n, slot] = h


@kernel
def softmax(errors: np.ndarray, precision: float, log_prior: np.ndarray, q: np.ndarray) -> float:
    """Fill q ∝ exp(log_prior − precision · errors), and return the sum of the logarithms of the rows' totals."""
    log_totals = 0.0
    for n in range(len(errors)):
        best = np.float32(3e38)
        total = np.float32(0)
        for k in range(len(log_prior)):
            q[n, k] = np.float32(precision) * errors[n, k] - log_prior[k]
            best = q[n, k] if q[n, k] < best else best
        for k in range(len(log_prior)):
            q[n, k] = _exp(best - q[n, k])
            total += q[n, k]
        for k in range(len(log_prior)):
            q[n, k] *= np.float32(1) / total
        log_totals += np.log(np.float64(total)) - best
    return log_totals


def weighted_sums(weights: np.ndarray, y: np.ndarray) -> np.ndarray:
    """weights.T @ y. Once the fit has cooled, most weights are zero."""
    if np.count_nonzero(weights[::16]) > weights[::16].size / 5:
        return weights.T @ y
    sums = np.zeros((weights.shape[1], y.shape[1]), np.float32)
    _add_weighted(np.ascontiguousarray(weights), np.ascontiguousarray(y), sums)
    return sums


@kernel
def _add_weighted(weights: np.ndarray, y: np.ndarray, sums: np.ndarray) -> None:
    for n in range(len(y)):
        for h in range(len(sums)):
            weight = weights[n, h]
            if weight > 0:
                for d in range(y.shape[1]):
                    sums[h, d] += weight * y[n, d]
