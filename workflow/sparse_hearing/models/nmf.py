"""Non-negative matrix factorisation by the multiplicative updates of Lee and Seung (2001).

    minimise  cost(X, C A)  over  C >= 0, A >= 0,    with frames X, codes C and atoms A

    Euclidean:         C <- C * (X A') / (C A A')         A <- A * (C' X) / (C' C A)
    Kullback-Leibler:  C <- C * ((X / C A) A') / (1 A')   A <- A * (C' (X / C A)) / (C' 1)

A frame's code depends on no other frame. So one pass updates a block's codes and adds the block's share
to the atoms' update while it is still in the cache.
"""

from typing import Any, Literal, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, codegen
from numba.extending import intrinsic

from sparse_hearing.arrays import float_array
from sparse_hearing.compiling import cached
from sparse_hearing.errors import InputError
from sparse_hearing.parallel import chunks, thread_map

# Relative to a peak of 1. The floors keep denominators positive, let an entry grow back, and keep
# products clear of float32's slow denormals (under 1e-38).
CODE_FLOOR = np.float32(1e-18)
ATOM_FLOOR = np.float32(1e-12)
# A product is built from tiles of ROWS x LANES, held in registers. Every size is padded with zeros to a
# multiple of LANES, and a multiplicative update leaves a zero as it is.
# Eight rows would take every register of a processor that lacks AVX-512. The sums are the same either way.
ROWS = 8 if "+avx512f" in codegen.get_host_cpu_features() else 4
LANES = 16
BLOCK_FRAMES = 128

compiled = cached(nogil=True, error_model="numpy")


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
    """Learn atoms by non-negative matrix factorisation (NMF).

    Multiplicative updates lower the error of ``codes @ atoms ≈ frames``, and keep both factors non-negative.

    Parameters
    ----------
    frames : ndarray of shape (T, N)
        One non-negative signal a row, such as a power spectrum. Their scale does not matter.
    rank : int
        The number of atoms.
    iterations : int, default=500
        Updates from each start.
    restarts : int, default=10
        Random starts. The one that ends with the least error is kept.
    cost : {"euclidean", "kl"}, default="euclidean"
        The squared error, or the Kullback-Leibler divergence.
    seed : int, default=0
        Of the random starts.
    threads : int, optional
        By default ``OMP_NUM_THREADS``, or else every core. It never changes the result.

    Returns
    -------
    codes : ndarray of shape (T, rank)
        How much of each atom is in each frame.
    atoms : ndarray of shape (rank, N)
        Rows of length 1.
    error : float
        ‖frames − codes @ atoms‖ / ‖frames‖, or the divergence over the sum of `frames`.

    References
    ----------
    Lee and Seung (2001), "Algorithms for non-negative matrix factorization", NIPS 13.

    Examples
    --------
    >>> from sparse_hearing import nmf
    >>> codes, atoms, error = nmf([[3, 4, 0], [6, 8, 0], [0, 0, 9]], rank=2)
    >>> sorted(atoms.round(2).tolist())
    [[0.0, 0.0, 1.0], [0.6, 0.8, 0.0]]
    """
    frames = float_array("frames", frames).astype(float, copy=False)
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

    scaled = _padded(frames / peak)
    scaled[scaled < CODE_FLOOR] = 0
    step = _euclidean_step if cost == "euclidean" else _kl_step

    def restart(generator: np.random.Generator) -> Factorisation:
        codes, atoms = map(_padded, random_start(length, rank, bands, generator))
        for _ in range(iterations):
            step(scaled, codes, atoms)
        return Factorisation(codes[:length, :rank], atoms[:rank, :bands], _error(scaled, codes, atoms, cost))

    results = thread_map(restart, np.random.default_rng(seed).spawn(restarts), threads)
    codes, atoms, error = min(results, key=lambda result: result.error)
    norms = np.linalg.norm(atoms.astype(float), axis=1)
    return Factorisation(np.where(codes > CODE_FLOOR, codes * norms * peak, 0), atoms / norms[:, None], error)


