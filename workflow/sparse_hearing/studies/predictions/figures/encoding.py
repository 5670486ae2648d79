"""How well each model predicts recorded units."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sparse_hearing.figures.style import BLUE, GREY, ORANGE, WIDTH_IN, absent, panels, plain, series
from sparse_hearing.studies.predictions.encoding.comparisons import FAMILIES, MODELS

BY_GROUP = ["l1", "l1_random", "signed_filters", "linear", "network", "mca"]


def _each_model(axes: Axes, table: pd.DataFrame, measures: pd.DataFrame) -> None:
    means = measures[measures.measure == "cc_norm"].set_index("system")
    labels = {}
    row = 0
    for family, models in FAMILIES.items():
        axes.annotate(
            family, (0.01, row), xycoords=("axes fraction", "data"), va="center", weight="bold", size=7
        )
        for model, label in models.items():
            row += 1
            labels[row] = label
            mean = means.loc[model]
            axes.plot(table[model], row + np.linspace(-0.25, 0.25, len(table)), ".", color=GREY, alpha=0.3)
            axes.plot([mean.low, mean.high], [row, row], "-", [mean.value], [row], "o", color="black")
            axes.annotate(f"{mean.value:.2f}", (1.01, row), xycoords=("axes fraction", "data"), va="center")
        row += 1
    axes.set_yticks(list(labels), labels.values())
    axes.set(title="A  Each model", xlabel="CCnorm", ylim=(row - 0.4, -0.6))


def scores(scores: pd.DataFrame, measures: pd.DataFrame) -> Figure:
    """Does the sparse code predict recorded neurons?

    A: each unit's CCnorm on held-out stimuli, with the mean and its 95% interval over units and stimuli. 1 is as good
    as the noise between trials allows. Compare models only under one heading, since the others hear something else.
    B: the thesis's code against random filters. C: MCA and BSC against random features that are as sparse.
    """
    table = scores.pivot(index="unit", columns="model", values="cc_norm").dropna()
    if table.empty:
        figure = Figure(figsize=(WIDTH_IN, 0.4))
        absent(figure, "Not shown", measures, "over_random")
        return figure
    figure = Figure(figsize=(WIDTH_IN, 4.8), layout="constrained")
    axes = figure.subplot_mosaic("AB\nAC", width_ratios=[1.4, 1])
    _each_model(axes["A"], table, measures)
    axes["B"].plot(table.l1_random, table.l1, "o", color=BLUE, alpha=0.6)
    axes["B"].set(
        title="B  Each unit", xlabel="CCnorm of random filters", ylabel="CCnorm of the thesis's code"
    )
    for model, colour in (("mca", BLUE), ("bsc", ORANGE)):
        axes["C"].plot(
            table[f"random_as_{model}"], table[model], "o", color=colour, alpha=0.6, label=MODELS[model]
        )
    axes["C"].set(title="C  Each unit", xlabel="CCnorm of random features", ylabel="CCnorm of the model")
    axes["C"].legend(loc="upper left")
    for panel, model in (("B", "l1"), ("C", "mca")):
        axes[panel].axline((table[model].mean(),) * 2, slope=1, color=GREY, linewidth=0.7)
    return figure


def _by_group(axes: Axes, rows: pd.DataFrame, places: dict[str, int], shift: float, **style: Any) -> None:
    heights = rows.group.map(places) + shift
    axes.hlines(heights, rows.low, rows.high, color=style["color"])
    axes.plot(rows.value, heights, linestyle="", **style)


def groups(groups: pd.DataFrame) -> Figure:
    """The recorded units, by group

    A: the median rate during the sounds. B: the mean CCnorm of the main models. C: the lead of the thesis's code over
    random filters. Bars are 95% intervals over units, and in B and C over stimuli too. They leave out the variation
    between fits, and are rough for a group of under five units.
    """
    rates = groups[groups.measure == "evoked_hz"]
    places = {group: place for place, group in enumerate(rates.group)}
    figure, (a, b, c) = panels(1, 3, 1.6 + 0.5 * len(places), sharey=True)
    _by_group(a, rates, places, 0, color="black", marker="o")
    a.set_yticks(range(len(places)), [f"{plain(row.group)} ({row.units})" for row in rates.itertuples()])
    a.set(
        title="A  Rate",
        xlabel="Spikes/s",
        ylabel="Group (units)",
        xlim=(0, None),
        ylim=(len(places) - 0.5, -0.5),
    )
    for number, model in enumerate(BY_GROUP):
        rows = groups[(groups.measure == "cc_norm") & (groups.model == model)]
        _by_group(b, rows, places, 0.12 * (number - 2.5), label=MODELS[model], **series(number))
    b.set(title="B  Prediction", xlabel="CCnorm")
    figure.legend(loc="outside lower center", ncols=3)
    _by_group(c, groups[groups.rival == "l1_random"], places, 0, color=BLUE, marker="o")
    c.axvline(0, color=GREY, linewidth=0.7)
    c.set(title="C  Sparse code less random", xlabel="CCnorm")
    return figure
