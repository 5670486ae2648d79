"""The verdicts of Figs 4 and 5: how near the models' tuning comes to the recorded units'."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import RESAMPLES, Estimate
from sparse_hearing.analysis.modulation import chi_squared
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import SHEIKH, Claim, Row

MODELS = ["mca", "bsc"]
WIDTHS = ["excitatory_frequency", "inhibitory_frequency", "excitatory_time", "inhibitory_time"]
MATCH = 1.5  # widths "match relatively well" within this factor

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


def compare(cells: pd.DataFrame, seed: int) -> tuple[list[Row], list[Row]]:
    """The distances and the claims. Each cause asks whether noise in the measured STRFs explains the result."""
    units, better = cells[cells.source == "recorded"], reliable(cells)
    about = (
        f"{(cells.source == 'mca').sum()} fields against {len(units)} units (median held-out r "
        f"{units.r.median():.2f}); the paper has 241 of each, from its own ferrets."
    )
    noise = (
        "The better-predicted half of the units, whose STRFs are less noisy, gives {}. "
        "The models' tuning also depends on Eq 10's λ (docs/tuning.md)."
    )
    peaks = ", ".join(
        f"{own.scale_cpo.median():.2f} cycles/octave and {own.rate_hz.abs().median():.0f} Hz ({source})"
        for source, own in cells.groupby("source")
    )
    far, far_better = distances(cells, seed), distances(better, seed)
    claims = [
        MODULATION.effect(
            interval(far["bsc"] - far["mca"]),
            CLOSER,
            above=0,
            note=f"MCA {far['mca'][0]:.2f}, BSC {far['bsc'][0]:.2f}. {about}",
            cause=f"The median scales and rates are {peaks}. "
            + noise.format(_text(interval(far_better["bsc"] - far_better["mca"]))),
        )
    ]
    for name in WIDTHS:
        claim, published, bounds = width_claim(name)
        claims.append(
            claim.effect(
                width_ratio(cells, name, "mca", seed),
                published,
                note=f"BSC: {_text(width_ratio(cells, name, 'bsc', seed))}. {about}",
                cause=noise.format(_text(width_ratio(better, name, "mca", seed))),
                **bounds,
            )
        )
    rows = [dict(zip(Estimate._fields, np.clip(interval(far[m]), 0, 1)), model=m) for m in MODELS]
    return rows, claims


def missing(reason: str) -> list[Row]:
    claims = [(MODULATION, CLOSER), *(width_claim(name)[:2] for name in WIDTHS)]
    return [claim.needs_data(published, reason) for claim, published in claims]
