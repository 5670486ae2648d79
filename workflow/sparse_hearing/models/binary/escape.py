"""A way out of local optima, which is not in the paper: swap the least needed field for what is unexplained."""

from collections.abc import Iterator

import numpy as np

from sparse_hearing.models.binary.em import Parameters, Truncation

TRIAL_STEPS = 12
WORTHWHILE = 0.01  # nats a point: less is only EM still converging
POINTS = 2000  # enough to choose what to try; the trial itself uses all


def _proposals(em: Truncation, y: np.ndarray, theta: Parameters) -> Iterator[Parameters]:
    y = y[:: -(-len(y) // POINTS)]
    active = em.infer(y, theta)[0] > 0.5
    model = em.combination(theta.fields, em)
    explained = np.zeros_like(y)
    for on, field in zip(active.T, model.fields):
        explained[on] = model.combine(explained[on], field)
    # A missing cause, or two that share a field, shows in the residual's leading direction.
    residual = y - explained
    direction = np.linalg.svd(residual, full_matrices=False)[2][0]
    height = np.median(np.abs(theta.fields).max(axis=1))
    newcomers = [
        np.maximum(sign * direction, 0) for sign in np.sign(direction.sum() or 1) * np.array([1, -1])
    ]
    newcomers = [height * field / field.max() for field in newcomers if field.max() > 0]

    def replaced(h: int, field: np.ndarray | float) -> Parameters:
        # In positive data, fields that cancel one another are a local optimum of their own.
        fields = np.maximum(theta.fields, 0) if (y.mean(axis=0) >= 0).all() else theta.fields.copy()
        fields[h] = field
        return theta._replace(fields=fields)

    without = [em.infer(y, replaced(h, 0))[1] for h in range(len(theta.fields))]
    for h in np.argsort(without)[::-1]:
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
        trials = (settled(start) for _, start in zip(range(patience), _proposals(em, y, theta)))
        better = next((trial for trial in trials if trial[1] > best + WORTHWHILE), None)
        if better is None:
            return
        theta, best = better
        yield better
