"""The experiments of Figs 2.7, 2.10 and 2.11 again, each time with its own split and patch dictionary."""

from typing import Any

import pandas as pd

from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.seeds import reseeded
from sparse_hearing.studies.predictions import context, expectation, optimal_stimulus
from sparse_hearing.studies.predictions.fits import shrunk
from sparse_hearing.studies.predictions.patches import learn


def refit(
    sounds: pd.DataFrame, hrtf: Hrtf, settings: dict[str, Any], count: int, shrink: int, seed: int
) -> pd.DataFrame:
    """A row for each fit, with a column for each measure."""
    coding, expecting, rows = settings["coding"], settings["expectation"], []
    for fit in range(count):
        own = reseeded(seed, "patches", fit)
        tables = learn(sounds, hrtf, seed=own, **shrunk(settings["patches"], shrink))
        dictionary, stimuli, gains = (tables[name] for name in ("dictionary", "stimuli", "gains"))
        targets, neurons = settings["optimal_stimulus"]["targets"], settings["context"]["neurons"]
        misled = coding | {"noise": expecting["noise"]}, expecting["neurons"], expecting["step_deg"]
        rows.append(
            {"fit": fit, "smaller": shrink > 1}
            | optimal_stimulus.Experiment(dictionary, stimuli, gains, coding, targets).measures(own)
            | context.Experiment(dictionary, stimuli, gains, coding, neurons, own).measures()
            | expectation.experiment(dictionary, gains, *misled, own)[1]
        )
    return pd.DataFrame(rows)
