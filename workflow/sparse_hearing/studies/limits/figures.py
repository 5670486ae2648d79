"""When one ear separates."""

from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sparse_hearing.figures.style import COLOURS, GREY, band, panels


class FactorPanel(NamedTuple):
    title: str
    axis_label: str
    real_amount: float | None  # what real sounds and the thesis's recipe have


FACTORS = {
    "misfit": FactorPanel("A  The dictionary's misfit", "Share of the real misfit", 1),
    "atoms": FactorPanel("B  Sparseness, with no misfit", "Atoms in each source, of 75", None),
    "ripple_db": FactorPanel("C  The HRTF's detail", "Random ripple added to each band (dB)", 0),
    "bandwidth_hz": FactorPanel("D  Bandwidth", "Highest band (Hz)", 4000),
}


def _draw_factor(axes: Axes, curves: pd.DataFrame, panel: FactorPanel) -> None:
    amounts = sorted(set(curves.amount))
    places = range(len(amounts))
    for colour, marker, (ensemble, rows) in zip(COLOURS, "os^", curves.groupby("ensemble")):
        band(
            axes, places, rows.snr_db, rows.low_db, rows.high_db, color=colour, marker=marker, label=ensemble
        )
    axes.plot(places, curves.groupby("amount").floor_snr_db.mean(), "--", color=GREY, label="floor")
    if panel.real_amount is not None:
        axes.axvline(amounts.index(panel.real_amount), color=GREY, alpha=0.2, linewidth=10, zorder=0)
    axes.set(title=panel.title, xlabel=panel.axis_label, ylabel="SNR (dB)")
    axes.set_xticks(places, [f"{amount:g}" for amount in amounts])


def limits(curves: pd.DataFrame) -> Figure:
    """When one ear separates three sounds (beyond the thesis)

    The thesis's recipe with one thing changed at a time: mean SNR, with 95% intervals over replicates. The dashed
    floor hands each source a third of the mixture, and the grey bar marks real sounds under the recipe as printed.
    A: each source lies between its fit by its own atoms (0) and the real frame (1). B: sources made of random
    atoms. C, D: real frames. The amounts are evenly spaced, not to scale, and A and B are logarithmic
    above 10 dB.
    """
    figure, grid = panels(2, 2, 5, sharey="row")
    for axes, (factor, panel) in zip(grid.flat, FACTORS.items()):
        _draw_factor(axes, curves[curves.factor == factor], panel)

    misfit = grid[0, 0]
    misfit.set_yscale("symlog", linthresh=10)
    misfit.set_yticks([-5, 0, 5, 10, 30, 100], ["−5", "0", "5", "10", "30", "100"])
    misfit.set_ylim(-10, 160)
    rescaled = curves[curves.factor == "misfit_rescaled"]
    for colour, (_, rows) in zip(COLOURS, rescaled.groupby("ensemble")):
        misfit.plot(range(len(rows)), rows.snr_db, ":", color=colour)
    misfit.plot([], ":", color="black", label="atoms rescaled after the HRTF")
    figure.legend(*misfit.get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure
