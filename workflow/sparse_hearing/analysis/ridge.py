"""Ridge regression with lags, scored on folds that had no say in the weights or in the ridge's strength."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

STRENGTHS = np.logspace(-5, 3, 17)  # in units of the inputs' mean variance
MIN_FOLDS = 3  # one to score, one to choose the strength, one to fit
# From the training rows' predictions and outputs, and the held-out rows' predictions, to better ones.
Link = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]


class Regression(NamedTuple):
    predictions: np.ndarray  # (rows, outputs), each row by the model that did not see its fold
    weights: np.ndarray  # (inputs, outputs), the mean of the folds' models
    # (rows, outputs): the cross-validated error of each row's model within its training folds, less a constant.
    training_errors: np.ndarray


class _Sums(NamedTuple):
    """All that a linear model needs to know of some rows."""

    n: int
    x: np.ndarray
    y: np.ndarray
    xx: np.ndarray
    xy: np.ndarray

    def centred(self, mean_x: np.ndarray, mean_y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """XᵀX and XᵀY with those means taken out."""
        offset = self.x - self.n * mean_x
        return (
            self.xx - np.outer(offset, mean_x) - np.outer(mean_x, self.x),
            self.xy - np.outer(offset, mean_y) - np.outer(mean_x, self.y),
        )


def lagged(signals: Sequence[np.ndarray], lags: Iterable[int]) -> np.ndarray:
    """Signals (frames, channels) end to end, as (frames, lags · channels).

    Row t holds frame t - lag for each lag, and zeros where that lies outside its own signal.
    """
    shifts = np.array(list(lags))
    reach = np.abs(shifts).max()
    parts = [
        np.pad(x, ((reach, reach), (0, 0)))[np.arange(len(x))[:, None] + reach - shifts] for x in signals
    ]
    return np.concatenate(parts).reshape(sum(map(len, signals)), -1)


def assign_folds(lengths: Sequence[int], folds: int) -> np.ndarray:
    """Each frame's fold: whole stimuli in turn, or stretches of time if there are only one or two."""
    if len(lengths) >= MIN_FOLDS:
        return np.repeat(np.arange(len(lengths)) % folds, lengths)
    return np.concatenate([np.arange(length) * folds // length for length in lengths])


def cross_validate(
    inputs: np.ndarray, outputs: np.ndarray, folds: np.ndarray, link: Link | None = None
) -> Regression:
    """min ‖y - Xw - b‖² + λ‖w‖², with λ chosen for each output by leaving out each training fold in turn."""
    rows = [np.flatnonzero(folds == fold) for fold in np.unique(folds)]
    if len(rows) < MIN_FOLDS:
        raise ValueError(f"nested cross-validation takes {MIN_FOLDS} folds or more")
    x = [inputs[fold] for fold in rows]
    y = [outputs[fold] for fold in rows]
    sums = [_Sums(len(a), a.sum(axis=0), b.sum(axis=0), a.T @ a, a.T @ b) for a, b in zip(x, y)]

    def fit_without(*left_out: int) -> tuple[np.ndarray, ...]:
        """The means, the inputs' principal axes, and the weights along them (strengths, axes, outputs)."""
        kept = [part for fold, part in enumerate(sums) if fold not in left_out]
        train = _Sums._make(sum(terms) for terms in zip(*kept))
        mean_x = train.x / train.n
        mean_y = train.y / train.n
        xx, xy = train.centred(mean_x, mean_y)
        variances, axes = np.linalg.eigh(xx)
        variances = variances.clip(0)
        ridged = variances + STRENGTHS[:, None] * (variances.mean() or 1)
        return mean_x, mean_y, axes, axes.T @ xy / ridged[..., None]

    # Both ways give the squared error less the constant ‖y‖². The cost of the second does not grow with the rows.
    has_few_rows = max(map(len, rows)) < inputs.shape[1]
    errors = np.zeros((len(rows), len(STRENGTHS), outputs.shape[1]))
    for pair in combinations(range(len(rows)), 2):
        mean_x, mean_y, axes, along_axes = fit_without(*pair)
        if has_few_rows:
            along_axes = along_axes.astype(np.float32)  # twice as fast, and enough to choose a strength
            for outer, inner in (pair, pair[::-1]):
                fitted = np.float32((x[inner] - mean_x) @ axes) @ along_axes
                errors[outer] += np.einsum(
                    "sro,sro->so", fitted, fitted - np.float32(2 * (y[inner] - mean_y))
                )
        else:
            weights = axes @ along_axes
            for outer, inner in (pair, pair[::-1]):
                xx, xy = sums[inner].centred(mean_x, mean_y)
                errors[outer] += np.sum(weights * (xx @ weights - 2 * xy), axis=1)

    predictions = np.zeros(outputs.shape)
    training_errors = np.zeros(outputs.shape)
    models = []
    for outer, fold in enumerate(rows):
        mean_x, mean_y, axes, weights = fit_without(outer)
        best_strength = errors[outer].argmin(axis=0)
        model = axes @ weights[best_strength, :, np.arange(outputs.shape[1])].T
        models.append(model)
        training_errors[fold] = errors[outer].min(axis=0)
        predictions[fold] = (x[outer] - mean_x) @ model + mean_y
        if link:
            train = folds != folds[fold[0]]
            fitted = (inputs[train] - mean_x) @ model + mean_y
            by_output = zip(fitted.T, outputs[train].T, predictions[fold].T)
            predictions[fold] = np.transpose([link(*columns) for columns in by_output])
    return Regression(predictions, np.mean(models, axis=0), training_errors)


def correlation(predicted: np.ndarray, actual: np.ndarray) -> np.ndarray:
    """Pearson's r of each column; zero where either is constant."""
    a = predicted - predicted.mean(axis=0)
    b = actual - actual.mean(axis=0)
    scale = np.sqrt(np.sum(a**2, axis=0) * np.sum(b**2, axis=0))
    return np.sum(a * b, axis=0) / np.where(scale > 0, scale, np.inf)
