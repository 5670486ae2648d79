"""CCnorm (Schoppe et al. 2016), from sums over stretches of sound, so that those can be resampled."""

from collections.abc import Callable, Sequence

import numpy as np

from sparse_hearing.analysis.bootstrap import Estimate, from_resamples, with_resamples

TERMS = 7


def stretch_sums(
    predicted: np.ndarray, mean: np.ndarray, noise: np.ndarray, stretch: np.ndarray
) -> np.ndarray:
    """(stretches, units, `TERMS`) from arrays (frames, units). Only frames with repeats have a `noise`, and count."""
    is_known = ~np.isnan(noise)
    terms = [np.ones(1), predicted, mean, predicted**2, mean**2, predicted * mean, noise]
    pool = np.equal.outer(np.unique(stretch), stretch).astype(float)
    return np.stack([pool @ np.where(is_known, term, 0) for term in terms], axis=-1)


def cc_norm(sums: np.ndarray) -> np.ndarray:
    """cov(prediction, mean) / √(var(prediction) · signal power), from sums (..., `TERMS`).

    NaN where the signal power is under three of its standard errors, as the ratio then means nothing.
    """
    frames = sums[..., 0]
    with np.errstate(invalid="ignore", divide="ignore"):
        _, predicted, mean, predicted_2, mean_2, product, noise_power = np.moveaxis(sums, -1, 0) / frames
        signal_power = mean_2 - mean**2 - noise_power
        variance = predicted_2 - predicted**2
        ratio = (product - predicted * mean) / np.sqrt(variance * signal_power)
        is_constant = variance <= 1e-12 * predicted_2
        is_reliable = signal_power > 3 * noise_power * np.sqrt(2 / frames)
    return np.where(is_reliable, np.where(is_constant, 0, ratio), np.nan)


def _over_units_and_stretches(models: Sequence[np.ndarray], combine: Callable[..., np.ndarray]) -> Estimate:
    is_scored = ~np.isnan(cc_norm(models[0].sum(axis=0)))
    if not is_scored.any():
        return Estimate(np.nan)
    models = [sums[:, is_scored] for sums in models]
    is_heard = models[0][..., 0].any(axis=1)
    stretches = with_resamples(int(is_heard.sum()), seed=1)
    by_unit = combine(*(cc_norm(np.tensordot(stretches, sums[is_heard], 1)) for sums in models))
    weights = with_resamples(int(is_scored.sum())) * ~np.isnan(by_unit)
    with np.errstate(invalid="ignore"):
        means = np.nansum(weights * by_unit, axis=1) / weights.sum(axis=1)
    return from_resamples(means[~np.isnan(means)], min(is_heard.sum(), is_scored.sum()))


def mean_cc_norm(sums: np.ndarray) -> Estimate:
    """Over the units that have one. The interval resamples both them and the stretches."""
    return _over_units_and_stretches([sums], np.positive)


def lead(sums: np.ndarray, rivals_sums: np.ndarray) -> Estimate:
    """As `mean_cc_norm`, of one model's less another's."""
    return _over_units_and_stretches([sums, rivals_sums], np.subtract)
