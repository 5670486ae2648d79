"""Time `basis_pursuit`, certificate included, against other solvers on the same frames.

    python benchmarks/basis_pursuit.py [FRAMES.npz]

The file holds `dictionary` (M, N) and `signals` (T, N); without one, they come from results/.
Peers get frames already scaled, and their models are built outside the timed region.
"""

import argparse
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import highspy
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.optimize import linprog
from threadpoolctl import threadpool_limits

from sparse_hearing.models.pursuit import basis_pursuit
from sparse_hearing.studies.positions import gains_at
from sparse_hearing.vectors import on_sphere

LEVELS = (0.1, 0.01, 0.001, 0.0001)
TABLES = "corpus/frames/music", "separation/dictionaries/music", "corpus/hrtf_gains"
PEER_FRAMES = 25  # the linear-programming peers are too slow for more


def corpus_frames(spectra: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """400 mixtures of three held-out instruments at the left ear, and the atoms at each position.

    That many training `spectra` may stand in for the learned atoms.
    """
    paths = [Path("results", f"{name}.parquet") for name in TABLES]
    if not all(path.exists() for path in paths):
        sys.exit(f"First run: envs/run snakemake --cores all {' '.join(map(str, paths))}")
    frames, atoms, gains = map(pd.read_parquet, paths)
    gains = gains_at(gains, [90, 0, -90])[:, :1]
    rng = np.random.default_rng(0)
    sources = [np.stack(rows.power) for _, rows in frames[frames.split == "test"].groupby("source")]
    trios = [[rng.choice(sources[i]) for i in rng.permutation(len(sources))[:3]] for _ in range(400)]
    trios = np.array(trios, float) / np.linalg.norm(trios, axis=2, keepdims=True)
    rows = frames[frames.split == "train"].sample(spectra, random_state=0) if spectra else atoms
    return np.sum(trios * gains[:, 0], axis=1), np.vstack(gains * on_sphere(np.stack(rows.power)))


def race(*runs: Callable[[], np.ndarray], repeats: int = 3) -> list[tuple[float, np.ndarray]]:
    """The best time and the result of each run. Runs alternate, so that they meet the same load."""
    results = [(np.inf, np.empty(0))] * len(runs)
    for _ in range(repeats):
        for i, run in enumerate(runs):
            start = time.perf_counter()
            result = run()
            results[i] = (min(results[i][0], time.perf_counter() - start), result)
    return results


def standard_form(dictionary: np.ndarray) -> tuple[np.ndarray, sparse.csr_array, np.ndarray]:
    """Eq 2.8′: the cost, the equality constraints and the row that sums the errors."""
    identity = np.eye(dictionary.shape[1])
    cost = np.repeat([1.0, 0.0], [2 * len(dictionary), 2 * len(identity)])
    return (
        cost,
        sparse.csr_array(np.hstack([dictionary.T, -dictionary.T, identity, -identity])),
        1 - cost[None],
    )


def scipy_peer(signals: np.ndarray, dictionary: np.ndarray) -> Callable[[], np.ndarray]:
    cost, equalities, budget = standard_form(dictionary)
    return lambda: np.array(
        [[linprog(cost, budget, [level], equalities, signal).fun for signal in signals] for level in LEVELS],
        float,
    )


def highs_peer(signals: np.ndarray, dictionary: np.ndarray) -> Callable[[], np.ndarray]:
    """One model, whose basis carries over from level to level and from frame to frame."""
    cost, equalities, budget = standard_form(dictionary)
    rows = sparse.vstack([equalities, budget], format="csr")
    n_bands = dictionary.shape[1]
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.addVars(len(cost), np.zeros(len(cost)), np.full(len(cost), np.inf))
    model.changeColsCost(len(cost), np.arange(len(cost)), cost)
    zeros = np.zeros(n_bands + 1)
    model.addRows(n_bands + 1, zeros, zeros, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)

    def run() -> np.ndarray:
        costs = np.empty((len(LEVELS), len(signals)))
        for frame, signal in enumerate(signals):
            for band, value in enumerate(signal):
                model.changeRowBounds(band, value, value)
            for i, level in enumerate(LEVELS):
                model.changeRowBounds(n_bands, 0.0, level)
                model.run()
                costs[i, frame] = model.getObjectiveValue()
        return costs

    return run


def l1_costs(
    signals: np.ndarray,
    dictionary: np.ndarray,
    levels: tuple[float, ...] = LEVELS,
    p: float = 1,
    threads: int = 1,
) -> np.ndarray:
    return np.abs(basis_pursuit(signals, dictionary, levels, p=p, threads=threads)).sum(axis=-1)


def compare(
    name: str, ours: Callable[[], np.ndarray], theirs: Callable[[], np.ndarray], repeats: int = 3
) -> None:
    (our_time, our_costs), (their_time, their_costs) = race(ours, theirs, repeats=repeats)
    scale = 1e3 / our_costs.shape[1]
    print(
        f"{name:32} ours {our_time * scale:7.3f} ms  theirs {their_time * scale:7.3f} ms  "
        f"{their_time / our_time:5.2f}x  median L1 difference {np.nanmedian(abs(their_costs / our_costs - 1)):.0e}"
    )


def compare_spams(signals: np.ndarray, dictionary: np.ndarray) -> None:
    try:
        import spams
    except ImportError:
        print("p=2, SPAMS: skipped, because spams-bin is not installed")
        return
    unit = signals / np.linalg.norm(signals, axis=1, keepdims=True)
    lasso = partial(
        spams.lasso, np.asfortranarray(unit.T), D=np.asfortranarray(dictionary.T), mode=1, numThreads=1
    )

    def theirs(levels: tuple[float, ...]) -> np.ndarray:
        return np.array([np.abs(lasso(lambda1=level**2).toarray()).sum(axis=0) for level in levels])

    for levels in [*((level,) for level in LEVELS), LEVELS]:
        name = f"p=2, SPAMS, noise {levels[0]:g}" if len(levels) == 1 else "p=2, SPAMS, four levels"
        compare(name, partial(l1_costs, unit, dictionary, levels, 2), partial(theirs, levels), repeats=2)


def other_sizes() -> None:
    rng = np.random.default_rng(0)
    for n_bands, n_atoms, n_frames in [(3, 20, 20000), (25, 75, 1000)]:
        dictionary = rng.normal(size=(n_atoms, n_bands))
        signals = rng.normal(size=(n_frames, n_bands))
        [(seconds, _)] = race(partial(l1_costs, signals, dictionary, (0.0,)))
        print(f"p=1, Gaussian {n_bands}x{n_atoms}, noise 0: {1e6 * seconds / n_frames:.3g} µs")

    dictionary = rng.random((3600, 1168)) ** 12
    clean = (rng.exponential(size=(5, 3600)) * (rng.random((5, 3600)) < 0.02)) @ dictionary
    for sigma in (0.15, 0.3):
        signals = clean * rng.lognormal(sigma=sigma, size=clean.shape)
        [(seconds, codes)] = race(partial(basis_pursuit, signals, dictionary, 0.1, p=2, threads=1), repeats=1)
        active = np.count_nonzero(codes) / len(signals)
        print(
            f"p=2, 1168x3600, noise 0.1, {active:.0f} active atoms, 5 frames a call: {seconds / len(signals):.2f} s"
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("frames", nargs="?", type=np.load)
    frames = parser.parse_args().frames
    signals, dictionary = (frames["signals"], frames["dictionary"]) if frames else corpus_frames()
    signals = signals / np.abs(signals).sum(axis=1, keepdims=True)
    for p in (1, 2):
        l1_costs(signals[:1], dictionary, p=p)  # compiles
    print(f"{len(signals)} frames, dictionary {dictionary.shape[1]}x{len(dictionary)}; times are per frame")

    few = signals[:: max(len(signals) // PEER_FRAMES, 1)]
    ours = partial(l1_costs, few, dictionary)
    compare("p=1, warm-started HiGHS", ours, highs_peer(few, dictionary))
    compare("p=1, scipy linprog", ours, scipy_peer(few, dictionary))
    one_thread = partial(l1_costs, signals, dictionary, threads=1)
    two_threads = partial(l1_costs, signals, dictionary, threads=2)
    compare("p=1, two threads against one", two_threads, one_thread)
    compare_spams(signals, dictionary)
    if not frames:
        many = corpus_frames(1200)[1]
        compare(
            "p=1, 3,600 atoms, scipy linprog", partial(l1_costs, few[:5], many), scipy_peer(few[:5], many), 1
        )
    other_sizes()


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
