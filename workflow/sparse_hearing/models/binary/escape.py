"""A way out of local optima, which is not in the paper: swap the least needed field for what is unexplained."""

from collections.abc import Iterator
from itertools import islice
from math import ceil

import numpy as np

from sparse_hearing.models.binary.em import Parameters, Truncation

TRIAL_STEPS = 12
WORTHWHILE = 0.01  # nats a point: less is only EM still converging
POINTS = 2000  # enough to choose what to try; the trial itself uses all


def _unexplained_fields(em: Truncation, y: np.ndarray, theta: Parameters) -> list[np.ndarray]:
    """The two lobes of the residual's leading direction, where a missing cause shows, or two that share a field."""
    means, _ = em.infer(y, theta)
    model = em.combination(theta.fields, em)
    explained = np.zeros_like(y)
    for on, field in zip(means.T > 0.5, model.fields):
        explained[on] = model.combine(explained[on], field)
    direction = np.linalg.svd(y - explained, full_matrices=False).Vh[0].astype(float)
    if direction.sum() < 0:
        direction = -direction
    height = np.median(np.abs(theta.fields).max(axis=1))
    lobes = [np.maximum(direction, 0), np.maximum(-direction, 0)]
    return [height * lobe / lobe.max() for lobe in lobes if lobe.max() > 0]


def _proposals(em: Truncation, y: np.ndarray, theta: Parameters) -> Iterator[Parameters]:
    """Θ with one field swapped for an unexplained one, the least needed field first."""
    y = y[:: ceil(len(y) / POINTS)]
    newcomers = _unexplained_fields(em, y, theta)

    def replaced(h: int, field: np.ndarray | float) -> Parameters:
        # In positive data, fields that cancel one another are a local optimum of their own.
        fields = np.maximum(theta.fields, 0) if (y.mean(axis=0) >= 0).all() else theta.fields.copy()
        fields[h] = field
        return theta._replace(fields=fields)

    free_energy_without = [em.infer(y, replaced(h, 0))[1] for h in range(len(theta.fields))]
    for h in np.argsort(free_energy_without)[::-1]:
        yield from (replaced(h, field) for field in newcomers)


def escape(
    em: Truncation, y: np.ndarray, theta: Parameters, patience: int
) -> Iterator[tuple[Parameters, float]]:
    """Each swap that raises the free energy, until `patience` in a row have failed."""

    def settled(start: Parameters) -> tuple[Parameters, float]:
        for _ in range(TRIAL_STEPS):
            start, free_energy = em.step(y, start)
        return start, free_energy

    theta, best = settled(theta)
    yield theta, best
    for _ in range(2 * len(theta.fields)):
        trials = map(settled, islice(_proposals(em, y, theta), patience))
        better = next((trial for trial in trials if trial[1] > best + WORTHWHILE), None)
        if better is None:
            return
        theta, best = better
        yield better
