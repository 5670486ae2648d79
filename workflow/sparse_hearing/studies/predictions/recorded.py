"""Section 2.4.2 on recorded neurons (Fig 2.8 A and C). docs/studies/neurons.md gives the method."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.information import gaussian_information, quality, total_information
from sparse_hearing.analysis.needs import MIN_BINS, MIN_REPEATS
from sparse_hearing.analysis.responses import Responses, bin_responses, encode
from sparse_hearing.analysis.ridge import correlation, lagged
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.measures import NO_RECORDINGS, Missing, Values, measures
from sparse_hearing.studies.predictions import linearity
from sparse_hearing.studies.predictions.evoked import evoked_rates, without_rates
from sparse_hearing.studies.predictions.recorded_populations import SUBSETS, LinearModels
from sparse_hearing.studies.predictions.settings import RecordedSettings

WINDOW_MS = 20
BIN_MS = 10
COMPONENTS = 100
FRAMES_PER_COMPONENT = 50
CELLS = ["unit", "total_bits", "encoded_bits", "decoded_bits", "perfect_bits", "r", "encoding", "ceiling"]


def principal_components(history: np.ndarray) -> np.ndarray:
    """The leading ones, with enough frames for each that a determinant can be estimated."""
    history = history - history.mean(axis=0)
    variances, axes = np.linalg.eigh(history.T @ history)
    count = min(COMPONENTS, len(history) // FRAMES_PER_COMPONENT, np.sum(variances > 1e-8 * variances[-1]))
    return history @ axes[:, -count:]


def decoded_information(
    stimulus: np.ndarray, mean: np.ndarray, noise: np.ndarray, folds: np.ndarray
) -> float:
    """Bits that one trial's count in one bin gives about the stimulus, through a held-out linear decoder."""
    signal, error = np.zeros((2, stimulus.shape[1], stimulus.shape[1]))
    for fold in np.unique(folds):
        test = folds == fold
        train = folds != fold
        y = stimulus - stimulus[train].mean(axis=0)
        c = mean - mean[train].mean()
        weights = c[train] @ y[train] / (np.sum(c[train] ** 2 + noise[train]) or 1)
        missed = y[test] - np.outer(c[test], weights)
        signal += y[test].T @ y[test]
        error += missed.T @ missed + np.outer(weights, weights) * noise[test].sum()
    return gaussian_information(signal, error)


def _total_bits(counts: list[np.ndarray]) -> float:
    """From each stimulus's counts (trials, bins). NaN if none was repeated often enough."""
    complete = [part[:, ~np.isnan(part).any(axis=0)] for part in counts]
    repeated = [part for part in complete if len(part) >= MIN_REPEATS and part.size]
    return total_information(repeated) if repeated else np.nan


