"""The tables of `encoding`: each unit's scores, rates, receptive field and spikes."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.cc_norm import TERMS, cc_norm
from sparse_hearing.analysis.ridge import correlation
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.studies.predictions.encoding import features
from sparse_hearing.studies.predictions.encoding.readout import Readout

SHOWN_S = 120
SHOWN_TRIALS = 30  # of each unit's rasters
COLUMNS = {
    "scores": ["unit", "model", "r", "cc_norm"],
    "sums": ["unit", "model", "sums"],
    "psths": ["unit", "stimulus", "model", "bin_s", "rate_hz"],
    "strfs": ["unit", "centres_hz", "strf"],
    "rasters": ["unit", "stimulus", "trials", "counts"],
}


def scores(names: np.ndarray, readout: Readout, predictions: dict[str, np.ndarray]) -> pd.DataFrame:
    rows = []
    for model, by_unit in predictions.items():
        cc_norms = cc_norm(readout.sums(by_unit).sum(axis=0))
        for name, predicted, mean, score in zip(names, by_unit.T, readout.mean.T, cc_norms):
            heard = ~np.isnan(mean)
            rows.append((name, model, float(correlation(predicted[heard], mean[heard])), score))
    return pd.DataFrame(rows, columns=COLUMNS["scores"])


def sums(names: np.ndarray, by_model: dict[str, np.ndarray]) -> pd.DataFrame:
    """From which the interval of any group of units can be had."""
    rows = []
    for model, by_stretch in by_model.items():
        rows += [(name, model, by_stretch[:, place].ravel()) for place, name in enumerate(names)]
    return pd.DataFrame(rows, columns=COLUMNS["sums"])


def sums_by_model(table: pd.DataFrame) -> dict[str, np.ndarray]:
    """The reverse of `sums`."""
    return {
        str(model): np.stack([by_stretch.reshape(-1, TERMS) for by_stretch in rows.sums], axis=1)
        for model, rows in table.groupby("model", sort=False)
    }


def psths(
    recordings: Recordings, readout: Readout, predictions: dict[str, np.ndarray], bin_s: float
) -> pd.DataFrame:
    rows = []
    for model, by_unit in ({"measured": readout.mean} | predictions).items():
        for unit, response in zip(readout.units, by_unit.T):
            for stimulus, counts in zip(recordings.stimuli, np.split(response, readout.ends)):
                if not np.isnan(counts).all():
                    rows.append((recordings.units[unit], stimulus, model, bin_s, np.float32(counts / bin_s)))
    return pd.DataFrame(rows, columns=COLUMNS["psths"])


def strfs(names: np.ndarray, weights: np.ndarray, centres_hz: np.ndarray) -> pd.DataFrame:
    """The linear model's weights, each spread over the lags that its feature averages."""
    widths = np.diff(features.HISTORY)
    rows = []
    for name, unit_weights in zip(names, weights.T):
        by_channel = unit_weights.reshape(len(widths), -1).T
        rows.append((name, centres_hz, np.repeat(by_channel / widths, widths, axis=1).ravel()))
    return pd.DataFrame(rows, columns=COLUMNS["strfs"])


def rasters(recordings: Recordings, readout: Readout, bin_s: float) -> pd.DataFrame:
    """Each unit's counts in its first `SHOWN_S` seconds of sound."""
    bins = [len(part) for part in readout.responses.cochleagrams]
    rows = []
    for unit in readout.units.tolist():
        remaining_bins = round(SHOWN_S / bin_s)
        for stimulus, counts in zip(recordings.stimuli, recordings.counts(unit, bin_s, bins)):
            shown = np.nan_to_num(counts[:SHOWN_TRIALS, :remaining_bins]).clip(max=255).astype(np.uint8)
            if shown.size:
                rows.append((recordings.units[unit], stimulus, len(shown), shown.ravel()))
                remaining_bins -= shown.shape[1]
    return pd.DataFrame(rows, columns=COLUMNS["rasters"])
