"""Sheikh et al.'s Figs 3 to 5: the tuning of model STRFs beside measured ones. docs/studies/neurons.md"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate
from sparse_hearing.analysis.modulation import best_modulation, tuning_widths
from sparse_hearing.analysis.needs import MIN_STRFS
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.masking.comparison import (
    COARSE_BIN_HZ,
    WIDTHS,
    checks,
    compare,
    distances,
    interval,
    reliable,
    slow_rates,
)
from sparse_hearing.studies.masking.histograms import ModulationBins, frame_step_s, width_histograms
from sparse_hearing.studies.measures import NO_RECORDINGS, Missing, measures


class TunedCell(NamedTuple):
    """A model's unit, or a recorded one."""

    source: str
    cell: str
    r: float  # how well a recorded unit's STRF predicts it
    strf: np.ndarray


def most_used(fields: pd.DataFrame, share: float) -> list[TunedCell]:
    """Of each model, and of the control. As in the paper, without STRFs that are all zero."""
    cells = []
    for source, model, column in [
        ("mca", "mca", "strf"),
        ("bsc", "bsc", "strf"),
        ("control", "mca", "control_strf"),
    ]:
        ranked = fields[fields.model == model].sort_values("rank")
        count = max(round(share * len(ranked)), 2)
        used = ranked[ranked[column].map(np.any)].head(count)
        cells += [
            TunedCell(source, str(rank), np.nan, strf) for rank, strf in zip(used["rank"], used[column])
        ]
    return cells


def describe(cells: list[TunedCell], front_end: Cochleagram, bins: ModulationBins) -> pd.DataFrame:
    """A row for each cell: its best frequency, rate and scale, its tuning widths, and its share of each bin."""
    centres_hz = front_end.centres_hz
    hop_s = frame_step_s(front_end)
    strfs = np.stack([cell.strf for cell in cells]).reshape(len(cells), len(centres_hz), -1)
    table = pd.DataFrame(cells).assign(
        frequency_hz=centres_hz[strfs.max(axis=2).argmax(axis=1)],
        **best_modulation(strfs, centres_hz, hop_s),
        **tuning_widths(strfs, centres_hz, hop_s),
    )
    return table.assign(shares=list(bins.shares(table).reshape(len(table), -1)))


def examples(cells: pd.DataFrame, front_end: Cochleagram) -> pd.DataFrame:
    """Fig 3's nine kinds, each the best of its source by a fixed score, and none twice while others remain."""
    centres_hz = front_end.centres_hz
    third = np.searchsorted(centres_hz, cells.frequency_hz) * 3 // len(centres_hz)
    area = cells.excitatory_frequency * cells.excitatory_time
    # The smallest is the most punctate, and those in another third of the channels come last.
    low, middle, high = (-area - np.where(third == band, 0, area.max()) for band in range(3))
    scores = [
        ("Punctate, high", high),
        ("Punctate, middle", middle),
        ("Punctate, middle", middle),
        ("Punctate, low", low),
        ("Punctate, low", low),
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
            candidates = free if len(free) else group.index
            best = score[candidates].fillna(-np.inf).idxmax()
            taken.append(best)
            rows.append(
                {
                    "source": source,
                    "place": place,
                    "kind": kind,
                    "cell": cells.cell[best],
                    "strf": cells.strf[best],
                    "centres_hz": centres_hz,
                }
            )
    duration_ms = 1000 * frame_step_s(front_end) * len(cells.strf.iloc[0]) / len(centres_hz)
    return pd.DataFrame(rows).assign(duration_ms=duration_ms)


def _replicate_measures(replicates: list[pd.DataFrame], has_units: bool, seed: int) -> pd.DataFrame:
    """Of the main fit's cells, and then of each small fit's."""
    tables = []
    for replicate, cells in enumerate(replicates):
        values = slow_rates(cells)
        if has_units:
            values |= compare(cells, seed)
        tables.append(measures(values, replicate, smaller=replicate > 0))
    return pd.concat(tables)


def tuning(
    fields: pd.DataFrame,
    refits: pd.DataFrame,
    measured: pd.DataFrame,
    has_recordings: bool,
    cochleagram: CochleagramSettings,
    share: float,
    rate_bin_hz: float,
    scale_bin_cpo: float,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """`fields` are the main fits', `refits` the small fits', and `measured` has the recorded units' STRFs."""
    front_end = cochleagram.analyser()
    bins = ModulationBins(front_end, rate_bin_hz, scale_bin_cpo)
    coarse_bins = ModulationBins(front_end, COARSE_BIN_HZ, scale_bin_cpo)
    units = [
        TunedCell("recorded", row.unit, row.r, row.strf) for row in measured.itertuples() if row.strf.any()
    ]
    has_units = len(units) >= MIN_STRFS
    compared_units = units if has_units else []
    fits = [fields, *(small_fit for _, small_fit in refits.groupby("fit"))]
    replicates = [describe(most_used(fit, share) + compared_units, front_end, bins) for fit in fits]
    cells = replicates[0]

    if has_units:
        values = checks(cells, seed)
        bars = [(model, *np.clip(interval(chi2), 0, 1)) for model, chi2 in distances(cells, seed).items()]
    else:
        too_few = Missing(f"Takes {MIN_STRFS} units with an STRF; the recordings give {len(units)}.")
        reason = too_few if has_recordings else NO_RECORDINGS
        values = dict.fromkeys(["distance_lead", "slow_excess", *WIDTHS], reason)
        bars = []
    shown = cells[cells.source != "control"]
    return {
        "cells": shown.drop(columns=["strf", "shares"]),
        "examples": examples(reliable(shown), front_end),
        "histograms": bins.histograms(shown),
        "coarse": coarse_bins.histograms(shown),
        "distances": pd.DataFrame(bars, columns=["model", *Estimate._fields]),
        "widths": width_histograms(shown, front_end, seed),
        "measures": pd.concat([_replicate_measures(replicates, has_units, seed), measures(values)]),
    }
