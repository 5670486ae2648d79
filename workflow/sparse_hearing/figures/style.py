"""One style for every figure. A figure function's docstring is its caption: a title, a blank line, the rest."""

import math
import textwrap
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#666666"
COLOURS = [BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY]
MARKERS = "os^Dv"
MAGNITUDE = "magma"
SIGNED = "RdBu_r"
WIDTH_IN = 7.2

mpl.rcParams.update(
    {
        "axes.prop_cycle": cycler(color=COLOURS),
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 8.5,
        "font.size": 8,
        "image.cmap": MAGNITUDE,
        "image.interpolation": "nearest",
        "legend.fontsize": 7,
        "legend.frameon": False,
        "lines.linewidth": 1.3,
        "lines.markersize": 3.5,
        "pdf.fonttype": 42,
        "savefig.dpi": 200,
    }
)


def panels(rows: int, columns: int, height_in: float, **options: Any) -> tuple[Figure, Any]:
    """A figure as wide as a journal's page, and its axes."""
    figure = Figure(figsize=(WIDTH_IN, height_in), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def grid(count: int, columns: int, row_height_in: float, **options: Any) -> tuple[Figure, list[Axes]]:
    """`count` panels, in as many rows of up to `columns` as they need."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure, axes = panels(rows, columns, rows * row_height_in, squeeze=False, **options)
    for spare in axes.flat[count:]:
        spare.set_visible(False)
    return figure, list(axes.flat[:count])


def plain(name: str) -> str:
    """A user's name as text. Matplotlib takes $x$ for mathematics, and hides a label that starts with _."""
    escaped = name.replace("$", r"\$")
    return f" {escaped}" if name.startswith("_") else escaped


def band(axes: Axes, x: Any, y: Any, low: Any, high: Any, **line: Any) -> None:
    """A line with its interval shaded."""
    (drawn,) = axes.plot(x, y, **line)
    axes.fill_between(x, low, high, color=drawn.get_color(), alpha=0.2, linewidth=0)


def series(number: int) -> dict[str, Any]:
    """A colour and a marker for each of many lines. The first 35 differ."""
    return {"color": COLOURS[number % len(COLOURS)], "marker": MARKERS[number % len(MARKERS)]}


def frequency_axis(axes: Axes, centres_hz: np.ndarray, ticks: int = 4) -> None:
    """Label the rows of an image whose bands are not evenly spaced in hertz."""
    rows = np.linspace(0, len(centres_hz) - 1, ticks).round().astype(int)
    axes.set_yticks(rows, [f"{hz:.0f}" for hz in np.asarray(centres_hz)[rows]])
    axes.set_ylabel("Frequency (Hz)")


def absent(figure: Figure, what: str, measures: pd.DataFrame, measure: str) -> None:
    """A line under the figure, in place of the panels that lack recordings."""
    line = f"{what}. {why_missing(measures, measure, 110)}"
    figure.supxlabel(line, color=GREY, fontsize=8, y=None if figure.axes else 0.3)


def why_missing(measures: pd.DataFrame, measure: str, width: int = 42) -> str:
    return textwrap.fill(measures.missing[measures.measure == measure].iloc[0].replace("`", ""), width)
