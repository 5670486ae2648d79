"""The inner loop: for each signal x, the activities a that minimise E = ‖x − aΦ‖² + weight · Σ S(a) (Eq 14).

A signal stops after `iterations`, or once an iteration lowers its E by less than the fraction `tolerance`,
so its code depends on no other signal.
"""

from typing import Any

import numpy as np
from numba import njit

from sparse_hearing.compiling import cached

LINE_STEPS, TINY = 3, 1e-37
CORNER = np.float32(0.01)  # √(a² + CORNER) is |a| with its corner rounded
compiled = cached(nogil=True, error_model="numpy", fastmath=True)


def _dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", a, b)[:, None]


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
    a = signals @ basis.T / (_dot(basis, basis).T if scaled else 1)
    residual = signals - a @ basis  # Eq 16
    codes, rows = np.empty_like(a), np.arange(len(a))
    direction, drive = np.zeros_like(a), np.zeros_like(a)
    constant = _dot(signals, signals)[:, 0] * program_stop
    enough = np.full(len(a), np.inf)  # E must fall below this for a signal to go on
    for _ in range(iterations):
        costs = np.sqrt(a * a + CORNER) - np.sqrt(CORNER) if laplace else np.log(1 + a * a)
        energy = _dot(residual, residual)[:, 0] + weight * costs.sum(axis=1) - constant[rows]
        if not (going := energy < enough).all():
            codes[rows[~going]] = a[~going]
            rows, a, residual, energy, direction, drive = (
                each[going] for each in (rows, a, residual, energy, direction, drive)
            )
            if not len(rows):
                break
        _turn(direction, drive, residual @ basis.T, a, weight, laplace)
        _advance(a, residual, direction, direction @ basis, weight, laplace)
        enough = energy - tolerance * np.abs(energy)
    codes[rows] = a
    return codes


@njit(inline="always")
def _softness(a: Any, one: Any, laplace: bool) -> Any:
    """2a / S′(a)."""
    return (one + one) * np.sqrt(a * a + CORNER) if laplace else one + a * a


@compiled
def _turn(
    direction: np.ndarray, drive: np.ndarray, pull: np.ndarray, a: np.ndarray, weight: float, laplace: bool
) -> None:
    """Renew `drive`, which is Eq 15 as −½ ∂E/∂a, and the conjugate direction."""
    one, zero = a.dtype.type(1), a.dtype.type(0)
    for row in range(len(a)):
        turn, before = zero, zero
        for i in range(a.shape[1]):
            new = pull[row, i] - weight * a[row, i] / _softness(a[row, i], one, laplace)
            turn += new * (new - drive[row, i])
            before += drive[row, i] * drive[row, i]
            drive[row, i] = new
        kept = max(turn, zero) / before if before > TINY else zero
        for i in range(a.shape[1]):
            direction[row, i] = drive[row, i] + kept * direction[row, i]


@compiled
def _advance(
    a: np.ndarray,
    residual: np.ndarray,
    direction: np.ndarray,
    image: np.ndarray,
    weight: float,
    laplace: bool,
) -> None:
    """Each step goes to the bottom of a parabola that touches E from above, so E never rises."""
    one, zero = a.dtype.type(1), a.dtype.type(0)
    for row in range(len(a)):
        pull, stiffness, step = zero, zero, zero
        for j in range(image.shape[1]):
            pull += residual[row, j] * image[row, j]
            stiffness += image[row, j] * image[row, j]
        for _ in range(LINE_STEPS):
            push, damping = zero, zero
            for i in range(a.shape[1]):
                moved = a[row, i] + step * direction[row, i]
                damped = direction[row, i] / _softness(moved, one, laplace)
                push += moved * damped
                damping += direction[row, i] * damped
            curvature = stiffness + weight * damping
            if curvature > TINY:
                step += (pull - step * stiffness - weight * push) / curvature
        for i in range(a.shape[1]):
            a[row, i] += step * direction[row, i]
        for j in range(image.shape[1]):
            residual[row, j] -= step * image[row, j]


def laplace_codes(
    signals: np.ndarray, basis: np.ndarray, weight: float, iterations: int, tolerance: float
) -> np.ndarray:
    """S(a) = |a|. Its corner stalls conjugate gradients, so each unit in turn takes its exact minimum."""
    threshold = signals.dtype.type(weight / 2)
    energies = _dot(signals, signals)[:, 0]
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
        a, drive, energy = codes[row], drives[row], float(energies[row])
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
