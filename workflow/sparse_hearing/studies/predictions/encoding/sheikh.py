"""Read-outs of Sheikh et al.'s models, and of their rivals on the same snippets."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from sparse_hearing.analysis.responses import cochleagrams
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.masking.fits import restored
from sparse_hearing.studies.predictions.encoding import features
from sparse_hearing.studies.predictions.encoding.readout import Readout


class SheikhModels:
    """Each model and rival hears the stimuli at two levels, of which each unit's training folds choose one.

    One is the level at which the models learned. It barely compresses soft stimuli, which costs any read-out about
    0.06 in CCnorm on the ferrets. The other, `level_db`, is that of all other models.
    """

    def __init__(
        self, readout: Readout, sounds: list[np.ndarray], analyser: Cochleagram, level_db: float, frames: int
    ) -> None:
        self.readout = readout
        self.snippets = []
        self.lengths = []
        for level in dict.fromkeys([analyser.level_db, level_db]):
            snippets, lengths = features.snippets(
                cochleagrams(sounds, replace(analyser, level_db=level)), frames
            )
            self.snippets.append(snippets)
            self.lengths.append(lengths)

    def _predict(self, by_level: Iterable[np.ndarray]) -> np.ndarray:
        """A snippet's length gives back its loudness, which the models never see."""
        return self.readout.best_of(map(np.multiply, by_level, self.lengths))[0]

    def linear(self) -> np.ndarray:
        return self._predict(self.snippets)

    def with_rivals(
        self, fits: pd.DataFrame, ridge_position: float | None, random: np.random.Generator
    ) -> dict[str, np.ndarray]:
        """The held-out predictions from each fitted model, and from its rivals."""
        dense = [features.random_features(snippets, fits.fields.max(), random) for snippets in self.snippets]
        predictions = {"random": self._predict(dense)}
        for fit in fits.itertuples():
            activities = [restored(fit).transform(snippets) for snippets in self.snippets]
            predictions[fit.model] = self._predict(activities)
            predictions[f"random_as_{fit.model}"] = self._predict(map(features.as_sparse, dense, activities))
            predictions[f"{fit.model}_rectified"] = self._predict(
                features.rectified_strfs(snippets, active, ridge_position)
                for snippets, active in zip(self.snippets, activities)
            )
        return predictions
