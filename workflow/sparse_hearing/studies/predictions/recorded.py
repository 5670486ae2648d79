"""Section 2.4.2 on recorded neurons (Fig 2.8 A and C). docs/studies/neurons.md gives the method."""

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
from sparse_hearing.studies.predictions.settings import RecordedSettings

WINDOW_MS = 20
BIN_MS = 10
COMPONENTS = 100
FRAMES_PER_COMPONENT = 50
STRETCHES = 10  # of the sound, which stand in for stimuli when those are few
CELLS = ["unit", "total_bits", "encoded_bits", "decoded_bits", "perfect_bits", "r", "encoding", "ceiling"]
SUBSETS = ["cells", "encoding", "decoding"]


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


def _squares(predicted: np.ndarray, actual: np.ndarray) -> np.ndarray:
    """The error's and the signal's (frames, 2), which are zero where nothing was predicted."""
    actual = np.where(np.isnan(predicted), np.nan, actual)
    return np.nansum(np.square([actual - predicted, actual - np.nanmean(actual, axis=0)]), axis=2).T


def _quality(squares: np.ndarray, weights: np.ndarray | None = None) -> float:
    """Eq 2.13 from squares (stretches, models, 2): the mean over the models that have a signal."""
    error, signal = np.average(squares, axis=0, weights=weights).T
    return float(quality(error[signal > 0], signal[signal > 0]).mean())


def _encoder_squares(by_unit: np.ndarray, groups: list[np.ndarray], all_cells: bool) -> np.ndarray:
    """Squares (stretches, models, 2) from the units'. Scored on all cells, a group leaves the others at their mean."""
    if not all_cells:
        return by_unit[:, np.concatenate(groups)]
    error = by_unit[..., 0]
    signal = by_unit[..., 1].sum(axis=1)
    by_group = []
    for group in groups:
        explained = (by_unit[:, group, 1] - error[:, group]).sum(axis=1)
        by_group.append(np.stack([signal - explained, signal], axis=1))
    return np.stack(by_group, axis=1)


def _groups(units: int, size: int, subsets: int, random: np.random.Generator) -> list[np.ndarray]:
    """Every group of one unit or of all, and else random ones."""
    if size in (1, units):
        return list(np.arange(units).reshape(-1, size))
    return [random.permutation(units)[:size] for _ in range(subsets)]


def populations(
    responses: Responses, units: np.ndarray, encoded: np.ndarray, settings: RecordedSettings, seed: int
) -> tuple[pd.DataFrame, Values]:
    """Fig 2.8C: the quality of encoding and of decoding, for groups of each size."""
    frames = np.concatenate(responses.cochleagrams)
    random = generator(seed, "recorded")
    by_stimulus = len(np.unique(responses.stimulus)) >= settings.folds
    stretch = responses.stimulus if by_stimulus else np.arange(len(frames)) * STRETCHES // len(frames)
    pool = np.equal.outer(np.unique(stretch), stretch).astype(float)  # sums the frames of each stretch
    by_unit = np.stack(
        [pool @ _squares(guess[:, None], responses.mean[:, [unit]]) for unit, guess in zip(units, encoded.T)],
        axis=1,
    )

    rows = []
    decoders = {}
    encoders = {}
    for size in np.unique(np.geomspace(1, len(units), settings.sizes).round().astype(int)):
        groups = _groups(len(units), size, settings.subsets, random)
        by_group = []
        for group in groups:
            decoded = decode(responses, units[group], settings.lags, settings.folds)
            decoding = pool @ _squares(decoded, frames)
            encoding = _encoder_squares(by_unit, [group], settings.all_cells)
            rows.append((size, _quality(encoding), _quality(decoding[:, None])))
            by_group.append(decoding)
        decoders[size] = np.stack(by_group, axis=1)
        encoders[size] = _encoder_squares(by_unit, groups, settings.all_cells)

    def lead(weights: np.ndarray, size: int) -> float:
        return _quality(decoders[size], weights) - _quality(encoders[size], weights)

    def growth(weights: np.ndarray) -> float:
        return lead(weights, len(units)) - lead(weights, 1)

    stretches = np.arange(len(pool))
    return pd.DataFrame(rows, columns=SUBSETS), {
        "growth": bootstrap(stretches, statistic=lambda _, weights: growth(weights)),
        "lead": bootstrap(stretches, statistic=lambda _, weights: lead(weights, len(units))),
        "stimuli": len(stretches) if by_stimulus else 0,
        "stretches": 0 if by_stimulus else len(stretches),
    }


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


def _linear_models(
    recordings: Recordings, settings: RecordedSettings, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame, Values]:
    """The tables `cells` and `subsets`, and their measures."""
    responses = bin_responses(recordings, front_end(settings, recordings.rate_hz))
    heard = [response[~np.isnan(response)] for response in responses.mean.T]
    units = np.flatnonzero([len(response) >= MIN_BINS and np.ptp(response) > 0 for response in heard])
    if len(units) < 2:
        return _nothing(f"This needs 2 units that each heard 1 s of sound and fired; there are {len(units)}.")
    if not any(part.any() for part in responses.cochleagrams):
        return _nothing("The stimuli are silent.")
    encoded = encode(responses, units, settings.lags, settings.folds).predictions
    cells = single_cells(recordings, responses, units, encoded, settings)
    subsets, values = populations(responses, units, encoded, settings, seed)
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
