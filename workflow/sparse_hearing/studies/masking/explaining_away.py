"""Fig 6: STRFs of artificial non-negative fields, whose negative parts come from explaining away."""

from itertools import product

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap, slope
from sparse_hearing.analysis.field_shapes import inhibition, lasting_inhibition, overlap
from sparse_hearing.analysis.model_strfs import Moments
from sparse_hearing.seeds import generator
from sparse_hearing.studies.masking.strfs import Units, independent
from sparse_hearing.studies.measures import MODEL, Values, measures

SIDE, FIELDS, POINTS = 10, 6, 2000
COUNTS = (3, FIELDS, 9)
WIDTH, PI, SIGMA = 1.2, 0.2, 0.2  # of a blob of height 1, in pixels; the prior; the noise
RIDGE_POSITION = 0.5  # white noise keeps the eigenvalues within two decades, so their middle is enough


def _at(centres: np.ndarray) -> np.ndarray:
    pixels = np.indices((SIDE, SIDE)).reshape(2, -1).T
    return np.exp(-((pixels - centres) ** 2).sum(axis=2) / (2 * WIDTH**2))


def blobs(random: np.random.Generator, count: int = FIELDS) -> np.ndarray:
    return _at(random.uniform(1, SIDE - 2, (count, 1, 2)))


def exact_model(fields: np.ndarray, model: str, random: np.random.Generator) -> tuple[np.ndarray, Units]:
    """Data drawn from the model itself, and its posterior over all states."""
    states = np.array(list(product((0.0, 1.0), repeat=len(fields))))
    parts = states[:, :, None] * fields
    means = parts.max(axis=1) if model == "mca" else parts.sum(axis=1)
    prior = np.where(states, PI, 1 - PI).prod(axis=1)

    def posterior(y: np.ndarray) -> np.ndarray:
        log_joint = np.log(prior) + (y @ means.T - (means**2).sum(axis=1) / 2) / SIGMA**2
        joint = np.exp(log_joint - log_joint.max(axis=1, keepdims=True))
        return joint @ states / joint.sum(axis=1, keepdims=True)

    return random.normal(means[random.choice(len(states), POINTS, p=prior)], SIGMA), posterior


def exact_strfs(y: np.ndarray, units: Units) -> np.ndarray:
    moments = Moments.of(y, units)
    return moments.strfs(moments.ridge(RIDGE_POSITION))


def near_their_field(fields: np.ndarray, y: np.ndarray) -> Units:
    """Units that do not compete: each is on when the stimulus, seen through its field, is like that field."""

    def distances(stimuli: np.ndarray) -> np.ndarray:
        return stimuli**2 @ fields.T - 2 * stimuli @ (fields**2).T

    thresholds = np.quantile(distances(y), PI, axis=0)
    return lambda stimuli: distances(stimuli) < thresholds


def artificial(dictionaries: int, seed: int, count: int = FIELDS) -> pd.DataFrame:
    """One row for each field of each random dictionary, under the maximum and under the sum."""
    tables = []
    for dictionary, model in product(
        range(dictionaries), ("mca", "nonnegative_bsc")[: 1 + (count == FIELDS)]
    ):
        random = generator(seed, "explaining away", dictionary)
        fields = blobs(random, count)
        y, posterior = exact_model(fields, model, random)
        strfs = exact_strfs(y, posterior)
        columns = {"model": model, "dictionary": dictionary, "fields": count, "field": list(fields)}
        columns |= {"strf": list(strfs), "overlap": overlap(fields), "inhibition": inhibition(strfs)}
        apart = {
            "independent": independent(fields, y, np.full(count, PI)),
            "near": near_their_field(fields, y),
        }
        for name, units in ({"lasting": posterior} | apart).items():
            columns[name] = lasting_inhibition(*(exact_strfs(half, units) for half in np.split(y, 2)))
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def two_units(seed: int) -> pd.DataFrame:
    """Fig 6 A to C: two overlapping fields, and each unit's response as the second is added to a weak first."""
    fields = _at(np.array([[[4.5, 3.7]], [[4.5, 5.3]]]))
    y, posterior = exact_model(fields, "mca", generator(seed, "two units"))
    strfs, added = exact_strfs(y, posterior), np.linspace(0, 1, 21)
    stimuli = np.maximum(0.6 * fields[0], added[:, None] * fields[1])
    responses = {"feedforward": stimuli @ fields.T / (fields**2).sum(axis=1), "posterior": posterior(stimuli)}
    columns = {name: list(each.T) for name, each in (responses | {"linear": stimuli @ strfs.T}).items()}
    return pd.DataFrame({"field": list(fields), "strf": list(strfs), "added": [added] * 2, **columns})


def _slopes(mca: pd.DataFrame) -> Values:
    """Of the trough against the overlap of fields, and against their number."""
    cases = {"overlap": ("overlap", mca[mca.fields == FIELDS]), "overcompleteness": ("fields", mca)}
    return {
        (f"{name}_slope", system): bootstrap(rows[[against, column]], rows.dictionary, slope)
        for name, (against, rows) in cases.items()
        for system, column in {MODEL: "lasting", "independent": "independent", "near": "near"}.items()
    }


def explain(dictionaries: int, seed: int) -> dict[str, pd.DataFrame]:
    table = pd.concat([artificial(dictionaries, seed, count) for count in COUNTS])
    return {
        "artificial": table[table.fields == FIELDS],
        "by_count": table[table.model == "mca"].drop(columns=["field", "strf"]),
        "two_units": two_units(seed),
        "measures": measures(_slopes(table[table.model == "mca"])),
    }
