"""Section 2.4.5 on recorded neurons (Fig 2.12): sounds barely raise the firing rate."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap, from_resamples, median, with_resamples
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import NO_RECORDINGS, Missing, Values, measures
from sparse_hearing.studies.predictions.hromadka import draw_rates

COLUMNS = ["unit", "spontaneous_hz", "evoked_hz"]


def without_rates(reason: str) -> tuple[pd.DataFrame, Values]:
    return pd.DataFrame(columns=COLUMNS), dict.fromkeys(
        ["spontaneous_hz", "evoked_hz", "change_hz"], Missing(reason)
    )


def change_hz(rates: pd.DataFrame) -> Estimate:
    """The median of what sound adds to a unit's rate."""
    changes = np.sort(rates.evoked_hz - rates.spontaneous_hz)
    below = with_resamples(len(changes)).cumsum(axis=1)
    return from_resamples(changes[np.argmax(below >= len(changes) / 2, axis=1)], len(changes))


def evoked_rates(recordings: Recordings, seed: int) -> tuple[pd.DataFrame, Values]:
    """The rates of the units that have a baseline, and their medians beside a dense population's."""
    rates = recordings.rates().dropna()
    if rates.empty:
        return without_rates("The recordings have no baseline.")
    from scipy.stats import wilcoxon  # slow to import

    spontaneous = rates.spontaneous_hz.to_numpy()
    evoked = rates.evoked_hz.to_numpy()
    dense_population = draw_rates("dense", generator(seed)).ravel()
    dense = generator(seed, "dense rates").choice(dense_population, len(rates))
    rates_hz: Values = {
        "spontaneous_hz": spontaneous,
        "evoked_hz": evoked,
        ("spontaneous_hz", "dense_rates"): dense,
        ("evoked_hz", "dense_rates"): dense,
        ("change_hz", "dense_rates"): dense - spontaneous,
    }
    values: Values = {key: bootstrap(by_unit, statistic=median) for key, by_unit in rates_hz.items()}
    values["change_hz"] = change_hz(rates)
    values["baselines"] = len(rates)
    values["baseline_s"] = rates.baseline_s.median()
    values["wilcoxon_p"] = wilcoxon(evoked, spontaneous).pvalue if (evoked != spontaneous).any() else 1.0
    return rates[COLUMNS], values


def rates_alone(recordings: Recordings | None, seed: int) -> dict[str, pd.DataFrame]:
    """For Fig 2.12, which need not wait for the linear models."""
    rates, values = without_rates(NO_RECORDINGS) if recordings is None else evoked_rates(recordings, seed)
    return {"rates": rates, "measures": measures(values)}
