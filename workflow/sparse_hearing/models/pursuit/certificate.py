"""Proof, by weak duality and independent of any solver, that codes solve Eq 2.8.

For any vector u with ‖u‖_q = 1 (1/p + 1/q = 1) and λ = max |D u|, every code c obeys

    ‖y - c D‖_p + λ ‖c‖₁ ≥ y · u.

So a code within β of y has ‖c‖₁ ≥ (y · u - β) / λ, and if λ is zero no code comes closer than y · u.
For non-negative codes λ = max(D u, 0). Signals have unit p-norm and the largest entry of D is 1.
"""

import numpy as np

RELATIVE = 1e-6
ABSOLUTE = 1e-9
# A path ends where a unit of code buys less residual than this: beyond it, D u is rounding error.
PENALTY_FLOOR = 1e-9


def norms(vectors: np.ndarray, p: float) -> np.ndarray:
    """The p-norm along the last axis."""
    if p == 2:
        return np.sqrt(np.einsum("...i,...i->...", vectors, vectors))
    if p == 1:
        return np.einsum("...i->...", np.abs(vectors))
    return np.abs(vectors).max(axis=-1)


def certify(
    signals: np.ndarray,
    dictionary: np.ndarray,
    radii: np.ndarray,
    p: float,
    nonnegative: bool,
    codes: np.ndarray,
    duals: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """(certified, feasible), each (L, T), for codes (L, T, M) and dual vectors (L, T, N).

    A certified answer is feasible and of least L1 norm, or else the closest fit to an infeasible frame.
    """
    radii = radii[:, None]
    with np.errstate(all="ignore"):
        residual = norms(codes @ dictionary - signals, p)
        feasible = residual <= radii * (1 + RELATIVE) + ABSOLUTE
        length = norms(duals, {1: np.inf, 2: 2, np.inf: 1}[p])
        correlations = duals @ dictionary.T
        penalty = (correlations if nonnegative else np.abs(correlations)).max(axis=-1, initial=0.0) / length
        projection = np.einsum("ltn,tn->lt", duals, signals) / length
        cost = norms(codes, 1)
        bound = np.where(penalty > 0, (projection - radii) / penalty, 0.0)
        optimal = cost * (1 - RELATIVE) <= bound + 1e-12
        closest = (
            (penalty <= 10 * PENALTY_FLOOR) & (projection > radii) & (projection >= residual * (1 - RELATIVE))
        )
    certified = np.where(feasible, optimal, closest)
    if nonnegative:
        certified &= codes.min(axis=-1) >= 0
    return certified, feasible
