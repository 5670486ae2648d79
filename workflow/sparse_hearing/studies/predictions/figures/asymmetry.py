"""Figs 2.8 and 2.12."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sparse_hearing.figures.style import BLUE, GREY, ORANGE, WIDTH_IN, absent, band, panels, why_missing

COLOURS = {"total": GREY, "encoded": ORANGE, "decoded": BLUE}


def _bars(axes: Axes, information: pd.DataFrame, title: str, per: str) -> None:
    colours = [COLOURS[measure] for measure in information.measure]
    names = information.measure.str.capitalize()
    axes.bar(names, information.mean_bits, 0.6, yerr=information.sd_bits, color=colours, capsize=3)
    axes.set(title=title, ylabel=f"Information (bits per {per})")


def _curves(axes: Axes, curve: pd.DataFrame, title: str) -> None:
    for name, colour in (("decoding", BLUE), ("encoding", ORANGE)):
        mean = curve[name]
        sd = curve[f"{name}_sd"]
        band(axes, curve.cells, mean, mean - sd, mean + sd, color=colour, marker="o", label=name.capitalize())
    axes.set(title=title, xlabel="Cells", ylabel="Reconstruction quality")
    axes.locator_params(axis="x", integer=True)
    axes.legend(loc="best")


def asymmetry(
    information: pd.DataFrame,
    curve: pd.DataFrame,
    recorded_information: pd.DataFrame,
    recorded_curve: pd.DataFrame,
    measures: pd.DataFrame,
) -> Figure:
    """Linear decoding gains more from a population than linear encoding does (Fig 2.8)

    A, B: a single cell's total information, and the part that a linear encoder or decoder captures.
    C, D: their quality (Eq 2.13) against the number of cells. Scores are on held-out stimuli. Bars and bands
    are standard deviations, over cells or over random subsets of them.
    """
    if recorded_curve.empty:
        figure, (b, d) = panels(1, 2, 3)
        absent(figure, "Not shown: A and C", measures, "difference")
    else:
        figure, ((a, b), (c, d)) = panels(2, 2, 5.2)
    _bars(b, information, "B  Single model cells", "stimulus")
    _curves(d, curve, "D  Model populations")
    if recorded_curve.empty:
        return figure
    _bars(a, recorded_information, "A  Single recorded cells", "10 ms")
    _curves(c, recorded_curve, "C  Recorded populations")
    if "total" not in set(recorded_information.measure):
        a.set_xlabel(why_missing(measures, "share"), color=GREY)
    return figure


def evoked_rates(rates: pd.DataFrame, measures: pd.DataFrame) -> Figure:
    """Spontaneous and evoked rates of recorded neurons (Fig 2.12)

    A: each unit's rate during the sounds against its rate before them, on axes that are linear below
    0.1 spikes/s. B: the two rates' distributions over units.
    """
    if rates.empty:
        figure = Figure(figsize=(WIDTH_IN, 0.4))
        absent(figure, "Not shown", measures, "evoked_hz")
        return figure
    figure, (a, b) = panels(1, 2, 3.0)
    limits = (0, 1.5 * max(np.max(rates[["spontaneous_hz", "evoked_hz"]].to_numpy()), 1))
    a.plot(limits, limits, color=GREY, linewidth=0.7)
    a.plot(rates.spontaneous_hz, rates.evoked_hz, "o", alpha=0.6, clip_on=False)
    for name, colour in (("spontaneous", GREY), ("evoked", BLUE)):
        b.ecdf(rates[f"{name}_hz"], color=colour, label=name.capitalize())
    for set_scale in (a.set_xscale, a.set_yscale, b.set_xscale):
        set_scale("symlog", linthresh=0.1)
    a.set(title="A  Each unit", xlabel="Spontaneous rate (spikes/s)", ylabel="Evoked rate (spikes/s)")
    a.set(xlim=limits, ylim=limits)
    b.set(title="B  All units", xlabel="Rate (spikes/s)", ylabel="Fraction of units at or below", xlim=limits)
    b.legend(loc="upper left")
    return figure
