"""The thesis's code of a cochleagram, and its rivals on the same patches."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from sparse_hearing.models.tagged import Coding
from sparse_hearing.population.model import Population
from sparse_hearing.studies.predictions.encoding import features
from sparse_hearing.studies.predictions.encoding.readout import Readout

STRF_RIDGE = 1e-3  # of the patches' mean variance


def activities(
    patches: np.ndarray, atoms: pd.DataFrame, prior: str, noise_levels: Sequence[float]
) -> np.ndarray:
    """(levels, frames, neurons) by Eq 2.8 if `sparse`, or by Eq 2.9 if `dense`. There is no head."""
    coding = Coding(
        prior, p=2, nonnegative=True, ears="left", renormalise=False, noise_levels=noise_levels, solver="path"
    )
    population = Population(
        np.stack(list(atoms.atom)).astype(float), np.ones((1, 2, patches.shape[1])), coding
    )
    codes, _ = population.encode(patches)
    return codes[:, :, 0]


def linear_filters(patches: np.ndarray, code: np.ndarray) -> np.ndarray:
    """The linear map (neurons, dimensions) from a patch that best imitates each neuron of a code."""
    centred = patches - patches.mean(axis=0)
    second = centred.T @ centred
    ridge = STRF_RIDGE * (second.diagonal().mean() or 1)
    return np.linalg.solve(second + ridge * np.eye(len(second)), centred.T @ code).T


class ThesisModels:
    """Each method gives one model's held-out predictions. A model with a noise level chooses it on training folds."""

    def __init__(
        self, readout: Readout, patches: np.ndarray, atoms: pd.DataFrame, noise_levels: Sequence[float]
    ) -> None:
        self.readout = readout
        self.patches = patches
        self.atoms = atoms
        self.noise_levels = noise_levels

    @cached_property
    def codes(self) -> np.ndarray:
        return activities(self.patches, self.atoms, "sparse", self.noise_levels)

    def sparse(self) -> tuple[np.ndarray, np.ndarray]:
        """With the index of the level that predicts each frame of each unit."""
        return self.readout.best_of(self.codes)

    def rectified(self) -> np.ndarray:
        """The same neurons without their competition."""
        drives = (features.rectified(self.patches, linear_filters(self.patches, code)) for code in self.codes)
        return self.readout.best_of(drives)[0]

    def random(self, random: np.random.Generator) -> np.ndarray:
        return self.readout.predict(features.random_features(self.patches, len(self.atoms), random))

    def dense(self) -> np.ndarray:
        return self.readout.best_of(activities(self.patches, self.atoms, "dense", self.noise_levels))[0]
