"""Sheikh et al.'s Figs 3 to 5."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sparse_hearing.figures import style
from sparse_hearing.figures.style import (
    BLUE,
    GREY,
    ORANGE,
    SIGNED,
    WIDTH_IN,
    absent,
    frequency_axis,
    panels,
    plain,
)
from sparse_hearing.studies.masking.comparison import WIDTHS

SHOWN_UNITS = 12
NAMES = {"recorded": "Recorded", "mca": "MCA", "bsc": "BSC"}
COLOURS = {"recorded": GREY, "mca": BLUE, "bsc": ORANGE}
WIDTH_UNITS = {"frequency": "octaves", "time": "ms"}


def example_strfs(examples: pd.DataFrame, measures: pd.DataFrame) -> Figure:
    """Model and recorded STRFs of nine kinds (Sheikh Fig 3)

    Red excites and blue inhibits, each STRF on its own scale; time runs up to the response at 0. A fixed score
    picks the best example of each kind, among the most used fields and the better-predicted half of the units,
    so a source that lacks a kind shows its nearest.
    """
    sources = examples.source.unique()
    figure, axes = panels(len(sources), 1, 0.4 + 1.3 * len(sources))
    if "recorded" not in sources:
        absent(figure, "Not shown: recorded STRFs", measures, "distance_lead")
    for panel, source in zip(axes, sources):
        shown = examples[examples.source == source]
        centres_hz = shown.centres_hz.iloc[0]
        duration_ms = shown.duration_ms.iloc[0]
        lefts = 1.12 * shown.place.to_numpy()
        bottom = -0.5
        top = len(centres_hz) - 0.5
        for left, strf, kind in zip(lefts, shown.strf, shown.kind):
            weights = strf.reshape(len(centres_hz), -1) / np.abs(strf).max()
            extent = (left, left + 1, bottom, top)
            image = panel.imshow(weights, SIGNED, clim=(-1, 1), origin="lower", aspect="auto", extent=extent)
            if panel is axes[0]:
                panel.text(left + 0.5, top + 1, textwrap.fill(kind, 10), ha="center", va="bottom", fontsize=7)
        frequency_axis(panel, centres_hz)
        panel.spines[:].set_visible(False)
        panel.set(xlim=(0, lefts[-1] + 1), ylabel=f"{NAMES[source]}\nFrequency (Hz)")
        panel.set_xticks([0, 1], [f"−{duration_ms:.0f}", "0 ms"])
    figure.colorbar(image, ax=axes, label="Weight / largest", ticks=[-1, 0, 1], shrink=0.5, pad=0.02)
    return figure


def recorded_fields(measured: pd.DataFrame, grid: pd.DataFrame) -> Figure:
    """The receptive fields of the best-predicted units

    Up to twelve STRFs, each on its own scale. Red excites and blue inhibits, and time runs up to the response at 0.
    Each title gives the unit and, as r, how well its STRF predicts held-out sound.
    """
    best = measured.sort_values("r", ascending=False).head(SHOWN_UNITS)
    if best.empty:
        figure = Figure(figsize=(WIDTH_IN, 0.4))
        figure.supxlabel("Not shown. No unit fired, and heard 1 s of sound.", color=GREY, fontsize=8, y=0.3)
        return figure
    centres_hz = grid.centres_hz.iloc[0]
    figure, axes = style.grid(len(best), 4, 1.7, sharey=True)
    for panel, unit in zip(axes, best.itertuples()):
        weights = unit.strf.reshape(len(centres_hz), -1) / (np.abs(unit.strf).max() or 1)
        extent = (-grid.duration_ms.iloc[0], 0, -0.5, len(centres_hz) - 0.5)
        image = panel.imshow(weights, SIGNED, clim=(-1, 1), origin="lower", aspect="auto", extent=extent)
        panel.set_title(f"{plain(textwrap.fill(unit.unit, 20))}, r = {unit.r:.2f}")
    for panel in axes[::4]:
        frequency_axis(panel, centres_hz)
    figure.supxlabel("Time before the response (ms)", fontsize=8)
    figure.colorbar(image, ax=axes, label="Weight / largest", ticks=[-1, 0, 1], shrink=0.6, pad=0.02)
    return figure


def modulation(
    coarse: pd.DataFrame, histograms: pd.DataFrame, distances: pd.DataFrame, measures: pd.DataFrame
) -> Figure:
    """Best rates and scales (Sheikh Fig 4)

    The peak of each STRF's modulation transfer function, for the recorded units and the most used model fields,
    each on its own colour scale. Positive rates sweep downward. A: bins of 12 Hz, up to 2.5 cycles/octave. B: the
    finer bins that are compared. C: χ² distance from each model's histogram to the units' (0 if equal, 1 if
    disjoint), with 95% intervals over units and fields.
    """
    sources = [source for source in NAMES if source in set(histograms.source)]
    columns = len(sources) if distances.empty else len(sources) + 1
    figure, axes = panels(2, columns, 4.6)
    for row, letter, table in zip(axes, "AB", (coarse[coarse.scale_cpo <= 2.5], histograms)):
        for panel, source in zip(row, sources):
            counts = table[table.source == source].pivot(index="scale_cpo", columns="rate_hz", values="cells")
            mesh = panel.pcolormesh(counts.columns, counts.index, counts, vmin=0, rasterized=True)
            figure.colorbar(mesh, location="bottom", label="Units" if source == "recorded" else "Fields")
            panel.set(title=f"{letter}  {NAMES[source]}", xlabel="Rate (Hz)")
        row[0].set_ylabel("Scale (cycles/octave)")
    if distances.empty:
        absent(figure, "Not shown: recorded units, and C", measures, "distance_lead")
        return figure
    errors = [distances.value - distances.low, distances.high - distances.value]
    colours = list(distances.model.map(COLOURS))
    axes[0, -1].axis("off")
    axes[1, -1].bar(distances.model.map(NAMES), distances.value, 0.6, yerr=errors, color=colours, capsize=3)
    axes[1, -1].set(title="C  Distance", ylabel="χ² to the recorded units")
    return figure


def less_used_modulation(
    s3_coarse: pd.DataFrame, s3_histograms: pd.DataFrame, s3_distances: pd.DataFrame, measures: pd.DataFrame
) -> Figure:
    """Best rates and scales, with the less used fields (Sheikh S3 Fig)

    As Fig 4, for the most used 60% of each model's fields. A: bins of 12 Hz. B: the finer bins that are compared.
    C: χ² distance from each model's histogram to the recorded units'.
    """
    return modulation(s3_coarse, s3_histograms, s3_distances, measures)


def tuning_widths(widths: pd.DataFrame, measures: pd.DataFrame) -> Figure:
    """Tuning widths (Sheikh Fig 5 and S5 Fig)

    The span at half height or more of the squared excitatory or inhibitory part of each STRF, in frequency and
    in time, for the cells of Fig 4. Points show the mean, with its 95% interval over cells.
    """
    recorded = bool((widths.source == "recorded").any())
    figure = Figure(figsize=(WIDTH_IN, 3.6 if recorded else 2.3), layout="constrained")
    sources_by_row = [["mca", "bsc"], ["recorded"]] if recorded else [["mca", "bsc"]]
    grid = figure.add_gridspec(len(sources_by_row), len(WIDTHS))
    top = 125 * widths.share.map(np.max).max()
    for column, (name, (part, axis)) in enumerate(WIDTHS.items()):
        for row, sources in enumerate(sources_by_row):
            panel = figure.add_subplot(grid[row, column])
            shown = widths[(widths.width == name) & widths.source.isin(sources)]
            for height, (_, width) in zip((0.96 * top, 0.88 * top), shown.iterrows()):
                colour = COLOURS[width.source]
                label = NAMES[width.source]
                panel.stairs(100 * width.share, width.edges, fill=True, color=colour, alpha=0.55, label=label)
                panel.plot([width.low, width.high], [height] * 2, color=colour)
                panel.plot(width.value, height, "o", color=colour)
            panel.set(xlim=(0, width.edges[-1]), ylim=(0, top), xlabel=f"Width ({WIDTH_UNITS[axis]})")
            if row == 0:
                panel.set_title(f"{'ABCD'[column]}  {part.capitalize()}, {axis}")
            if column == 0:
                panel.set_ylabel("Units (%)" if row else "Fields (%)")
                panel.legend(loc="center right")
            else:
                panel.set_yticks([])
    if not recorded:
        absent(figure, "Not shown: recorded units", measures, "distance_lead")
    return figure
