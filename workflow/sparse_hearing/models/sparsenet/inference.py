"""The inner loop: for each signal x, the activities a that minimise E = ‖x − aΦ‖² + weight · Σ S(a) (Eq 14).

A signal stops after `iterations`, or once an iteration lowers its E by less than the fraction `tolerance`,
so its code depends on no other signal.
"""

import numba
import numpy as np

LINE_STEPS = 3


def _dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", a, b)[:, None]


def cauchy_codes(
    signals: np.ndarray, basis: np.ndarray, weight: float, iterations: int, tolerance: float
) -> np.ndarray:
    """S(a) = log(1 + a²), by Polak and Ribière's conjugate gradients. E is not convex: the minimum is local."""
    tiny = np.finfo(signals.dtype).tiny
    a = signals @ basis.T / np.maximum(_dot(basis, basis).T, 1)  # Eq 21; a long function would overshoot
    residual = signals - a @ basis  # Eq 16
    codes, rows = np.empty_like(a), np.arange(len(a))
    direction, last_drive = np.zeros_like(a), np.zeros_like(a)
    last_energy = np.full(len(a), np.inf)
    for _ in range(iterations):
        spread = 1 + a * a
        energy = _dot(residual, residual)[:, 0] + weight * np.log(spread).sum(axis=1)
        if not (going := energy < (1 - tolerance) * last_energy).all():
            codes[rows[~going]] = a[~going]
            rows, a, residual, spread, energy, direction, last_drive = (
                each[going] for each in (rows, a, residual, spread, energy, direction, last_drive)
            )
            if not len(rows):
                break
        drive = residual @ basis.T - weight * a / spread  # Eq 15, as −½ ∂E/∂a
        turn = np.maximum(_dot(drive, drive - last_drive), 0)
        before = _dot(last_drive, last_drive)
        direction = drive + np.divide(turn, before, out=np.zeros_like(turn), where=before > tiny) * direction
        image = direction @ basis
        pull, stiffness = _dot(residual, image), _dot(image, image)
        step = np.zeros_like(pull)
        for _ in range(LINE_STEPS):
            # To the bottom of a parabola that touches E from above, so E never rises.
            damped = direction / (1 + a * a)
            slope = pull - step * stiffness - weight * _dot(a, damped)
            move = slope / (stiffness + weight * _dot(direction, damped) + tiny)
            a += move * direction
            step += move
        residual -= step * image
        last_drive, last_energy = drive, energy
    codes[rows] = a
    return codes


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


@numba.njit(nogil=True, cache=True, error_model="numpy", fastmath=True)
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


PRIORS = {"cauchy": cauchy_codes, "laplace": laplace_codes}
