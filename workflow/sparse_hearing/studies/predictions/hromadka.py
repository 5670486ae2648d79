"""Hromádka, DeWeese and Zador's Text S1: lognormal rates make patterns easier to tell apart, and to learn."""

import numpy as np
import pandas as pd
from scipy.stats import differential_entropy

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import MODEL, Values, measures
from sparse_hearing.studies.predictions.settings import HromadkaSettings

NEURONS = 200
TRIALS = 100
WINDOW_S = 0.01
LOG_MEAN = 1.3
LOG_SD = 1.0
GAUSSIAN_MEAN = 4.2
GAUSSIAN_SD = 5.2
REPLICATES = 5  # of the populations' mean and entropy
PRESENTATIONS = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50]


def draw_rates(population: str, random: np.random.Generator) -> np.ndarray:
    """Two patterns (2, neurons), in spikes/s. Natural logarithms give both populations a mean of 6.1."""
    if population == "sparse":
        return random.lognormal(LOG_MEAN, LOG_SD, (2, NEURONS))
    rates = np.full((2, NEURONS), -1.0)
    while (negative := rates < 0).any():
        rates[negative] = random.normal(GAUSSIAN_MEAN, GAUSSIAN_SD, negative.sum())
    return rates


def draw_spikes(rates: np.ndarray, random: np.random.Generator, one_spike: bool) -> np.ndarray:
    """Counts (2, trials, neurons)."""
    counts = random.poisson(rates[:, None] * WINDOW_S, (2, TRIALS, NEURONS))
    return np.minimum(counts, 1) if one_spike else counts


def discriminability(x: np.ndarray, y: np.ndarray) -> float:
    """Eq 1: q = ⟨x·x′⟩⟨y·y′⟩ / ⟨x·y⟩², with x and x′ from distinct trials."""

    def within(counts: np.ndarray) -> float:
        return (np.sum(counts.sum(axis=0) ** 2) - np.sum(counts**2)) / (len(counts) * (len(counts) - 1))

    return within(x) * within(y) / (x.mean(axis=0) @ y.mean(axis=0)) ** 2


def hebbian_accuracy(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Held-out accuracy after each number of presentations.

    Two output neurons are each driven during one pattern, so that Hebb's rule adds that pattern's spikes to
    their weights. Weights are scaled to length 1, and the neuron with more input wins.
    """
    weights = np.cumsum([x, y], axis=1)[:, np.array(PRESENTATIONS) - 1]
    weights = weights / np.maximum(np.linalg.norm(weights, axis=-1, keepdims=True), 1)
    readout = (weights[0] - weights[1]).T
    unseen = slice(PRESENTATIONS[-1], None)
    return 0.5 + (np.sign(x[unseen] @ readout) - np.sign(y[unseen] @ readout)).mean(axis=0) / 4


def _matched(pairs: int, random: np.random.Generator) -> Values:
    """The sparse population's mean rate over the dense one's, and the same for e to the power of the entropy."""
    sparse = np.reshape([draw_rates("sparse", random) for _ in range(pairs)], (REPLICATES, -1))
    dense = np.reshape([draw_rates("dense", random) for _ in range(pairs)], (REPLICATES, -1))
    values: Values = {}
    for system, rates in {MODEL: sparse, "base_10": 10 ** np.log(sparse)}.items():
        values["mean_ratio", system] = rates.mean(axis=1) / dense.mean(axis=1)
        values["entropy_ratio", system] = np.exp(
            differential_entropy(rates, axis=1) - differential_entropy(dense, axis=1)
        )
    return values


def _sparse_q(pairs: int, random: np.random.Generator, *, one_spike: bool, base_10: bool) -> float:
    """The sparse population's Q, under another reading of the text."""
    q = []
    for _ in range(pairs):
        rates = draw_rates("sparse", random)
        if base_10:
            rates = 10 ** np.log(rates)
        q.append(discriminability(*draw_spikes(rates, random, one_spike)))
    return float(np.mean(q))


def hromadka(settings: HromadkaSettings, seed: int) -> dict[str, pd.DataFrame]:
    rows = []
    rasters = []
    for population in ("sparse", "dense"):
        random = generator(seed, "hromadka", population)
        for pair in range(settings.pairs):
            rates = draw_rates(population, random)
            spikes = draw_spikes(rates, random, settings.one_spike)
            rows.append((population, pair, discriminability(*spikes), hebbian_accuracy(*spikes)))
            if pair == 0:
                rasters += [(population, f"P{i + 1}", rates[i], spikes[i].ravel()) for i in range(2)]
    trials = pd.DataFrame(rows, columns=["population", "pair", "q", "accuracy"])
    sparse = trials[trials.population == "sparse"].set_index("pair")
    dense = trials[trials.population == "dense"].set_index("pair")
    learning = pd.DataFrame(
        {"population": name, "presentations": count} | bootstrap(accuracy)._asdict()
        for name, group in trials.groupby("population")
        for count, accuracy in zip(PRESENTATIONS, np.stack(group.accuracy).T)
    )
    values: Values = {
        "q": sparse.q,
        ("q", "dense"): dense.q,
        ("q", "other_counts"): _sparse_q(
            settings.pairs, random, one_spike=not settings.one_spike, base_10=False
        ),
        "accuracy": sparse.accuracy.map(np.mean),
        ("accuracy", "dense"): dense.accuracy.map(np.mean),
        ("q", "base_10"): _sparse_q(settings.pairs, random, one_spike=settings.one_spike, base_10=True),
    }
    values |= _matched(settings.pairs, generator(seed, "matched"))
    patterns = pd.DataFrame(rasters, columns=["population", "pattern", "rate_hz", "counts"])
    return {"trials": trials, "patterns": patterns, "learning": learning, "measures": measures(values)}
