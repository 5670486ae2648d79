"""Fig 2.14: how many neurons can be active with one neuron, and how noise changes the active set."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.models.facets import Codes, facet_codes, random_directions
from sparse_hearing.parallel import thread_map
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import MODEL, Values, measures

FOLD = 20
NOISE = 0.01
RANKS = 10
CONTROL_SAMPLES = 50_000
PATHS = 10
PATH_STEPS = 2000
CASES = list(product((4, 8), (20, 50, 100)))


def winners(stimuli: np.ndarray, features: np.ndarray, guess: Any = None) -> Codes:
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
    dimension: int, dictionary: int, samples: int, seed: int, code: Callable = facet_codes
) -> pd.DataFrame:
    random = generator(seed, "coactivity", dimension, dictionary)
    features, stimuli = (random_directions(count, dimension, random) for count in (FOLD * dimension, samples))
    facets, counts = patterns(code(stimuli, features))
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
    dimension: int, fold: int, stimuli: int, repeats: int, sd: float, seed: int, code: Callable = facet_codes
) -> np.ndarray:
    """The share of noisy repeats that each of a stimulus's commonest active sets takes, (stimuli, RANKS)."""
    random = generator(seed, "variability", dimension, fold)
    shares = np.zeros((stimuli, RANKS))
    for row in shares:  # each stimulus has a dictionary of its own, so that an interval covers both
        features, stimulus = (random_directions(count, dimension, random) for count in (fold * dimension, 1))
        guess = facet_codes(stimulus, features).active[0]
        noisy = random.normal(stimulus, sd, (repeats, dimension))
        counts = np.sort(patterns(code(noisy, features, guess))[1])[::-1][:RANKS]
        row[: len(counts)] = counts / repeats
    return shares


def one_at_a_time(path: int, seed: int, code: Callable = facet_codes) -> float:
    """Along a straight path in R⁸: the share of changes in the active set that bring in one neuron."""
    random = generator(seed, "path", path)
    features, (first, last) = (random_directions(count, 8, random) for count in (FOLD * 8, 2))
    active = code(np.linspace(first, last, PATH_STEPS), features).active
    entering = (active[1:, :, None] != active[:-1, None]).all(axis=2).sum(axis=1)
    return np.mean(entering[entering > 0] == 1)


def _noise(dimension: int, is_length: bool) -> float:
    return NOISE / np.sqrt(dimension) if is_length else NOISE


def _growth(means: pd.DataFrame, column: str) -> list[float]:
    series = means.groupby("dictionary")
    return [np.polyfit(np.log(own.dimension), np.log(own[column]), 1)[0] for _, own in series]


def coactivity(
    max_dimension: int,
    dictionaries: int,
    samples: int,
    stimuli: int,
    repeats: int,
    noise_is_length: bool,
    seed: int,
) -> dict[str, pd.DataFrame]:
    jobs = list(product(range(2, max_dimension + 1), range(dictionaries)))
    counts = pd.concat(thread_map(lambda job: count_neighbours(*job, samples, seed), jobs), ignore_index=True)
    means = counts.groupby(["dimension", "dictionary"], as_index=False).mean()
    growth = counts.groupby("dimension", as_index=False).agg(
        coactive=("coactive", "mean"),
        coactive_sd=("coactive", "std"),
        facets=("facets", "mean"),
        facets_sd=("facets", "std"),
        unseen=("unseen", "mean"),
    )
    shares = dict(
        zip(
            CASES,
            thread_map(
                lambda case: pattern_shares(*case, stimuli, repeats, _noise(case[0], noise_is_length), seed),
                CASES,
            ),
        )
    )
    variability = pd.DataFrame(
        {"dimension": dimension, "fold": fold, "rank": rank} | bootstrap(share)._asdict()
        for (dimension, fold), table in shares.items()
        for rank, share in enumerate(table.T, 1)
    )
    fewer = min(samples, CONTROL_SAMPLES)
    rival = pd.concat(thread_map(lambda job: count_neighbours(*job, fewer, seed, winners), jobs))
    rival = rival.groupby(["dimension", "dictionary"], as_index=False).mean()

    def main_pattern(case: tuple[int, int], code: Callable, is_length: bool = noise_is_length) -> np.ndarray:
        return pattern_shares(*case, stimuli, repeats // 10 + 1, _noise(case[0], is_length), seed, code)[:, 0]

    values: Values = {"unseen": growth.unseen.iloc[-1]}
    values["main_pattern", "other_noise"] = main_pattern((8, 100), facet_codes, not noise_is_length).mean()
    for system, code in {MODEL: facet_codes, "winners": winners}.items():
        most, lower, fewer_features = (
            shares[case][:, 0] if system == MODEL else main_pattern(case, code)
            for case in ((8, 100), (4, 100), (8, 20))
        )
        values["main_pattern", system] = most
        values["fall_with_dimension", system] = lower - most
        values["fall_with_overcompleteness", system] = fewer_features - most
        values["one_at_a_time", system] = [one_at_a_time(path, seed, code) for path in range(PATHS)]
    for column in ("coactive", "facets"):
        values |= {column: _growth(means, column), (column, "winners"): _growth(rival, column)}
    return {"growth": growth, "variability": variability, "measures": measures(values)}
