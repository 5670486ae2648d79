"""Sheikh et al.'s Figs 3 to 5: the tuning of model STRFs beside measured ones. docs/studies/neurons.md"""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.analysis.modulation import best_modulation, histogram_shares, tuning_widths
from sparse_hearing.analysis.needs import MIN_STRFS
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.masking.comparison import (
    COARSE_BIN_HZ,
    MODELS,
    WIDTHS,
    checks,
    compare,
    distances,
    interval,
    reliable,
    slow_rates,
)
from sparse_hearing.studies.measures import NO_RECORDINGS, Missing, measures


def most_used(fields: pd.DataFrame, share: float) -> list[tuple]:
    """Of each model, and of the control. As in the paper, without STRFs that are all zero."""
    cells = []
    for source, model, column in [
        *((each, each, "strf") for each in MODELS),
        ("control", "mca", "control_strf"),
    ]:
        own = fields[fields.model == model].sort_values("rank")
        used = own[own[column].map(np.any)].head(max(round(share * len(own)), 2))
        cells += [(source, str(rank), np.nan, strf) for rank, strf in zip(used["rank"], used[column])]
    return cells


def describe(cells: pd.DataFrame, centres_hz: np.ndarray, hop_s: float) -> pd.DataFrame:
    strfs = np.stack(list(cells.strf)).reshape(len(cells), len(centres_hz), -1)
    return cells.assign(
        frequency_hz=centres_hz[strfs.max(axis=2).argmax(axis=1)],
        **best_modulation(strfs, centres_hz, hop_s),
        **tuning_widths(strfs, centres_hz, hop_s),
    )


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
    refits: pd.DataFrame,
    measured: pd.DataFrame,
    has_recordings: bool,
    cochleagram: dict[str, Any],
    share: float,
    rate_bin_hz: float,
    scale_bin_cpo: float,
    seed: int,
) -> dict[str, pd.DataFrame]:
    front_end = Cochleagram(**cochleagram)
    centres_hz = front_end.centres_hz
    hop_s = front_end.hop / front_end.rate_hz
    octave_step = np.log2(centres_hz[-1] / centres_hz[0]) / (len(centres_hz) - 1)
    units = [("recorded", unit.unit, unit.r, unit.strf) for unit in measured.itertuples() if unit.strf.any()]
    enough = len(units) >= MIN_STRFS

    def shares(cells: pd.DataFrame, bin_hz: float) -> np.ndarray:
        reach = int(0.5 / hop_s / bin_hz + 0.501), int(0.5 / octave_step / scale_bin_cpo + 0.501)  # Nyquist
        return histogram_shares(
            cells.rate_hz.to_numpy() / bin_hz, cells.scale_cpo.to_numpy() / scale_bin_cpo, reach
        )

    def histograms(cells: pd.DataFrame, bin_hz: float) -> pd.DataFrame:
        counts = shares(cells, bin_hz)
        rows = [
            (source, row * scale_bin_cpo, (column - counts.shape[2] // 2) * bin_hz, count)
            for source in cells.source.unique()
            for (row, column), count in np.ndenumerate(counts[cells.source == source].sum(axis=0))
        ]
        return pd.DataFrame(rows, columns=["source", "scale_cpo", "rate_hz", "cells"])

    def described(fit: pd.DataFrame) -> pd.DataFrame:
        sources = pd.DataFrame(
            most_used(fit, share) + units * enough, columns=["source", "cell", "r", "strf"]
        )
        cells = describe(sources, centres_hz, hop_s)
        return cells.assign(shares=list(shares(cells, rate_bin_hz).reshape(len(cells), -1)))

    cells = described(fields)
    others = [described(fit) for _, fit in refits.groupby("fit")]
    if enough:
        values = checks(cells, seed)
        far = distances(cells, seed)
    else:
        too_few = Missing(f"Takes {MIN_STRFS} units with an STRF; the recordings give {len(units)}.")
        values = dict.fromkeys(
            ["distance_lead", "slow_excess", *WIDTHS], too_few if has_recordings else NO_RECORDINGS
        )
        far = {}
    fits = [
        measures(slow_rates(each) | (compare(each, seed) if enough else {}), fit, smaller=fit > 0)
        for fit, each in enumerate([cells, *others])
    ]
    bars = [(model, *np.clip(interval(each), 0, 1)) for model, each in far.items()]
    cells = cells[cells.source != "control"]
    shown = examples(reliable(cells), centres_hz)
    return {
        "cells": cells.drop(columns=["strf", "shares"]),
        "examples": shown.assign(duration_ms=1000 * hop_s * len(cells.strf[0]) / len(centres_hz)),
        "histograms": histograms(cells, rate_bin_hz),
        "coarse": histograms(cells, COARSE_BIN_HZ),
        "distances": pd.DataFrame(bars, columns=["model", *Estimate._fields]),
        "widths": width_histograms(cells, {"frequency": octave_step, "time": 1000 * hop_s}, seed),
        "measures": pd.concat([*fits, measures(values)]),
    }
