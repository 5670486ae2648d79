"""How well each model predicts recorded units."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.figures.style import BLUE, GREY, ORANGE, WIDTH_IN, absent, panels

MODELS = {
    "linear": "Linear STRF",
    "linear_nonlinear": "Linear-nonlinear",
    "mca": "MCA",
    "bsc": "BSC",
    "random": "Random features",
    "network": "Network",
}
# The further models that give each comparison the same front end on both sides.
FAIR = {
    "linear_same": "Linear, the models' front end",
    "random_as_mca": "Random, as sparse as MCA",
    "random_as_bsc": "Random, as sparse as BSC",
    "mca_rectified": "MCA's STRFs, rectified",
    "bsc_rectified": "BSC's STRFs, rectified",
}


def scores(scores: pd.DataFrame, measures: pd.DataFrame) -> Figure:
    """Does the sparse code predict recorded neurons?

    A: each unit's CCnorm on held-out stimuli, with the mean and its 95% interval over units. 1 is as good as the
    noise between trials allows. B: the read-outs of MCA and BSC against those of random features that are as sparse.
    """
    table = scores.pivot(index="unit", columns="model", values="cc_norm").dropna()
    if table.empty:
        figure = Figure(figsize=(WIDTH_IN, 0.4))
        absent(figure, "Not shown", measures, "over_random")
        return figure
    figure, (a, b) = panels(1, 2, 3.6, width_ratios=[1.4, 1])
    labels = MODELS | FAIR
    for row, model in enumerate(labels):
        value, low, high = bootstrap(table[model])
        a.plot(table[model], row + np.linspace(-0.25, 0.25, len(table)), ".", color=GREY, alpha=0.35)
        a.plot([low, high], [row, row], "-", [value], [row], "o", color="black")
        a.annotate(f"{value:.2f}", (1.01, row), xycoords=("axes fraction", "data"), va="center")
    a.set_yticks(range(len(labels)), labels.values())
    a.set(title="A  Each model", xlabel="CCnorm", ylim=(len(labels) - 0.5, -0.5))
    b.axline((table.mca.mean(),) * 2, slope=1, color=GREY, linewidth=0.7)
    for model, colour in (("mca", BLUE), ("bsc", ORANGE)):
        b.plot(table[f"random_as_{model}"], table[model], "o", color=colour, alpha=0.6, label=MODELS[model])
    b.set(title="B  Each unit", xlabel="CCnorm of random features", ylabel="CCnorm of the sparse code")
    b.legend(loc="upper left")
    return figure
