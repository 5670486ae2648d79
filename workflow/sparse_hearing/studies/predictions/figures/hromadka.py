"""Hromádka's Fig S1."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sparse_hearing.figures.style import BLUE, ORANGE, band, panels

POPULATIONS = {"sparse": BLUE, "dense": ORANGE}


def discrimination(patterns: pd.DataFrame, trials: pd.DataFrame, learning: pd.DataFrame) -> Figure:
    """A few high rates make patterns distinct (Hromádka Fig S1)

    A, C: lognormal and truncated Gaussian rates with the same mean. B, D: spikes in 10 ms on repeated trials
    of two patterns. E: discriminability over pairs of patterns. F: a Hebbian learner of our own design, with
    95% intervals over pairs.
    """
    figure, axes = panels(3, 3, 5.4)
    for row, letters, (population, colour) in zip(axes, ("AB", "CD"), POPULATIONS.items()):
        pair = patterns[patterns.population == population]
        row[0].hist(
            np.concatenate(list(pair.rate_hz)),
            np.linspace(0, np.stack(patterns.rate_hz).max(), 40),
            color=colour,
            log=True,
        )
        row[0].set(
            title=f"{letters[0]}  {population.capitalize()} rates", xlabel="Rate (spikes/s)", ylabel="Neurons"
        )
        for panel, pattern in zip(row[1:], pair.itertuples()):
            trial, neuron = np.nonzero(pattern.counts.reshape(-1, len(pattern.rate_hz)))
            panel.plot(neuron, trial, "s", color=colour, markersize=0.9, markeredgewidth=0)
            panel.set(title=f"{letters[1]}  Pattern {pattern.pattern}", xlabel="Neuron", ylabel="Trial")
        q = trials.q[trials.population == population]
        curve = learning[learning.population == population]
        axes[2, 0].hist(q, np.geomspace(1, 50, 40), color=colour, alpha=0.8)
        band(
            axes[2, 1],
            curve.presentations,
            100 * curve.value,
            100 * curve.low,
            100 * curve.high,
            color=colour,
            label=population,
        )
    axes[2, 0].set(title="E  Discriminability", xscale="log", xlabel="q", ylabel="Pairs")
    axes[2, 1].set(title="F  Hebbian learning", xscale="log", xlabel="Presentations", ylabel="Correct (%)")
    axes[2, 2].axis("off")
    axes[2, 2].legend(*axes[2, 1].get_legend_handles_labels(), loc="center left")
    return figure
