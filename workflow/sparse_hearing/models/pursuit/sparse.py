"""Eq 2.8 for a batch of frames: solve, certify, and solve again what is not certified."""

import warnings
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sparse_hearing.errors import InputError, Note
from sparse_hearing.models.pursuit import reference
from sparse_hearing.models.pursuit.basis import empty_basis
from sparse_hearing.models.pursuit.certificate import certify, norms
from sparse_hearing.models.pursuit.homotopy import empty_active_set, l2_paths
from sparse_hearing.models.pursuit.lanes import padded, padded_zeros, singles
from sparse_hearing.models.pursuit.problem import Problem, scaled_problem
from sparse_hearing.models.pursuit.simplex import l1_paths, linf_paths
from sparse_hearing.parallel import chunks, serial_blas, thread_count, thread_map

SOLVERS = ("path", "highs", "cvxpy")
CHUNK_ENTRIES = 2**18  # frames in a chunk times entries of the dictionary: tens of milliseconds of work


class InfeasibleError(InputError):
    """No code comes within the noise level of a frame."""


class UncertifiedWarning(Note, RuntimeWarning):
    """No solver's answer for a frame passed the certificate."""


def basis_pursuit(
    signals: ArrayLike,
    dictionary: ArrayLike,
    noise: ArrayLike = 0.1,
    *,
    p: float = 1,
    nonnegative: bool = False,
    threads: int | None = None,
    solver: str = "path",
) -> np.ndarray:
    """The sparsest code of each signal: few atoms that add up to it.

    For each row y of `signals`, this solves Eq 2.8, and proves the answer optimal by its duality gap::

        minimise ‖c‖₁  subject to  ‖c @ dictionary − y‖_p ≤ noise · ‖y‖_p

    Parameters
    ----------
    signals : array_like of shape (T, N) or (N,)
        One signal a row.
    dictionary : array_like of shape (M, N)
        One atom a row.
    noise : float or sequence of L floats, default=0.1
        The error that is allowed, as a share of each signal's norm. Several levels cost little more than the lowest.
    p : {1, 2, numpy.inf}, default=1
        The norm in which the error is measured.
    nonnegative : bool, default=False
        Whether the codes must be at least 0, as firing rates are.
    threads : int, optional
        By default ``OMP_NUM_THREADS``, or else every core. It never changes the result.
    solver : {"path", "highs", "cvxpy"}, default="path"
        Our own solver, or a general one that is far slower. HiGHS cannot take ``p=2``.

    Returns
    -------
    codes : ndarray of shape (T, M)
        Each atom's activity. L noise levels give (L, T, M), and a single signal has no T axis.

    Raises
    ------
    InfeasibleError
        If no code comes that near to some signal. `closest_codes` gives the closest fit instead.

    References
    ----------
    Asari, Pearlmutter and Zador (2006), "Sparse representations for the cocktail party problem", J Neurosci 26: 7477.
    Equation numbers are those of Asari's thesis (2007), chapter 2.

    Examples
    --------
    The first two atoms together make this signal, but so does the third alone.

    >>> from sparse_hearing import basis_pursuit
    >>> basis_pursuit([1, 1], [[1, 0], [0, 1], [1, 1]], noise=0).round(6) + 0
    array([0., 0., 1.])
    """
    problem = scaled_problem(signals, dictionary, noise, p)
    codes, feasible = solve(problem, bool(nonnegative), threads, solver)
    if not feasible.all():
        frame, level = np.argwhere(~feasible.T)[0]
        distance = norms(codes[level, frame] @ problem.dictionary - problem.signals[frame], p)
        raise InfeasibleError(
            f"frame {frame} is infeasible at noise level {problem.levels[level]:g}: its closest fit leaves "
            f"{distance:.3g} of the signal ({(~feasible).any(axis=0).sum()} of {feasible.shape[1]} frames "
            "are infeasible). Raise the noise level, or use closest_codes."
        )
    return problem.restore(codes)


