"""What the claims about recorded neurons need of the recordings."""

import numpy as np

from sparse_hearing.io.lab.recordings import Recordings

MIN_BINS = 100
BIN_S = 0.01  # of sound that a unit heard
MIN_REPEATS = 5  # for the total information
MIN_STRFS = 10  # a bootstrap over fewer means little
MIN_STIMULI = 3  # one to score, one to choose by, one to fit


def _usable(recordings: Recordings) -> np.ndarray:
    bins = (recordings.trials > 0) @ np.floor(recordings.lengths_s / BIN_S + 1e-6)
    return (recordings.rates().evoked_hz > 0).to_numpy() & (bins >= MIN_BINS)


def predictable(recordings: Recordings) -> np.ndarray:
    """Which units can be predicted on held-out stimuli."""
    return _usable(recordings) & (np.sum(recordings.trials > 0, axis=1) >= MIN_STIMULI)


def needs(recordings: Recordings) -> list[tuple[str, str, int, int]]:
    """For each group of claims: their ids, the kind of unit that they need, how many, and how many there are."""
    rates = recordings.rates()
    trials = recordings.trials
    usable = _usable(recordings)
    fired = f"that fired and heard {MIN_BINS * BIN_S:g} s of sound"
    repeated = usable & (trials.max(axis=1) >= MIN_REPEATS)
    varied = predictable(recordings) & (trials.max(axis=1) > 1)
    return [
        ("single_cell_symmetry.recorded, population_asymmetry.recorded*", fired, 2, usable.sum()),
        (
            "single_cell_symmetry.recorded_share",
            f"with {MIN_REPEATS} repeats of a stimulus",
            2,
            repeated.sum(),
        ),
        ("evoked_rates.*", "with a baseline", 1, rates.spontaneous_hz.count()),
        ("modulation_match, tuning_widths.*", fired, MIN_STRFS, usable.sum()),
        ("encoding.*", f"that heard {MIN_STIMULI} stimuli, with repeats", 1, varied.sum()),
    ]
