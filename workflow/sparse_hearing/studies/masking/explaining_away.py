"""Fig 6: STRFs of artificial non-negative fields, whose negative parts come from explaining away."""

from itertools import product

import numpy as np
import pandas as pd

from sparse_hearing.analysis.field_shapes import inhibition, overlap
from sparse_hearing.analysis.model_strfs import Moments
from sparse_hearing.seeds import generator

SIDE, FIELDS, POINTS = 10, 6, 2000
WIDTH, PI, SIGMA = 1.2, 0.2, 0.2  # of a blob of height 1, in pixels; the prior; the noise
RIDGE_POSITION = 0.5  # white noise keeps the eigenvalues within two decades, so their middle is enough
STATES = np.array(list(product((0.0, 1.0), repeat=FIELDS)))


def blobs(random: np.random.Generator) -> np.ndarray:
    pixels = np.indices((SIDE, SIDE)).reshape(2, -1).T
    centres = random.uniform(1, SIDE - 2, (FIELDS, 1, 2))
    return np.exp(-((pixels - centres) ** 2).sum(axis=2) / (2 * WIDTH**2))


def exact_strfs(fields: np.ndarray, model: str, random: np.random.Generator) -> np.ndarray:
    """Eq 10 on data drawn from the model itself, with the posterior over all states."""
    parts = STATES[:, :, None] * fields
    means = parts.max(axis=1) if model == "mca" else parts.sum(axis=1)
    prior = np.where(STATES, PI, 1 - PI).prod(axis=1)

    def posterior(y: np.ndarray) -> np.ndarray:
        log_joint = np.log(prior) + (y @ means.T - (means**2).sum(axis=1) / 2) / SIGMA**2
        joint = np.exp(log_joint - log_joint.max(axis=1, keepdims=True))
        return joint @ STATES / joint.sum(axis=1, keepdims=True)

    clean = means[random.choice(len(STATES), POINTS, p=prior)]
    moments = Moments.of(random.normal(clean, SIGMA), posterior)
    return moments.strfs(moments.ridge(RIDGE_POSITION))


def artificial(dictionaries: int, seed: int) -> pd.DataFrame:
    """One row for each field of each random dictionary, under the maximum and under the sum."""
    tables = []
    for dictionary, model in product(range(dictionaries), ("mca", "nonnegative_bsc")):
        random = generator(seed, "explaining away", dictionary)
        fields = blobs(random)
        strfs = exact_strfs(fields, model, random)
        columns = {"field": list(fields), "strf": list(strfs), "overlap": overlap(fields)}
        tables.append(
            pd.DataFrame(
                {"model": model, "dictionary": dictionary, **columns, "inhibition": inhibition(strfs)}
            )
        )
    return pd.concat(tables, ignore_index=True)
