"""Fig 2.14: how many neurons can be active with one neuron, and how noise changes the active set."""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.models.facets import Codes, facet_codes, random_directions
from sparse_hearing.parallel import thread_map
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import MODEL, Values, measures
from sparse_hearing.studies.predictions.settings import CoactivitySettings

FOLD = 20  # features for each dimension
NOISE = 0.01
RANKS = 10
CONTROL_SAMPLES = 50_000
PATHS = 10
PATH_DIMENSION = 8
PATH_STEPS = 2000

Encoder = Callable[..., Codes]  # `facet_codes`, or a rival with its arguments


class DictionarySize(NamedTuple):
    dimension: int
    fold: int  # features for each dimension


PANEL_B_SIZES = [DictionarySize(dimension, fold) for dimension in (4, 8) for fold in (20, 50, 100)]
LARGEST = DictionarySize(dimension=8, fold=100)
FEWER_DIMENSIONS = DictionarySize(dimension=4, fold=100)
FEWER_FEATURES = DictionarySize(dimension=8, fold=20)


def winners(stimuli: np.ndarray, features: np.ndarray, guess: np.ndarray | None = None) -> Codes:
    """The control: as many active neurons as the L1 code has, but simply the most driven ones."""
    drives = stimuli @ features.T
    count = features.shape[1]
    active = np.argpartition(-drives, count, axis=1)[:, :count].copy()
    return Codes(active, np.take_along_axis(drives, active, axis=1))


def patterns(codes: Codes) -> tuple[np.ndarray, np.ndarray]:
    """The distinct active sets, and how often each occurs."""
    active = np.sort(codes.active[codes.values.any(axis=1)], axis=1)
    keys = active.view(f"V{active.itemsize * active.shape[1]}").ravel()
    _, first, counts = np.unique(keys, return_index=True, return_counts=True)
    return active[first], counts


def neighbours(facets: np.ndarray, features: int) -> tuple[np.ndarray, np.ndarray]:
    """For each feature, the features that share a facet with it, and the facets around it."""
    together = np.eye(features, dtype=bool)
    together[facets[:, :, None], facets[:, None, :]] = True
    return together.sum(axis=1) - 1, np.bincount(facets.ravel(), minlength=features)


def count_neighbours(
    dimension: int, dictionary: int, samples: int, seed: int, encoder: Encoder
) -> pd.DataFrame:
    """A row for each feature of one random dictionary."""
    random = generator(seed, "coactivity", dimension, dictionary)
    features = random_directions(FOLD * dimension, dimension, random)
    stimuli = random_directions(samples, dimension, random)
    facets, counts = patterns(encoder(stimuli, features))
    coactive, around = neighbours(facets, len(features))
    # Good and Turing's estimate of the chance that one more stimulus finds a new facet.
    unseen = np.sum(counts == 1) / samples
    return pd.DataFrame(
        {
            "dimension": dimension,
            "dictionary": dictionary,
            "coactive": coactive,
            "facets": around,
            "unseen": unseen,
        }
    )


def pattern_shares(
    size: DictionarySize, settings: CoactivitySettings, seed: int, encoder: Encoder
) -> np.ndarray:
    """The share of noisy repeats that each of a stimulus's commonest active sets takes, (stimuli, RANKS)."""
    dimension, fold = size
    noise_sd = NOISE / np.sqrt(dimension) if settings.noise_is_length else NOISE
    random = generator(seed, "variability", dimension, fold)
    shares = np.zeros((settings.stimuli, RANKS))
    for row in shares:  # each stimulus has a dictionary of its own, so that an interval covers both
        features = random_directions(fold * dimension, dimension, random)
        stimulus = random_directions(1, dimension, random)
        guess = facet_codes(stimulus, features).active[0]
        noisy = random.normal(stimulus, noise_sd, (settings.repeats, dimension))
        _, counts = patterns(encoder(noisy, features, guess))
        commonest = np.sort(counts)[::-1][:RANKS]
        row[: len(commonest)] = commonest / settings.repeats
    return shares


