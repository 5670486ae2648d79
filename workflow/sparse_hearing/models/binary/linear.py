"""Binary sparse coding: fields add (Eq 4). Everything follows from their Gram matrix."""

import numpy as np

from sparse_hearing.models.binary.em import Combination, Posterior, Truncation
from sparse_hearing.models.binary.states import weighted_sums

INERTIA = 1e-6  # this much of a point holds a field where it was, so an unused one stays put
SWEEPS = 10


class Sum(Combination):
    tempers_prior = False

    def __init__(self, fields: np.ndarray, truncation: Truncation) -> None:
        super().__init__(fields, truncation)
        self.gram = self.fields @ self.fields.T
        s = truncation.membership
        self.upper = np.triu_indices(s.shape[1])
        self.pairs = s[:, self.upper[0]] * s[:, self.upper[1]]  # that half of ssᵀ, for each subset
        self.is_diagonal = self.upper[0] == self.upper[1]

    def combine(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        return one + other

    def misfits(self, y: np.ndarray, overlaps: np.ndarray) -> np.ndarray:
        return overlaps / -np.sqrt(np.maximum(self.squared_lengths, 1e-20))

    def _entries(self, candidates: np.ndarray) -> np.ndarray:
        """Where each point's pairs of candidates lie in a flattened H × H matrix."""
        return candidates[:, self.upper[0]] * len(self.fields) + candidates[:, self.upper[1]]

    def subset_errors(self, y: np.ndarray, overlaps: np.ndarray, candidates: np.ndarray) -> np.ndarray:
        """‖y‖² + sᵀGs − 2 s·Wy. Since s² = s, the last term joins the diagonal of G."""
        terms = self.gram.take(self._entries(candidates)) * np.float32(2 - self.is_diagonal)
        terms[:, self.is_diagonal] -= 2 * np.take_along_axis(overlaps, candidates, axis=1)
        errors = terms @ self.pairs.T
        errors += np.vecdot(y, y)[:, None]
        return errors

    def statistics(self, y: np.ndarray, posterior: Posterior) -> tuple[np.ndarray, np.ndarray]:
        """Σ ⟨s⟩yᵀ, and the upper half of Σ ⟨ssᵀ⟩."""
        entries = self._entries(posterior.candidates)
        products = posterior.subsets @ self.pairs
        second = np.bincount(entries.ravel(), products.ravel(), self.gram.size).reshape(self.gram.shape)
        second[np.diag_indices_from(second)] += posterior.singles.sum(axis=0)
        return weighted_sums(self.truncation.marginals(posterior), y), second

    def _anchored(self, first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Both sums in full, with the inertia added."""
        inertia = INERTIA * (1 + second.diagonal())  # the second term covers float32's rounding
        symmetric = np.triu(second) + np.triu(second, 1).T
        return first + inertia[:, None] * self.fields, symmetric + np.diag(inertia)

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
