"""Section 2.4.4 and Fig 2.11: cello neurons that expect their sound from the wrong direction."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.models.tagged import level_only
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import MOST, THESIS, Control, Topic, claims_table
from sparse_hearing.studies.predictions.fits import departures, over_fits
from sparse_hearing.studies.predictions.patches import listener, respond

TRUE_DEG, MISLED_DEG = 205, 180  # clockwise, as in the thesis


def _rates(
    dictionary: pd.DataFrame, gains: pd.DataFrame, cells: np.ndarray, step_deg: int, coding: dict[str, Any]
) -> pd.DataFrame:
    """A row for each neuron and a column for each expected direction, relative to the true one."""
    stimuli = listener(dictionary, gains, [-TRUE_DEG], **coding).features[cells]
    rates = pd.DataFrame(
        {
            expected: respond(listener(dictionary, gains, [-expected], **coding), stimuli)[
                :, cells
            ].diagonal()
            for expected in sorted({*range(0, 360, step_deg), TRUE_DEG, MISLED_DEG})
        },
        index=pd.Index(cells, name="neuron"),
    ).rename_axis(columns="expected_deg")
    rates = rates[rates[TRUE_DEG] > 0]
    return rates.div(rates[TRUE_DEG], axis=0)


def _level_only(gains: pd.DataFrame) -> pd.DataFrame:
    return gains.assign(left=list(level_only(np.stack(gains.left))))


def experiment(
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    coding: dict[str, Any],
    neurons: int,
    step_deg: int,
    seed: int,
) -> tuple[pd.DataFrame, dict[str, float]]:
    """Each neuron hears its own atom from 205°, while all features are filtered for the expected direction."""
    cells = generator(seed, "expectation").permutation(np.flatnonzero(dictionary.source == "cello"))[:neurons]
    rates, flat = (_rates(dictionary, head, cells, step_deg, coding) for head in (gains, _level_only(gains)))
    measures: dict[str, float] = {}
    for suffix, table in {"": rates, "_level_only": flat}.items():
        measures |= {
            f"peak{suffix}": np.mean(table.drop(columns=TRUE_DEG).max(axis=1) < 1 - 1e-9),
            f"misled{suffix}": round(table[MISLED_DEG].mean(), 9),  # rounding error is no fall
            f"decile{suffix}": table[MISLED_DEG].quantile(0.1),
        }
    return rates, measures


def expectation(
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    refits: pd.DataFrame,
    coding: dict[str, Any],
    neurons: int,
    step_deg: int,
    noise: float,
    seed: int,
) -> dict[str, pd.DataFrame]:
    coding = coding | {"noise": noise}
    rates, measures = experiment(dictionary, gains, coding, neurons, step_deg, seed)
    curve = pd.DataFrame({"expected_deg": angle} | bootstrap(rates[angle])._asdict() for angle in rates)
    measured = over_fits(measures, refits)
    left = [*departures(dictionary, refits, coding), "that noise level was chosen after 0.05 had been tried"]
    claim = Topic(THESIS, "asari_2_11", "predictions/expectation", "rates", "spatial_expectation.", left)
    control = {
        name: Control("a head that changes only the level", measured[f"{name}_level_only"])
        for name in ("peak", "misled", "decile")
    }
    rescaled = experiment(
        dictionary, gains, coding | {"renormalise": not coding["renormalise"]}, neurons, step_deg, seed
    )[1]
    other = f"With the features {'not ' * coding['renormalise']}rescaled to length 1, it is {{:.2f}}."
    claims = [
        claim("peak", "Share of neurons that respond most when they expect the true 205°").effect(
            measured["peak"],
            "peak at 205°",
            above=MOST,
            cause=other.format(rescaled["peak"]),
            control=control["peak"],
        ),
        claim("lower", "Mean response when expecting 180°, over that at 205°").effect(
            measured["misled"],
            "diminished",
            below=1,
            cause=other.format(rescaled["misled"]),
            control=control["misled"],
        ),
        claim("two_fold", "Lowest decile over neurons of that ratio").effect(
            measured["decile"], "up to two-fold less", below=0.55, control=control["decile"]
        ),
    ]
    return {
        "rates": rates.stack().rename("rate").reset_index(),
        "curve": curve,
        "claims": claims_table(claims),
    }
