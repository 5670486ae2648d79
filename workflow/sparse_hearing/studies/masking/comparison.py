"""The verdicts of Figs 4 and 5: how near the models' tuning comes to the recorded units'."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import RESAMPLES, Estimate
from sparse_hearing.analysis.modulation import chi_squared
from sparse_hearing.analysis.replicates import around, exact
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import SHEIKH, Claim, Control, Row

MODELS = ["mca", "bsc"]
WIDTHS = ["excitatory_frequency", "inhibitory_frequency", "excitatory_time", "inhibitory_time"]
MATCH = 1.5  # widths "match relatively well" within this factor
COARSE_BIN_HZ = 12  # of Fig 4A
UNLEARNED = "units that match raw snippets and do not compete"

MODULATION = Claim(
    "modulation_match",
    SHEIKH,
    "χ² distance to the recorded units' best rates and scales: BSC's minus MCA's",
    "sheikh_04",
    "masking/tuning/distances.parquet",
)
CLOSER = "MCA is closer"


def width_claim(name: str) -> tuple[Claim, str, dict[str, Any]]:
    """The claim, what was published, and the bounds on the ratio."""
    part, axis = name.split("_")
    statement = f"Mean {part} width in {axis}: MCA's over the recorded units'"
    claim = Claim(f"tuning_widths.{name}", SHEIKH, statement, "sheikh_05", "masking/tuning/cells.parquet")
    if axis == "frequency":
        return claim, "the widths match", {"above": 1 / MATCH, "below": MATCH}
    return claim, "the model's are too large", {"above": 1}


def reliable(cells: pd.DataFrame) -> pd.DataFrame:
    """Without the half of the recorded units that their STRFs predict worst."""
    return cells[~(cells.r < cells.r[cells.source == "recorded"].quantile(0.5))]


def resampled_means(cells: pd.DataFrame, values: np.ndarray, seed: int) -> dict[str, np.ndarray]:
    """For each source, the mean of the cells' values, and then its mean in each bootstrap resample."""
    means = {}
    for source in cells.source.unique():
        own = values[cells.source == source]
        known = ~np.isnan(own).reshape(len(own), -1).any(axis=1)
        count = known.sum()
        if count:
            draws = generator(seed, "tuning", source).multinomial(count, [1 / count] * count, RESAMPLES)
            means[source] = np.vstack([np.ones(count), draws]) @ own[known] / count
        else:
            means[source] = np.full(RESAMPLES + 1, np.nan)
    return means


def interval(values: np.ndarray) -> Estimate:
    """From a value and its resamples. Resampling inflates χ², so their spread is centred on the value."""
    value, resamples = values[0], values[1:]
    spread = np.quantile(resamples - resamples.mean(), [0.025, 0.975])
    return Estimate(*np.round([value, *(value + spread)], 12))  # rounding error is no lead


def distances(cells: pd.DataFrame, seed: int) -> dict[str, np.ndarray]:
    histograms = resampled_means(cells, np.stack(list(cells.shares)), seed)
    return {model: chi_squared(histograms[model], histograms["recorded"]) for model in MODELS}


def width_ratio(cells: pd.DataFrame, name: str, model: str, seed: int) -> Estimate:
    means = resampled_means(cells, cells[name].to_numpy(), seed)
    ratios = means[model] / means["recorded"]
    return Estimate(float(ratios[0]), *np.quantile(ratios[1:], [0.025, 0.975]))


def _text(estimate: Estimate) -> str:
    return "{:.2f} ({:.2f} to {:.2f})".format(*estimate)


def _covering(
    measure: Callable[[pd.DataFrame], Estimate], cells: pd.DataFrame, refits: list[pd.DataFrame]
) -> Estimate:
    """An interval over cells, widened by the variation between fits."""
    return around(measure(cells), [measure(each).value for each in refits])


def slow_rates(cells: pd.DataFrame, refits: list[pd.DataFrame], departures: list[str]) -> Row:
    def excess(fit: pd.DataFrame) -> Estimate:
        shares = (fit.rate_hz.abs() < COARSE_BIN_HZ / 2).groupby(fit.source).mean()
        return exact(shares["bsc"] - shares["mca"])

    statement = f"Share of best rates under {COARSE_BIN_HZ / 2:g} Hz: BSC's minus MCA's"
    return Claim(
        "slow_rates", SHEIKH, statement, "sheikh_04", "masking/tuning/cells.parquet", departures
    ).effect(
        _covering(excess, cells, refits), "BSC has more rates near zero", above=0, control=Control("MCA")
    )


def compare(
    cells: pd.DataFrame, refits: list[pd.DataFrame], departures: list[str], seed: int
) -> tuple[list[Row], list[Row]]:
    """The distances and the claims. Each note asks whether noise in the measured STRFs explains the result."""

    def lead(fit: pd.DataFrame) -> Estimate:
        far = distances(fit, seed)
        return interval(far["bsc"] - far["mca"])

    units, better, far = cells[cells.source == "recorded"], reliable(cells), distances(cells, seed)
    left = [*departures, f"the {len(units)} units are yours, where the paper has 241 from its own ferrets"]
    noise = "The better-predicted half of the units gives {}."
    claims = [
        MODULATION.effect(
            _covering(lead, cells, refits),
            CLOSER,
            above=0,
            note=f"MCA {far['mca'][0]:.2f}, BSC {far['bsc'][0]:.2f}. {noise.format(_text(lead(better)))}",
            control=Control("BSC"),
            departures=left,
        )
    ]
    for name in WIDTHS:
        claim, published, bounds = width_claim(name)
        mca, bsc, control = (
            partial(width_ratio, name=name, model=each, seed=seed) for each in (*MODELS, "control")
        )
        claims.append(
            claim.effect(
                _covering(mca, cells, refits),
                published,
                note=f"BSC: {_text(bsc(cells))}. {noise.format(_text(mca(better)))}",
                control=Control(UNLEARNED, _covering(control, cells, refits)),
                departures=left,
                **bounds,
            )
        )
    rows = [dict(zip(Estimate._fields, np.clip(interval(far[m]), 0, 1)), model=m) for m in MODELS]
    return rows, claims


def missing(reason: str) -> list[Row]:
    widths = (width_claim(name) for name in WIDTHS)
    return [
        MODULATION.needs_data(CLOSER, reason, "BSC"),
        *(claim.needs_data(published, reason, UNLEARNED) for claim, published, _ in widths),
    ]
