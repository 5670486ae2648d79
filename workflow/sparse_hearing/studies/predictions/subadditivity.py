"""Section 2.4.5: a mixture takes no more spikes than its parts, and the code scales with the stimulus."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.models.tagged import Coding, TaggedDictionary
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import THESIS, Topic, claims_table
from sparse_hearing.studies.positions import SIDES, gains_at
from sparse_hearing.studies.separation.mixtures import UNITS, draw


def subadditivity(
    frames: pd.DataFrame, dictionary: pd.DataFrame, gains: pd.DataFrame, mixtures: int, seed: int
) -> dict[str, pd.DataFrame]:
    """With p = 1 the tolerances of power spectra add, so the triangle inequality holds at noise 0.1 too."""
    model = TaggedDictionary(
        np.stack(dictionary.power), gains_at(gains, 90 * SIDES), Coding(renormalise=False)
    )
    trials, sources = draw(frames, "test", mixtures, seed)
    heard, gain = model.hear(sources), 10 ** generator(seed, "scaling").uniform(-3, 3, mixtures)

    def spikes(stimuli: np.ndarray) -> np.ndarray:
        return np.abs(model.encode(stimuli)[0][0]).sum(axis=(1, 2))

    trials = trials.drop(columns="centre_deg").assign(
        parts=sum(spikes(heard[:, i]) for i in range(3)),
        together=spikes(heard.sum(axis=1)),
        gain=gain,
        scaled=spikes(gain[:, None] * heard.sum(axis=1)),
    )
    units, ratio = trials[UNITS].to_numpy(str), trials.together / trials.parts
    scaling = trials.scaled / (gain * trials.together)

    claim = Topic(
        THESIS, "asari_subadditivity", "predictions/subadditivity", "trials", prefix="subadditivity."
    )
    claims = [
        claim("mixture", "Total activity for a mixture over that for its parts").effect(
            bootstrap(ratio, units),
            "at most 1",
            below=1,
            note=f"The triangle inequality. The largest ratio is {ratio.max():.4f}.",
            kind="identity",
        ),
        claim("scaling", "Total activity for k times a stimulus, over k times that for the stimulus").number(
            bootstrap(scaling, units),
            1,
            note=f"k runs from 0.001 to 1000; the largest gap is {np.abs(scaling - 1).max():.1g}.",
            kind="identity",
        ),
    ]
    return {"trials": trials, "claims": claims_table(claims)}
