"""Appendix 2.A: a neuron's feature from its own responses, by gradient descent on a whole dictionary."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sparse_hearing.models.facets import CODE, WORK, Codes, Facet, facet_codes, invert
from sparse_hearing.models.pursuit.lanes import add, combine, correlate, dot, entry_point, padded_zeros
from sparse_hearing.vectors import on_sphere

# Added to both activities in Eq 2.23, which is infinite where only one of them is zero.
FLOOR = 0.01
# Section 2.A.2: the share of the iterations, γ and λ.
SCHEDULE = [(0.1, 0.1, 5e-3), (0.15, 0.1, 2e-3), (0.25, 0.1, 1e-3), (0.5, 0.02, 5e-4)]
FINAL_GAMMA = SCHEDULE[-1][1]


class Descent(NamedTuple):
    """Where the descent ended, and how it got there."""

    features: np.ndarray
    target: int
    codes: Codes
    history: np.ndarray  # E_ls, E_KL and E_1, before each step and after the last
    path: np.ndarray  # the estimate of the target at the same moments
    was_most_similar: bool  # at all of them, so that our step 2 would have given the same descent


def squared_error(estimated: np.ndarray, actual: np.ndarray) -> np.ndarray:
    """The terms of Eq 2.21."""
    return (estimated - actual) ** 2 / 2


def divergence(estimated: np.ndarray, actual: np.ndarray) -> np.ndarray:
    """The terms of Eq 2.23."""
    return (estimated - actual) * np.log((estimated + FLOOR) / (actual + FLOOR))


def cost(estimated: np.ndarray, actual: np.ndarray, gamma: float) -> np.ndarray:
    """The terms of Eq 2.25."""
    return squared_error(estimated, actual) + gamma * divergence(estimated, actual)


def least_cost(codes: Codes, responses: np.ndarray, gamma: float) -> int:
    """Step 2: the feature of least cost, counted from the cost of silence, which all share."""
    actual = responses[:, None]
    change = cost(codes.values, actual, gamma) - cost(np.zeros(1), actual, gamma)
    return int(np.bincount(codes.active.ravel(), change.ravel()).argmin())


def least_cost_where_driven(codes: Codes, responses: np.ndarray, gamma: float) -> int:
    """Step 2 over the stimuli that drive the neuron, since Eq 2.23's ratio exists only where c₁ > 0.

    Over all stimuli, a feature that is seldom active costs little, and would be taken for the target.
    """
    driven = responses > 0
    if not driven.any():
        return 0
    return least_cost(Codes(codes.active[driven], codes.values[driven]), responses[driven], gamma)


def most_similar(codes: Codes, responses: np.ndarray, gamma: float) -> int:
    """Our step 2: the largest cosine with the responses. Unlike the cost, it does not favour a quiet feature."""
    features = codes.active.ravel()
    overlap = np.bincount(features, (codes.values * responses[:, None]).ravel())
    power = np.bincount(features, (codes.values * codes.values).ravel())
    return int((overlap / np.sqrt(power + 1e-12)).argmax())


def _driven(codes: Codes, responses: np.ndarray, target: int, gamma: float) -> tuple[np.ndarray, ...]:
    """The stimuli with ĉ₁ > 0, the target's place in their codes, and two derivatives of Eq 2.25 in ĉ₁."""
    stimuli, places = np.nonzero((codes.active == target) & (codes.values > 0))
    estimated = codes.values[stimuli, places] + FLOOR
    actual = responses[stimuli] + FLOOR
    slope = estimated - actual + gamma * (1 - actual / estimated + np.log(estimated / actual))
    return stimuli, places, slope, 1 + gamma * (actual + estimated) / estimated**2


def gradient(
    features: np.ndarray, codes: Codes, responses: np.ndarray, target: int, gamma: float, missed: bool = False
) -> np.ndarray:
    """Eqs 2.21, 2.22 and 2.24, (M, N), over the stimuli with ĉ₁ > 0.

    `missed` adds the part of Eq 2.24 for which the thesis has the KL cost: stimuli with ĉ₁ = 0 and c₁ > 0.
    """
    estimated = codes.of(target)
    total = padded_zeros(*features.shape)
    informative = estimated > 0
    if missed:
        informative |= responses > 0
    stimuli = np.flatnonzero(informative)
    ours = estimated[stimuli] + FLOOR
    actual = responses[stimuli] + FLOOR
    squares_slopes = np.where(estimated[stimuli] > 0, ours - actual, 0)
    slopes = squares_slopes + gamma * (1 - actual / ours + np.log(ours / actual))
    _chain(Facet.among(features), *codes, stimuli, slopes, target, total)
    return total[:, : features.shape[1]]


