"""Time the non-negative code against other solvers, on the same frames at the same objective, on one thread.

    python benchmarks/exemplars.py

The peers are SPAMS, celer and scikit-learn; one that is not installed is skipped. Times are CPU times.
"""

import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import product

import numpy as np
from mixtures import BANDS, FRAME_S, Mixture, frames_of, head, mixture, score, sound
from threadpoolctl import threadpool_limits

from sparse_hearing.io import bundled
from sparse_hearing.models.exemplars.atoms import drawn, transposed
from sparse_hearing.models.exemplars.coding import Atoms, RelativeCoding, encode

ATOMS = 4096
MIXTURES = 12
PEER_FRAMES = 24
MANY_ROUNDS = 32
DEFAULT = RelativeCoding()
CONVEX = replace(DEFAULT, fit_share=0)
TOLERANCES = 0.16 / np.sqrt(2) ** np.arange(24)
# The same penalty as celer and scikit-learn take it: they divide the squared error by the number of bands.
ELASTIC_NET = {
    "alphas": [(CONVEX.l1 + 2 * CONVEX.l2) / BANDS.count],
    "l1_ratio": CONVEX.l1 / (CONVEX.l1 + 2 * CONVEX.l2),
    "positive": True,
}
# Imported here, so that the limit on threads reaches their libraries.
PEERS = {name: import_module(name) for name in ("spams", "celer", "sklearn") if find_spec(name)}

Solver = Callable[
    [np.ndarray, np.ndarray], np.ndarray
]  # features (bands, neurons) and a frame, to activities
Ladder = list[tuple[str, Solver]]  # one set-up, from its loosest tolerance to its tightest


def speech() -> tuple[np.ndarray, list[Mixture]]:
    """Training frames of the bundled speakers, and mixtures of every fifth recording, which is held out."""
    folders = [bundled.CORPUS / name for name in bundled.ENSEMBLES["speech"]]
    speakers = [[sound(path) for path in sorted(folder.glob("*.ogg"))] for folder in folders]
    frames = frames_of([samples for sounds in speakers for n, samples in enumerate(sounds) if n % 5])
    held_out = [np.concatenate(sounds[::5]) for sounds in speakers]
    responses = head(bundled.HRTF)
    random = np.random.default_rng(0)
    trios = [[held_out[i] for i in random.permutation(len(held_out))[:3]] for _ in range(MIXTURES)]
    return frames, [mixture(trio, responses, random) for trio in trios]


def least_seconds(run: Callable[[], object], repeats: int = 3) -> float:
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        run()
        seconds.append(time.process_time() - start)
    return min(seconds)


def spams_ladders() -> Iterator[Ladder]:
    """Its homotopy has no tolerance, but it can stop early, at a larger l1."""

    def solve(features: np.ndarray, frame: np.ndarray, l1: float) -> np.ndarray:
        options = {"lambda1": l1, "lambda2": 2 * CONVEX.l2, "pos": True, "cholesky": True, "numThreads": 1}
        return PEERS["spams"].lasso(frame[:, None], D=features, **options).toarray()[:, 0]

    yield [(f"l1 × {times}", partial(solve, l1=times * CONVEX.l1)) for times in (1.25, 1.2, 1.15, 1.1, 1)]


def celer_ladders() -> Iterator[Ladder]:
    def solve(features: np.ndarray, frame: np.ndarray, **options: float) -> np.ndarray:
        with PEERS["sklearn"].config_context(assume_finite=True):  # spares it a pass over the features
            return PEERS["celer"].celer_path(features, frame, "lasso", **ELASTIC_NET, **options)[1][:, 0]

    for p0, prune in product((100, 300, 1000), (0, 1)):
        yield [
            (f"p0 {p0}, prune {prune}, tol {tol:.2g}", partial(solve, p0=p0, prune=prune, tol=tol))
            for tol in TOLERANCES[6:]
        ]


def sklearn_ladders() -> Iterator[Ladder]:
    """In random order, which is faster than cyclic where neighbouring atoms are alike."""
    from sklearn.linear_model import enet_path

    def solve(features: np.ndarray, frame: np.ndarray, tol: float) -> np.ndarray:
        options = {"selection": "random", "random_state": 0, "precompute": False, "copy_X": False}
        return enet_path(features, frame, tol=tol, check_input=False, **ELASTIC_NET, **options)[1][:, 0]

    yield [(f"tol {tol:.2g}", partial(solve, tol=tol)) for tol in TOLERANCES]


