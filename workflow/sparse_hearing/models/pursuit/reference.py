"""Eq 2.8 by general solvers, for one scaled frame: selectable, and the last resort of the path solver.

Each returns (codes, dual vector), or None if it finds no solution. A radius of None asks for the
least residual instead of the least L1 norm.
"""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from sparse_hearing.models.pursuit.certificate import PENALTY_FLOOR, norms

Answer = tuple[np.ndarray, np.ndarray]


def highs(
    signal: np.ndarray, dictionary: np.ndarray, radius: float | None, p: float, nonnegative: bool
) -> Answer | None:
    """The standard form of Eq 2.8′, in the variables c⁺, c⁻, e⁺, e⁻ and a bound on ‖e‖_p."""
    from scipy import sparse
    from scipy.optimize import linprog

    n_atoms, n_bands = dictionary.shape
    # HiGHS drops entries below 1e-9 and has absolute tolerances, so it is given larger numbers.
    gain = 1e3
    atoms = gain * (dictionary.T if nonnegative else np.hstack([dictionary.T, -dictionary.T]))
    n_codes = atoms.shape[1]
    identity = sparse.eye_array(n_bands)
    equality = sparse.hstack([sparse.csr_array(atoms), identity, -identity, sparse.csr_array((n_bands, 1))])
    sums = sparse.csr_array(np.ones((1, n_bands))) if p == 1 else identity
    n_sums = sums.shape[0]
    budget = sparse.hstack([sparse.csr_array((n_sums, n_codes)), sums, sums, -np.ones((n_sums, 1))])
    cost = np.zeros(equality.shape[1])
    if radius is None:
        cost[:n_codes] = gain * PENALTY_FLOOR
        cost[-1] = 1.0
    else:
        cost[:n_codes] = 1.0
    bounds = [(0.0, None)] * (len(cost) - 1) + [(0.0, None if radius is None else gain * radius)]
    options = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9, "presolve": False}
    result = linprog(cost, budget, np.zeros(n_sums), equality, gain * signal, bounds, options=options)
    if not result.success:
        return None
    codes = result.x[:n_atoms]
    if not nonnegative:
        codes = codes - result.x[n_atoms:n_codes]
    return codes, result.eqlin.marginals


def cvxpy_norm(expression: Any, p: float) -> Any:
    import cvxpy as cp

    return cp.norm(expression, "inf" if p == np.inf else int(p))


def cvxpy(
    signal: np.ndarray, dictionary: np.ndarray, radius: float | None, p: float, nonnegative: bool
) -> Answer | None:
    """Eq 2.8 as the thesis writes it."""
    import cvxpy as cp

    codes = cp.Variable(len(dictionary), nonneg=nonnegative)
    error = cp.Variable(len(signal))
    equality = signal - codes @ dictionary == error
    if radius is None:
        problem = cp.Problem(cp.Minimize(cvxpy_norm(error, p) + PENALTY_FLOOR * cp.norm1(codes)), [equality])
    else:
        within = cvxpy_norm(error, p) <= radius if radius > 0 else error == 0
        problem = cp.Problem(cp.Minimize(cp.norm1(codes)), [equality, within])
    try:
        with warnings.catch_warnings(action="ignore"):  # the certificate judges accuracy
            if p == 2:
                problem.solve(cp.CLARABEL, tol_feas=1e-12, tol_gap_abs=1e-12, tol_gap_rel=1e-12)
            else:
                problem.solve(
                    cp.HIGHS,
                    primal_feasibility_tolerance=1e-10,
                    dual_feasibility_tolerance=1e-10,
                    small_matrix_value=1e-12,
                )
    except (cp.SolverError, ValueError):  # cvxpy reports a solver's "unknown" status as a ValueError
        return None
    return None if codes.value is None else (codes.value, np.asarray(equality.dual_value))


def answers(
    solver: str, signal: np.ndarray, dictionary: np.ndarray, radius: float, p: float, nonnegative: bool
) -> Iterator[Answer]:
    """Answers to certify in turn: the solution, then the closest fit of least L1 norm, then any."""
    solve = highs if solver == "highs" else cvxpy
    solution = solve(signal, dictionary, radius, p, nonnegative)
    if solution is not None:
        yield solution
    closest = solve(signal, dictionary, None, p, nonnegative)
    if closest is None:
        return
    codes, dual = closest
    distance = float(norms(codes @ dictionary - signal, p))
    if distance > radius:
        sparsest = solve(signal, dictionary, distance * (1 + 1e-9), p, nonnegative)
        if sparsest is not None:
            yield sparsest[0], dual
    yield closest
