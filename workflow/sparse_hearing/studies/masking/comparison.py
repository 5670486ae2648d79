"""The measures of Figs 4 and 5: how near the models' tuning comes to the recorded units'."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import RESAMPLES, Estimate
from sparse_hearing.analysis.modulation import chi_squared
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import MODEL, Values

MODELS = ["mca", "bsc"]
COARSE_BIN_HZ = 12  # of Fig 4A


class TuningWidth(NamedTuple):
    part: str
    axis: str


WIDTHS = {
    "excitatory_frequency": TuningWidth("excitatory", "frequency"),
    "inhibitory_frequency": TuningWidth("inhibitory", "frequency"),
    "excitatory_time": TuningWidth("excitatory", "time"),
    "inhibitory_time": TuningWidth("inhibitory", "time"),
}


def reliable(cells: pd.DataFrame) -> pd.DataFrame:
    """Without the half of the recorded units that their STRFs predict worst."""
    median_r = cells.r[cells.source == "recorded"].quantile(0.5)
    poorly_predicted = cells.r < median_r  # never a model's cell, whose r is NaN
    return cells[~poorly_predicted]


def resampled_means(cells: pd.DataFrame, values: np.ndarray, seed: int) -> dict[str, np.ndarray]:
    """For each source, the mean of the cells' values, and then its mean in each bootstrap resample."""
    means = {}
    for source in cells.source.unique():
        of_source = values[cells.source == source]
        known = ~np.isnan(of_source).reshape(len(of_source), -1).any(axis=1)
        count = known.sum()
        if count:
            draws = generator(seed, "tuning", source).multinomial(count, [1 / count] * count, RESAMPLES)
            means[source] = np.vstack([np.ones(count), draws]) @ of_source[known] / count
        else:
            means[source] = np.full(RESAMPLES + 1, np.nan)
    return means


def interval(values: np.ndarray) -> Estimate:
    """From a value and its resamples. Resampling inflates χ², so their spread is centred on the value."""
    value = values[0]
    resamples = values[1:]
    spread = np.quantile(resamples - resamples.mean(), [0.025, 0.975])
    return Estimate(*np.round([value, *(value + spread)], 12))  # rounding error is no lead


def distances(cells: pd.DataFrame, seed: int) -> dict[str, np.ndarray]:
    """χ² from each model's histogram to the recorded units': its value, and then its resamples."""
    histograms = resampled_means(cells, np.stack(list(cells.shares)), seed)
    return {model: chi_squared(histograms[model], histograms["recorded"]) for model in MODELS}


def width_ratio(cells: pd.DataFrame, name: str, model: str, seed: int) -> Estimate:
    """The model's mean width over the recorded units'."""
    means = resampled_means(cells, cells[name].to_numpy(), seed)
    ratios = means[model] / means["recorded"]
    return Estimate(float(ratios[0]), *np.quantile(ratios[1:], [0.025, 0.975]))


def is_slow(cells: pd.DataFrame) -> pd.Series:
    return cells.rate_hz.abs() < COARSE_BIN_HZ / 2


def slow_rates(cells: pd.DataFrame) -> Values:
    shares = is_slow(cells).groupby(cells.source).mean()
    return {"slow": shares["mca"], ("slow", "bsc"): shares["bsc"]}


def compare(cells: pd.DataFrame, seed: int) -> Values:
    """Of one fit, each with an interval over cells."""
    distance = distances(cells, seed)
    slow = resampled_means(cells, is_slow(cells).to_numpy(float), seed)
    values: Values = {
        "distance_lead": interval(distance["bsc"] - distance["mca"]),
        "slow_excess": interval(slow["bsc"] - slow["recorded"]),
    }
    for name in WIDTHS:
        values[name, MODEL] = width_ratio(cells, name, "mca", seed)
        values[name, "control"] = width_ratio(cells, name, "control", seed)
    return values


def checks(cells: pd.DataFrame, seed: int) -> Values:
    """Of the main fit: BSC's values, and whether noise in the measured STRFs explains MCA's."""
    distance = distances(cells, seed)
    of_reliable = compare(reliable(cells), seed)
    values: Values = {
        "units": (cells.source == "recorded").sum(),
        "distance": distance["mca"][0],
        ("distance", "bsc"): distance["bsc"][0],
    }
    values["distance_lead", "reliable"] = of_reliable["distance_lead"]
    for name in WIDTHS:
        values[name, "bsc"] = width_ratio(cells, name, "bsc", seed)
        values[name, "reliable"] = of_reliable[name, MODEL]
    return values
