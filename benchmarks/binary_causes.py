"""MCA and BSC at the paper's size beside plain NumPy, their growth with N, and the bars tests.

python benchmarks/binary_causes.py [speed | bars]
"""

import sys
import time

import numpy as np
from scipy.special import softmax
from threadpoolctl import threadpool_limits

from sparse_hearing import BinarySparseCoding, MaximalCauses
from sparse_hearing.models.binary.em import Parameters, Truncation
from sparse_hearing.models.binary.linear import Sum
from sparse_hearing.models.binary.maximal import Maximum
from sparse_hearing.signals.bars import bars, bars_found


def plain_step(y, theta, subsets, masking, temperature):
    """The E-step and the M-step's sums, a point at a time, as the equations read."""
    fields = theta.fields
    causes = len(theta.fields)
    numerator = np.zeros_like(fields)
    denominator = np.zeros_like(fields)
    second = np.zeros((causes, causes))
    sizes = np.r_[0, np.ones(causes), subsets.sum(axis=1)]
    for point in y:
        misfits = np.maximum(fields - point, 0).sum(axis=1) if masking else -fields @ point
        candidates = np.argsort(misfits)[: subsets.shape[1]]
        combined = (
            (subsets[:, :, None] * fields[candidates]).max(axis=1)
            if masking
            else subsets @ fields[candidates]
        )
        errors = np.sum((point - np.vstack([0 * point, fields, combined])) ** 2, axis=1)
        q = softmax((sizes * np.log(theta.pi / (1 - theta.pi)) - errors / (2 * theta.sigma**2)) / temperature)
        singles = q[1 : causes + 1]
        q = q[causes + 1 :]
        if masking:
            shares = (
                (subsets.T * q) @ (subsets @ fields[candidates] ** 20) ** -0.95 * fields[candidates] ** 19
            )
            denominator += singles[:, None]
            denominator[candidates] += shares
        else:
            shares = (q @ subsets)[:, None]
            second[np.ix_(candidates, candidates)] += (subsets.T * q) @ subsets
        numerator += np.outer(singles, point)
        numerator[candidates] += shares * point


def milliseconds(function, points, *arguments):
    start = time.perf_counter()
    function(points, *arguments)
    return 1000 * (time.perf_counter() - start) / len(points)


def speed():
    random = np.random.default_rng(0)
    fields = 0.01 + 3 * random.random((1000, 480)) ** 8
    y = fields[random.integers(1000, size=(16000, 4))].max(axis=1) + random.normal(0, 0.3, (16000, 480))
    y = y.astype(np.float32)
    theta = Parameters(fields, 0.3, 0.004)
    print("ms a point and iteration; D = 480, H = 1,000, H′ = 10, γ = 6")
    # A flat posterior is the worst case: every subset enters the M-step.
    for name, combination, temperature in (("MCA", Maximum, 1), ("MCA, flat", Maximum, 1e4), ("BSC", Sum, 1)):
        one, two = (Truncation(combination, 10, 6, threads) for threads in (1, 2))
        one.step(y[:10], theta)
        times = {n: milliseconds(one.step, y[:n], theta, temperature) for n in (4000, 8000, 16000)}
        plain = milliseconds(plain_step, y[:100], theta, one.membership, combination is Maximum, temperature)
        print(
            f"{name}: " + ", ".join(f"{ms:.3f} at N = {n}" for n, ms in times.items()),
            f"; two threads {milliseconds(two.step, y, theta, temperature):.3f}",
            f"; NumPy {plain:.2f}, or {plain / times[16000]:.0f}× ours",
            f"; the product y Wᵀ alone {milliseconds(np.matmul, y, np.float32(fields.T)):.3f}",
        )


def bars_tests(seeds=range(100, 110)):
    for model in (MaximalCauses, BinarySparseCoding):
        for grid in ((5, 5), (4, 7)):
            wins = {"the paper's algorithm": 0, "default": 0}
            for seed in seeds:
                fields, points = bars(*grid, masking=model is MaximalCauses, seed=seed)
                for name, escapes in zip(wins, (0, None)):
                    learned = model(len(fields), random_state=seed, escapes=escapes).fit(points).components_
                    wins[name] += bars_found(fields, learned) == len(fields)
            print(model.__name__, grid, f"all bars found, of {len(seeds)} seeds:", wins)


if __name__ == "__main__":
    with threadpool_limits(1):
        if sys.argv[1:] == ["bars"]:
            bars_tests()
        else:
            speed()
