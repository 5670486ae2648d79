"""Section 2.4.4 and Fig 2.11: cello neurons that expect their sound from the wrong direction."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.models.tagged import level_only
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import MODEL, Values, measures
from sparse_hearing.studies.predictions.cast import AS_IN_THE_THESIS, Cast
from sparse_hearing.studies.predictions.patches import listener, respond, with_other_lengths
from sparse_hearing.studies.predictions.settings import ExpectationSettings, PatchCodingSettings

TRUE_DEG = 205
MISLED_DEG = 180  # clockwise, as in the thesis
HALVED = 0.55  # within a tenth of "two-fold"


def _rates(
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    cells: np.ndarray,
    step_deg: int,
    coding: PatchCodingSettings,
) -> pd.DataFrame:
    """A row for each neuron and a column for each expected direction, relative to the true one."""
    stimuli = listener(dictionary, gains, [-TRUE_DEG], coding).features[cells]
    responses = {}
    for expected_deg in sorted({*range(0, 360, step_deg), TRUE_DEG, MISLED_DEG}):
        model = listener(dictionary, gains, [-expected_deg], coding)
        responses[expected_deg] = respond(model, stimuli)[:, cells].diagonal()
    rates = pd.DataFrame(responses, index=pd.Index(cells, name="neuron")).rename_axis(columns="expected_deg")
    rates = rates[rates[TRUE_DEG] > 0]
    return rates.div(rates[TRUE_DEG], axis=0)


def _level_only(gains: pd.DataFrame) -> pd.DataFrame:
    return gains.assign(left=list(level_only(np.stack(gains.left))))


def measure(
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    coding: PatchCodingSettings,
    settings: ExpectationSettings,
    seed: int,
    cast: Cast,
) -> tuple[pd.DataFrame, Values]:
    """Each neuron hears its own atom from 205°, while all features are filtered for the expected direction."""
    coding = coding.model_copy(update={"noise": settings.noise})
    cello = np.flatnonzero(dictionary.source == cast.cello)
    cells = generator(seed, "expectation").permutation(cello)[: settings.neurons]
    rates = _rates(dictionary, gains, cells, settings.step_deg, coding)
    rival_rates = _rates(dictionary, _level_only(gains), cells, settings.step_deg, coding)
    values: Values = {}
    for system, table in {MODEL: rates, "level_only": rival_rates}.items():
        values["peak", system] = np.mean(table.drop(columns=TRUE_DEG).max(axis=1) < 1 - 1e-9)
        values["misled", system] = round(table[MISLED_DEG].mean(), 9)  # rounding error is no fall
        values["decile", system] = table[MISLED_DEG].quantile(0.1)
        values["halved", system] = np.mean(table[MISLED_DEG] < HALVED)
    return rates, values


def expectation(
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    coding: PatchCodingSettings,
    settings: ExpectationSettings,
    seed: int,
    cast: Cast = AS_IN_THE_THESIS,
) -> dict[str, pd.DataFrame]:
    rates, values = measure(dictionary, gains, coding, settings, seed, cast)
    curve = pd.DataFrame({"expected_deg": angle} | bootstrap(rates[angle])._asdict() for angle in rates)
    _, other_values = measure(dictionary, gains, with_other_lengths(coding), settings, seed, cast)
    for name in ("peak", "misled"):
        values[name, "other_lengths"] = other_values[name, MODEL]
    return {"rates": rates.stack().rename("rate").reset_index(), "curve": curve, "measures": measures(values)}
