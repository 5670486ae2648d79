"""Recorded responses in the cochleagram's frames, and the linear models between the two."""

from dataclasses import dataclass

import numpy as np

from sparse_hearing.analysis.bootstrap import ENOUGH_UNITS
from sparse_hearing.analysis.ridge import Link, Regression, assign_folds, cross_validate, lagged
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.signals.cochleagram import Cochleagram

STRETCHES = 10


@dataclass(frozen=True)
class Responses:
    """The stimuli end to end. The arrays are (frames, units), and NaN where a unit did not listen."""

    cochleagrams: list[np.ndarray]
    mean: np.ndarray  # spikes in a bin, over trials
    variance: np.ndarray  # about that mean
    trials: np.ndarray
    noise: np.ndarray  # the variance that the mean owes to noise, apart from each trial's overall rate

    @property
    def stimulus(self) -> np.ndarray:
        """Of each frame."""
        return np.repeat(np.arange(len(self.cochleagrams)), [len(part) for part in self.cochleagrams])

    @property
    def has_many_stimuli(self) -> bool:
        return len(np.unique(self.stimulus)) >= ENOUGH_UNITS

    @property
    def stretch(self) -> np.ndarray:
        """Of each frame: the part of the sound that an interval resamples, which is a stimulus unless those are few."""
        if self.has_many_stimuli:
            return self.stimulus
        return np.arange(len(self.mean)) * STRETCHES // len(self.mean)

    def folds(self, frames: np.ndarray, folds: int) -> np.ndarray:
        """Of the frames that a mask picks."""
        return assign_folds(np.unique(self.stimulus[frames], return_counts=True)[1].tolist(), folds)


def _moments(counts: list[np.ndarray]) -> np.ndarray:
    """The arrays of `Responses` for one unit."""
    most = max(map(len, counts))
    padded = [np.pad(part, ((0, most - len(part)), (0, 0)), constant_values=np.nan) for part in counts]
    whole = np.hstack(padded)
    trials = np.sum(~np.isnan(whole), axis=0)
    with np.errstate(invalid="ignore", divide="ignore"):
        mean = np.nansum(whole, axis=0) / trials
        deviation = whole - mean
        drift = np.nansum(deviation, axis=1) / np.sum(~np.isnan(deviation), axis=1)
        noise = np.nansum((deviation - drift[:, None]) ** 2, axis=0) / (trials * (trials - 1))
        variance = np.nansum(deviation**2, axis=0) / trials
    return np.array([mean, variance, np.where(trials, trials, np.nan), np.where(trials > 1, noise, np.nan)])


def cochleagrams(sounds: list[np.ndarray], front_end: Cochleagram) -> list[np.ndarray]:
    """One gain brings the stimuli together to the front end's level, and keeps their differences."""
    rms = np.sqrt(sum(sound @ sound for sound in sounds) / sum(map(len, sounds)))
    return [front_end.causal(sound / (rms or 1)) for sound in sounds]


def bin_responses(recordings: Recordings, front_end: Cochleagram) -> Responses:
    levels = cochleagrams(recordings.sounds, front_end)
    bins = [len(part) for part in levels]
    moments = np.full((4, sum(bins), len(recordings.units)), np.nan)
    for unit in range(len(recordings.units)):
        counts = recordings.counts(unit, front_end.hop / front_end.rate_hz, bins)
        moments[..., unit] = _moments(counts)
    return Responses(levels, *moments)


def encode(responses: Responses, units: np.ndarray, lags: int, folds: int) -> Regression:
    """The units' mean responses from the last `lags` frames. Weights reshape to STRFs (lags, channels, units)."""
    return regress(responses, lagged(responses.cochleagrams, range(lags)), units, folds)


def regress(
    responses: Responses, history: np.ndarray, units: np.ndarray, folds: int, link: Link | None = None
) -> Regression:
    """The units' mean responses from any features (frames, features) of the sound."""
    mean = responses.mean[:, units]
    predictions = np.full(mean.shape, np.nan)
    weights = np.zeros((history.shape[1], len(units)))
    training_errors = np.zeros(mean.shape)
    alike: dict[bytes, list[int]] = {}  # units that heard the same stimuli share the work
    for index, response in enumerate(mean.T):
        alike.setdefault(np.isnan(response).tobytes(), []).append(index)
    for group in alike.values():
        heard = ~np.isnan(mean[:, group[0]])
        block = np.ix_(heard, group)
        fit = cross_validate(history[heard], mean[block], responses.folds(heard, folds), link)
        predictions[block] = fit.predictions
        weights[:, group] = fit.weights
        training_errors[block] = fit.training_errors
    return Regression(predictions, weights, training_errors)


def decode(responses: Responses, units: np.ndarray, lags: int, folds: int) -> np.ndarray:
    """Each frame (frames, channels) from the next `lags` bins; NaN where none of the units listened.

    A unit that did not hear a stimulus stands at its mean there.
    """
    mean = responses.mean[:, units]
    frames = np.concatenate(responses.cochleagrams)
    heard = ~np.isnan(mean).all(axis=1)
    scores = np.nan_to_num((mean - np.nanmean(mean, axis=0)) / np.nanstd(mean, axis=0))
    by_stimulus = np.split(scores, np.flatnonzero(np.diff(responses.stimulus)) + 1)
    future = lagged(by_stimulus, range(0, -lags, -1))
    decoded = np.full(frames.shape, np.nan)
    decoded[heard] = cross_validate(future[heard], frames[heard], responses.folds(heard, folds)).predictions
    return decoded
