"""How large an experiment must be."""

import textwrap

import pandas as pd
from matplotlib.figure import Figure

from sparse_hearing.figures.style import GREY, grid, series
from sparse_hearing.studies.predictions.plan.chances import ENOUGH

PASSES = "Sparse passes {passes_sparse:.0%}, dense {passes_dense:.0%}."
OUTCOMES = {
    "cannot tell": f"Cannot tell them apart. {PASSES}",
    "needs more": f"Needs a larger experiment. {PASSES}",
    "needs data": "The stimuli or trials are too few.",
}


def chances(chances: pd.DataFrame, tests: pd.DataFrame) -> Figure:
    """How many neurons tell a sparse code from a dense one?

    Simulated neurons fire Poisson spikes by one code or the other, and take the tests that recordings get. Each panel
    is a test, and gives the chance that the sparse population passes it and the dense one does not. The grey line is
    80%. A test that never gets there says so, with how often each population passes it in the largest experiment. Each
    point rests on a few experiments, so it is rough, and the model neurons are less noisy than real ones.
    """
    figure, axes = grid(len(tests), 3, 2.1, sharey=True)
    for letter, panel, test in zip("ABCDEF", axes, tests.itertuples()):
        sizes = chances[chances.test == test.test]
        for number, (trials, curve) in enumerate(sizes.groupby("trials")):
            label = f"{trials} trials of each stimulus" if panel is axes[0] else None
            panel.plot(
                curve.neurons, 100 * curve.chance, label=label, markersize=6 - number % 4, **series(number)
            )
        panel.axhline(100 * ENOUGH, color=GREY, linewidth=0.7)
        panel.set(title=f"{letter}  {test.words}", xlabel="Neurons", xscale="log", ylim=(-5, 105))
        panel.set_xticks(sizes.neurons.unique(), map(str, sizes.neurons.unique()))
        panel.minorticks_off()
        if test.outcome != "can tell":
            largest = sizes.iloc[-1]
            words = OUTCOMES[test.outcome].format(**largest)
            panel.text(0.03, 0.98, textwrap.fill(words, 36), transform=panel.transAxes, va="top", size=7)
    figure.supylabel("Chance of telling the two codes apart (%)", fontsize=8)
    figure.legend(loc="outside upper right", ncols=6)
    return figure
