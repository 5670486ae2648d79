"""When one ear separates."""

import math
import textwrap
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sparse_hearing.config.design import Design
from sparse_hearing.figures.style import GREY, band, panels, plain, series
from sparse_hearing.io.files import some
from sparse_hearing.studies.limits.summary import too_narrow


class FactorPanel(NamedTuple):
    title: str
    axis_label: str
    real_amount: float | None  # what real sounds and the thesis's recipe have


FACTORS = {
    "misfit": FactorPanel("A  The dictionary's misfit", "Share of the real misfit", 1),
    "atoms": FactorPanel("B  Sparseness, with no misfit", "Atoms in each source", None),
    "ripple_db": FactorPanel("C  The HRTF's detail", "Random ripple added to each band (dB)", 0),
    "bandwidth_hz": FactorPanel("D  Bandwidth", "Highest band (Hz)", 4000),
}


LEGEND_COLUMNS = 5


def _draw_factor(axes: Axes, curves: pd.DataFrame, panel: FactorPanel, design: Design) -> None:
    amounts = sorted(set(curves.amount))
    places = range(len(amounts))
    for number, ensemble in enumerate(sorted(design.ensembles)):
        rows = curves[curves.ensemble == ensemble]
        style = series(number) | {"label": plain(design.label(ensemble))}
        band(axes, rows.amount.map(amounts.index), rows.snr_db, rows.low_db, rows.high_db, **style)
    axes.plot(places, curves.groupby("amount").floor_snr_db.mean(), "--", color=GREY, label="floor")
    if panel.real_amount is not None:
        axes.axvline(amounts.index(panel.real_amount), color=GREY, alpha=0.2, linewidth=10, zorder=0)
    axes.set(title=panel.title, xlabel=panel.axis_label, ylabel="SNR (dB)")
    axes.set_xticks(places, [f"{amount:g}" for amount in amounts])


def _note_what_was_not_tried(atoms: Axes, bandwidth: Axes, curves: pd.DataFrame) -> None:
    sizes = " to ".join(map(str, sorted({curves.atoms.min(), curves.atoms.max()})))
    is_capped = curves.atoms.min() < curves.amount[curves.factor == "atoms"].max()
    cap = "\nA count above that takes them all" if is_capped else ""
    atoms.set_xlabel(f"{atoms.get_xlabel()}, of {sizes}{cap}")
    if narrow := too_narrow(curves):
        note = textwrap.fill(f"15000 is above what the files or the head hold, for {some(narrow, 4)}", 50)
        bandwidth.set_xlabel(f"{bandwidth.get_xlabel()}\n{plain(note)}")


def limits(curves: pd.DataFrame, design: Design) -> Figure:
    """When one ear separates three sounds (beyond the thesis)

    The thesis's recipe with one thing changed at a time: mean SNR, with 95% intervals over replicates. The dashed
    floor hands each source a third of the mixture, and the grey bar marks real sounds under the recipe as printed.
    A: each source lies between its fit by its own atoms (0) and the real frame (1). B: sources made of random
    atoms. C, D: real frames. The amounts are evenly spaced, not to scale, and A and B are logarithmic
    above 10 dB.
    """
    legend_rows = math.ceil((len(design.ensembles) + 2) / LEGEND_COLUMNS)
    figure, grid = panels(2, 2, 4.85 + 0.15 * legend_rows, sharey="row")
    for axes, (factor, panel) in zip(grid.flat, FACTORS.items()):
        _draw_factor(axes, curves[curves.factor == factor], panel, design)
    _note_what_was_not_tried(grid[0, 1], grid[1, 1], curves)

    misfit = grid[0, 0]
    misfit.set_yscale("symlog", linthresh=10)
    misfit.set_yticks([-5, 0, 5, 10, 30, 100], ["−5", "0", "5", "10", "30", "100"])
    misfit.set_ylim(-10, 160)
    rescaled = curves[curves.factor == "misfit_rescaled"]
    for number, (_, rows) in enumerate(rescaled.groupby("ensemble")):
        misfit.plot(range(len(rows)), rows.snr_db, ":", color=series(number)["color"])
    misfit.plot([], ":", color="black", label="atoms rescaled after the HRTF")
    figure.legend(*misfit.get_legend_handles_labels(), loc="outside upper center", ncols=LEGEND_COLUMNS)
    return figure
