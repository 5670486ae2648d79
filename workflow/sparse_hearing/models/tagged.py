"""The thesis's model: one copy of each atom for each position, tagged by that position's HRTF."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sparse_hearing.models.pursuit import closest_codes, dense_codes
from sparse_hearing.signals.spatial import EARS, at_the_ears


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


class TaggedDictionary:
    """D̃ of Eq 2.7, from atoms (R, bands) and the gains (P, 2 ears, bands) of P positions."""

    def __init__(self, atoms: np.ndarray, gains: np.ndarray, coding: Coding) -> None:
        self.atoms = atoms
        self.coding = coding
        self.gains = gains[:, EARS[coding.ears]]
        features = at_the_ears(atoms[:, None], self.gains).swapaxes(0, 1)  # Eq 2.6
        # Without equal lengths, the L1 norm favours whichever position is loudest at the ear.
        if coding.renormalise:
            self.lengths = np.linalg.norm(features, axis=-1)
            self.lengths[self.lengths == 0] = 1
        else:
            self.lengths = np.ones(features.shape[:2])
        self.features = (features / self.lengths[..., None]).reshape(-1, features.shape[-1])

    def hear(self, sources: np.ndarray) -> np.ndarray:
        """Each of sources (..., P, bands) in sensor space; their sum over positions is the mixture."""
        return at_the_ears(sources, self.gains)

    def encode(self, mixtures: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Activities (levels, T, P, R), and whether each frame could meet each noise level."""
        coding = self.coding
        levels = list(coding.noise_levels)
        if coding.prior == "dense":
            codes = np.stack([dense_codes(mixtures, self.features, noise) for noise in levels])
            error = np.linalg.norm(codes @ self.features - mixtures, axis=-1)
            allowed = (np.array(levels)[:, None] + 1e-6) * np.linalg.norm(mixtures, axis=-1)  # β of Eq 2.9
            feasible = error <= allowed
        else:
            codes, feasible = closest_codes(
                mixtures,
                self.features,
                levels,
                p=coding.p,
                nonnegative=coding.nonnegative,
                solver=coding.solver,
            )
        return codes.reshape(*feasible.shape, *self.lengths.shape), feasible

    def decode(self, codes: np.ndarray) -> np.ndarray:
        """Eq 2.5: the sources (..., P, bands) in source space."""
        return (codes / self.lengths) @ self.atoms

    def recover(self, sources: np.ndarray) -> np.ndarray:
        """Sources (T, P, bands), mixed and separated again at the first noise level."""
        codes, _ = self.encode(self.hear(sources).sum(axis=1))
        return self.decode(codes[0])


def shuffle_tags(codes: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Codes (..., P, R) with the same atoms at random positions: a sparse code that learns nothing from the HRTF.

    Where all positions have one HRTF this is as good a solution as the solver's, which favours the first.
    """
    return random.permuted(codes, axis=-2)


def level_only(gains: np.ndarray) -> np.ndarray:
    """Gains (..., bands) of a head that changes a sound's level with its direction, and not its spectrum."""
    geometric_mean = np.exp(np.log(gains).mean(axis=-1, keepdims=True))
    return geometric_mean.repeat(gains.shape[-1], axis=-1)
