"""Spikes that are listed twice. A cell cannot fire twice at one instant, but it can in one bin."""

from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.lab.session import note

SHORTEST_BIN_S = 0.00099
UNLIKELY = np.log(1e-9)  # there are many trials


def _bin_s(times_s: np.ndarray) -> float:
    """The step of the grid on which the times lie, or 0."""
    steps = np.diff(np.unique(times_s[:1_000_000].round(5)))
    steps = steps[steps > 2e-5]  # single precision blurs a time
    if not len(steps) or steps.min() < SHORTEST_BIN_S:
        return 0
    whole = np.gcd.reduce(np.round(steps * 1e5).astype(int)) / 1e5
    if whole >= SHORTEST_BIN_S:
        return whole
    multiples = steps / steps.min()
    return steps.min() if np.mean(np.abs(multiples - multiples.round()) < 0.05) > 0.95 else 0


def once_each(spikes: pd.DataFrame, path: Path) -> pd.DataFrame:
    """For spikes sorted by `presentation` and `time_s`."""
    presentation = spikes.presentation.to_numpy()
    time_s = spikes.time_s.to_numpy()
    again = np.r_[False, (np.diff(presentation) == 0) & (np.diff(time_s) == 0)][: len(spikes)]
    if not again.any():
        return spikes
    bin_s = _bin_s(time_s)
    if not bin_s:
        note(path, f"{again.sum():,} spikes are duplicates, with the same unit and time, and count once")
        return spikes[~again]
    firsts = np.flatnonzero(~again)
    even = pd.Series(np.diff(firsts, append=len(again)) % 2 == 0)
    trials = even.groupby(presentation[firsts]).agg(["all", "size"])
    doubled = trials["size"][trials["all"]]
    if trials["all"].all() or (doubled * np.log(np.clip(even.mean(), 0.25, 0.5)) < UNLIKELY).any():
        raise InputError(
            f"{path}: in {len(doubled):,} trials every spike is listed twice, as when tables overlap; "
            "remove the duplicate rows"
        )
    note(
        path,
        f"{again.sum():,} spikes have the same unit and time as another. The times are steps of {1000 * bin_s:.3g} ms, "
        "so these count as spikes in one bin, not as duplicates",
    )
    return spikes
