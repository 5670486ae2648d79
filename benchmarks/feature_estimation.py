"""Time warm-started codes against cold solves, on the dictionaries that a descent passes through.

python benchmarks/feature_estimation.py
"""

import time

import numpy as np
from threadpoolctl import threadpool_limits

from sparse_hearing.models import feature_estimation as model
from sparse_hearing.models.facets import facet_codes, random_directions
from sparse_hearing.models.pursuit import basis_pursuit
from sparse_hearing.vectors import on_sphere

SIZES = [(3, 20, 1000), (5, 50, 2000), (10, 100, 2000), (20, 200, 2000)]
ITERATIONS = 20  # the whole step schedule, shortened


def microseconds(dimension: int, feature_count: int, stimulus_count: int) -> np.ndarray:
    """For each stimulus: warm, cold, and `basis_pursuit`."""
    random = np.random.default_rng(0)
    truth = random_directions(feature_count, dimension, random)
    features = random_directions(feature_count, dimension, random)
    stimuli = random_directions(stimulus_count, dimension, random)
    responses = facet_codes(stimuli, truth).of(0)
    scale = model.step_scale(dimension, feature_count, stimulus_count)
    codes = facet_codes(stimuli, features)
    basis_pursuit(stimuli[:1], features, 0, nonnegative=True)  # compiles before the clock starts
    seconds = np.zeros(3)
    for gamma, rate in model.schedule(ITERATIONS):
        target = model.most_similar(codes, responses, gamma)
        gradient = model.gradient(features, codes, responses, target, gamma)
        features = on_sphere(features - scale * rate * gradient)
        clock = [time.perf_counter()]
        codes = facet_codes(stimuli, features, codes.active)
        clock.append(time.perf_counter())
        facet_codes(stimuli, features)
        clock.append(time.perf_counter())
        peer = basis_pursuit(stimuli, features, 0, nonnegative=True, threads=1)
        seconds += np.diff([*clock, time.perf_counter()])
        np.testing.assert_allclose(codes.of(target), peer[:, target], atol=1e-6)
    return 1e6 * seconds / ITERATIONS / stimulus_count


if __name__ == "__main__":
    print("| N×M | warm, µs | cold, µs | `basis_pursuit`, µs | its ratio to warm |\n|---|---|---|---|---|")
    with threadpool_limits(1):
        for size in SIZES:
            warm, cold, peer = microseconds(*size)
            print(f"| {size[0]}×{size[1]} | {warm:.2f} | {cold:.2f} | {peer:.2f} | {peer / warm:.1f}× |")
