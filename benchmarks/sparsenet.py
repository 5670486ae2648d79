"""CPU time of SparseNet on one core: the paper's run, then the Laplacian variant against scikit-learn and SPAMS.

envs/run python benchmarks/sparsenet.py PICTURES [--alpha 1.2]

All learn 144 atoms of length 1 for ½‖x − aΦ‖² + α‖a‖₁, from the same float32 patches of variance 1. Each
learner runs afresh with twice the updates until a run passes the budget. The time to a held-out objective is
interpolated between runs, and a peer counts with its best setting. SPAMS is GPL, and is skipped if absent.
"""

import argparse
import time
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from sklearn.decomposition import MiniBatchDictionaryLearning
from threadpoolctl import threadpool_limits

from sparse_hearing.io.images import picture_files, read_picture
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.models.sparsenet.inference import laplace_codes
from sparse_hearing.models.sparsenet.network import PAPER_VARIANCE
from sparse_hearing.signals.whitening import sample_patches, split, whiten

try:
    import spams  # type: ignore[import-not-found]
except ImportError:
    spams = None

ATOMS = 144
TRAIN = 50_000
HELD_OUT = 500
FIRST_PATCHES = 1024


def ours(x: np.ndarray, alpha: float, batch: int, updates: int) -> np.ndarray:
    sparseness = 2 * alpha * PAPER_VARIANCE**0.5
    model = SparseNet(
        ATOMS, updates, 0, prior="laplace", sparseness=sparseness, batch_size=batch, gain_rate=0
    )
    return model.fit(x).components_


def scikit_learn(x: np.ndarray, alpha: float, batch: int, updates: int, algorithm: str = "cd") -> np.ndarray:
    model = MiniBatchDictionaryLearning(ATOMS, alpha=alpha, fit_algorithm=algorithm, random_state=0)
    for rows in np.random.default_rng(0).integers(len(x), size=(updates, batch)):
        model.partial_fit(x[rows])
    return model.components_


def train_dl(x: np.ndarray, alpha: float, batch: int, updates: int) -> np.ndarray:
    return spams.trainDL(
        x.T, K=ATOMS, lambda1=alpha, mode=2, batchsize=batch, iter=updates, numThreads=1, verbose=False
    ).T


def objective(atoms: np.ndarray, x: np.ndarray, alpha: float) -> float:
    """The mean lasso objective, which the duality gap certifies to 0.1%."""
    atoms = atoms.astype(float) / np.linalg.norm(atoms, axis=1, keepdims=True)
    codes = laplace_codes(x, atoms, 2 * alpha, 5000, 1e-11)
    residual = x - codes @ atoms
    primal = (residual**2).sum() / 2 + alpha * np.abs(codes).sum()
    dual = residual / np.maximum(np.abs(residual @ atoms.T).max(axis=1, keepdims=True) / alpha, 1)
    assert primal - (dual * (x - dual / 2)).sum() < 1e-3 * primal
    return float(primal / len(x))


def curve(
    learn: Callable[[int], np.ndarray], updates: int, score: Callable[[np.ndarray], float], budget_s: float
) -> np.ndarray:
    """Rows of seconds and the best objective so far."""
    learn(1)
    points: list[tuple[float, float]] = []
    while not points or points[-1][0] < budget_s:
        start = time.process_time()
        atoms = learn(updates * 2 ** len(points))
        points.append((time.process_time() - start, score(atoms)))
    seconds, objectives = np.transpose(points)
    return np.column_stack([seconds, np.minimum.accumulate(objectives)])


def best_objective(curves: list[np.ndarray]) -> float:
    return min(points[-1, 1] for points in curves)


def time_to(target: float, curves: list[np.ndarray]) -> float:
    """The seconds that the quickest curve takes to that objective, interpolated on a log scale."""
    times = []
    for points in curves:
        seconds, objectives = points.T
        times.append(np.exp(np.interp(-target, -objectives, np.log(seconds), right=np.inf)))
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("pictures", help="a picture, or a folder of them")
    parser.add_argument(
        "--alpha", type=float, default=SparseNet(ATOMS).weight / 2, help="default: the paper's"
    )
    parser.add_argument("--budget", type=float, default=1.2, help="seconds")
    args = parser.parse_args()
    regions = zip(*(split(whiten(read_picture(file))) for file in picture_files(args.pictures)))
    random = np.random.default_rng(0)
    train, test = (sample_patches(part, count, random)[0] for part, count in zip(regions, (TRAIN, HELD_OUT)))
    level = np.sqrt(np.mean(train**2))
    train = (train / level).astype(np.float32)
    test = test / level

    start = time.process_time()
    SparseNet(ATOMS, random_state=0).fit(train)
    print(f"The paper's run: {time.process_time() - start:.1f} s\nα = {args.alpha:.3g}")

    learners = [("SparseNet", ours, 100), ("scikit-learn", scikit_learn, 256)]
    if spams:
        learners += [("SPAMS", train_dl, 128), ("SPAMS", train_dl, 512)]
    curves: dict[str, list[np.ndarray]] = {}
    for name, learn, batch in learners:
        score = partial(objective, x=test, alpha=args.alpha)
        points = curve(partial(learn, train, args.alpha, batch), FIRST_PATCHES // batch, score, args.budget)
        curves.setdefault(name, []).append(points)
        print(f"{name}, batches of {batch}:", ", ".join(f"{e:.2f} in {s:.2f} s" for s, e in points))

    print("| peer | best objective that both reach | ours, s | the peer, s | speed-up |\n" + "|---" * 5 + "|")
    our_curves = curves.pop("SparseNet")
    for name, peer in curves.items():
        target = max(best_objective(our_curves), best_objective(peer))
        our_s = time_to(target, our_curves)
        peer_s = time_to(target, peer)
        print(f"| {name} | {target:.2f} | {our_s:.2f} | {peer_s:.2f} | {peer_s / our_s:.1f}× |")


if __name__ == "__main__":
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        main()
