"""From any features of the sound to held-out predictions of recorded units, and their scores."""

from collections.abc import Iterable

import numpy as np

from sparse_hearing.analysis.cc_norm import stretch_sums
from sparse_hearing.analysis.needs import predictable
from sparse_hearing.analysis.responses import bin_responses, regress
from sparse_hearing.analysis.ridge import Regression
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.predictions.encoding import features
from sparse_hearing.studies.predictions.settings import HearingSettings


def front_end(settings: HearingSettings, cochleagram: CochleagramSettings) -> Cochleagram:
    """Of all models but Sheikh et al.'s: their frames, with windows that do not overlap."""
    return Cochleagram(
        rate_hz=cochleagram.rate_hz,
        channels=settings.channels,
        low_hz=settings.low_hz,
        high_hz=min(settings.high_hz, cochleagram.rate_hz / 2),
        window_ms=cochleagram.hop_ms,
        hop_ms=cochleagram.hop_ms,
        level_db=settings.level_db,
    )


class Readout:
    """The responses of the units that can be predicted. Every model gets the same folds."""

    def __init__(self, recordings: Recordings, cochleagram: Cochleagram, folds: int) -> None:
        self.units = np.flatnonzero(predictable(recordings))
        self.folds = folds
        self.responses = bin_responses(recordings, cochleagram)
        self.mean = self.responses.mean[:, self.units]
        self.ends = np.cumsum([len(part) for part in self.responses.cochleagrams])[:-1]

    def _fit(self, activities: np.ndarray) -> Regression:
        recent = features.history(np.split(activities, self.ends), features.RECENT)
        return regress(self.responses, recent, self.units, self.folds)

    def predict(self, activities: np.ndarray) -> np.ndarray:
        """(frames, units), from the recent past of activities (frames, features)."""
        return self._fit(activities).predictions

    def best_of(self, candidates: Iterable[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        """As `predict`, from the activities that do best on each unit's training folds; and which those are."""
        fits = [self._fit(activities) for activities in candidates]
        chosen = np.argmin([fit.training_errors for fit in fits], axis=0)
        predictions = np.take_along_axis(np.array([fit.predictions for fit in fits]), chosen[None], axis=0)[0]
        return predictions, chosen

    def sums(self, predictions: np.ndarray) -> np.ndarray:
        """What CCnorm and its interval need."""
        noise = self.responses.noise[:, self.units]
        return stretch_sums(predictions, self.mean, noise, self.responses.stretch)
