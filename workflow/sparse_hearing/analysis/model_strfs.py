"""Eq 10 of Sheikh et al.: the linear map from a stimulus that best predicts a model's posterior."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from sparse_hearing.parallel import chunks

CHUNK = 4096
SMALLEST_EIGENVALUE = 1e-12  # of the largest; a smaller one is rounding error


@dataclass(frozen=True)
class Moments:
    """Means over stimuli of ⟨s⟩, ⟨s⟩yᵀ and yyᵀ."""

    use: np.ndarray
    cross: np.ndarray
    second: np.ndarray

    @classmethod
    def of(cls, stimuli: np.ndarray, posterior: Callable[[np.ndarray], np.ndarray]) -> Self:
        use: np.ndarray | float = 0.0
        cross: np.ndarray | float = 0.0
        second: np.ndarray | float = 0.0
        for rows in chunks(len(stimuli), CHUNK):
            y = np.asarray(stimuli[rows], float)
            s = posterior(y).astype(float)
            use = use + s.sum(axis=0)
            cross = cross + s.T @ y
            second = second + y.T @ y
        return cls(*(np.divide(total, len(stimuli)) for total in (use, cross, second)))

    @cached_property
    def eigenvalues(self) -> np.ndarray:
        return np.linalg.eigvalsh(self.second)

    def mean_with(self, other: Self) -> Self:
        return type(self)(
            (self.use + other.use) / 2, (self.cross + other.cross) / 2, (self.second + other.second) / 2
        )

    def ridge(self, position: float | None) -> float:
        """λ from the smallest eigenvalue of ⟨yyᵀ⟩, at 0, to the largest, at 1, on a log scale. None is their mean."""
        smallest, largest = self.eigenvalues[[0, -1]]
        if position is None:
            return float(smallest + largest) / 2
        return float(max(smallest, SMALLEST_EIGENVALUE * largest) ** (1 - position) * largest**position)

    def strfs(self, ridge: float) -> np.ndarray:
        """Eq 10, with both factors divided by N: (causes, inputs)."""
        return np.linalg.solve(self.second + ridge * np.eye(len(self.second)), self.cross.T).T


def reliability(first: Moments, second: Moments, ridge: float) -> float:
    """The median correlation between a cause's STRFs from two sets of stimuli, of the causes that both use."""
    a = first.strfs(ridge)
    b = second.strfs(ridge)
    a = a - a.mean(axis=1, keepdims=True)
    b = b - b.mean(axis=1, keepdims=True)
    lengths = np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1)
    used = lengths > 0
    return float(np.median((a * b).sum(axis=1)[used] / lengths[used])) if used.any() else np.nan
