"""Hermitian 2×2 matrices [[a, c], [c*, b]] as four real numbers (a, b, Re c, Im c) on axis 1, for speed.

Axis 0 is frequency, and the last axis counts frames, sources or directions.
"""

import numpy as np

IDENTITY = np.array([1, 1, 0, 0], np.float32)[:, None]
TWICE_ACROSS = np.array([1, 1, 2, 2], np.float32)[:, None]


def outer(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """x xᴴ for x = (left, right)."""
    cross = left * right.conj()
    return np.stack([left.real**2 + left.imag**2, right.real**2 + right.imag**2, cross.real, cross.imag], 1)


def trace(m: np.ndarray) -> np.ndarray:
    return m[:, :1] + m[:, 1:2]


def determinant(m: np.ndarray) -> np.ndarray:
    return m[:, :1] * m[:, 1:2] - m[:, 2:3] ** 2 - m[:, 3:] ** 2


def adjugate(m: np.ndarray) -> np.ndarray:
    return np.concatenate([m[:, 1:2], m[:, :1], -m[:, 2:]], axis=1)


def inverse(m: np.ndarray) -> np.ndarray:
    return adjugate(m) / determinant(m)


def unit(m: np.ndarray) -> np.ndarray:
    """With a mean power of 1 at the ears."""
    return 2 * m / trace(m)


def semidefinite(m: np.ndarray) -> np.ndarray:
    """With the cross term cut back to |c|² = a b wherever rounding has taken it past that."""
    most = np.sqrt(m[:, :1] * m[:, 1:2])
    cross = np.hypot(m[:, 2:3], m[:, 3:])
    scale = np.divide(most, cross, out=np.ones_like(most), where=cross > most)
    return np.concatenate([m[:, :2], scale * m[:, 2:]], axis=1)


def traces(few: np.ndarray, many: np.ndarray) -> np.ndarray:
    """tr(A B) for each A of `few` and B of `many`, as (bins, few, many)."""
    return (few * TWICE_ACROSS).swapaxes(1, 2) @ many


def times(m: np.ndarray, left: np.ndarray, right: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """M x for x = (left, right)."""
    cross = m[:, 2] + 1j * m[:, 3]
    return m[:, 0] * left + cross * right, cross.conj() * left + m[:, 1] * right


def sandwich(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """A B A."""
    return np.sum(a * b * TWICE_ACROSS, axis=1, keepdims=True) * a - determinant(a) * adjugate(b)


def geometric_mean(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """The X that solves X A⁻¹ X = B."""
    roots = np.sqrt(determinant(a)), np.sqrt(determinant(b))
    middle = a / roots[0] + b / roots[1]
    return middle * np.sqrt(roots[0] * roots[1] / determinant(middle))
