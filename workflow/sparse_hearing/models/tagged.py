"""The thesis's equations on arrays: a copy of each atom for each direction, tagged by that direction's HRTF."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sparse_hearing.models.pursuit import closest_codes, dense_codes
from sparse_hearing.signals.spatial import at_the_ears


@dataclass(frozen=True)
class Coding:
    """How a mixture is encoded: Eq 2.8 (`sparse`) or Eq 2.9 (`dense`), and the ears that hear it."""

    prior: str
    p: float
    nonnegative: bool
    ears: str
    renormalise: bool
    noise_levels: Sequence[float]
    solver: str

    def with_norm(self, p: float) -> "Coding":
        """HiGHS solves linear programs, which p = 2 is not."""
        if self.solver == "highs" and p == 2:
            return replace(self, p=p, solver="cvxpy")
        return replace(self, p=p)

    def pseudoinverse(self) -> "Coding":
        """The thesis's dense code, which allows no error."""
        return replace(self, prior="dense", noise_levels=[0])

    def solve(self, signals: np.ndarray, features: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Activities (levels, frames, neurons), and whether each frame could meet each noise level."""
        levels = list(self.noise_levels)
        if self.prior == "sparse":
            return closest_codes(
                signals, features, levels, p=self.p, nonnegative=self.nonnegative, solver=self.solver
            )
        codes = np.stack([dense_codes(signals, features, noise) for noise in levels])
        error = np.linalg.norm(codes @ features - signals, axis=-1)
        allowed = (np.array(levels)[:, None] + 1e-6) * np.linalg.norm(signals, axis=-1)  # β of Eq 2.9
        return codes, error <= allowed


def tagged(atoms: np.ndarray, gains: np.ndarray) -> np.ndarray:
    """Eq 2.6: atoms (R, bands) and gains (P, ears, bands) give the features (P, R, ears × bands)."""
    return at_the_ears(atoms[:, None], gains).swapaxes(0, 1)


def shuffle_tags(codes: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Codes (..., P, R) with the same atoms at random positions: a sparse code that learns nothing from the HRTF.

    Where all positions have one HRTF this is as good a solution as the solver's, which favours the first.
    """
    return random.permuted(codes, axis=-2)


def level_only(gains: np.ndarray) -> np.ndarray:
    """Gains (..., bands) of a head that changes a sound's level with its direction, and not its spectrum."""
    geometric_mean = np.exp(np.log(gains).mean(axis=-1, keepdims=True))
    return geometric_mean.repeat(gains.shape[-1], axis=-1)
