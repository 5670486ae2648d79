"""The inner loop: for each signal x, the activities a that minimise E = ‖x − aΦ‖² + weight · Σ S(a) (Eq 14).

A signal stops after `iterations`, or once an iteration lowers its E by less than the fraction `tolerance`,
so its code depends on no other signal.
"""

from typing import Any

import numpy as np
from numba import njit

from sparse_hearing.compiling import cached

LINE_STEPS = 3
TINY = 1e-37
TERMS = 16
CORNER = np.float32(0.01)  # √(a² + CORNER) is |a| with its corner rounded
compiled = cached(nogil=True, error_model="numpy", fastmath=True)


def _squared_lengths(signals: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", signals, signals)


def cauchy_codes(
    signals: np.ndarray,
    basis: np.ndarray,
    weight: float,
    iterations: int,
    tolerance: float,
    scaled: bool = True,
    program_stop: bool = False,
    laplace: bool = False,
) -> np.ndarray:
    """S(a) = log(1 + a²), by Polak and Ribière's conjugate gradients. E is not convex: the minimum is local.

    The start is Eq 21. The author's program divides it by each function's squared length, as `scaled` does. It
    also leaves the constant ‖x‖² out of E, so that with `program_stop` the tolerance is a fraction of |E − ‖x‖²|.
    With `laplace`, S(a) is |a| with its corner rounded.
    """
    weight = signals.dtype.type(weight)
    gram = basis @ basis.T
    feedforward = signals @ basis.T
    a = feedforward / (gram.diagonal() if scaled else 1)
    pull = feedforward - a @ gram  # each function's overlap with the residual of Eq 16
    direction = np.zeros_like(a)
    drive = np.zeros_like(a)
    constant = np.zeros(len(a)) if program_stop else _squared_lengths(signals).astype(float)
    rows = np.arange(len(a))
    enough = np.full(len(a), 1e300)  # E must fall below this for a signal to go on
    for _ in range(iterations):
        going = _turn(
            rows, direction, drive, a, pull, feedforward, constant, enough, tolerance, weight, laplace
        )
        if not going:
            break
        rows = rows[:going]
        _advance(rows, direction, direction[:going] @ gram, a, pull, weight, laplace)
    return a


@njit(inline="always")
def _softness(a: Any, one: Any, laplace: bool) -> Any:
    """2a / S′(a)."""
    return (one + one) * np.sqrt(a * a + CORNER) if laplace else one + a * a


@njit(inline="always")
def _cost(a: np.ndarray, row: int, laplace: bool) -> float:
    """Σ S(a). One logarithm serves for the product of several terms."""
    total = 0.0
    if laplace:
        for i in range(a.shape[1]):
            total += np.sqrt(a[row, i] * a[row, i] + CORNER) - np.sqrt(CORNER)
        return total
    for first in range(0, a.shape[1], TERMS):
        product = 1.0
        for i in range(first, min(first + TERMS, a.shape[1])):
            product *= 1 + np.float64(a[row, np.uint64(i)]) ** 2
        total += np.log(product)
    return total


@compiled
def _turn(
    rows: np.ndarray,
    direction: np.ndarray,
    drive: np.ndarray,
    a: np.ndarray,
    pull: np.ndarray,
    feedforward: np.ndarray,
    constant: np.ndarray,
    enough: np.ndarray,
    tolerance: float,
    weight: float,
    laplace: bool,
) -> int:
    """Renew `drive`, which is Eq 15 as −½ ∂E/∂a, and the conjugate direction, for the rows that go on.

    Those rows and their directions move to the front, and their number is returned.
    """
    one = a.dtype.type(1)
    zero = a.dtype.type(0)
    going = 0
    for place in range(len(rows)):
        row = rows[place]
        explained = zero
        turn = zero
        before = zero
        for i in range(a.shape[1]):
            explained += a[row, i] * (feedforward[row, i] + pull[row, i])
        energy = constant[row] - explained + weight * _cost(a, row, laplace)
        if not energy < enough[row]:
            continue
        enough[row] = energy - tolerance * abs(energy)
        for i in range(a.shape[1]):
            new = pull[row, i] - weight * a[row, i] / _softness(a[row, i], one, laplace)
            turn += new * (new - drive[row, i])
            before += drive[row, i] * drive[row, i]
            drive[row, i] = new
        kept = max(turn, zero) / before if before > TINY else zero
        if going < place:
            for i in range(a.shape[1]):
                direction[going, i] = direction[place, i]
        for i in range(a.shape[1]):
            direction[going, i] = drive[row, i] + kept * direction[going, i]
        rows[going] = row
        going += 1
    return going


@compiled
def _advance(
    rows: np.ndarray,
    direction: np.ndarray,
    image: np.ndarray,
    a: np.ndarray,
    pull: np.ndarray,
    weight: float,
    laplace: bool,
) -> None:
    """Each step goes to the bottom of a parabola that touches E from above, so E never rises."""
    one = a.dtype.type(1)
    zero = a.dtype.type(0)
    for place, row in enumerate(rows):
        along = zero
        stiffness = zero
        step = zero
        for i in range(a.shape[1]):
            along += pull[row, i] * direction[place, i]
            stiffness += image[place, i] * direction[place, i]
        for _ in range(LINE_STEPS):
            push = zero
            damping = zero
            for i in range(a.shape[1]):
                moved = a[row, i] + step * direction[place, i]
                damped = direction[place, i] / _softness(moved, one, laplace)
                push += moved * damped
                damping += direction[place, i] * damped
            curvature = stiffness + weight * damping
            if curvature > TINY:
                step += (along - step * stiffness - weight * push) / curvature
        for i in range(a.shape[1]):
            a[row, i] += step * direction[place, i]
            pull[row, i] -= step * image[place, i]


def laplace_codes(
    signals: np.ndarray, basis: np.ndarray, weight: float, iterations: int, tolerance: float
) -> np.ndarray:
    """S(a) = |a|. Its corner stalls conjugate gradients, so each unit in turn takes its exact minimum."""
    threshold = signals.dtype.type(weight / 2)
    energies = _squared_lengths(signals)
    drives = signals @ basis.T
    # The most driven unit goes first: in a fixed order, an early stop would favour the first units.
    order = np.argsort(-np.abs(drives), axis=1)
    return _descend(drives, order, basis @ basis.T, energies, threshold, iterations, tolerance)


@compiled
def _descend(
    drives: np.ndarray,
    order: np.ndarray,
    gram: np.ndarray,
    energies: np.ndarray,
    threshold: float,
    sweeps: int,
    tolerance: float,
) -> np.ndarray:
    """Coordinate descent from a = 0. `drives` is kept equal to Φ·residual, the first term of Eq 15."""
    codes = np.zeros_like(drives)
    units = len(gram)
    squares = np.empty(units, gram.dtype)
    for i in range(units):
        squares[i] = gram[i, i]
    for row in range(len(drives)):
        a = codes[row]
        drive = drives[row]
        energy = float(energies[row])
        for _ in range(sweeps):
            fall = 0.0
            for i in order[row]:
                if a[i] == 0 and abs(drive[i]) <= threshold:
                    continue
                total = drive[i] + squares[i] * a[i]
                new = (total - min(max(total, -threshold), threshold)) / squares[i]
                change = new - a[i]
                fall += change * (2 * drive[i] - change * squares[i]) + 2 * threshold * (abs(a[i]) - abs(new))
                a[i] = new
                for j in range(units):
                    drive[j] -= change * gram[i, j]
            if fall <= tolerance * energy:
                break
            energy -= fall
    return codes
