"""Section 2.4.4 and Fig 2.11: cello neurons that expect their sound from the wrong direction."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap, quantile
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import THESIS, Topic, claims_table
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


def expectation(
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    coding: dict[str, Any],
    neurons: int,
    step_deg: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Each neuron hears its own atom from 205°, while all features are filtered for the expected direction."""
    cells = generator(seed, "expectation").permutation(np.flatnonzero(dictionary.source == "cello"))[:neurons]
    rates = _rates(dictionary, gains, cells, step_deg, coding)
    exact = _rates(dictionary, gains, cells, step_deg, coding | {"noise": 0})
    curve = pd.DataFrame({"expected_deg": angle} | bootstrap(rates[angle])._asdict() for angle in rates)

    claim = Topic(THESIS, "asari_2_11", "predictions/expectation", "rates", prefix="spatial_expectation.")
    peak = curve.expected_deg[curve.value.idxmax()]
    claims = [
        claim("peak", "Share of neurons that respond most when they expect the true 205°").effect(
            bootstrap(rates.idxmax(axis=1) == TRUE_DEG),
            "peak at 205°",
            above=0.5,
            note=f"The mean response peaks at {peak}°.",
            cause="A small mismatch uses up the noise level, so the rate shrinks less than at 205°. With no "
            f"noise the share is {(exact.idxmax(axis=1) == TRUE_DEG).mean():.2f}.",
        ),
        claim("lower", "Mean response when expecting 180°, over that at 205°").effect(
            bootstrap(rates[MISLED_DEG]),
            "diminished",
            below=1,
            cause=f"With no noise the ratio is {exact[MISLED_DEG].mean():.2f}.",
        ),
        claim("two_fold", "Lowest decile over neurons of that ratio").effect(
            bootstrap(rates[MISLED_DEG], statistic=quantile(0.1)),
            "up to two-fold less",
            below=0.55,
            cause="Most cello atoms are one low harmonic, which renormalising makes alike from all directions. "
            f"The most affected neuron falls to {rates[MISLED_DEG].min():.2f}.",
        ),
    ]
    return {
        "rates": rates.stack().rename("rate").reset_index(),
        "curve": curve,
        "claims": claims_table(claims),
    }
