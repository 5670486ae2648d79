"""Why so many neurons?"""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, StrMethodFormatter

from sparse_hearing.config.design import Design
from sparse_hearing.figures.style import BLUE, GREEN, GREY, ORANGE, band, grid, panels, plain, series
from sparse_hearing.studies.measures import MODEL
from sparse_hearing.studies.overcompleteness.curve import THESIS_ATOMS
from sparse_hearing.studies.overcompleteness.ladder import BACK, UP
from sparse_hearing.studies.overcompleteness.mixtures import AZIMUTHS_DEG

GAIN = "Separation (dB above the mixture)"
RIVALS: dict[str, dict[str, Any]] = {
    "dense": {"label": "dense code", "color": ORANGE},
    "fixed_filter": {"label": "a fixed filter", "color": GREEN, "linestyle": "--"},
    "level_only": {
        "label": "sparse code, if the head changes only the level",
        "color": GREY,
        "linestyle": ":",
    },
}
BUNDLED = {
    "music": "Instruments, new notes",
    "natural": "Animals, new calls",
    "speech": "Talkers, new phrases",
}
HEARD = {
    "same_recordings": "other moments of the same recordings",
    "other_recordings": "other recordings of the same kinds",
    "other_kinds": "other kinds only",
}
IDENTICAL = {"third": "the third source", "copies": "the two copies", "apart": "the copies, from each other"}
LEGEND_COLUMNS = 4


def _name(rows: pd.DataFrame, design: Design) -> str:
    """Of one ensemble's rows, with what was held out."""
    ensemble = design.ensembles[rows.ensemble.iloc[0]]
    if rows.in_stretches.any():
        return f"{plain(ensemble.label)}, new stretches"
    return f"{plain(ensemble.label)}, new recordings" if ensemble.has_users_sounds else BUNDLED[ensemble.name]


def _draw_curve(axes: Axes, rows: pd.DataFrame) -> None:
    systems = dict(list(rows.assign(neurons=rows.atoms * len(AZIMUTHS_DEG)).groupby("system")))
    model = systems[MODEL]
    axes.axhline(0, color="black", linewidth=0.5)
    style = {"color": BLUE, "marker": "o", "linewidth": 2, "label": "sparse code", "zorder": 3}
    band(axes, model.neurons, model.improvement_db, model.low_db, model.high_db, **style)
    for system, line in RIVALS.items():
        axes.plot(systems[system].neurons, systems[system].improvement_db, **line)
    if len(copies := model[model.has_copies]):
        hollow: dict[str, Any] = {"color": BLUE, "markerfacecolor": "white", "markersize": 5, "zorder": 4}
        axes.plot(copies.neurons, copies.improvement_db, "o", label="with transposed copies", **hollow)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_xlabel("Model neurons")
    axes.axvline(THESIS_ATOMS * len(AZIMUTHS_DEG), color=GREY, alpha=0.2, linewidth=4, zorder=0)
    small: dict[str, Any] = {"color": GREY, "fontsize": 7}
    place = axes.get_xaxis_transform()
    axes.text(1.2 * THESIS_ATOMS * len(AZIMUTHS_DEG), 0.02, "the thesis had 225", transform=place, **small)
    ideal = f"↑ ideal mask: {systems['ideal_mask'].improvement_db.iloc[0]:.0f} dB"
    axes.text(1, 0.99, ideal, transform=axes.transAxes, ha="right", va="top", **small)


def curve(curve: pd.DataFrame, design: Design) -> Figure:
    """Do more neurons separate sounds better? (beyond the papers)

    One ear hears three equally loud sounds, from the left, the front and the right. Only the head's filter tells which
    is where. Each model neuron stands for one frame of other sound, as it would arrive from one of those directions.
    The score is the improvement in SI-SDR: 0 dB is no better than the mixture, and 3 dB leaves half as much of the
    other sounds. The dense code has the same neurons, all active. The ideal mask knows the true sounds. Hollow points
    go beyond the training sound with transposed copies of its frames, which is our step. The shading is the 95%
    interval over replicates.
    """
    count = curve.ensemble.nunique()
    figure, all_axes = grid(count, 3, 3.1 if count <= 3 else 2.5, sharey=True)
    for axes, (_, rows) in zip(all_axes, curve.groupby("ensemble", sort=False)):
        _draw_curve(axes, rows)
        axes.set_title(_name(rows, design))
    for axes in all_axes[::3]:
        axes.set_ylabel(GAIN)
    low_db, high_db = all_axes[0].get_ylim()
    margin_db = 0.06 * (high_db - low_db)  # for the words
    all_axes[0].set_ylim(low_db - margin_db, high_db + margin_db)
    entries = {label: line for axes in all_axes for line, label in zip(*axes.get_legend_handles_labels())}
    figure.legend(
        entries.values(), entries, loc="outside lower center", ncols=len(entries), columnspacing=1.2
    )
    figure.suptitle("Three sounds, one ear: do more neurons separate them better?", fontweight="bold")
    return figure