def closest_codes(
    signals: ArrayLike,
    dictionary: ArrayLike,
    noise: ArrayLike = 0.1,
    *,
    p: float = 1,
    nonnegative: bool = False,
    threads: int | None = None,
    solver: str = "path",
) -> tuple[np.ndarray, np.ndarray]:
    """As `basis_pursuit`, but a signal that no code fits gets its closest fit.

    Parameters
    ----------
    signals : array_like of shape (T, N) or (N,)
        One signal a row.
    dictionary : array_like of shape (M, N)
        One atom a row.
    noise : float or sequence of L floats, default=0.1
        The error that is allowed, as a share of each signal's norm. Several levels cost little more than the lowest.
    p : {1, 2, numpy.inf}, default=1
        The norm in which the error is measured.
    nonnegative : bool, default=False
        Whether the codes must be at least 0, as firing rates are.
    threads : int, optional
        By default ``OMP_NUM_THREADS``, or else every core. It never changes the result.
    solver : {"path", "highs", "cvxpy"}, default="path"
        Our own solver, or a general one that is far slower. HiGHS cannot take ``p=2``.

    Returns
    -------
    codes : ndarray of shape (T, M) or (L, T, M)
        The sparsest code within the noise level. Where there is none, the sparsest of those with the least error.
    feasible : ndarray of bool, of shape (T,) or (L, T)
        Whether the noise level was met.

    References
    ----------
    Asari, Pearlmutter and Zador (2006), "Sparse representations for the cocktail party problem", J Neurosci 26: 7477.
    Equation numbers are those of Asari's thesis (2007), chapter 2.

    Examples
    --------
    No multiple of the only atom makes the second signal.

    >>> from sparse_hearing import closest_codes
    >>> codes, feasible = closest_codes([[2, 0], [2, 1]], [[1, 0]], noise=0)
    >>> codes.round(6).tolist(), feasible.tolist()
    ([[2.0], [2.0]], [True, False])
    """
    problem = scaled_problem(signals, dictionary, noise, p)
    codes, feasible = solve(problem, bool(nonnegative), threads, solver)
    return problem.restore(codes), feasible.reshape(problem.shape)


def _first_copies(dictionary: np.ndarray) -> list[int]:
    """The row at which each distinct atom first appears, in order."""
    rows: dict[bytes, int] = {}
    for row, atom in enumerate(dictionary):
        rows.setdefault(atom.tobytes(), row)
    return list(rows.values())


def _general_solver(solver: str, p: float) -> str:
    """The one that was asked for, or the one that stands in where the path fails."""
    if solver != "path":
        return solver
    return "cvxpy" if p == 2 else "highs"


