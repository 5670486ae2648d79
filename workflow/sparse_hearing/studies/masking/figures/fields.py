"""Figs 1, 2 and 6, and S1 and S2 Figs, of Sheikh et al."""

import textwrap
from collections.abc import Iterable
from math import ceil, isqrt
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from sparse_hearing.figures.images import tiled, to_peak
from sparse_hearing.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    SIGNED,
    WIDTH_IN,
    frequency_axis,
    panels,
    plain,
)
from sparse_hearing.studies.masking.fields import shapes_of
from sparse_hearing.studies.masking.populations import S3_FIG_SHARE

MODELS = {"mca": ("MCA", BLUE), "bsc": ("BSC", ORANGE), "nonnegative_bsc": ("Non-negative BSC", GREEN)}
SHOWN = 100
COLUMNS = 20
GALLERY_COLUMNS = 30
FULLEST_BINS = {"mca": (67, 36), "bsc": (46, 35)}  # of 241 STRFs, in the paper's Fig 4A and 4B
SCALE: dict[str, Any] = {
    "cmap": mpl.colormaps[SIGNED].with_extremes(bad="0.6"),
    "vmin": -1,
    "vmax": 1,
    "origin": "lower",
}


def _mosaic(axes: Axes, vectors: Iterable[np.ndarray], rows: int, columns: int, title: str) -> AxesImage:
    image = tiled((vector.reshape(rows, -1) for vector in vectors), columns, upward=True)
    axes.set_title(title)
    axes.axis("off")
    return axes.imshow(np.pad(image, (1, 0), constant_values=np.nan), aspect="auto", **SCALE)


def log_max(example: pd.DataFrame, mixtures: pd.DataFrame) -> Figure:
    """The log-max approximation (Sheikh Fig 1)

    A to C: two sounds and their mixture, as waveforms in units of a source's RMS and as cochleagrams. D, E: the
    sum and the maximum of the two cochleagrams, with their RMS errors against C. F: those errors for every
    pair; the example is the pair whose maximum has the median error.
    """
    figure, axes = panels(3, 3, 5.2, height_ratios=[1, 2, 2])
    pair = example.iloc[0]
    channels = len(pair.centres_hz)
    ms = 1000 * np.arange(len(pair.mixture_wave)) / pair.rate_hz
    names = [plain(textwrap.fill(pair[f"{part}_label"], 28)) for part in ("first", "second")]
    titles = {"first": f"A  {names[0]}", "second": f"B  {names[1]}", "mixture": "C  Mixture"}
    for panel, (part, title) in zip(axes[0], titles.items()):
        panel.plot(ms, pair[f"{part}_wave"], color=GREY, linewidth=0.3)
        panel.sharey(axes[0, 0])
        panel.set(title=title, xlim=(0, ms[-1]))
    axes[0, 0].set_ylabel("Pressure")
    for panel, part in zip(axes[1:].flat, ("first", "second", "mixture", "sum", "max")):
        image = panel.imshow(
            pair[part].reshape(channels, -1),
            origin="lower",
            aspect="auto",
            extent=(0, ms[-1], -0.5, channels - 0.5),
            vmin=0,
            vmax=pair["sum"].max(),
        )
        panel.set(xlabel="Time (ms)", yticks=[])
    for panel in axes[1:, 0]:
        frequency_axis(panel, pair.centres_hz)
    figure.colorbar(image, ax=axes[1, 2], label="Level (dB)")
    axes[2, 0].set_title(f"D  Sum: error {pair.sum_error_db:.1f} dB")
    axes[2, 1].set_title(f"E  Maximum: error {pair.max_error_db:.1f} dB")
    axes[2, 2].plot(mixtures.sum_error_db, mixtures.max_error_db, ".", alpha=0.6)
    axes[2, 2].axline((0, 0), slope=1, color=GREY, linestyle=":", label="equal")
    axes[2, 2].set(title="F  All pairs", xlabel="Error of the sum (dB)", ylabel="Error of the maximum (dB)")
    axes[2, 2].legend(loc="lower right")
    return figure


