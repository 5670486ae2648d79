"""Section 2.4.5 on recorded neurons (Fig 2.12): sounds barely raise the firing rate."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap, median
from sparse_hearing.io.spikes import Recordings
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import THESIS, Control, Row, Topic
from sparse_hearing.studies.predictions.hromadka import draw_rates

MIN_BASELINE_S = 0.05  # less is taken for jitter in the onset
COLUMNS = ["unit", "spontaneous_hz", "evoked_hz"]
PUBLISHED = {"spontaneous": (0.25, 0.65), "evoked": (0.33, 0.69)}
DENSE = "the dense population of Hromádka et al."


_claim = Topic(THESIS, "asari_2_12", "predictions/recorded", "rates", prefix="evoked_rates.")
MEDIANS = {part: _claim(part, f"Median {part} rate (spikes/s)") for part in PUBLISHED}
DIFFERENCE = _claim("difference", "Median of evoked minus spontaneous rate (spikes/s)")


def without_rates(reason: str) -> tuple[pd.DataFrame, list[Row]]:
    rows = [
        MEDIANS[part].needs_data(f"{value} ± {spread}", reason, DENSE)
        for part, (value, spread) in PUBLISHED.items()
    ]
    return pd.DataFrame(columns=COLUMNS), [*rows, DIFFERENCE.needs_data("not significant", reason, DENSE)]


def evoked_rates(recordings: Recordings, seed: int) -> tuple[pd.DataFrame, list[Row]]:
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
    dense = generator(seed, "dense rates").choice(draw_rates("dense", generator(seed)).ravel(), len(rates))
    shared: dict[str, Any] = {
        "departures": ["the units are yours, where the thesis has whole-cell recordings in rats"]
    }
    control = Control(DENSE, bootstrap(dense, statistic=median))
    rows = [
        MEDIANS[part].number(
            bootstrap(rates[f"{part}_hz"], statistic=median), *published, note, control=control, **shared
        )
        for part, published in PUBLISHED.items()
    ]
    p = wilcoxon(evoked, spontaneous).pvalue if (evoked != spontaneous).any() else 1.0
    spread = PUBLISHED["spontaneous"][
        1
    ]  # a test that fails to reject shows nothing, so the change is bounded
    change = DIFFERENCE.effect(
        bootstrap(evoked - spontaneous, statistic=median),
        "not significant",
        -spread,
        spread,
        note=f"{note} Wilcoxon's signed-rank test gives p = {p:.2g}.",
        control=Control(DENSE, bootstrap(dense - spontaneous, statistic=median)),
        **shared,
    )
    return rates, [*rows, change]
