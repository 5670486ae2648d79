"""Figs 2.14 to 2.17."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sparse_hearing.figures.style import BLUE, GREEN, GREY, ORANGE, RED, SKY, WIDTH_IN, band, panels


def coactivity(growth: pd.DataFrame, variability: pd.DataFrame) -> Figure:
    """Populations vary more in higher dimensions (Asari Fig 2.14)

    A: features that can be active with one feature, and facets around it, in 20-fold overcomplete random
    dictionaries (mean and standard deviation over features). Sampling misses small facets, so counts are
    lower bounds. B: how often a noisy stimulus activates each set of neurons, with 95% intervals over stimuli.
    """
    figure, axes = panels(1, 3, 2.5)
    for column, label, colour in (("coactive", "coactive features", BLUE), ("facets", "facets", RED)):
        axes[0].errorbar(
            growth.dimension, growth[column], growth[f"{column}_sd"], fmt="o-", color=colour, label=label
        )
    axes[0].set(
        title="A  Around one feature",
        xlabel="Dimension",
        ylabel="Count",
        yscale="log",
        xticks=growth.dimension,
    )
    axes[0].legend(loc="upper left")
    for panel, (dimension, cases) in zip(axes[1:], variability.groupby("dimension")):
        for fold, curve in cases.groupby("fold"):
            mean, low, high = 100 * curve[["value", "low", "high"]].T.values
            band(panel, curve["rank"], mean, low, high, marker="o", label=f"{fold}-fold")
        panel.set(
            title=f"B  {dimension} dimensions",
            xlabel="Pattern, by rank",
            ylabel="Trials (%)",
            ylim=(0, 100),
            xticks=[1, 5, 10],
        )
        panel.legend()
    return figure


def _sphere(axes: Axes, points: pd.DataFrame, title: str) -> None:
    def mark(
        rows: pd.DataFrame, marker: str, colour: str, size: float, label: str = "", fill: str = "none"
    ) -> None:
        axes.plot(
            rows.azimuth_deg,
            rows.elevation_deg,
            marker,
            color=colour,
            ms=size,
            mfc=fill,
            mew=size / 6,
            label=label,
        )

    stimuli = points[points.kind == "stimulus"]
    mark(stimuli[stimuli.actual == 0], ".", SKY, 2, "$c_1 = 0$", SKY)
    mark(stimuli[stimuli.actual > 0], "o", BLUE, 4, "$c_1 > 0$")
    mark(stimuli[stimuli.estimated > 0], "D", ORANGE, 2, r"$\hat{c}_1 > 0$")
    for kind, marker, colour, size in (
        ("initial", "s", "black", 5),
        ("true", "o", GREEN, 9),
        ("estimated", "D", RED, 5),
    ):
        features = points[points.kind == kind]
        mark(features[~features.target], marker, colour, size, kind)
        mark(features[features.target], marker, colour, size, fill=colour)
    axes.set(title=title, xlabel="Azimuth (°)", ylabel="Elevation (°)", xlim=(-180, 180), ylim=(-90, 90))
    axes.set(xticks=range(-180, 181, 90), yticks=range(-90, 91, 45))
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def descent(sphere: pd.DataFrame, history: pd.DataFrame) -> Figure:
    """A feature estimated from one neuron in three dimensions (Asari Fig 2.15)

    The run of least final cost for each driving stimulus; Fig 2.17 shows all runs. A: stimuli and features,
    with the target filled. B: the costs of Eqs 2.21, 2.23 and 2.25. The weight γ falls halfway through.
    C: actual and estimated responses, sorted by the actual ones.
    """
    figure = Figure(figsize=(WIDTH_IN, 5.6), layout="constrained")
    axes = figure.subplot_mosaic("AA;BC", height_ratios=[3, 2])
    sphere = sphere[sphere.example == 0]
    history = history[history.example == 0]
    _sphere(axes["A"], sphere, "A  Stimuli and features")
    for column, label, colour in (
        ("squares", "least squares", BLUE),
        ("kl", "KL", GREEN),
        ("total", "total", RED),
    ):
        axes["B"].plot(history.iteration, history[column], color=colour, label=label)
    axes["B"].set(title="B  Descent", xlabel="Iteration", ylabel="Cost", yscale="log")
    stimuli = sphere[sphere.kind == "stimulus"].sort_values(["actual", "estimated"], ascending=False)
    axes["C"].plot(stimuli.actual.values, color=BLUE, linewidth=2.5, label="actual")
    axes["C"].plot(stimuli.estimated.values, color=ORANGE, linewidth=0.7, label="estimated")
    axes["C"].set(title="C  Responses", xlabel="Stimulus, by rank", ylabel="Activity")
    for letter in "BC":
        axes[letter].legend()
    return figure


def fisher(sphere: pd.DataFrame) -> Figure:
    """How well each feature is determined (Asari Fig 2.16)

    The run of next least cost, drawn as in Fig 2.15A. Ellipses show the Fisher information (Eq 2.26) and are
    long where a feature is well determined. Their shapes are true on the sphere; their sizes go as the fourth
    root of the information. Features never active with the target have none. A low cost can go with
    a wrong feature, if it lies across a wide gap from the true one.
    """
    figure, axes = panels(1, 1, 3.5)
    sphere = sphere[sphere.example == sphere.example.max()]
    _sphere(axes, sphere, "Fisher information")
    for _, outline in sphere[sphere.kind == "ellipse"].groupby("feature"):
        for turn in (-360, 0, 360):  # an ellipse may cross the map's edge
            axes.plot(
                np.unwrap(outline.azimuth_deg, period=360) + turn, outline.elevation_deg, color=RED, lw=0.9
            )
    return figure


def dimensions(runs: pd.DataFrame) -> Figure:
    """Feature estimation in higher dimensions (Asari Fig 2.17)

    Top rows: two true features in each dimension, and their estimates under each rule for step 2; of several restarts,
    that of least final cost. Bottom: the correlation of true and estimated feature in every run.
    """
    examples = runs[runs.chosen & (runs.dimension > 3) & (runs.problem < 2)]
    rules = {
        "kept": (RED, "target kept", -0.27),
        "cost": (ORANGE, "as printed", 0),
        "cosine": (GREEN, "most similar (ours)", 0.27),
    }
    figure = Figure(figsize=(WIDTH_IN, 5.6), layout="constrained")
    grid = figure.add_gridspec(examples.problem.nunique() + 1, examples.dimension.nunique())
    for column, (dimension, problems) in enumerate(examples.groupby("dimension")):
        for row, (_, rows) in enumerate(problems.groupby("problem")):
            axes = figure.add_subplot(grid[row, column])
            x = np.arange(len(rows.truth.iloc[0])) + 1
            axes.plot(x, rows.truth.iloc[0], color=BLUE, linewidth=2.5)
            for rule, estimate in zip(rows.rule, rows.estimate):
                axes.plot(x, estimate, color=rules[rule][0], linewidth=2 if rule == "kept" else 0.8)
            axes.set(
                title=f"N = {dimension}, example {row + 1}", xlabel="Coordinate", ylabel="Value", ylim=(-1, 1)
            )
            axes.locator_params(axis="x", integer=True)
    axes = figure.add_subplot(grid[-1, :])
    sizes, place = np.unique(runs.dimension, return_inverse=True)
    axes.axhline(0, color=GREY, linewidth=0.5)
    axes.plot([], color=BLUE, linewidth=2.5, label="true feature")
    for rule, (colour, label, shift) in rules.items():
        has_rule = runs.rule == rule
        jitter = np.linspace(-0.1, 0.1, 15)[np.arange(has_rule.sum()) % 15]
        axes.plot(
            place[has_rule] + shift + jitter,
            runs.correlation[has_rule],
            "o",
            color=colour,
            alpha=0.7,
            label=label,
        )
    axes.set_xticks(range(len(sizes)), [str(size) for size in sizes])
    axes.set(title="All runs", xlabel="Dimension N", ylabel="Correlation")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure
