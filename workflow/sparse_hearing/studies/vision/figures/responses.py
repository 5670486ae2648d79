"""Olshausen and Field's Figs 9 to 11 and Appendix A."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sparse_hearing.figures.images import show, square
from sparse_hearing.figures.style import BLUE, GREEN, GREY, ORANGE, panels

CODES = {
    "feedforward": ("Feedforward", ORANGE),
    "sparse": ("Sparsified", BLUE),
    "random": ("Random basis", GREEN),
    "pixels": ("Pixels", GREY),
}


def _against(axes: Axes, feedforward: pd.Series, sparse: pd.Series, title: str) -> None:
    axes.plot(feedforward, sparse, ".", markersize=3)
    axes.axline((0, 0), slope=1, color=GREY, linewidth=0.8)
    axes.set(title=title, xlabel="Feedforward", ylabel="Sparsified")


def codes(activity: pd.DataFrame) -> Figure:
    """Sparsification leaves few units active (Olshausen and Field Fig 9)

    A to D: four codes of one held-out patch, at the 90th percentile of energy. Each unit's output is divided
    by its root mean square (RMS). E: outputs over all held-out patches. F: their excess kurtosis, with 95%
    intervals over pictures, or over blocks if there are fewer than five pictures.
    """
    figure, axes = panels(3, 2, 5.6)
    limit = 1.05 * max(np.abs(example).max() for example in activity.example)
    for panel, letter, (code, (name, colour)) in zip(axes.flat, "ABCD", CODES.items()):
        row = activity[activity.code == code].iloc[0]
        panel.vlines(range(len(row.example)), 0, row.example, color=colour, linewidth=1)
        panel.set(title=f"{letter}  {name}", xlabel="Unit", ylabel="Output (RMS)", ylim=(-limit, limit))
        axes[2, 0].semilogy(row.level, np.where(row.density > 0, row.density, np.nan), color=colour)
        axes[2, 1].plot([name, name], [row.low, row.high], color=colour)
        axes[2, 1].plot(name, row.value, "o", color=colour)
    axes[2, 0].set(title="E  Distribution", xlabel="Output (RMS)", ylabel="Density")
    axes[2, 1].set(title="F  Sparseness", ylabel="Excess kurtosis", xlim=(-0.5, 3.5), ylim=(0, None))
    return figure


def maps(fields: pd.DataFrame) -> Figure:
    """Fields mapped with spots and gratings (Olshausen and Field Fig 10)

    The unit whose basis function has the median extent, feedforward (A to C) and sparsified (D to F). Profiles
    are the even and odd inverse Fourier transforms of the grating map, assuming zero phase. G, H: the extent of
    every unit's map, (Σr²)²/Σr⁴; below the line, sparsification sharpens it.
    """
    figure, axes = panels(2, 4, 3.9)
    unit = fields.sort_values("spots_feedforward_extent", kind="stable").iloc[len(fields) // 2]
    for row, letters, code in zip(axes, ("ABC", "DEF"), ("feedforward", "sparse")):
        show(row[0], square(unit[f"spots_{code}"]), f"{letters[0]}  {CODES[code][0]}: spots")
        row[1].imshow(square(unit[f"gratings_{code}"]), extent=(-0.5, 0.5, 0.5, -0.5))
        row[1].set(
            title=f"{letters[1]}  Gratings", xlabel="$f_x$ (cycles/pixel)", ylabel="$f_y$ (cycles/pixel)"
        )
        for profile, style in zip(unit[f"profile_{code}"].reshape(2, -1), ("-", "--")):
            row[2].plot(np.linspace(-8, 8, len(profile)), profile, style, color=CODES[code][1])
        row[2].set(title=f"{letters[2]}  Profiles", xlabel="Position (pixels)", ylim=(-1.05, 1.05))
    for panel, letter, probe in zip(axes[:, 3], "GH", ("spots", "gratings")):
        feedforward = fields[f"{probe}_feedforward_extent"]
        sparse = fields[f"{probe}_sparse_extent"]
        _against(panel, feedforward, sparse, f"{letter}  Extent ({probe})")
    return figure


def neighbours(pairs: pd.DataFrame, main_basis: pd.DataFrame) -> Figure:
    """Overlapping units compete for an edge (Olshausen and Field Fig 11)

    A to C: the whitened edge with the median suppression, the unit that matches it best, and an overlapping
    neighbour. D, E: the size of their outputs. F: the neighbour's output over the best unit's for every edge;
    below the line, it is suppressed.
    """
    figure, axes = panels(2, 3, 4.4)
    pair = pairs[pairs.example].iloc[0]
    functions = main_basis.function.to_numpy()
    show(axes[0, 0], square(pair.edge), "A  Edge")
    show(axes[0, 1], square(functions[pair.winner]), "B  Best unit")
    show(axes[0, 2], square(functions[pair.neighbour]), "C  Neighbour")
    axes[1, 1].sharey(axes[1, 0])
    for panel, letter, code in zip(axes[1], "DE", ("feedforward", "sparse")):
        name, colour = CODES[code]
        panel.bar(
            ["Best unit", "Neighbour"], [pair[f"{code}_winner"], pair[f"{code}_neighbour"]], color=colour
        )
        panel.set(title=f"{letter}  {name}", ylabel="Output × length of function")
    _against(axes[1, 2], pairs.feedforward_ratio, pairs.sparse_ratio, "F  Neighbour / best unit")
    return figure


def infomax(ica: pd.DataFrame) -> Figure:
    """The link to Bell and Sejnowski's rule (Olshausen and Field Appendix A)

    A: each entry of their update against the numerical gradient of the likelihood (Eq A3), at random weights.
    B: the mean cosine between matched functions of two bases. Each dot is a square, noiseless mixture of eight
    Laplacian sources.
    """
    figure, (rule, match) = panels(1, 2, 2.8)
    rule.axline((0, 0), slope=1, color=GREY, linewidth=0.8)
    rule.plot(np.concatenate(list(ica.gradient)), np.concatenate(list(ica.rule)), ".")
    rule.set(title="A  The rule", xlabel="Gradient of the log likelihood", ylabel="Bell and Sejnowski's ΔW")
    names = {
        "sparse_infomax": "SparseNet,\ninfomax",
        "sparse_planted": "SparseNet,\nplanted",
        "infomax_planted": "Infomax,\nplanted",
        "random_planted": "Random,\nplanted",
    }
    for place, column in enumerate(names):
        match.plot(place + np.linspace(-0.2, 0.2, len(ica)), ica[column], "o", color=BLUE)
    match.set_xticks(range(len(names)), names.values())
    match.set(title="B  The bases", ylabel="Cosine", ylim=(0, 1.05))
    return figure
