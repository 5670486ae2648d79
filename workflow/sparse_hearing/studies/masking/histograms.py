"""The histograms of Figs 4 and 5: best rates and scales, and tuning widths."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.analysis.modulation import histogram_shares
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.masking.comparison import WIDTHS


def frame_step_s(front_end: Cochleagram) -> float:
    return front_end.hop / front_end.rate_hz


def channel_step_octaves(front_end: Cochleagram) -> float:
    centres_hz = front_end.centres_hz
    return np.log2(centres_hz[-1] / centres_hz[0]) / (len(centres_hz) - 1)


def width_steps(front_end: Cochleagram) -> dict[str, float]:
    """One channel in octaves, and one frame in ms."""
    return {"frequency": channel_step_octaves(front_end), "time": 1000 * frame_step_s(front_end)}


@dataclass(frozen=True)
class ModulationBins:
    """Bins of rate and scale, which reach to the Nyquist limits of the front end's frames and channels."""

    front_end: Cochleagram
    rate_hz: float
    scale_cpo: float

    def shares(self, cells: pd.DataFrame) -> np.ndarray:
        """(cells, scales, rates): the share of each cell that falls in each bin."""
        highest_rate_hz = 0.5 / frame_step_s(self.front_end)
        highest_scale_cpo = 0.5 / channel_step_octaves(self.front_end)
        last_rate = int(highest_rate_hz / self.rate_hz + 0.501)
        last_scale = int(highest_scale_cpo / self.scale_cpo + 0.501)
        rates = cells.rate_hz.to_numpy() / self.rate_hz
        scales = cells.scale_cpo.to_numpy() / self.scale_cpo
        return histogram_shares(rates, scales, (last_rate, last_scale))

    def histograms(self, cells: pd.DataFrame) -> pd.DataFrame:
        """A row for each source and bin."""
        shares = self.shares(cells)
        zero_rate = shares.shape[2] // 2
        rows = []
        for source in cells.source.unique():
            counts = shares[cells.source == source].sum(axis=0)
            for (scale, rate), count in np.ndenumerate(counts):
                rows.append((source, scale * self.scale_cpo, (rate - zero_rate) * self.rate_hz, count))
        return pd.DataFrame(rows, columns=["source", "scale_cpo", "rate_hz", "cells"])


def width_histograms(cells: pd.DataFrame, front_end: Cochleagram, seed: int) -> pd.DataFrame:
    """Bins are one channel or frame wide, and shared by all the histograms of an axis."""
    steps = width_steps(front_end)
    rows = []
    for name, width in WIDTHS.items():
        step = steps[width.axis]
        widest = np.nanmax(cells[[f"excitatory_{width.axis}", f"inhibitory_{width.axis}"]])
        edges = (np.arange(round(widest / step) + 1) + 0.5) * step
        for source, group in cells.groupby("source", sort=False):
            widths = group[name].dropna()
            counts, _ = np.histogram(np.clip(widths, edges[0], edges[-1]), edges)
            row = {"source": source, "width": name, "edges": edges, "share": counts / max(len(widths), 1)}
            rows.append(row | bootstrap(widths, seed=seed)._asdict())
    return pd.DataFrame(rows)
