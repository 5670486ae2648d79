"""Fig 6: STRFs of artificial non-negative fields, whose negative parts come from explaining away."""

from itertools import product

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap, slope
from sparse_hearing.analysis.field_shapes import inhibition, lasting_inhibition, overlap
from sparse_hearing.analysis.model_strfs import Moments
from sparse_hearing.models.binary import MaximalCauses
from sparse_hearing.seeds import generator
from sparse_hearing.studies.masking.strfs import SplitMoments, Units, halves, independent
from sparse_hearing.studies.measures import MODEL, Values, measures

SIDE = 10  # pixels
FIELDS = 6
POINTS = 2000
COUNTS = (FIELDS, 25, 100, 200)  # of fields, up to twice the pixels
USES = 240  # points in which each field is on
WIDTH = 1.2  # of a blob of height 1, in pixels
PI = 0.2  # π, the prior of each of FIELDS causes
SIGMA = 0.2  # σ, the noise
RIDGE_POSITION = 0.5  # white noise keeps the eigenvalues within two decades, so their middle is enough


def _blobs_at(centres: np.ndarray) -> np.ndarray:
    pixels = np.indices((SIDE, SIDE)).reshape(2, -1).T
    return np.exp(-((pixels - centres) ** 2).sum(axis=2) / (2 * WIDTH**2))


def blobs(random: np.random.Generator, count: int = FIELDS) -> np.ndarray:
    return _blobs_at(random.uniform(1, SIDE - 2, (count, 1, 2)))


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


def _prior(fields: np.ndarray) -> float:
    """The π at which a point has as many causes, however many fields there are."""
    return PI * FIELDS / len(fields)


def truncated_model(fields: np.ndarray, random: np.random.Generator) -> tuple[np.ndarray, Units]:
    """As `exact_model`, for MCA with too many fields to list every state."""
    pi = _prior(fields)
    count = round(USES / pi)
    points, causes = np.nonzero(random.random((count, len(fields))) < pi)
    means = np.zeros((count, fields.shape[1]))
    np.maximum.at(means, points, fields[causes])
    model = MaximalCauses(len(fields), n_candidates=8, max_active=3)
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


def _lasting_troughs(moments: SplitMoments, name: str) -> dict[str, np.ndarray]:
    """The trough that repeats between the halves, and (`_mass`) all such negative weight over the positive."""
    first = moments.first.strfs(moments.first.ridge(RIDGE_POSITION))
    second = moments.second.strfs(moments.second.ridge(RIDGE_POSITION))
    negative = -np.where(first < 0, second, 0).sum(axis=1)
    positive = np.where(first > 0, second, 0).sum(axis=1)
    return {name: lasting_inhibition(first, second), f"{name}_mass": negative / np.maximum(positive, 1e-100)}


def _troughs(fields: np.ndarray, y: np.ndarray, posterior: Units) -> pd.DataFrame:
    """A row for each field: the troughs of its STRF, and of those of two rivals that do not compete."""
    pi = _prior(fields)
    moments = halves(y, posterior)
    strfs = moments.both.strfs(moments.both.ridge(RIDGE_POSITION))
    columns = {
        "fields": len(fields),
        "field": list(fields),
        "strf": list(strfs),
        "overlap": overlap(fields),
        "inhibition": inhibition(strfs),
    }
    columns |= _lasting_troughs(moments, "lasting")
    rivals = {
        "independent": independent(fields, y, np.full(len(fields), pi)),
        "near": near_their_field(fields, y, pi),
    }
    for rival, units in rivals.items():
        columns |= _lasting_troughs(halves(y, units), rival)
    return pd.DataFrame(columns)


def artificial(dictionaries: int, seed: int) -> pd.DataFrame:
    """Each field of each random dictionary, under the maximum and under the sum."""
    tables = []
    for dictionary, model in product(range(dictionaries), ("mca", "nonnegative_bsc")):
        random = generator(seed, "explaining away", dictionary)
        fields = blobs(random)
        y, posterior = exact_model(fields, model, random)
        tables.append(_troughs(fields, y, posterior).assign(model=model, dictionary=dictionary))
    return pd.concat(tables, ignore_index=True)


def by_count(dictionaries: int, seed: int) -> pd.DataFrame:
    """The same under the maximum, with more and more fields."""
    tables = []
    for dictionary, count in product(range(dictionaries), COUNTS):
        random = generator(seed, "overcomplete", dictionary, count)
        fields = blobs(random, count)
        y, posterior = truncated_model(fields, random)
        tables.append(_troughs(fields, y, posterior).assign(model="mca", dictionary=dictionary))
    return pd.concat(tables).drop(columns=["field", "strf"])


def two_units(seed: int) -> pd.DataFrame:
    """Fig 6 A to C: two overlapping fields, and each unit's response as the second is added to a weak first."""
    fields = _blobs_at(np.array([[[4.5, 3.7]], [[4.5, 5.3]]]))
    y, posterior = exact_model(fields, "mca", generator(seed, "two units"))
    strfs = exact_strfs(y, posterior)
    added = np.linspace(0, 1, 21)
    stimuli = np.maximum(0.6 * fields[0], added[:, None] * fields[1])
    feedforward = stimuli @ fields.T / (fields**2).sum(axis=1)
    linear = stimuli @ strfs.T
    return pd.DataFrame(
        {
            "field": list(fields),
            "strf": list(strfs),
            "added": [added, added],
            "feedforward": list(feedforward.T),
            "posterior": list(posterior(stimuli).T),
            "linear": list(linear.T),
        }
    )


def explain(dictionaries: int, seed: int) -> dict[str, pd.DataFrame]:
    few = artificial(dictionaries, seed)
    many = by_count(max(dictionaries // 6, 2), seed)
    mca = few[few.model == "mca"]
    means = many.groupby(["fields", "dictionary"]).mean(numeric_only=True)
    values: Values = {}
    for system, column in {MODEL: "lasting", "independent": "independent", "near": "near"}.items():
        values["overlap_slope", system] = bootstrap(mca[["overlap", column]], mca.dictionary, slope)
        values["rise", system] = means[column][COUNTS[-1]] - means[column][COUNTS[0]]
    values["mass", "few"] = means.lasting_mass[COUNTS[0]]
    values["mass", "many"] = means.lasting_mass[COUNTS[-1]]
    values["mass_rise"] = values["mass", "many"] - values["mass", "few"]
    return {"artificial": few, "by_count": many, "two_units": two_units(seed), "measures": measures(values)}
