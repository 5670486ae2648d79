"""Sheikh et al.'s Figs 3 to 5: the tuning of model STRFs beside measured ones. docs/tuning.md gives the method."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import RESAMPLES, Estimate, bootstrap
from sparse_hearing.analysis.modulation import best_modulation, chi_squared, histogram_shares, tuning_widths
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.claims import Claim, Row, claims_table

PAPER = "Sheikh et al. 2019"
MODELS = ["mca", "bsc"]
WIDTHS = ["excitatory_frequency", "inhibitory_frequency", "excitatory_time", "inhibitory_time"]
MIN_UNITS = 10  # a bootstrap over fewer means little
MATCH = 1.5  # widths "match relatively well" within this factor

MODULATION = Claim(
    "modulation_match",
    PAPER,
    "χ² distance to the recorded units' best rates and scales: BSC's minus MCA's",
    "sheikh_04",
    "masking/tuning/distances.parquet",
)
CLOSER = "MCA is closer"


def width_claim(name: str) -> tuple[Claim, str, dict[str, Any]]:
    """The claim, what was published, and the bounds on the ratio."""
    part, axis = name.split("_")
    statement = f"Mean {part} width in {axis}: MCA's over the recorded units'"
    claim = Claim(f"tuning_widths.{name}", PAPER, statement, "sheikh_05", "masking/tuning/cells.parquet")
    if axis == "frequency":
        return claim, "the widths match", {"above": 1 / MATCH, "below": MATCH}
    return claim, "the model's are too large", {"above": 1}


def describe(cells: pd.DataFrame, centres_hz: np.ndarray, hop_s: float) -> pd.DataFrame:
    strfs = np.stack(list(cells.strf)).reshape(len(cells), len(centres_hz), -1)
    return cells.assign(
        frequency_hz=centres_hz[strfs.max(axis=2).argmax(axis=1)],
        **best_modulation(strfs, centres_hz, hop_s),
        **tuning_widths(strfs, centres_hz, hop_s),
    )


def reliable(cells: pd.DataFrame) -> pd.DataFrame:
    """Without the half of the recorded units that their STRFs predict worst."""
    return cells[~(cells.r < cells.r[cells.source == "recorded"].quantile(0.5))]


def examples(cells: pd.DataFrame, centres_hz: np.ndarray) -> pd.DataFrame:
    """Fig 3's nine kinds, each the best of its source by a fixed score, and none twice while others remain."""
    third = np.searchsorted(centres_hz, cells.frequency_hz) * 3 // len(centres_hz)
    area = cells.excitatory_frequency * cells.excitatory_time
    low, middle, high = (-area - area.max() * (third != band) for band in range(3))
    scores = [
        ("Punctate, high", high),
        *[("Punctate, middle", middle)] * 2,
        *[("Punctate, low", low)] * 2,
        ("Upward sweep", -cells.direction),
        ("Downward sweep", cells.direction),
        ("Broad in frequency", cells.excitatory_frequency),
        ("Broad in time", cells.excitatory_time),
    ]
    rows = []
    for source, group in cells.groupby("source", sort=False):
        taken: list[int] = []
        for place, (kind, score) in enumerate(scores):
            free = group.index.difference(taken)
            taken.append(score[free if len(free) else group.index].fillna(-np.inf).idxmax())
            rows.append((source, place, kind, cells.cell[taken[-1]], cells.strf[taken[-1]], centres_hz))
    return pd.DataFrame(rows, columns=["source", "place", "kind", "cell", "strf", "centres_hz"])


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


def width_histograms(cells: pd.DataFrame, steps: dict[str, float], seed: int) -> pd.DataFrame:
    """Bins are one channel or frame wide, and shared by all the histograms of an axis."""
    rows = []
    for name in WIDTHS:
        axis = name.split("_")[1]
        widest = np.nanmax(cells.filter(like=f"ory_{axis}"))
        edges = (np.arange(round(widest / steps[axis]) + 1) + 0.5) * steps[axis]
        for source, group in cells.groupby("source", sort=False):
            widths = group[name].dropna()
            share = np.histogram(np.clip(widths, edges[0], edges[-1]), edges)[0] / max(len(widths), 1)
            row = {"source": source, "width": name, "edges": edges, "share": share}
            rows.append(row | bootstrap(widths, seed=seed)._asdict())
    return pd.DataFrame(rows)


def tuning(
    fields: pd.DataFrame,
    measured: pd.DataFrame,
    has_recordings: bool,
    cochleagram: dict[str, Any],
    share: float,
    rate_bin_hz: float,
    scale_bin_cpo: float,
    seed: int,
) -> dict[str, pd.DataFrame]:
    front_end = Cochleagram(**cochleagram)
    centres_hz, hop_s = front_end.centres_hz, front_end.hop / front_end.rate_hz
    sources = []  # as in the paper, without STRFs that are all zero
    for model in MODELS:
        own = fields[fields.model == model].sort_values("rank")
        used = own[own.strf.map(np.any)].head(max(round(share * len(own)), 2))
        sources += [(model, str(rank), np.nan, strf) for rank, strf in zip(used["rank"], used.strf)]
    units = [("recorded", unit.unit, unit.r, unit.strf) for unit in measured.itertuples() if unit.strf.any()]
    if enough := len(units) >= MIN_UNITS:
        sources += units
    cells = describe(pd.DataFrame(sources, columns=["source", "cell", "r", "strf"]), centres_hz, hop_s)

    octave_step = np.log2(centres_hz[-1] / centres_hz[0]) / (len(centres_hz) - 1)
    reach = int(0.5 / hop_s / rate_bin_hz + 0.501), int(0.5 / octave_step / scale_bin_cpo + 0.501)  # Nyquist
    shares = histogram_shares(
        cells.rate_hz.to_numpy() / rate_bin_hz, cells.scale_cpo.to_numpy() / scale_bin_cpo, reach
    )
    cells["shares"] = list(shares.reshape(len(cells), -1))
    histograms = [
        (source, row * scale_bin_cpo, (column - reach[0]) * rate_bin_hz, count)
        for source in cells.source.unique()
        for (row, column), count in np.ndenumerate(shares[cells.source == source].sum(axis=0))
    ]

    if enough:
        far, claims = compare(cells, seed)
    elif has_recordings:
        far, claims = [], missing(f"Takes {MIN_UNITS} units with an STRF; the recordings give {len(units)}.")
    else:
        far, claims = [], missing("No recordings: name a folder under `recordings` in config.yaml.")
    shown = examples(reliable(cells), centres_hz)
    return {
        "cells": cells.drop(columns=["strf", "shares"]),
        "examples": shown.assign(duration_ms=1000 * hop_s * len(cells.strf[0]) / len(centres_hz)),
        "histograms": pd.DataFrame(histograms, columns=["source", "scale_cpo", "rate_hz", "cells"]),
        "distances": pd.DataFrame(far, columns=["model", *Estimate._fields]),
        "widths": width_histograms(cells, {"frequency": octave_step, "time": 1000 * hop_s}, seed),
        "claims": claims_table(claims),
    }