def single_cells(
    recordings: Recordings,
    responses: Responses,
    units: np.ndarray,
    encoded: np.ndarray,
    settings: RecordedSettings,
) -> pd.DataFrame:
    """Information is in bits per bin of a single trial. A perfect encoder has `perfect_bits` and `ceiling`."""
    stimulus = principal_components(lagged(responses.cochleagrams, range(settings.lags)))
    bins = [len(part) for part in responses.cochleagrams]
    rows = []
    for unit, prediction in zip(units, encoded.T):
        heard = ~np.isnan(prediction)
        mean = responses.mean[heard, unit]
        noise = responses.variance[heard, unit]
        trials = responses.trials[heard, unit]
        trial_variance = mean.var() + noise.mean()
        missed = np.mean((mean - prediction[heard]) ** 2)
        is_repeated = trials.min() > 1
        unexplained = noise / (trials - 1) if is_repeated else np.nan  # the variance of the mean over trials
        if is_repeated and noise.any():
            perfect_bits = gaussian_information(trial_variance, np.mean(noise + unexplained))
        else:
            perfect_bits = np.nan
        leading = stimulus[heard, -(heard.sum() // FRAMES_PER_COMPONENT) :]
        rows.append(
            {
                "unit": recordings.units[unit],
                "total_bits": _total_bits(recordings.counts(unit, BIN_MS / 1000, bins)),
                "encoded_bits": gaussian_information(trial_variance, missed + noise.mean()),
                "decoded_bits": decoded_information(
                    leading, mean, noise, responses.folds(heard, settings.folds)
                ),
                "perfect_bits": perfect_bits,
                "r": float(correlation(prediction[heard], mean)),
                "encoding": quality(missed, mean.var()),
                "ceiling": quality(np.mean(unexplained), mean.var()),
            }
        )
    return pd.DataFrame(rows, columns=CELLS)


def front_end(settings: RecordedSettings, rate_hz: int) -> Cochleagram:
    return Cochleagram(
        rate_hz=rate_hz,
        channels=settings.channels,
        low_hz=settings.low_hz,
        high_hz=settings.high_hz,
        window_ms=WINDOW_MS,
        hop_ms=BIN_MS,
        level_db=settings.level_db,
    )


def fitted(recordings: Recordings, settings: RecordedSettings) -> tuple[LinearModels, pd.DataFrame] | Missing:
    """The linear models and the table `cells`, of the units that heard enough and fired."""
    responses = bin_responses(recordings, front_end(settings, recordings.rate_hz))
    heard = [response[~np.isnan(response)] for response in responses.mean.T]
    units = np.flatnonzero([len(response) >= MIN_BINS and np.ptp(response) > 0 for response in heard])
    if len(units) < 2:
        return Missing(f"This needs 2 units that each heard 1 s of sound and fired; there are {len(units)}.")
    if not any(part.any() for part in responses.cochleagrams):
        return Missing("The stimuli are silent.")
    encoded = encode(responses, units, settings.lags, settings.folds).predictions
    cells = single_cells(recordings, responses, units, encoded, settings)
    return LinearModels(responses, units, encoded, settings), cells


def _linear_models(
    recordings: Recordings, settings: RecordedSettings, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame, Values]:
    """The tables `cells` and `subsets`, and their measures."""
    fit = fitted(recordings, settings)
    if isinstance(fit, Missing):
        return _nothing(fit)
    models, cells = fit
    subsets = models.by_size(seed)
    values = models.measures(np.arange(len(cells))) | linearity.single_cell_measures(cells)
    known = cells.dropna()
    missed, noise = ((1 - known[["encoding", "ceiling"]]) ** 2).mean()
    values |= {
        "units": len(cells),
        "r": cells.r.median(),
        ("bits", "total"): known.total_bits.mean(),
        ("bits", "perfect"): known.perfect_bits.mean(),
        "of_perfect": known.encoded_bits.mean() / known.perfect_bits.mean(),
        "quality": cells.encoding.mean(),
        ("quality", "perfect"): cells.ceiling.mean(),
        ("quality", "noiseless"): quality(missed - noise, 1 - noise) if noise < min(missed, 1) else np.nan,
    }
    return cells, subsets, values


def _nothing(reason: str) -> tuple[pd.DataFrame, pd.DataFrame, Values]:
    values: Values = dict.fromkeys(["difference", "share", "growth", "lead"], Missing(reason))
    return pd.DataFrame(columns=CELLS), pd.DataFrame(columns=SUBSETS), values


def recorded(recordings: Recordings | None, settings: RecordedSettings, seed: int) -> dict[str, pd.DataFrame]:
    if recordings is None:
        cells, subsets, values = _nothing(NO_RECORDINGS)
        rates, medians = without_rates(NO_RECORDINGS)
    else:
        cells, subsets, values = _linear_models(recordings, settings, seed)
        rates, medians = evoked_rates(recordings, seed)
        values["all_units"] = len(recordings.units)
    tables = {"cells": cells, "subsets": subsets, "rates": rates, "measures": measures(values | medians)}
    return tables | linearity.summarise(cells, subsets)
