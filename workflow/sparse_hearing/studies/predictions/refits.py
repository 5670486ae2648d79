"""The experiments of Figs 2.7, 2.10 and 2.11 again, each time with its own split and patch dictionary."""

from typing import Any

import pandas as pd

from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.seeds import reseeded
from sparse_hearing.studies.measures import measures, wide
from sparse_hearing.studies.predictions import context, expectation, optimal_stimulus
from sparse_hearing.studies.predictions.patches import learn, shrunk


def refit(
    sounds: pd.DataFrame, hrtf: Hrtf, settings: dict[str, Any], count: int, shrink: int, seed: int
) -> dict[str, pd.DataFrame]:
    """Replicate 0 is the main dictionary, so these count from 1."""
    coding = settings["coding"]
    expecting = settings["expectation"]
    rows = []
    measured = []
    for fit in range(count):
        own = reseeded(seed, "patches", fit)
        tables = learn(sounds, hrtf, seed=own, **shrunk(settings["patches"], shrink))
        dictionary, stimuli, gains = (tables[name] for name in ("dictionary", "stimuli", "gains"))
        targets = settings["optimal_stimulus"]["targets"]
        neurons = settings["context"]["neurons"]
        misled = coding | {"noise": expecting["noise"]}, expecting["neurons"], expecting["step_deg"]
        decoded = optimal_stimulus.Experiment(dictionary, stimuli, gains, coding, targets).measures(own)
        values = context.measure(dictionary, stimuli, gains, coding, neurons, own)[1]
        values |= expectation.experiment(dictionary, gains, *misled, own)[1]
        rates = {key[1]: rate for key, rate in decoded.items() if key[0] == "rate"}
        rises = {"gain": rates["together"] - rates["alone"], "gain_apart": rates["apart"] - rates["alone"]}
        rows.append({"fit": fit, "smaller": shrink > 1} | rates | rises | wide(values))
        measured.append(measures(decoded | values, fit + 1, smaller=shrink > 1))
    return {"refits": pd.DataFrame(rows), "measures": pd.concat(measured)}
