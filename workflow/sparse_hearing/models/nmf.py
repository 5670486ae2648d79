"""Non-negative matrix factorisation by the multiplicative updates of Lee and Seung (2001).

    minimise  cost(X, C A)  over  C >= 0, A >= 0,    with frames X, codes C and atoms A

    Euclidean:         C <- C * (X A') / (C A A')         A <- A * (C' X) / (C' C A)
    Kullback-Leibler:  C <- C * ((X / C A) A') / (1 A')   A <- A * (C' (X / C A)) / (C' 1)

A frame's code depends on no other frame. So one pass updates a block's codes and adds the block's share
to the atoms' update while it is still in the cache.
"""

from typing import Literal, NamedTuple

import numba
import numpy as np
import scipy.linalg.cython_blas  # noqa: F401  Numba's BLAS must be loaded before its threads can be limited.
from threadpoolctl import threadpool_limits

from sparse_hearing.errors import InputError
from sparse_hearing.parallel import chunks, thread_map

# Relative to a peak of 1. The floors keep denominators positive, let an entry grow back, and keep
# products clear of float32's slow denormals (under 1e-38).
CODE_FLOOR = np.float32(1e-18)
ATOM_FLOOR = np.float32(1e-12)
# Under a million multiplications, OpenBLAS takes a product in place, without repacking its operands.
BLOCK_MULTIPLICATIONS = 500_000

compiled = numba.njit(nogil=True, cache=True, error_model="numpy")


class Factorisation(NamedTuple):
    codes: np.ndarray  # (T, rank)
    atoms: np.ndarray  # (rank, N), rows of unit length
    error: float  # ||X - C A|| / ||X||, or the divergence D(X || C A) / sum(X)


def nmf(
    frames: np.ndarray,
    rank: int,
    *,
    iterations: int = 500,
    restarts: int = 10,
    cost: Literal["euclidean", "kl"] = "euclidean",
    seed: int = 0,
    threads: int | None = None,
) -> Factorisation:
    """The best of `restarts` factorisations `codes @ atoms ≈ frames` (T, N), each from a random start.

    The atoms and the error depend neither on `threads` nor on the scale of `frames`.
    """
    frames = np.asarray(frames, float)
    if frames.ndim != 2 or not frames.size:
        raise InputError(f"frames must have shape (frames, bands) and not be empty, but have {frames.shape}")
    if not np.isfinite(frames).all() or frames.min() < 0:
        raise InputError("frames must be finite and non-negative")
    for name, count in {"rank": rank, "iterations": iterations, "restarts": restarts}.items():
        if count < 1:
            raise InputError(f"{name} must be at least 1, not {count}")
    if cost not in ("euclidean", "kl"):
        raise InputError(f"cost must be 'euclidean' or 'kl', not {cost!r}")
    length, bands = frames.shape
    peak = frames.max()
    if peak == 0:
        return Factorisation(np.zeros((length, rank)), np.full((rank, bands), bands**-0.5), 0.0)

    scaled = (frames / peak).astype(np.float32, order="C")
    scaled[scaled < CODE_FLOOR] = 0
    step = _euclidean_step if cost == "euclidean" else _kl_step
    block = int(np.clip(BLOCK_MULTIPLICATIONS // (rank * bands), 32, 512))

    def restart(generator: np.random.Generator) -> Factorisation:
        codes, atoms = random_start(length, rank, bands, generator)
        for _ in range(iterations):
            step(scaled, codes, atoms, block)
        return Factorisation(codes, atoms, _error(scaled, codes, atoms, cost))

    with threadpool_limits(1, "blas"):
        results = thread_map(restart, np.random.default_rng(seed).spawn(restarts), threads)
    codes, atoms, error = min(results, key=lambda result: result.error)
    norms = np.linalg.norm(atoms.astype(float), axis=1)
    return Factorisation(np.where(codes > CODE_FLOOR, codes * norms * peak, 0), atoms / norms[:, None], error)


def random_start(
    length: int, rank: int, bands: int, generator: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Codes and atoms uniform on (0, 1]; the first update brings each code to its frame's level."""
    return 1 - generator.random((length, rank), np.float32), 1 - generator.random((rank, bands), np.float32)


def _error(frames: np.ndarray, codes: np.ndarray, atoms: np.ndarray, cost: str) -> float:
    misfit = size = 0.0
    for rows in chunks(len(frames), 128):
        x, fit = frames[rows].astype(float), codes[rows].astype(float) @ atoms
        if cost == "euclidean":
            misfit, size = misfit + np.sum((x - fit) ** 2), size + np.sum(x**2)
        else:
            misfit, size = misfit + np.sum(x * np.log(np.where(x > 0, x / fit, 1)) - x + fit), size + x.sum()
    return float(np.sqrt(misfit / size) if cost == "euclidean" else misfit / size)


@compiled
def _euclidean_step(frames: np.ndarray, codes: np.ndarray, atoms: np.ndarray, block: int) -> None:
    transposed = atoms.T.copy()
    atom_gram = atoms @ transposed
    numerator, code_gram = np.zeros_like(atoms), np.zeros_like(atom_gram)
    for start in range(0, len(frames), block):
        x, c = frames[start : start + block], codes[start : start + block]
        _scale(c, x @ transposed, c @ atom_gram, CODE_FLOOR)
        _add(numerator, c.T @ x)
        _add(code_gram, c.T @ c)
    _scale(atoms, numerator, code_gram @ atoms, ATOM_FLOOR)


@compiled
def _kl_step(frames: np.ndarray, codes: np.ndarray, atoms: np.ndarray, block: int) -> None:
    transposed = atoms.T.copy()
    ones = np.ones((block, atoms.shape[1]), np.float32)
    atom_sums = ones @ transposed
    numerator = np.zeros_like(atoms)
    for start in range(0, len(frames), block):
        x, c = frames[start : start + block], codes[start : start + block]
        _scale(c, _ratio(x, c @ atoms) @ transposed, atom_sums, CODE_FLOOR)
        _add(numerator, c.T @ _ratio(x, c @ atoms))
    code_sums = codes.T @ np.ones((len(codes), 1), np.float32)
    _scale(atoms, numerator, code_sums @ ones[:1], ATOM_FLOOR)


# Flat loops in place: they vectorise, and compile several times faster than array expressions.
@compiled
def _scale(factor: np.ndarray, numerator: np.ndarray, denominator: np.ndarray, floor: np.float32) -> None:
    values, above, below = factor.ravel(), numerator.ravel(), denominator.ravel()
    for i in range(len(values)):
        value = values[i] * (above[i] / below[i])
        values[i] = value if value > floor else floor


@compiled
def _ratio(frames: np.ndarray, fit: np.ndarray) -> np.ndarray:
    """`frames / fit`, written over `fit`."""
    above, values = frames.ravel(), fit.ravel()
    for i in range(len(values)):
        values[i] = above[i] / values[i]
    return fit


@compiled
def _add(total: np.ndarray, term: np.ndarray) -> None:
    values, added = total.ravel(), term.ravel()
    for i in range(len(values)):
        values[i] += added[i]