@entry_point
def _chain(
    facet: Facet,
    active: np.ndarray,
    values: np.ndarray,
    stimuli: np.ndarray,
    slopes: np.ndarray,
    target: int,
    total: np.ndarray,
) -> None:
    """Add slope · ∂ĉ₁/∂d_m = −slope · ĉ_m · (the target's row of the packed matrix's pseudoinverse): Eq 2.22.

    A target that is not active joins that matrix, with the activity FLOOR.
    """
    features, _, inverse, every, basis, vectors = facet
    n = len(every)
    target_code = vectors[CODE]
    row = vectors[WORK]
    for t, slope in zip(stimuli, slopes):
        joins = True
        is_coded = False
        for i in range(n):
            basis[i] = active[t, i]
            joins = joins and basis[i] != target
            is_coded = is_coded or values[t, i] > 0
        if not (is_coded and invert(facet, basis)):
            continue
        # The target, in terms of the active features.
        combine(features[target], inverse, every, n, n, target_code)
        correlate(inverse, every, n, n, target_code, row)
        if joins:
            slope /= 1 + dot(target_code, target_code, n)  # Sherman and Morrison's formula
            add(total[target], -slope * FLOOR, row, n)
        for i in range(n):
            add(total[active[t, i]], -slope * values[t, i], row, n)


def hessians(
    features: np.ndarray, codes: Codes, responses: np.ndarray, target: int, gamma: float
) -> np.ndarray:
    """Eqs 2.26 to 2.29, (M, N, N)."""
    stimuli, places, slope, curvature = _driven(codes, responses, target, gamma)
    active = codes.active[stimuli]
    values = codes.values[stimuli]
    rows = np.linalg.inv(features[active]).swapaxes(1, 2)
    first = rows[np.arange(len(stimuli)), places]
    cross = np.einsum("t,tm,tmi,tj->tmij", slope, values, rows, first)
    square = np.einsum("t,tm,ti,tj->tmij", curvature, values**2, first, first)
    total = np.zeros((*features.shape, features.shape[1]))
    np.add.at(total, active, square + cross + cross.swapaxes(2, 3))
    return total


def schedule(iterations: int) -> np.ndarray:
    """γ and λ of each iteration. At 200 iterations they change after 20, 50 and 100."""
    stages = np.array(SCHEDULE)
    return stages[np.searchsorted(stages[:, 0].cumsum(), (np.arange(iterations) + 0.5) / iterations), 1:]


def step_scale(dimension: int, features: int, stimuli: int) -> float:
    """The factor on λ, which is 1 at the only size for which the paper gives λ.

    The gradient sums over the T N / M stimuli that drive a neuron. The last factor was chosen by trial:
    without its limit, steps in 20 dimensions throw features across the sphere.
    """
    return (1000 * 3 / 20) / (stimuli * dimension / features) * min((dimension / 3) ** 2, 7)


def estimate_feature(
    stimuli: np.ndarray,
    responses: np.ndarray,
    features: np.ndarray,
    iterations: int,
    select: Callable[[Codes, np.ndarray, float], int] = least_cost,
    *,
    missed: bool,
    keep: bool,
) -> Descent:
    """Steps 1 to 3 from the initial `features`. Without `missed`, only stimuli with ĉ₁ > 0 inform the gradient.

    With `keep`, the target stays the same feature, and step 2 runs again only if that responds to no stimulus.
    """
    scale = step_scale(features.shape[1], len(features), len(stimuli))
    steps = schedule(iterations)
    guess = None
    target = 0
    was_most_similar = True
    history = []
    path = []
    for iteration, (gamma, rate) in enumerate([*steps, steps[-1]]):
        codes = facet_codes(stimuli, features, guess)
        guess = codes.active
        estimated = codes.of(target)
        is_kept = keep and iteration > 0 and estimated.any()
        if not is_kept:
            target = select(codes, responses, gamma)
            estimated = codes.of(target)
        was_most_similar = was_most_similar and target == most_similar(codes, responses, gamma)
        squares = squared_error(estimated, responses).sum()
        kl = divergence(estimated, responses).sum()
        history.append((squares, kl, squares + gamma * kl))
        path.append(features[target])
        if iteration < iterations:
            total = gradient(features, codes, responses, target, gamma, missed)
            features = on_sphere(features - scale * rate * total)
    return Descent(features, target, codes, np.array(history), np.array(path), was_most_similar)