def random_start(
    length: int, rank: int, bands: int, generator: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Codes and atoms uniform on (0, 1]; the first update brings each code to its frame's level."""
    return 1 - generator.random((length, rank), np.float32), 1 - generator.random((rank, bands), np.float32)


def _padded(matrix: np.ndarray) -> np.ndarray:
    return np.pad(matrix.astype(np.float32, order="C"), [(0, -size % LANES) for size in matrix.shape])


def _error(frames: np.ndarray, codes: np.ndarray, atoms: np.ndarray, cost: str) -> float:
    misfit = 0.0
    size = 0.0
    for rows in chunks(len(frames), BLOCK_FRAMES):
        x = frames[rows].astype(float)
        fitted = _product(codes[rows], atoms).astype(float)
        if cost == "euclidean":
            misfit += np.sum((x - fitted) ** 2)
            size += np.sum(x**2)
        else:
            ratio = np.divide(x, fitted, out=np.ones_like(x), where=x > 0)
            misfit += np.sum(x * np.log(ratio) - x + fitted)
            size += np.sum(x)
    return float(np.sqrt(misfit / size) if cost == "euclidean" else misfit / size)


@compiled
def _euclidean_step(frames: np.ndarray, codes: np.ndarray, atoms: np.ndarray) -> None:
    transposed = atoms.T.copy()
    atom_gram = _product(atoms, transposed)
    numerator = np.zeros_like(atoms)
    code_gram = np.zeros_like(atom_gram)
    for start in range(0, len(frames), BLOCK_FRAMES):
        x = frames[start : start + BLOCK_FRAMES]
        c = codes[start : start + BLOCK_FRAMES]
        _scale(c, _product(x, transposed), _product(c, atom_gram), CODE_FLOOR)
        _add(numerator, _product(c.T, x))
        _add(code_gram, _product(c.T, c))
    _scale(atoms, numerator, _product(code_gram, atoms), ATOM_FLOOR)


@compiled
def _kl_step(frames: np.ndarray, codes: np.ndarray, atoms: np.ndarray) -> None:
    transposed = atoms.T.copy()
    atom_sums = _product(np.ones((BLOCK_FRAMES, len(transposed)), np.float32), transposed)
    numerator = np.zeros_like(atoms)
    for start in range(0, len(frames), BLOCK_FRAMES):
        x = frames[start : start + BLOCK_FRAMES]
        c = codes[start : start + BLOCK_FRAMES]
        _scale(c, _product(_ratio(x, _product(c, atoms)), transposed), atom_sums, CODE_FLOOR)
        _add(numerator, _product(c.T, _ratio(x, _product(c, atoms))))
    code_sums = np.empty_like(atoms)
    for atom, total in enumerate(_product(codes.T, np.ones((len(codes), LANES), np.float32))[:, 0]):
        code_sums[atom] = total
    _scale(atoms, numerator, code_sums, ATOM_FLOOR)


# Flat loops in place: they vectorise, and compile several times faster than array expressions.
@compiled
def _scale(factor: np.ndarray, numerator: np.ndarray, denominator: np.ndarray, floor: np.float32) -> None:
    values = factor.ravel()
    above = numerator.ravel()
    below = denominator.ravel()
    for i in range(len(values)):
        value = values[i] * (above[i] / below[i])
        value = value if value > floor else floor
        values[i] = value if values[i] > 0 else np.float32(0)


@compiled
def _ratio(frames: np.ndarray, fit: np.ndarray) -> np.ndarray:
    """`frames / fit`, written over `fit`; 0 / 0 in the padding is 0."""
    above = frames.ravel()
    values = fit.ravel()
    for i in range(len(values)):
        values[i] = above[i] / (values[i] + CODE_FLOOR * ATOM_FLOOR)
    return fit


@compiled
def _add(total: np.ndarray, term: np.ndarray) -> None:
    values = total.ravel()
    added = term.ravel()
    for i in range(len(values)):
        values[i] += added[i]


@compiled
def _product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """`left @ right` for padded float32, `right` contiguous. BLAS is slower on matrices this thin."""
    out = np.empty((left.shape[0], right.shape[1]), np.float32)
    for column in range(0, out.shape[1], LANES):
        for row in range(0, out.shape[0], ROWS):
            _tile(out, left, right, row, column)  # type: ignore[call-arg]
    return out


@intrinsic
def _tile(typing: Any, out: Any, left: Any, right: Any, row: Any, column: Any) -> Any:
    """One tile of `out = left @ right`, in LLVM's portable vectors, which Numba's loops cannot ask for."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(ir.FloatType(), LANES)
        first_lane = ir.Constant(ir.VectorType(ir.IntType(32), LANES), None)
        out, left, right = range(3)
        kinds = signature.args
        row, column = arguments[3:]
        arrays = [context.make_array(kinds[i])(context, builder, arguments[i]) for i in (out, left, right)]

        def address(operand: int, content: Any, *index: Any) -> Any:
            pointer = cgutils.get_item_pointer(context, builder, kinds[operand], arrays[operand], index)
            return builder.bitcast(pointer, content.as_pointer())

        rows = [builder.add(row, row.type(offset)) for offset in range(ROWS)]
        sums = [cgutils.alloca_once_value(builder, vector(None)) for _ in rows]
        depth = builder.extract_value(arrays[left].shape, 1)
        with cgutils.for_range(builder, depth) as loop:
            lanes = builder.load(address(right, vector, loop.index, column), align=4)
            for i, total in zip(rows, sums):
                weight = builder.load(address(left, vector.element, i, loop.index))
                weights = builder.insert_element(vector(None), weight, row.type(0))
                weights = builder.shuffle_vector(weights, weights, first_lane)
                term = builder.fmul(weights, lanes, flags=["contract"])
                builder.store(builder.fadd(builder.load(total), term, flags=["contract"]), total)
        for i, total in zip(rows, sums):
            builder.store(builder.load(total), address(out, vector, i, column), align=4)

    return numba.void(out, left, right, row, column), generate
