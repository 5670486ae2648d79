"""The dense representation of Eq 2.9."""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from sparse_hearing.errors import InputError
from sparse_hearing.models.pursuit.certificate import ABSOLUTE, norms
from sparse_hearing.models.pursuit.problem import scaled_problem
from sparse_hearing.models.pursuit.reference import cvxpy_norm
from sparse_hearing.models.pursuit.sparse import closest_codes


def dense_codes(
    signals: ArrayLike, dictionary: ArrayLike, noise: ArrayLike = 0.0, *, p: float = 2
) -> np.ndarray:
    """The dense code of each signal, which spreads its activity over all atoms.

    For each row y of `signals`, this solves Eq 2.9::

        minimise ‖c‖₂  subject to  ‖c @ dictionary − y‖_p ≤ noise · ‖y‖_p

    Parameters
    ----------
    signals : array_like of shape (T, N) or (N,)
        One signal a row.
    dictionary : array_like of shape (M, N)
        One atom a row.
    noise : float or sequence of L floats, default=0.0
        The error that is allowed, as a share of each signal's norm. At 0 the answer is the pseudoinverse's.
    p : {1, 2, numpy.inf}, default=2
        The norm in which the error is measured. Any but 2 is slow.

    Returns
    -------
    codes : ndarray of shape (T, M)
        L noise levels give (L, T, M), and a single signal has no T axis. A signal that no code fits gets its
        closest fit.

    References
    ----------
    Asari, Pearlmutter and Zador (2006), "Sparse representations for the cocktail party problem", J Neurosci 26: 7477.
    Equation numbers are those of Asari's thesis (2007), chapter 2.

    Examples
    --------
    `basis_pursuit` uses only the third atom for this signal.

    >>> from sparse_hearing import dense_codes
    >>> dense_codes([1, 1], [[1, 0], [0, 1], [1, 1]]).round(2)
    array([0.33, 0.33, 0.67])
    """
    problem = scaled_problem(signals, dictionary, noise, p)
    u, singular, vt = np.linalg.svd(problem.dictionary, full_matrices=False)
    kept = singular > singular[0] * max(problem.dictionary.shape) * np.finfo(float).eps
    u = u[:, kept]
    singular = singular[kept]
    vt = vt[kept]
    inside = problem.signals @ vt.T
    outside = norms(problem.signals - inside @ vt, 2)

    codes = np.zeros((len(problem.levels), len(problem.signals), len(problem.dictionary)))
    for level, radius in enumerate(problem.levels):
        if radius >= 1:
            continue
        ridge = ridge_for(inside, singular, radius**2 - outside**2)
        codes[level] = (inside * singular / (singular**2 + ridge[:, None])) @ u.T
        if p != 2:
            pending = problem.signals.any(axis=1) & ((radius > 0) | (outside > ABSOLUTE))
            for frame in np.flatnonzero(pending).tolist():
                codes[level, frame] = quadratic_program(
                    problem.signals[frame], problem.dictionary, radius, p, frame
                )
    return problem.restore(codes)


def ridge_for(inside: np.ndarray, singular: np.ndarray, budgets: np.ndarray) -> np.ndarray:
    """For each frame the μ at which ‖inside · μ / (singular² + μ)‖² meets its budget; 0 without one."""
    ridge = np.zeros(len(inside))
    frames = np.flatnonzero((budgets > 1e-40) & inside.any(axis=1))
    # 1 / ‖residual‖ is concave in 1 / μ, so Newton's method climbs from zero without overshooting.
    inverse = np.zeros(len(inside))
    for _ in range(200):
        if len(frames) == 0:
            break
        shrink = 1 / (1 + inverse[frames, None] * singular**2)
        squares = (inside[frames] * shrink) ** 2
        total = squares.sum(axis=1)
        excess = np.sqrt(total / budgets[frames]) - 1
        inverse[frames] += excess * total / ((squares * shrink) @ singular**2)
        ridge[frames] = 1 / np.maximum(inverse[frames], 1e-300)
        frames = frames[excess > 1e-12]
    return ridge


def quadratic_program(
    signal: np.ndarray, dictionary: np.ndarray, radius: float, p: float, frame: int
) -> np.ndarray:
    import cvxpy as cp

    closest, feasible = closest_codes(signal, dictionary, radius, p=p)
    if not feasible:
        radius = float(norms(closest @ dictionary - signal, p)) * (1 + 1e-7)
    codes = cp.Variable(len(dictionary))
    # The sparse codes give the scale of the answer, which the solver's tolerances need.
    objective = cp.sum_squares(codes / (np.linalg.norm(closest) or 1.0))
    problem = cp.Problem(cp.Minimize(objective), [cvxpy_norm(codes @ dictionary - signal, p) <= radius])
    with suppress(cp.SolverError):
        problem.solve(cp.CLARABEL)
    if codes.value is None:
        raise InputError(
            f"frame {frame} is too ill-conditioned for dense codes with p={p:g}: use p=2 or more noise"
        )
    return codes.value
