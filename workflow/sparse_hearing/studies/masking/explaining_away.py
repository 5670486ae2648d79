"""Fig 6: STRFs of artificial non-negative fields, whose negative parts come from explaining away."""

from itertools import product

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap, slope
from sparse_hearing.analysis.field_shapes import inhibition, lasting_inhibition, overlap
from sparse_hearing.analysis.model_strfs import Moments
from sparse_hearing.models.binary import MaximalCauses
from sparse_hearing.seeds import generator
from sparse_hearing.studies.masking.strfs import Units, halves, independent
from sparse_hearing.studies.measures import MODEL, Values, measures

SIDE = 10
FIELDS = 6
POINTS = 2000
COUNTS = (FIELDS, 25, 100, 200)
USES = 240  # up to twice the pixels; points in which each field is on
WIDTH = 1.2
PI = 0.2
SIGMA = 0.2  # of a blob of height 1, in pixels; the prior; the noise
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


def truncated_model(fields: np.ndarray, random: np.random.Generator) -> tuple[np.ndarray, Units]:
    """MCA with too many fields for that. A point has as many causes as before, and each field as many points."""
    pi = PI * FIELDS / len(fields)
    points, causes = np.nonzero(random.random((round(USES / pi), len(fields))) < pi)
    means = np.zeros((round(USES / pi), fields.shape[1]))
    np.maximum.at(means, points, fields[causes])
    model = MaximalCauses(len(fields), 8, 3)
    model.components_ = fields
    model.sigma_ = SIGMA
    model.pi_ = pi
    model.scale_ = 1.0
    return random.normal(means, SIGMA), model.transform


def exact_strfs(y: np.ndarray, units: Units) -> np.ndarray:
    moments = Moments.of(y, units)
    return moments.strfs(moments.ridge(RIDGE_POSITION))


def near_their_field(fields: np.ndarray, y: np.ndarray, pi: float) -> Units:
    """Units that do not compete: each is on when the stimulus, seen through its field, is like that field."""

    def distances(stimuli: np.ndarray) -> np.ndarray:
        return fields @ (stimuli**2).T - (2 * fields**2) @ stimuli.T

    thresholds = np.quantile(distances(y), pi, axis=1, overwrite_input=True)
    return lambda stimuli: thresholds > distances(stimuli).T


def _troughs(fields: np.ndarray, y: np.ndarray, posterior: Units) -> pd.DataFrame:
    """By field: `lasting` is the trough that repeats, and `_mass` all such negative weight over the positive."""
    pi = PI * FIELDS / len(fields)
    (first, second, both) = halves(y, posterior)
    strfs = both.strfs(both.ridge(RIDGE_POSITION))
    columns = {"fields": len(fields), "field": list(fields), "strf": list(strfs), "overlap": overlap(fields)}
    columns["inhibition"] = inhibition(strfs)
    apart = {
        "independent": independent(fields, y, np.full(len(fields), pi)),
        "near": near_their_field(fields, y, pi),
    }
    for name, pair in (
        {"lasting": (first, second)} | {name: halves(y, units)[:2] for name, units in apart.items()}
    ).items():
        one, other = (half.strfs(half.ridge(RIDGE_POSITION)) for half in pair)
        columns[name] = lasting_inhibition(one, other)
        columns[name + "_mass"] = -(other * (one < 0)).sum(axis=1) / np.maximum(
            (other * (one > 0)).sum(axis=1), 1e-100
        )
    return pd.DataFrame(columns)


def artificial(dictionaries: int, seed: int) -> pd.DataFrame:
    """Each field of each random dictionary, under the maximum and under the sum."""
    tables = []
    for dictionary, model in product(range(dictionaries), ("mca", "nonnegative_bsc")):
        random = generator(seed, "explaining away", dictionary)
        fields = blobs(random)
        tables.append(
            _troughs(fields, *exact_model(fields, model, random)).assign(model=model, dictionary=dictionary)
        )
    return pd.concat(tables, ignore_index=True)


def by_count(dictionaries: int, seed: int) -> pd.DataFrame:
    """The same under the maximum, with more and more fields."""
    tables = []
    for dictionary, count in product(range(dictionaries), COUNTS):
        random = generator(seed, "overcomplete", dictionary, count)
        fields = blobs(random, count)
        tables.append(
            _troughs(fields, *truncated_model(fields, random)).assign(model="mca", dictionary=dictionary)
        )
    return pd.concat(tables).drop(columns=["field", "strf"])


def two_units(seed: int) -> pd.DataFrame:
    """Fig 6 A to C: two overlapping fields, and each unit's response as the second is added to a weak first."""
    fields = _at(np.array([[[4.5, 3.7]], [[4.5, 5.3]]]))
    y, posterior = exact_model(fields, "mca", generator(seed, "two units"))
    strfs = exact_strfs(y, posterior)
    added = np.linspace(0, 1, 21)
    stimuli = np.maximum(0.6 * fields[0], added[:, None] * fields[1])
    responses = {"feedforward": stimuli @ fields.T / (fields**2).sum(axis=1), "posterior": posterior(stimuli)}
    columns = {name: list(each.T) for name, each in (responses | {"linear": stimuli @ strfs.T}).items()}
    return pd.DataFrame({"field": list(fields), "strf": list(strfs), "added": [added] * 2, **columns})


def explain(dictionaries: int, seed: int) -> dict[str, pd.DataFrame]:
    few = artificial(dictionaries, seed)
    many = by_count(max(dictionaries // 6, 2), seed)
    mca = few[few.model == "mca"]
    means = many.groupby(["fields", "dictionary"]).mean(numeric_only=True)
    values: Values = {}
    for system, column in {MODEL: "lasting", "independent": "independent", "near": "near"}.items():
        values["overlap_slope", system] = bootstrap(mca[["overlap", column]], mca.dictionary, slope)
        values["rise", system] = means[column][COUNTS[-1]] - means[column][COUNTS[0]]
    values |= {
        ("mass", "few"): means.lasting_mass[COUNTS[0]],
        ("mass", "many"): means.lasting_mass[COUNTS[-1]],
    }
    values["mass_rise"] = values["mass", "many"] - values["mass", "few"]
    return {"artificial": few, "by_count": many, "two_units": two_units(seed), "measures": measures(values)}
