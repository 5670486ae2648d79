"""Figs 2.1, 2.9 and 2.13: codes in the plane."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sparse_hearing.figures.style import BLUE, COLOURS, GREY, ORANGE, band, panels


def _arrow(axes: Axes, start: np.ndarray, step: np.ndarray, colour: str) -> None:
    style = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", tuple(start + step), tuple(start), arrowprops=style)


def _plane(axes: Axes, example: pd.DataFrame, title: str, code: str | None = None) -> None:
    """The features from the origin, or head to tail with their weights in a code."""
    start = np.zeros(2)
    for i, row in example.iterrows():
        if code is None:
            _arrow(axes, start, row.feature, COLOURS[i])
            axes.annotate(str(i + 1), 1.12 * row.feature, color=COLOURS[i], ha="center", va="center")
        elif abs(row[code]) > 1e-9:
            _arrow(axes, start, row[code] * row.feature, COLOURS[i])
            start = start + row[code] * row.feature
    axes.plot(*example.stimulus[0], "k*", markersize=7)
    axes.set(title=title, xlim=(-0.8, 1.2), ylim=(-0.2, 1.2), aspect="equal", xlabel="$y_1$", ylabel="$y_2$")


def overcomplete(example: pd.DataFrame) -> Figure:
    """An overcomplete code in two dimensions (thesis Fig 2.1)

    A: three features and a stimulus (star). B, C: the stimulus built from the dense and the sparse code.
    D: the dense code spreads over all three neurons, and the sparse one uses at most two.
    """
    figure, axes = panels(1, 4, 1.8)
    for panel, title, code in zip(axes, ("A  Features", "B  Dense", "C  Sparse"), (None, "dense", "sparse")):
        _plane(panel, example, title, code)
    for shift, code, colour in ((-0.2, "dense", "lightgrey"), (0.2, "sparse", "black")):
        axes[3].bar(np.arange(1, 4) + shift, example[code], 0.4, color=colour, label=code)
    axes[3].set(title="D  Activity", xlabel="Neuron", xticks=[1, 2, 3], ylim=(0, 1.4))
    axes[3].legend(loc="upper left")
    return figure


def tuning(example: pd.DataFrame, tuning: pd.DataFrame) -> Figure:
    """Encoding is piecewise linear (thesis Fig 2.9)

    A: a stimulus moves along the dashed path from feature 1 to feature 3. B: each neuron's slope changes
    whenever another one starts or stops firing.
    """
    figure, (a, b) = panels(1, 2, 2.4)
    _plane(a, example, "A  Path")
    a.plot(*np.stack(example.feature).T, "--", color=GREY)
    b.plot(tuning.path_position, np.stack(tuning.activities), label=[f"neuron {i}" for i in (1, 2, 3)])
    b.set(title="B  Tuning", xlabel="Position on the path (feature)", ylabel="Activity", xticks=[1, 2, 3])
    b.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def cost(example: pd.DataFrame, tuning: pd.DataFrame, means: pd.DataFrame) -> Figure:
    """More features cost fewer spikes, and are more susceptible to noise (thesis Fig 2.13)

    A: three features. B: the cost of a stimulus of length 1 between them. C, D: means over stimuli, with 95%
    intervals over dictionaries, for evenly and randomly spaced features. Dashes are the thesis's formulae.
    """
    figure, axes = panels(2, 2, 4.2)
    _plane(axes[0, 0], example, "A  Features")
    axes[0, 1].plot(tuning.angle_deg, tuning.cost, ".", label="solver")
    axes[0, 1].plot(tuning.angle_deg, tuning.eq_2_16, "k--", linewidth=0.8, label="Eq 2.16")
    axes[0, 1].set(title="B  Coding cost", xlabel="Stimulus angle (°)", ylabel="$\\|c\\|_1$")
    axes[0, 1].legend()
    measures = {
        "cost": ("C  Mean cost", "$\\|c\\|_1$", "Eq 2.17", "linear"),
        "susceptibility": ("D  Mean susceptibility", "$|dc|\\,/\\,\\|dy\\|$", "Eq 2.18", "log"),
    }
    for panel, (measure, (title, label, law, scale)) in zip(axes[1], measures.items()):
        for spacing, colour in (("even", BLUE), ("random", ORANGE)):
            rows = means[(means.measure == measure) & (means.spacing == spacing)]
            band(
                panel, rows.features, rows.value, rows.low, rows.high, color=colour, marker="o", label=spacing
            )
        panel.plot(rows.features, rows.law, "k--", linewidth=0.8, label=law)
        panel.set(title=title, xlabel="Features, M", ylabel=label, xscale="log", yscale=scale)
        panel.set_xticks(rows.features, rows.features)
        panel.set_xticks([], minor=True)
        panel.legend()
    return figure
