"""STRFs of recorded neurons, by cross-validated ridge regression on the models' cochleagram."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.needs import MIN_BINS
from sparse_hearing.analysis.responses import bin_responses, encode
from sparse_hearing.analysis.ridge import correlation
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.io.lab.recordings import Recordings

COLUMNS = ["unit", "r", "strf"]


def measured(
    recordings: Recordings | None, cochleagram: CochleagramSettings, frames: int, folds: int
) -> pd.DataFrame:
    """A row for each unit that fired and heard enough. `strf` is laid out as the models' are; r is held out."""
    if recordings is None:
        return pd.DataFrame(columns=COLUMNS)
    responses = bin_responses(recordings, cochleagram.analyser())
    heard = ~np.isnan(responses.mean)
    heard_enough = heard.sum(axis=0) >= MIN_BINS
    fired = np.nansum(responses.mean, axis=0) > 0
    units = np.flatnonzero(heard_enough & fired)
    if not len(units):
        return pd.DataFrame(columns=COLUMNS)
    fit = encode(responses, units, frames, folds)
    rows = []
    for unit, prediction, weights in zip(units, fit.predictions.T, fit.weights.T):
        r = correlation(prediction[heard[:, unit]], responses.mean[heard[:, unit], unit])
        strf = weights.reshape(frames, -1)[::-1].T  # lag 0 is the last frame
        rows.append((recordings.units[unit], float(r), strf.ravel()))
    return pd.DataFrame(rows, columns=COLUMNS)
