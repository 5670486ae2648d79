"""Fig 2.14: how many neurons can be active with one neuron, and how noise changes the active set."""

from itertools import product

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap, slope
from sparse_hearing.models.facets import Codes, facet_codes, random_directions
from sparse_hearing.parallel import thread_map
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import THESIS, Topic, claims_table

FOLD, NOISE, RANKS = 20, 0.01, 10
CASES = list(product((4, 8), (20, 50, 100)))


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


def count_neighbours(dimension: int, dictionary: int, samples: int, seed: int) -> pd.DataFrame:
    random = generator(seed, "coactivity", dimension, dictionary)
    features, stimuli = (random_directions(count, dimension, random) for count in (FOLD * dimension, samples))
    facets, counts = patterns(facet_codes(stimuli, features))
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


def pattern_shares(dimension: int, fold: int, stimuli: int, repeats: int, sd: float, seed: int) -> np.ndarray:
    """The share of noisy repeats that each of a stimulus's commonest active sets takes, (stimuli, RANKS)."""
    random = generator(seed, "variability", dimension, fold)
    features, clean = (random_directions(count, dimension, random) for count in (fold * dimension, stimuli))
    shares = np.zeros((stimuli, RANKS))
    for row, stimulus, guess in zip(shares, clean, facet_codes(clean, features).active):
        noisy = random.normal(stimulus, sd, (repeats, dimension))
        counts = np.sort(patterns(facet_codes(noisy, features, guess))[1])[::-1][:RANKS]
        row[: len(counts)] = counts / repeats
    return shares


def coactivity(
    max_dimension: int, dictionaries: int, samples: int, stimuli: int, repeats: int, seed: int
) -> dict[str, pd.DataFrame]:
    jobs = product(range(2, max_dimension + 1), range(dictionaries))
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
        zip(CASES, thread_map(lambda case: pattern_shares(*case, stimuli, repeats, NOISE, seed), CASES))
    )
    variability = pd.DataFrame(
        {"dimension": dimension, "fold": fold, "rank": rank} | bootstrap(share)._asdict()
        for (dimension, fold), table in shares.items()
        for rank, share in enumerate(table.T, 1)
    )
    weaker = pattern_shares(8, 100, stimuli, repeats, NOISE / np.sqrt(8), seed)[:, 0].mean()

    claim = Topic(THESIS, "asari_2_14", "predictions/coactivity", "growth")
    claims = [
        claim(f"coactive_growth.{column}", f"Log-log slope of {name} against the dimension").effect(
            bootstrap(np.log(means[["dimension", column]]), means.dictionary, slope),
            "faster than the dimension",
            above=1,
            note=f"Counts are lower bounds: in {max_dimension} dimensions {growth.unseen.iloc[-1]:.1%} of "
            "further stimuli would find a new facet.",
        )
        for column, name in (("coactive", "coactive features"), ("facets", "facets around a feature"))
    ]
    claims.append(
        claim(
            "population_variability", "Share of trials with the main pattern in R⁸, 100-fold", "variability"
        ).number(
            bootstrap(shares[8, 100][:, 0]),
            0.6,
            note="‖y‖/100 is read as the noise's standard deviation in each coordinate.",
            cause=f"Read as the length of the whole noise vector, it gives {weaker:.2f}.",
        )
    )
    return {"growth": growth, "variability": variability, "claims": claims_table(claims)}
