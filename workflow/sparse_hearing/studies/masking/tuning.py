"""Sheikh et al.'s Figs 3 to 5: the tuning of model STRFs beside measured ones. docs/studies/neurons.md"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.analysis.modulation import best_modulation, tuning_widths
from sparse_hearing.analysis.needs import MIN_STRFS
from sparse_hearing.config.front_ends import CochleagramSettings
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
from sparse_hearing.studies.masking.histograms import ModulationBins, frame_step_s, width_histograms
from sparse_hearing.studies.masking.populations import (
    S3_FIG_SHARE,
    less_used_measures,
    width_measures,
)
from sparse_hearing.studies.measures import NO_RECORDINGS, Missing, Values, measures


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


def _units(measured: pd.DataFrame) -> list[TunedCell]:
    return [
        TunedCell("recorded", row.unit, row.r, row.strf) for row in measured.itertuples() if row.strf.any()
    ]


def _unfit_to_compare(units: list[TunedCell]) -> str:
    """Why the recorded STRFs cannot be compared, if so. Those of noise have rates and widths too."""
    if len(units) < MIN_STRFS:
        return f"Takes {MIN_STRFS} units with an STRF; the recordings give {len(units)}."
    if not bootstrap(np.nan_to_num([unit.r for unit in units])).low > 0:
        return "Takes STRFs that predict held-out responses; the units' mean r is not clearly above 0."
    return ""


def _compared(fit: pd.DataFrame, units: list[TunedCell], share: float) -> list[TunedCell]:
    return most_used(fit, share) + ([] if _unfit_to_compare(units) else units)


def _mostly_repeat(fields: pd.DataFrame, share: float) -> bool:
    """Whether most of each model's compared STRFs repeat between two halves of the sound, as noise does not."""
    for model in MODELS:
        ranked = fields[fields.model == model].sort_values("rank")
        if ranked.repeats.head(max(round(share * len(ranked)), 2)).mean() <= 0.5:
            return False
    return True


def _distance_bars(cells: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Fig 4C, with no rows if no unit is compared."""
    bars = []
    if (cells.source == "recorded").any():
        bars = [(model, *np.clip(interval(chi2), 0, 1)) for model, chi2 in distances(cells, seed).items()]
    return pd.DataFrame(bars, columns=["model", *Estimate._fields])


def _replicate_measures(
    cells: pd.DataFrame, s3_cells: pd.DataFrame, front_end: Cochleagram, replicate: int, seed: int
) -> pd.DataFrame:
    """Replicate 0 is the main fit."""
    values = slow_rates(cells) | width_measures(cells, front_end)
    values |= less_used_measures(s3_cells)
    if (cells.source == "recorded").any():
        values |= compare(cells, seed)
    return measures(values, replicate, smaller=replicate > 0)


def with_refits(
    main_measures: pd.DataFrame,
    refits: pd.DataFrame,
    measured: pd.DataFrame,
    cochleagram: CochleagramSettings,
    share: float,
    rate_bin_hz: float,
    scale_bin_cpo: float,
    seed: int,
) -> pd.DataFrame:
    """The main fits' measures, and then each small fit's. Only the claims need those."""
    front_end = cochleagram.analyser()
    bins = ModulationBins(front_end, rate_bin_hz, scale_bin_cpo)
    units = _units(measured)
    tables = [main_measures]
    for replicate, (_, fit) in enumerate(refits.groupby("fit"), start=1):
        cells = describe(_compared(fit, units, share), front_end, bins)
        s3_cells = describe(most_used(fit, S3_FIG_SHARE), front_end, bins)
        tables.append(_replicate_measures(cells, s3_cells, front_end, replicate, seed))
    return pd.concat(tables)


def tuning(
    fields: pd.DataFrame,
    measured: pd.DataFrame,
    has_recordings: bool,
    cochleagram: CochleagramSettings,
    share: float,
    rate_bin_hz: float,
    scale_bin_cpo: float,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """`fields` are the main fits', and `measured` has the recorded units' STRFs."""
    front_end = cochleagram.analyser()
    bins = ModulationBins(front_end, rate_bin_hz, scale_bin_cpo)
    coarse_bins = ModulationBins(front_end, COARSE_BIN_HZ, scale_bin_cpo)
    units = _units(measured)
    cells = describe(_compared(fields, units, share), front_end, bins)
    s3_cells = describe(_compared(fields, units, S3_FIG_SHARE), front_end, bins)

    unfit = _unfit_to_compare(units)
    values: Values
    if unfit:
        reason = Missing(unfit) if has_recordings else NO_RECORDINGS
        values = dict.fromkeys(["distance_lead", "slow_excess", *WIDTHS], reason)
    else:
        values = checks(cells, seed)
    of_cells = _replicate_measures(cells, s3_cells, front_end, 0, seed)
    if not _mostly_repeat(fields, share):
        of_cells[list(Estimate._fields)] = np.nan

    shown = cells[cells.source != "control"]
    s3_shown = s3_cells[s3_cells.source != "control"]
    exemplary = reliable(shown)
    if units and unfit:  # they can still be looked at
        exemplary = pd.concat([shown, describe(units, front_end, bins)], ignore_index=True)
    return {
        "cells": shown.drop(columns=["strf", "shares"]),
        "examples": examples(exemplary, front_end),
        "histograms": bins.histograms(shown),
        "coarse": coarse_bins.histograms(shown),
        "distances": _distance_bars(cells, seed),
        "s3_histograms": bins.histograms(s3_shown),
        "s3_coarse": coarse_bins.histograms(s3_shown),
        "s3_distances": _distance_bars(s3_cells, seed),
        "widths": width_histograms(shown, front_end, seed),
        "measures": pd.concat([of_cells, measures(values)]),
    }
