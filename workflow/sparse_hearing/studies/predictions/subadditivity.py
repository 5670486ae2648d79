"""Section 2.4.5: a mixture takes no more spikes than its parts, and the code scales with the stimulus."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.models.tagged import Coding
from sparse_hearing.population.model import Population
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import Values, measures
from sparse_hearing.studies.positions import SIDES, gains_at
from sparse_hearing.studies.predictions.settings import SubadditivitySettings
from sparse_hearing.studies.separation.mixtures import draw, numbered


def subadditivity(
    frames: pd.DataFrame,
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    settings: SubadditivitySettings,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """With p = 1 the tolerances of power spectra add, so the triangle inequality holds at noise 0.1 too."""
    coding = Coding(
        prior="sparse",
        p=1,
        nonnegative=False,
        ears="left",
        renormalise=False,
        noise_levels=[0.1],
        solver="path",
    )
    model = Population(np.stack(dictionary.power), gains_at(gains, 90 * SIDES), coding)
    trials, sources = draw(frames, "test", settings.mixtures, len(SIDES), seed)
    heard = model.hear(sources)
    gain = 10 ** generator(seed, "scaling").uniform(-3, 3, settings.mixtures)

    def spikes(stimuli: np.ndarray) -> np.ndarray:
        codes, _ = model.encode(stimuli)
        return np.abs(codes[0]).sum(axis=(1, 2))

    trials = trials.drop(columns="centre_deg").assign(
        parts=sum(spikes(heard[:, i]) for i in range(3)),
        together=spikes(heard.sum(axis=1)),
        gain=gain,
        scaled=spikes(gain[:, None] * heard.sum(axis=1)),
    )
    units = trials[numbered("unit", len(SIDES))].to_numpy(str)
    ratio = trials.together / trials.parts
    scaling = trials.scaled / (gain * trials.together)
    values: Values = {"ratio": bootstrap(ratio, units), "largest_ratio": ratio.max()}
    values |= {"scaling": bootstrap(scaling, units), "largest_gap": np.abs(scaling - 1).max()}
    return {"trials": trials, "measures": measures(values)}