def solve(
    problem: Problem, nonnegative: bool, threads: int | None, solver: str
) -> tuple[np.ndarray, np.ndarray]:
    """Scaled codes (L, T, M) and their feasibility (L, T)."""
    if solver not in SOLVERS:
        raise InputError(f"solver must be one of {', '.join(SOLVERS)}, not {solver!r}")
    if solver == "highs" and problem.p == 2:
        raise InputError(
            "p=2 is not a linear program, so HiGHS cannot solve it: use solver 'path' or 'cvxpy'"
        )
    threads = thread_count(threads)
    shape = (len(problem.levels), len(problem.signals))
    codes = np.zeros((*shape, len(problem.dictionary)))
    # Copies of an atom add nothing but work.
    firsts = _first_copies(problem.dictionary)
    if len(firsts) < len(problem.dictionary):
        distinct = replace(problem, dictionary=problem.dictionary[firsts])
        codes[..., firsts], feasible = solve(distinct, nonnegative, threads, solver)
        return codes, feasible
    feasible = np.ones(shape, bool)
    certified = np.ones(shape, bool)
    # Zero is the answer for silence and for noise ≥ 1. A path meets the other levels largest first.
    frames = np.flatnonzero(problem.signals.any(axis=1))
    levels = np.argsort(-problem.levels)[np.count_nonzero(problem.levels >= 1) :]
    if len(frames) == 0 or len(levels) == 0:
        return codes, feasible

    if solver == "path":
        follow = path_solver(problem, problem.levels[levels], nonnegative)

        def solve_chunk(chunk: slice) -> None:
            place = (levels[:, None], frames[chunk])
            codes[place], certified[place], feasible[place] = follow(problem.signals[frames[chunk]])

        chunk_frames = int(np.clip(CHUNK_ENTRIES // problem.dictionary.size, 8, 2048))
        parts = chunks(len(frames), chunk_frames)
        with serial_blas() if len(parts) > 1 else nullcontext():
            thread_map(solve_chunk, parts, threads)
    else:
        certified[levels[:, None], frames] = False

    if not certified.all():
        general = _general_solver(solver, problem.p)
        for level, frame in np.argwhere(~certified):
            answer = solve_generally(problem, level, frame, nonnegative, general, codes[level, frame])
            codes[level, frame], certified[level, frame], feasible[level, frame] = answer
    if not certified.all():
        level, frame = np.argwhere(~certified)[0]
        warnings.warn(
            f"{(~certified).sum()} of {certified.size} answers could not be certified and may not be optimal, "
            f"the first being frame {frame} at noise level {problem.levels[level]:g}",
            UncertifiedWarning,
            stacklevel=3,
        )
    return codes, feasible


def path_solver(
    problem: Problem, radii: np.ndarray, nonnegative: bool
) -> Callable[[np.ndarray], tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """A thread-safe function from scaled signals to (codes, certified, feasible)."""
    dictionary = problem.dictionary
    p = problem.p
    n_atoms, n_bands = dictionary.shape
    atoms = padded(dictionary)
    bands = padded(dictionary.T)
    rough = singles(dictionary.T)
    paths: Any = {1: l1_paths, 2: l2_paths, np.inf: linf_paths}[p]
    workspace: Callable[[], tuple] = partial(empty_basis, atoms, bands, rough)
    if p == 2:
        gram = padded_zeros(n_atoms, n_atoms)
        np.matmul(dictionary, dictionary.T, out=gram[:, :n_atoms])
        workspace = partial(empty_active_set, atoms, bands, gram)

    def attempt(signals: np.ndarray, careful: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        codes = np.zeros((len(radii), len(signals), n_atoms))
        duals = np.zeros((len(radii), len(signals), n_bands))
        paths(workspace(), padded(signals), radii, nonnegative, careful, codes, duals)
        if nonnegative:
            np.maximum(codes, 0.0, out=codes)
        return codes, *certify(signals, dictionary, radii, p, nonnegative, codes, duals)

    # A closure that called itself would keep the Gram matrix until the next garbage collection.
    def follow(signals: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        codes, certified, feasible = attempt(signals, careful=False)
        if not certified.all():
            again = ~certified.all(axis=0)
            failed = ~certified
            for first, second in zip((codes, certified, feasible), attempt(signals[again], careful=True)):
                first[failed] = second[failed[:, again]]
        return codes, certified, feasible

    return follow


def solve_generally(
    problem: Problem, level: int, frame: int, nonnegative: bool, solver: str, incumbent: np.ndarray
) -> tuple[np.ndarray, bool, bool]:
    """(codes, certified, feasible) from a general solver; failing a certificate, the best codes seen."""
    signal = problem.signals[frame]
    radius = problem.levels[level]
    p = problem.p
    candidates = []
    first = (np.nan_to_num(incumbent, posinf=0.0, neginf=0.0), np.zeros_like(signal))
    answers = reference.answers(solver, signal, problem.dictionary, radius, p, nonnegative)
    for codes, dual in chain([first], answers):
        if nonnegative:
            codes = np.maximum(codes, 0.0)
        certified, feasible = certify(
            signal[None],
            problem.dictionary,
            np.array([radius]),
            p,
            nonnegative,
            codes[None, None],
            dual[None, None],
        )
        if certified.item():
            return codes, True, feasible.item()
        score = norms(codes, 1) if feasible.item() else norms(codes @ problem.dictionary - signal, p)
        candidates.append((not feasible.item(), score, codes))
    infeasible, _, codes = min(candidates, key=lambda candidate: candidate[:2])
    return codes, False, not infeasible
