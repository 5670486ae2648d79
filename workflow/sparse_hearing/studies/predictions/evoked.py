"""Section 2.4.5 on recorded neurons (Fig 2.12): sounds barely raise the firing rate."""

from typing import Any

import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap, median
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import THESIS, Control, Row, Topic
from sparse_hearing.studies.predictions.hromadka import draw_rates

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
    """The rates of the units that have a baseline, and the claims."""
    rates = recordings.rates().dropna()
    if rates.empty:
        return without_rates("The recordings have no baseline.")
    from scipy.stats import wilcoxon

    spontaneous, evoked = rates.spontaneous_hz.to_numpy(), rates.evoked_hz.to_numpy()
    note = f"{len(rates)} of {len(recordings.units)} units have a baseline"
    note += f", of typically {rates.baseline_s.median():.3g} s."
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
    # A test that fails to reject shows nothing, so the change is bounded.
    _, spread = PUBLISHED["spontaneous"]
    change = DIFFERENCE.effect(
        bootstrap(evoked - spontaneous, statistic=median),
        "not significant",
        -spread,
        spread,
        note=f"{note} Wilcoxon's signed-rank test gives p = {p:.2g}.",
        control=Control(DENSE, bootstrap(dense - spontaneous, statistic=median)),
        **shared,
    )
    return rates[COLUMNS], [*rows, change]