def one_at_a_time(path: int, seed: int, encoder: Encoder = facet_codes) -> float:
    """Along a straight path in R⁸: the share of changes in the active set that bring in one neuron."""
    random = generator(seed, "path", path)
    features = random_directions(FOLD * PATH_DIMENSION, PATH_DIMENSION, random)
    first, last = random_directions(2, PATH_DIMENSION, random)
    active = encoder(np.linspace(first, last, PATH_STEPS), features).active
    entering = (active[1:, :, None] != active[:-1, None]).all(axis=2).sum(axis=1)
    return np.mean(entering[entering > 0] == 1)


def _exponents(counts: pd.DataFrame, column: str) -> list[float]:
    """The log-log slope of the mean count against the dimension, for each series of dictionaries."""
    means = counts.groupby(["dimension", "dictionary"], as_index=False).mean()
    means["coactive"] += (
        1  # with the feature itself, the least possible count is the dimension, whose slope is 1
    )
    return [
        np.polyfit(np.log(series.dimension), np.log(series[column]), 1)[0]
        for _, series in means.groupby("dictionary")
    ]


def _growth(settings: CoactivitySettings, seed: int) -> tuple[pd.DataFrame, Values]:
    """Fig 2.14A: a feature's neighbours, against the dimension."""
    dictionaries = list(product(range(2, settings.max_dimension + 1), range(settings.dictionaries)))

    def count(samples: int, encoder: Encoder) -> pd.DataFrame:
        tables = thread_map(
            lambda dictionary: count_neighbours(*dictionary, samples, seed, encoder), dictionaries
        )
        return pd.concat(tables, ignore_index=True)

    counts = count(settings.samples, facet_codes)
    rival_counts = count(min(settings.samples, CONTROL_SAMPLES), winners)
    growth = counts.groupby("dimension", as_index=False).agg(
        coactive=("coactive", "mean"),
        coactive_sd=("coactive", "std"),
        facets=("facets", "mean"),
        facets_sd=("facets", "std"),
        unseen=("unseen", "mean"),
    )
    values: Values = {}
    for column in ("coactive", "facets"):
        values[column] = _exponents(counts, column)
        values[column, "winners"] = _exponents(rival_counts, column)
    return growth, values


def _variability(settings: CoactivitySettings, seed: int) -> tuple[pd.DataFrame, Values]:
    """Fig 2.14B: the patterns that one stimulus evokes with noise."""
    tables = thread_map(lambda size: pattern_shares(size, settings, seed, facet_codes), PANEL_B_SIZES)
    shares = dict(zip(PANEL_B_SIZES, tables))
    variability = pd.DataFrame(
        {"dimension": size.dimension, "fold": size.fold, "rank": rank} | bootstrap(share)._asdict()
        for size, table in shares.items()
        for rank, share in enumerate(table.T, 1)
    )

    fewer_repeats = settings.model_copy(update={"repeats": settings.repeats // 10 + 1})
    other_noise = fewer_repeats.model_copy(update={"noise_is_length": not settings.noise_is_length})
    rival_shares = {
        size: pattern_shares(size, fewer_repeats, seed, winners)
        for size in (LARGEST, FEWER_DIMENSIONS, FEWER_FEATURES)
    }
    values: Values = {}
    values["main_pattern", "other_noise"] = pattern_shares(LARGEST, other_noise, seed, facet_codes)[
        :, 0
    ].mean()
    for system, encoder, by_size in ((MODEL, facet_codes, shares), ("winners", winners, rival_shares)):
        main_pattern = {size: table[:, 0] for size, table in by_size.items()}
        values["main_pattern", system] = main_pattern[LARGEST]
        values["fall_with_dimension", system] = main_pattern[FEWER_DIMENSIONS] - main_pattern[LARGEST]
        values["fall_with_overcompleteness", system] = main_pattern[FEWER_FEATURES] - main_pattern[LARGEST]
        values["one_at_a_time", system] = [one_at_a_time(path, seed, encoder) for path in range(PATHS)]
    return variability, values


def coactivity(settings: CoactivitySettings, seed: int) -> dict[str, pd.DataFrame]:
    growth, exponents = _growth(settings, seed)
    variability, shares = _variability(settings, seed)
    values: Values = {"unseen": growth.unseen.iloc[-1]}
    return {"growth": growth, "variability": variability, "measures": measures(values | shares | exponents)}
