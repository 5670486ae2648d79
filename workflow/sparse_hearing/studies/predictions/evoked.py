"""Section 2.4.5 on recorded neurons (Fig 2.12): sounds barely raise the firing rate."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap, median
from sparse_hearing.io.spikes import Recordings
from sparse_hearing.studies.claims import THESIS, Row, Topic

MIN_BASELINE_S = 0.05  # less is taken for jitter in the onset
COLUMNS = ["unit", "spontaneous_hz", "evoked_hz"]
PUBLISHED = {"spontaneous": (0.25, 0.65), "evoked": (0.33, 0.69)}


_claim = Topic(THESIS, "asari_2_12", "predictions/recorded", "rates", prefix="evoked_rates.")
MEDIANS = {part: _claim(part, f"Median {part} rate (spikes/s)") for part in PUBLISHED}
DIFFERENCE = _claim("difference", "p of Wilcoxon's signed-rank test, evoked against spontaneous rates")


def without_rates(reason: str) -> tuple[pd.DataFrame, list[Row]]:
    rows = [
        MEDIANS[part].needs_data(f"{value} ± {spread}", reason) for part, (value, spread) in PUBLISHED.items()
    ]
    return pd.DataFrame(columns=COLUMNS), [*rows, DIFFERENCE.needs_data("not significant", reason)]


def evoked_rates(recordings: Recordings) -> tuple[pd.DataFrame, list[Row]]:
    """Each unit's rates, and the claims. Every trial's baseline starts at the table's earliest spike."""
    spikes, trials = recordings.spikes, recordings.trials
    baseline_s = -spikes.time_s.min()
    if baseline_s < MIN_BASELINE_S:
        return without_rates(f"The recordings have no baseline: no time_s is below -{MIN_BASELINE_S} s.")
    from scipy.stats import wilcoxon

    lengths_s = np.array([len(sound) for sound in recordings.sounds]) / recordings.rate_hz
    before, during = spikes.time_s < 0, spikes.time_s.between(0, lengths_s[spikes.stimulus], "left")
    spontaneous = np.bincount(spikes.unit, before, len(trials)) / (trials.sum(axis=1) * baseline_s)
    evoked = np.bincount(spikes.unit, during, len(trials)) / (trials @ lengths_s)
    rates = pd.DataFrame(dict(zip(COLUMNS, (recordings.units, spontaneous, evoked))))

    note = f"{len(rates)} units, with a baseline of {baseline_s:.3g} s."
    cause = "The thesis's cells are whole-cell recordings in anaesthetised rats, not chosen for their spikes."
    rows = [
        MEDIANS[part].number(bootstrap(rates[f"{part}_hz"], statistic=median), *published, note, cause)
        for part, published in PUBLISHED.items()
    ]
    if len(rates) < 6:
        return rates, [
            *rows,
            DIFFERENCE.needs_data("not significant", "The test needs 6 units to reach 0.05."),
        ]
    p = wilcoxon(evoked, spontaneous).pvalue if (evoked != spontaneous).any() else 1.0
    change = f"The median change is {np.median(evoked - spontaneous):+.3g} spikes/s."
    row = DIFFERENCE.effect(Estimate(p, p, p), "not significant", above=0.05, note=f"{note} {change}")
    return rates, [*rows, row | {"rule": "above 0.05", "low": np.nan, "high": np.nan}]
