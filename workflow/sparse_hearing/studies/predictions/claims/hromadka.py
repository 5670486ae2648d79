"""Hromádka et al.'s Text S1: sparse rates make patterns easier to tell apart, and to learn."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import HROMADKA, MATCH, Claim, near
from sparse_hearing.studies.predictions.settings import Settings

POPULATIONS = {
    "model": "the sparse population",
    "dense": "the dense population",
    "base_10": "logarithms to base 10",
}


def claims(settings: Settings) -> Iterator[Claim]:
    if settings.hromadka.one_spike:
        departures = [f"a neuron fires at most once in a window, where the text has spike counts: {MATCH}"]
        other_counts = "whole counts"
    else:
        departures = []
        other_counts = "at most one spike"
    yield Claim(
        "discriminability.sparse",
        "Q of lognormal rates",
        paper=HROMADKA,
        kind="published",
        **near(5.0),
        measure="q",
        rivals=["dense"],
        mechanism=False,  # any wider spread of rates raises Q
        names=POPULATIONS,
        figure="hromadka_s1",
        table="predictions/hromadka/trials",
        cause=f"With {other_counts} in each window, Q is {{q[other_counts]:.1f}}.",
        departures=departures,
    )
    yield Claim(
        "discriminability.dense",
        "Q of truncated Gaussian rates",
        paper=HROMADKA,
        kind="published",
        **near(1.9),
        measure="q",
        system="dense",
        rivals=["model"],
        mechanism=False,
        names=POPULATIONS,
        figure="hromadka_s1",
        table="predictions/hromadka/trials",
        departures=departures,
    )
    yield Claim(
        "discriminability.sparse_is_higher",
        "Q of sparse minus Q of dense rates",
        paper=HROMADKA,
        kind="identity",
        published="sparse is higher",
        measure="q",
        minus="dense",
        above=0,
        against="the dense population",
        figure="hromadka_s1",
        table="predictions/hromadka/trials",
        note="For whole counts Q is (1 + CV²)², so any wider spread of rates gives it.",
        departures=departures,
    )
    yield Claim(
        "matched_populations.mean",
        "Mean rate: the sparse population's over the dense one's",
        paper=HROMADKA,
        kind="identity",
        **near(1, words="matched"),
        note="This checks the paper's two distributions, which it chose to match.",
        measure="mean_ratio",
        rivals=["base_10"],
        mechanism=False,
        names=POPULATIONS,
        figure="hromadka_s1",
        table="predictions/hromadka/measures",
    )
    yield Claim(
        "matched_populations.entropy",
        "e to the power of the entropy: the sparse population's over the dense one's",
        paper=HROMADKA,
        kind="identity",
        **near(1, words="matched"),
        note="This checks the paper's two distributions, which it chose to match.",
        measure="entropy_ratio",
        rivals=["base_10"],
        mechanism=False,
        names=POPULATIONS,
        figure="hromadka_s1",
        table="predictions/hromadka/measures",
    )
    yield Claim(
        "hebbian_learning",
        "Accuracy on sparse minus dense patterns, mean over the learning curve",
        paper=HROMADKA,
        kind="ours",
        published="sparse patterns are learned faster",
        measure="accuracy",
        minus="dense",
        above=0,
        against="the dense population",
        figure="hromadka_s1",
        table="predictions/hromadka/trials",
        departures=[
            *departures,
            "the learner is our own, since the paper's is in a text that we do not have",
        ],
    )
