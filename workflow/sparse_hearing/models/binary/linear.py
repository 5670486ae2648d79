"""Binary sparse coding: fields add (Eq 4). Everything follows from their Gram matrix."""

import numpy as np

from sparse_hearing.models.binary.em import Combination, Posterior, Truncation

INERTIA = 1e-6  # this much of a point holds a field where it was, so an unused one stays put
SWEEPS = 10


class Sum(Combination):
    tempers_prior = False

    def __init__(self, fields: np.ndarray, truncation: Truncation) -> None:
        super().__init__(fields, truncation)
        self.gram, s = self.fields @ self.fields.T, truncation.membership
        self.pairs = (s[:, :, None] * s[:, None, :]).reshape(len(s), s.shape[1] ** 2)  # ssᵀ of each subset

    def combine(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        return one + other

    def misfits(self, y: np.ndarray, overlaps: np.ndarray) -> np.ndarray:
        return overlaps / -np.sqrt(np.maximum(self.squared_lengths, 1e-20))

    def _entries(self, candidates: np.ndarray) -> np.ndarray:
        """Where each point's pairs of candidates lie in a flattened H × H matrix."""
        return (candidates[:, :, None] * len(self.fields) + candidates[:, None, :]).reshape(
            len(candidates), -1
        )

    def subset_errors(self, y: np.ndarray, overlaps: np.ndarray, candidates: np.ndarray) -> np.ndarray:
        linear = np.take_along_axis(overlaps, candidates, axis=1) @ self.truncation.membership.T
        quadratic = self.gram.take(self._entries(candidates)) @ self.pairs.T
        return np.sum(y**2, axis=1, keepdims=True) - 2 * linear + quadratic

    def statistics(self, y: np.ndarray, posterior: Posterior) -> tuple[np.ndarray, np.ndarray]:
        """Σ ⟨s⟩yᵀ and Σ ⟨ssᵀ⟩."""
        entries, products = self._entries(posterior.candidates), posterior.subsets @ self.pairs
        second = np.bincount(entries.ravel(), products.ravel(), self.gram.size).reshape(self.gram.shape)
        second[np.diag_indices_from(second)] += posterior.singles.sum(axis=0)
        return self.truncation.marginals(posterior).T @ y, second

    def _anchored(self, first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        inertia = INERTIA * (1 + second.diagonal())  # the second term covers float32's rounding
        return first + inertia[:, None] * self.fields, second + np.diag(inertia)

    def new_fields(self, numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
        first, second = self._anchored(numerator, denominator)
        return np.linalg.solve(second, first)


class NonNegativeSum(Sum):
    def new_fields(self, numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
        """The same least squares with W ≥ 0, by coordinate descent from the old fields."""
        first, second = (part.astype(np.float32) for part in self._anchored(numerator, denominator))
        fields = np.maximum(self.fields, 0)
        for _ in range(SWEEPS):
            for h in range(len(fields)):
                fields[h] = np.maximum(fields[h] + (first[h] - second[h] @ fields) / second[h, h], 0)
        return fields.astype(float)