def learned(fields: pd.DataFrame, energies: pd.DataFrame, grid: pd.DataFrame) -> Figure:
    """Generative fields and their STRFs (Sheikh Fig 2)

    A: MCA's most used field, with the axes of every tile. B: the free energy a snippet, annealed over the
    first half. C: the posterior mass of the most used fields; crosses are the paper's MCA. D to G: fields spread
    evenly over each model's most used half, in order of use by rows, and their STRFs (Eq 10). Each tile is scaled
    to its own peak.
    """
    figure = Figure(figsize=(WIDTH_IN, 9.6), layout="constrained")
    top, bottom = np.asarray(figure.subfigures(2, 1, height_ratios=[1, 4.6]))
    example, learning, use_panel = top.subplots(1, 3, width_ratios=[1, 2, 2])
    mosaics = bottom.subplots(4, 1)
    channels = len(grid.centres_hz[0])
    shapes = shapes_of(fields, channels)
    first = fields.field[fields.model == "mca"].iloc[0]
    extent = (0, grid.duration_ms[0], -0.5, channels - 0.5)
    image = example.imshow(to_peak(first.reshape(channels, -1)), aspect="auto", extent=extent, **SCALE)
    example.set(title="A  One field", xlabel="Time (ms)")
    frequency_axis(example, grid.centres_hz[0])
    top.colorbar(image, ax=example, ticks=[-1, 0, 1], label="Of the peak")
    for model, letters, pair in zip(("mca", "bsc"), ("DE", "FG"), mosaics.reshape(2, 2)):
        name, colour = MODELS[model]
        ranked = shapes[shapes.model == model]
        curve = energies[energies.model == model]
        learning.plot(curve.iteration, curve.free_energy, color=colour, label=name)
        use_panel.plot(100 * (ranked["rank"] + 1) / len(ranked), 100 * ranked.cumulative_mass, color=colour)
        leading = int(ranked.leading.sum())
        step = max(leading // SHOWN, 1)
        shown = fields[fields.model == model].iloc[:leading:step].head(SHOWN)
        _mosaic(pair[0], shown.field, channels, COLUMNS, f"{letters[0]}  {name}: generative fields")
        _mosaic(pair[1], shown.strf, channels, COLUMNS, f"{letters[1]}  {name}: STRFs")
    learning.set(title="B  Learning", xlabel="Iteration", ylabel="Free energy (nats)")
    learning.legend()
    use_panel.plot([24.1, 60], [80, 97], "x", color="black", markersize=5)
    use_panel.set(title="C  Use", xlabel="Most used fields (%)", ylabel="Posterior mass (%)")
    return figure


def _gallery(fields: pd.DataFrame, grid: pd.DataFrame, model: str) -> Figure:
    ranked = fields[fields.model == model].sort_values("rank")
    shown = ranked.head(ceil(S3_FIG_SHARE * len(ranked)))
    rows = ceil(len(shown) / GALLERY_COLUMNS)
    figure, axes = panels(2, 1, 0.6 + 0.45 * rows)
    channels = len(grid.centres_hz[0])
    name = MODELS[model][0]
    _mosaic(axes[0], shown.field, channels, GALLERY_COLUMNS, f"A  {name}: generative fields")
    _mosaic(axes[1], shown.strf, channels, GALLERY_COLUMNS, f"B  {name}: STRFs")
    return figure


def mca_gallery(fields: pd.DataFrame, grid: pd.DataFrame) -> Figure:
    """MCA's most used 60% of fields, and their STRFs (Sheikh S1 Fig)

    In order of use by rows. In each tile time runs to the right and frequency upward. Red is positive and blue
    negative, each tile scaled to its own peak.
    """
    return _gallery(fields, grid, "mca")


def bsc_gallery(fields: pd.DataFrame, grid: pd.DataFrame) -> Figure:
    """BSC's most used 60% of fields, and their STRFs (Sheikh S2 Fig)

    In order of use by rows. In each tile time runs to the right and frequency upward. Red is positive and blue
    negative, each tile scaled to its own peak.
    """
    return _gallery(fields, grid, "bsc")


def inhibition(
    artificial: pd.DataFrame, fields: pd.DataFrame, shapes: pd.DataFrame, grid: pd.DataFrame
) -> Figure:
    """Inhibitory subfields emerge from explaining away (Sheikh Fig 6D)

    A: the first dictionary of artificial non-negative fields, in order of overlap, above their STRFs under MCA.
    B: the depth of an STRF's trough against its field's largest cosine with another, over all dictionaries.
    C: non-negative BSC's most used fields of real sound, above their STRFs. D: the troughs of each model's
    most used half. Red is positive and blue negative, each tile scaled to its own peak.
    """
    figure, axes = panels(2, 2, 4, width_ratios=[2, 1])
    blobs = artificial[(artificial.model == "mca") & (artificial.dictionary == 0)].sort_values("overlap")
    side = isqrt(len(blobs.field.iloc[0]))
    _mosaic(axes[0, 0], [*blobs.field, *blobs.strf], side, len(blobs), "A  Artificial fields and their STRFs")
    control = fields[fields.model == "nonnegative_bsc"][:10]
    channels = len(grid.centres_hz[0])
    _mosaic(
        axes[1, 0],
        [*control.field, *control.strf],
        channels,
        len(control),
        "C  Non-negative BSC on real sound",
    )
    for model, (name, colour) in MODELS.items():
        points = artificial[artificial.model == model]
        axes[0, 1].plot(points.overlap, points.inhibition, ".", color=colour, markersize=2, alpha=0.6)
        axes[1, 1].ecdf(shapes.inhibition[(shapes.model == model) & shapes.leading], color=colour, label=name)
    axes[0, 1].set(title="B  Artificial fields", xlabel="Overlap (cosine)", ylabel="Trough / peak")
    axes[1, 1].set(title="D  Real sound", xlabel="Trough / peak", ylabel="Cumulative share", xlim=(0, None))
    figure.legend(loc="outside lower right", ncols=3)
    return figure


def explaining_away(two_units: pd.DataFrame, by_count: pd.DataFrame) -> Figure:
    """Two units compete to explain a stimulus (Sheikh Fig 6 A to C)

    Two overlapping non-negative fields, and each unit's response as the second field is added to a weak copy of
    the first. A: feedforward units with those fields. B: MCA's posterior. C: the STRFs that best mimic it, which have
    negative parts. D: the mean trough of artificial STRFs against the number of fields.
    """
    figure, axes = panels(2, 4, 3.6, height_ratios=[1, 2])
    kinds = {"feedforward": "A  Feedforward", "posterior": "B  MCA", "linear": "C  Its STRFs"}
    for (top, bottom), (column, title) in zip(axes.T, kinds.items()):
        shown = two_units.strf if column == "linear" else two_units.field
        _mosaic(top, shown, isqrt(len(shown[0])), 2, title)
        for unit, row in two_units.iterrows():
            bottom.plot(row.added, row[column], label=f"unit {unit + 1}")
        bottom.set(xlabel="Strength of field 2", ylim=(-0.2, 1.2))
    axes[1, 0].set_ylabel("Response")
    axes[1, 0].legend()
    axes[0, 3].axis("off")
    means = by_count.groupby("fields")[["lasting", "independent"]].mean()
    for column, name, colour in (("lasting", "MCA", GREEN), ("independent", "no competition", GREY)):
        axes[1, 3].plot(means[column], "o-", color=colour, label=name)
    axes[1, 3].set(
        title="D  More fields", xlabel="Fields in 100 pixels", ylabel="Trough / peak", ylim=(0, None)
    )
    axes[1, 3].legend()
    return figure


def calibration(levels: pd.DataFrame) -> Figure:
    """The sound level, calibrated to Sheikh's Figs 1 and 2 (beyond the paper)

    The paper states no level. Its Fig 1 needs the maximum to beat the sum, and its Fig 2 needs most fields to be
    localised. Each point is one small MCA fit, or the same pairs of sounds, played at that level.
    """
    figure, axes = panels(1, 1, 2.6)
    axes.plot(levels.level_db, levels.maximum_wins, "o-", label="pairs in which the maximum beats the sum")
    axes.plot(levels.level_db, levels.localised, "s-", label="fields that are localised")
    axes.axhline(0.5, color=GREY, linestyle=":")
    axes.set(xlabel="Level (dB)", ylabel="Share", ylim=(0, 1.05), xticks=levels.level_db)
    axes.legend(loc="lower left")
    return figure


def ridge(ridge: pd.DataFrame) -> Figure:
    """Eq 10's λ, beside the counts in Sheikh's Fig 4 (beyond the paper)

    A, B: the share of the most used STRFs in the fullest bin of best rate and scale. Dashes are the paper's counts, out
    of 241. C: the share of STRFs with a negative part. The rightmost point is the
    arithmetic mid-range of the eigenvalues, as printed.
    """
    figure, axes = panels(1, 3, 2.5, sharey=True)
    shown = {
        "fullest_12_hz": "A  Fullest bin of 12 Hz",
        "fullest_8_hz": "B  Fullest bin of 8 Hz",
        "inhibited": "C  Inhibited",
    }
    for model, counts in FULLEST_BINS.items():
        name, colour = MODELS[model]
        curve = ridge[ridge.model == model].sort_values("ridge")
        for panel, (column, title) in zip(axes, shown.items()):
            panel.semilogx(curve.ridge, curve[column], "o-", color=colour, label=name)
            panel.set(title=title, xlabel="λ")
        for panel, count in zip(axes, counts):
            panel.axhline(count / 241, color=colour, linestyle="--", linewidth=0.8)
    axes[0].set(ylabel="Share", ylim=(0, None))
    axes[0].legend()
    return figure