def _draw_rows(axes: Axes, table: pd.DataFrame, column: str, words: dict[str, str], design: Design) -> None:
    """A line of the plot for each of `words`, with each ensemble's mean and interval."""
    ensembles = table.groupby("ensemble", sort=False)
    for number, (_, rows) in enumerate(ensembles):
        shown = rows.set_index(column).loc[list(words)]
        places = np.arange(len(words)) + 0.6 * ((number + 0.5) / len(ensembles) - 0.5)
        style: dict[str, Any] = series(number)
        axes.hlines(places, shown.low_db, shown.high_db, color=style["color"], linewidth=0.8)
        axes.plot(shown.improvement_db, places, linestyle="", label=_name(rows, design), **style)
    axes.axvline(0, color="black", linewidth=0.5)
    axes.set_yticks(range(len(words)), words.values())
    axes.set_ylim(len(words) - 0.5, -0.5)
    axes.set_xlabel("Separation (dB)")


def _legend_height_in(design: Design) -> float:
    return 0.15 * math.ceil((len(design.ensembles) + 1) / LEGEND_COLUMNS)


def _legend(figure: Figure, axes: Axes) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=LEGEND_COLUMNS)


def ladder(ladder: pd.DataFrame, design: Design) -> Figure:
    """From the thesis's recipe to ours (beyond the papers)

    The improvement in SI-SDR over the mixture, with 95% intervals over replicates. A: each line adds one change to the
    line above it. B: each line makes one change to our recipe, whose scores are dotted. No constant is tuned again
    for a change. All lines hear the same mixtures, so their differences are more certain than the intervals suggest.
    """
    figure, (up, back) = panels(1, 2, 3.4 + _legend_height_in(design), sharex=True)
    _draw_rows(up, ladder, "step", {step: change.words for step, change in UP.items()}, design)
    steps_back = {"ours": "our recipe"} | {step: change.words for step, change in BACK.items()}
    _draw_rows(back, ladder, "step", steps_back, design)
    for number, ours_db in enumerate(ladder.improvement_db[ladder.step == "ours"]):
        back.axvline(ours_db, color=series(number)["color"], linestyle=":", linewidth=0.8)
    up.set_title("A  One change after another")
    back.set_title("B  One change back")
    _legend(figure, up)
    return figure


def sweep(sweep: pd.DataFrame, design: Design) -> Figure:
    """Many neurons, and the angle between the sources (beyond the papers)

    The improvement in SI-SDR over the mixture, with 95% intervals over replicates. Each mixture has its own direction:
    in azimuth anywhere around the head, and in elevation wherever the head was measured at that spacing, so that
    each angle there has its own heights. The angles are those between the head's nearest measured directions.
    """
    by_axis = sweep.groupby("axis", sort=False)
    figure, all_axes = panels(
        1, max(len(by_axis), 1), 2.7 + _legend_height_in(design), sharey=True, squeeze=False
    )
    for axes, (axis, swept) in zip(all_axes.flat, by_axis):
        for number, (_, rows) in enumerate(swept[swept.system == MODEL].groupby("ensemble", sort=False)):
            style = series(number) | {"label": _name(rows, design)}
            band(axes, rows.measured_deg, rows.improvement_db, rows.low_db, rows.high_db, **style)
        fixed = swept[swept.system == "fixed_filter"].groupby("measured_deg").improvement_db.mean()
        axes.plot(fixed.index, fixed, "--", color=GREY, label="a fixed filter, mean of all")
        axes.axhline(0, color="black", linewidth=0.5)
        axes.set(
            title=f"{swept.sources.iloc[0]} sources, apart in {axis}", xlabel="Angle between neighbours (°)"
        )
    all_axes[0, 0].set_ylabel(GAIN)
    _legend(figure, all_axes[0, 0])
    return figure


def familiarity(familiarity: pd.DataFrame, design: Design) -> Figure:
    """What the code needs to have heard (beyond the papers)

    The improvement in SI-SDR, with 95% intervals over replicates. A: the same mixtures, with as many atoms from each
    of three pools. B: two copies of one sound come from the front and the right, and a third source from the left. In
    the bundled music they are the thesis's harps and trumpet. The atoms include other moments of the same recordings.
    The last line is what each copy's own estimate gains over the sum of the two estimates.
    """
    figure, (heard, identical) = panels(2, 1, 3.6 + _legend_height_in(design), sharex=True)
    model = familiarity[familiarity.system == MODEL]
    _draw_rows(heard, model, "condition", HEARD, design)
    _draw_rows(identical, model, "condition", IDENTICAL, design)
    fixed = familiarity[familiarity.system == "fixed_filter"].groupby("condition").improvement_db.mean()
    for axes, words in ((heard, HEARD), (identical, IDENTICAL)):
        mark = {"color": GREY, "markersize": 16, "label": "a fixed filter, mean of all"}
        axes.plot(fixed[list(words)], range(len(words)), "|", **mark)
    heard.set(title="A  Where the atoms come from", xlabel="")
    identical.set_title("B  Two identical sources")
    _legend(figure, heard)
    return figure
