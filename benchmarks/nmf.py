"""Time NMF against scikit-learn's multiplicative solver: one core, the same float32 frames, the same start.

envs/run python benchmarks/nmf.py
"""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import kl_div
from sklearn.decomposition import non_negative_factorization
from threadpoolctl import threadpool_info, threadpool_limits

from sparse_hearing.io.audio import audio_files, read_audio
from sparse_hearing.models.nmf import nmf, random_start

SPEECH = Path(__file__).parents[1] / "workflow/corpus/speaker_2"
FRAMES = 5000
RANK = 15
REPEATS = 3
Cost = Literal["euclidean", "kl"]
# cost, rate in Hz, bands, exponent of the magnitude, iterations
CASES: list[tuple[Cost, int, int, int, int]] = [
    ("euclidean", 8000, 75, 2, 500),
    ("kl", 8000, 75, 2, 300),
    ("euclidean", 44100, 1025, 1, 100),
    ("kl", 44100, 1025, 1, 50),
]


def spectra(rate_hz: int, bands: int, exponent: int) -> np.ndarray:
    sound = np.concatenate([read_audio(file, rate_hz)[0] for file in audio_files(SPEECH)])
    size = 2 * (bands - 1)
    pieces = sliding_window_view(sound, size)[:: len(sound) // (FRAMES + 10)][:FRAMES]
    frames = np.abs(np.fft.rfft(pieces * np.hanning(size))) ** exponent
    return (frames / frames.max()).astype(np.float32)


def scikit_learn(frames: np.ndarray, cost: Cost, iterations: int) -> Any:
    start = random_start(len(frames), RANK, frames.shape[1], np.random.default_rng(0).spawn(1)[0])
    loss = {"euclidean": "frobenius", "kl": "kullback-leibler"}[cost]
    return non_negative_factorization(
        frames, *start, RANK, init="custom", solver="mu", beta_loss=loss, max_iter=iterations, tol=0
    )


def measure(solve: Callable[[], Any], frames: np.ndarray, cost: Cost) -> tuple[float, float]:
    """The best time, which leaves out compilation, and the relative error."""
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        codes, atoms, _ = solve()
        times.append(time.perf_counter() - start)
    x = frames.astype(float)
    fitted = codes.astype(float) @ atoms
    if cost == "euclidean":
        return min(times), float(np.linalg.norm(x - fitted) / np.linalg.norm(x))
    # scikit-learn zeroes tiny entries, which would make the divergence infinite.
    return min(times), kl_div(x, np.maximum(fitted, np.finfo(np.float32).tiny)).sum() / x.sum()


def main() -> None:
    print("BLAS kernels:", *{pool.get("architecture") for pool in threadpool_info()} - {None})
    print("| cost | frames | iterations | ours, s | scikit-learn, s | speed-up | our error | its error |")
    print("|---" * 8 + "|")
    for cost, rate_hz, bands, exponent, iterations in CASES:
        frames = spectra(rate_hz, bands, exponent)
        solve = partial(nmf, frames, RANK, iterations=iterations, restarts=1, cost=cost, threads=1)
        ours, our_error = measure(solve, frames, cost)
        theirs, their_error = measure(partial(scikit_learn, frames, cost, iterations), frames, cost)
        print(
            f"| {cost} | {len(frames)}×{bands} | {iterations} | {ours:.3f} | {theirs:.3f} "
            f"| {theirs / ours:.1f}× | {our_error:.5f} | {their_error:.5f} |"
        )


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