def run_peer(solve: Solver, heard: np.ndarray, atoms: Atoms, gains: np.ndarray) -> np.ndarray:
    """Means over frames: the seconds to solve, the seconds to form the weighted features, and the objective."""
    room = np.ones((len(gains), *atoms.shapes.shape), np.float32)
    features = room.reshape(-1, BANDS.count).T
    results = []
    for frame in heard / heard.mean(axis=1, keepdims=True):
        start = time.process_time()
        roots = np.sqrt(CONVEX.weights(frame, frame))
        target = roots * frame / np.linalg.norm(roots * frame)
        np.multiply(gains * roots, atoms.shapes, out=room)
        room *= ((gains[:, 0] * roots) ** 2 @ atoms.squares.T)[..., None] ** -0.5
        formed = time.process_time()
        activities = solve(features, target)
        solved = time.process_time()
        error = target - features @ activities
        objective = error @ error / 2 + np.sum(activities * (CONVEX.l1 + CONVEX.l2 * activities))
        results.append((solved - formed, formed - start, objective))
    return np.mean(results, axis=0)


def compare(heard: np.ndarray, atoms: Atoms, gains: np.ndarray) -> None:
    ours = partial(encode, heard, atoms, gains, CONVEX)
    goal = ours().objective.mean()
    optimum = encode(heard, atoms, gains, replace(CONVEX, rounds=MANY_ROUNDS)).objective.mean()
    print(
        f"\nFixed weights, {len(heard)} frames, ms a frame. Ours stops {goal / optimum - 1:.3%} above the optimum."
    )
    for name, ladders in {"spams": spams_ladders, "celer": celer_ladders, "sklearn": sklearn_ladders}.items():
        if name not in PEERS:
            print(f"{name}: skipped, because it is not installed")
            continue
        reached = []
        for ladder in ladders():
            for setup, solve in ladder:
                solving, forming, objective = run_peer(solve, heard, atoms, gains)
                if objective <= goal:
                    reached.append((solving, forming, objective, setup))
                    break
        if not reached:
            print(f"{name}: never reached our objective")
            continue
        solving, forming, objective, setup = min(reached)
        our_seconds = least_seconds(ours) / len(heard)
        print(
            f"{name:8} ours {1e3 * our_seconds:.2f}  theirs {1e3 * solving:5.1f} ({solving / our_seconds:.0f}x)  "
            f"with forming the features {1e3 * (solving + forming):5.1f} ({(solving + forming) / our_seconds:.0f}x)  "
            f"{objective / optimum - 1:.3%} above the optimum, at {setup}",
            flush=True,
        )


def distance_from_optimum(mixtures: list[Mixture], atoms: Atoms) -> None:
    print(f"\n{DEFAULT.rounds} rounds against {MANY_ROUNDS}, on {len(mixtures)} mixtures")
    for name, coding in {"fixed weights": CONVEX, "renewed weights, the default": DEFAULT}.items():
        few, many = (
            [encode(mixed.heard, atoms, mixed.gains, replace(coding, rounds=rounds)) for mixed in mixtures]
            for rounds in (coding.rounds, MANY_ROUNDS)
        )
        scores = np.array([list(map(score, mixtures, codes)) for codes in (few, many)])
        margin = 1.96 * np.std(scores[0] - scores[1], ddof=1) / np.sqrt(len(mixtures))
        print(
            f"{name}: {scores[0].mean():.2f} dB against {scores[1].mean():.2f} (the difference is ±{margin:.2f})"
        )
        if not coding.fit_share:  # renewed weights give each round an objective of its own
            gaps = np.concatenate([a.objective / b.objective - 1 for a, b in zip(few, many)])
            print(
                f"  the objective's gap: mean {gaps.mean():.2%}, median {np.median(gaps):.2%}, most {gaps.max():.2%}"
            )


def growth(frames: np.ndarray, heard: np.ndarray, gains: np.ndarray) -> None:
    """Transposed copies make up for the frames that the corpus lacks. The peak includes the atoms."""
    print(f"\nThe default, on {len(heard) * FRAME_S:.0f} s of sound")
    frames = np.vstack([transposed(frames, BANDS.centres_hz, shift) for shift in np.arange(-5, 6) / 2])
    for count in (1000, ATOMS, 10_000, 30_000, 100_000):
        tracemalloc.start()
        atoms = Atoms(drawn(frames, count, np.random.default_rng(0)))
        run = partial(encode, heard, atoms, gains, DEFAULT)
        run()
        peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        seconds = least_seconds(run, 3 if count <= 10_000 else 1) / (len(heard) * FRAME_S)
        print(f"{len(atoms):7} atoms: {seconds:.4f} s for a second of sound, {peak_mb:4.0f} MB", flush=True)


def main() -> None:
    frames, mixtures = speech()
    atoms = Atoms(drawn(frames, ATOMS, np.random.default_rng(0)))
    heard = np.vstack([mixed.heard for mixed in mixtures])
    gains = mixtures[0].gains
    print(f"{len(atoms)} atoms at each of {len(gains)} directions, {BANDS.count} bands")
    compare(drawn(heard, PEER_FRAMES, np.random.default_rng(0)), atoms, gains)
    distance_from_optimum(mixtures, atoms)
    growth(frames, heard[:128], gains)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
