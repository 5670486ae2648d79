"""Section 2.4.2 on recorded neurons (Fig 2.8 A and C). docs/studies/neurons.md gives the method."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.analysis.information import gaussian_information, quality, total_information
from sparse_hearing.analysis.needs import MIN_BINS, MIN_REPEATS
from sparse_hearing.analysis.responses import Responses, bin_responses, decode, encode
from sparse_hearing.analysis.ridge import correlation, lagged
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.measures import NO_RECORDINGS, Missing, Values, measures
from sparse_hearing.studies.predictions import linearity
from sparse_hearing.studies.predictions.evoked import evoked_rates, without_rates

COMPONENTS = 100
CELLS = ["unit", "total_bits", "encoded_bits", "decoded_bits", "perfect_bits", "r", "encoding", "ceiling"]
SUBSETS = ["cells", "encoding", "decoding"]


def principal_components(history: np.ndarray) -> np.ndarray:
    """The leading ones, with at least 50 frames for each, so that a determinant can be estimated."""
    history = history - history.mean(axis=0)
    variances, axes = np.linalg.eigh(history.T @ history)
    count = min(COMPONENTS, len(history) // 50, np.sum(variances > 1e-8 * variances[-1]))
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


def single_cells(
    recordings: Recordings,
    responses: Responses,
    units: np.ndarray,
    encoded: np.ndarray,
    lags: int,
    folds: int,
) -> pd.DataFrame:
    """Information is in bits per bin of a single trial. A perfect encoder has `perfect_bits` and `ceiling`."""
    stimulus = principal_components(lagged(responses.cochleagrams, range(lags)))
    bins = [len(part) for part in responses.cochleagrams]
    rows = []
    for unit, prediction in zip(units, encoded.T):
        heard = ~np.isnan(prediction)
        mean, noise, trials = (
            part[heard, unit] for part in (responses.mean, responses.variance, responses.trials)
        )
        missed = np.mean((mean - prediction[heard]) ** 2)
        counts = recordings.counts(unit, Cochleagram.hop_ms / 1000, bins)
        whole = [part[:, ~np.isnan(part).any(axis=0)] for part in counts]
        repeated = [part for part in whole if len(part) >= MIN_REPEATS and part.size]
        repeatable = trials.min() > 1
        unexplained = noise / (trials - 1) if repeatable else np.nan  # the variance of the mean over trials
        perfect = (mean.var() + noise.mean(), np.mean(noise + unexplained))
        leading = stimulus[heard, -(heard.sum() // 50) :]
        rows.append(
            (
                recordings.units[unit],
                total_information(repeated) if repeated else np.nan,
                gaussian_information(mean.var() + noise.mean(), missed + noise.mean()),
                decoded_information(leading, mean, noise, responses.folds(heard, folds)),
                gaussian_information(*perfect) if repeatable and noise.any() else np.nan,
                float(correlation(prediction[heard], mean)),
                quality(missed, mean.var()),
                quality(np.mean(unexplained), mean.var()),
            )
        )
    return pd.DataFrame(rows, columns=CELLS)


def _squares(predicted: np.ndarray, actual: np.ndarray) -> np.ndarray:
    """The error's and the signal's (frames, 2), which are zero where nothing was predicted."""
    actual = np.where(np.isnan(predicted), np.nan, actual)
    return np.nansum(np.square([actual - predicted, actual - np.nanmean(actual, axis=0)]), axis=2).T


def _quality(squares: np.ndarray, weights: np.ndarray | None = None) -> float:
    """Eq 2.13 from squares (stretches, models, 2): the mean over the models that have a signal."""
    error, signal = np.average(squares, axis=0, weights=weights).T
    return float(quality(error[signal > 0], signal[signal > 0]).mean())


def populations(
    responses: Responses,
    units: np.ndarray,
    encoded: np.ndarray,
    lags: int,
    folds: int,
    sizes: int,
    subsets: int,
    all_cells: bool,
    seed: int,
) -> tuple[pd.DataFrame, Values]:
    frames = np.concatenate(responses.cochleagrams)
    random = generator(seed, "recorded")
    by_stimulus = len(np.unique(responses.stimulus)) >= folds
    stretch = responses.stimulus if by_stimulus else np.arange(len(frames)) * 10 // len(frames)
    pool = np.equal.outer(np.unique(stretch), stretch).astype(float)
    encoding = np.stack(
        [pool @ _squares(guess[:, None], responses.mean[:, [unit]]) for unit, guess in zip(units, encoded.T)],
        1,
    )

    def encoders(groups: list[np.ndarray]) -> np.ndarray:
        """Squares (stretches, models, 2). Scored on all cells, a group leaves the others at their mean."""
        if not all_cells:
            return encoding[:, np.concatenate(groups)]
        error = encoding[..., 0]
        signal = encoding[..., 1].sum(axis=1)
        missed = [signal - (encoding[:, group, 1] - error[:, group]).sum(axis=1) for group in groups]
        return np.stack([np.stack([each, signal], axis=1) for each in missed], axis=1)

    rows = []
    models = {}
    for size in np.unique(np.geomspace(1, len(units), sizes).round().astype(int)):
        if size in (1, len(units)):
            groups = list(np.arange(len(units)).reshape(-1, size))
        else:
            groups = [random.permutation(len(units))[:size] for _ in range(subsets)]
        squares = [pool @ _squares(decode(responses, units[group], lags, folds), frames) for group in groups]
        rows += [(size, _quality(encoders([g])), _quality(s[:, None])) for g, s in zip(groups, squares)]
        models[size] = np.stack(squares, axis=1), encoders(groups)

    def lead(weights: np.ndarray, size: int) -> float:
        return _quality(models[size][0], weights) - _quality(models[size][1], weights)

    return pd.DataFrame(rows, columns=SUBSETS), {
        "growth": bootstrap(np.arange(len(pool)), statistic=lambda _, w: lead(w, len(units)) - lead(w, 1)),
        "lead": bootstrap(np.arange(len(pool)), statistic=lambda _, w: lead(w, len(units))),
        "stimuli": len(pool) * by_stimulus,
        "stretches": len(pool) * (not by_stimulus),
    }


def _linear_models(
    recordings: Recordings,
    lags: int,
    folds: int,
    sizes: int,
    subsets: int,
    seed: int,
    all_cells: bool = True,
    **front_end: Any,
) -> tuple[pd.DataFrame, pd.DataFrame, Values]:
    responses = bin_responses(recordings, Cochleagram(recordings.rate_hz, **front_end))
    heard = [response[~np.isnan(response)] for response in responses.mean.T]
    units = np.flatnonzero([len(response) >= MIN_BINS and np.ptp(response) > 0 for response in heard])
    if len(units) < 2:
        return _nothing(f"This needs 2 units that each heard 1 s of sound and fired; there are {len(units)}.")
    if not any(part.any() for part in responses.cochleagrams):
        return _nothing("The stimuli are silent.")
    encoded = encode(responses, units, lags, folds).predictions
    cells = single_cells(recordings, responses, units, encoded, lags, folds)
    table, values = populations(responses, units, encoded, lags, folds, sizes, subsets, all_cells, seed)
    values |= linearity.single_cell_measures(cells)
    if cells.total_bits.count() < 2:
        values["share"] = Missing(
            f"The total information needs 2 units with {MIN_REPEATS} repeats of a stimulus."
        )
    known = cells.dropna()
    missed, noise = ((1 - known[["encoding", "ceiling"]]) ** 2).mean()
    values |= {
        "units": len(units),
        "r": cells.r.median(),
        ("bits", "total"): known.total_bits.mean(),
        ("bits", "perfect"): known.perfect_bits.mean(),
        "of_perfect": known.encoded_bits.mean() / known.perfect_bits.mean(),
        "quality": cells.encoding.mean(),
        ("quality", "perfect"): cells.ceiling.mean(),
        ("quality", "noiseless"): quality(missed - noise, 1 - noise) if noise < min(missed, 1) else np.nan,
    }
    return cells, table, values


def _nothing(reason: str) -> tuple[pd.DataFrame, pd.DataFrame, Values]:
    values: Values = dict.fromkeys(["difference", "share", "growth", "lead"], Missing(reason))
    return pd.DataFrame(columns=CELLS), pd.DataFrame(columns=SUBSETS), values


def recorded(recordings: Recordings | None, **settings: Any) -> dict[str, pd.DataFrame]:
    if recordings is None:
        (cells, subsets, values) = _nothing(NO_RECORDINGS)
        (rates, medians) = without_rates(NO_RECORDINGS)
    else:
        cells, subsets, values = _linear_models(recordings, **settings)
        rates, medians = evoked_rates(recordings, settings["seed"])
        values["all_units"] = len(recordings.units)
    tables = {"cells": cells, "subsets": subsets, "rates": rates, "measures": measures(values | medians)}
    return tables | linearity.summarise(cells, subsets)
