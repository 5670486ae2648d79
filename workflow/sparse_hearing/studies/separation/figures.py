"""Figs 2.2 to 2.6 of the thesis, and the choices that it leaves open."""

import math
import textwrap
from itertools import cycle, zip_longest
from string import ascii_uppercase

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import MaxNLocator

from sparse_hearing.config.design import Design
from sparse_hearing.figures.style import (
    BLUE,
    GREY,
    ORANGE,
    WIDTH_IN,
    band,
    frequency_axis,
    grid,
    panels,
    plain,
    series,
)
from sparse_hearing.studies.separation.wording import example_in_words, floor_in_words

PRIORS = {"sparse": BLUE, "dense": ORANGE}
METHODS = {
    "sparse": "sparse, as configured",
    "p_2": "p = 2",
    "p_inf": "p = ∞",
    "nonnegative": "non-negative codes",
    "renormalised": "atoms rescaled",
    "combined": "combined dictionary",
    "two_ears": "two ears",
    "sparsenet": "SparseNet atoms",
    "dense_regularised": "dense, tuned noise",
    "level_only": "head changes only the level",
}


def dictionaries(
    dictionary: pd.DataFrame, sparseness: pd.DataFrame, gains: pd.DataFrame, design: Design
) -> Figure:
    """The ensembles' dictionaries, and how sparsely they code (thesis Fig 2.2)

    A: the first replicate's atoms of each ensemble, ordered by peak frequency; signed atoms show their magnitude.
    B: the sparseness index of all replicates' held-out frames, each coded alone; the line marks the median.
    """
    columns = min(len(design.ensembles), 3)
    tiers = math.ceil(len(design.ensembles) / columns)
    figure, axes = panels(
        2 * tiers, columns, 4.2 * tiers, sharey="row", height_ratios=[3, 2] * tiers, squeeze=False
    )
    for top, bottom, ensemble in zip_longest(axes[::2].flat, axes[1::2].flat, design.ensembles):
        if ensemble is None:
            top.set_visible(False)
            bottom.set_visible(False)
            continue
        atoms = dictionary[dictionary.ensemble == ensemble]
        power = np.abs(np.stack(atoms.sort_values("peak_band").power).T)
        image = top.imshow(np.maximum(power, 1e-4), norm=LogNorm(1e-4, 1), origin="lower", aspect="auto")
        top.set(title=f"A  {plain(design.label(ensemble))}", xlabel="Atom")
        index = sparseness.sparseness_index[sparseness.ensemble == ensemble]
        bottom.hist(index, np.linspace(0, 1.0001, 26), weights=np.full(len(index), 100 / len(index)))
        bottom.axvline(index.median(), color="black", linewidth=0.8)
        bottom.set(title=f"B  {plain(design.label(ensemble))}", xlabel="Sparseness index")
    for top, bottom in zip(axes[::2, 0], axes[1::2, 0]):
        frequency_axis(top, gains.frequency_hz[0])
        bottom.set_ylabel("Frames (%)")
    figure.colorbar(image, ax=axes[0], label="Power (atom of length 1)")
    return figure


def _three_sources(figure: SubFigure, spectra: pd.DataFrame, centres_hz: np.ndarray, design: Design) -> None:
    axes = figure.subplots(3, 5, sharex=True, sharey=True)
    for row, (azimuth, rows) in zip(axes, spectra.groupby("azimuth_deg", sort=False)):
        titles = {
            "original": plain(
                textwrap.fill(f"{design.players[rows.source.iloc[0]].label} at {azimuth}°", 16)
            ),
            "filtered": "At the ear",
            "mixture": "Input: the sum",
            "output": f"Output, {rows.snr_db.iloc[0]:z.1f} dB",
            "two_ears": f"Two ears, {rows.two_ears_snr_db.iloc[0]:z.1f} dB",
        }
        for panel, (column, title) in zip(row, titles.items()):
            reference = "mixture" if column in ("filtered", "mixture") else "original"
            peak = np.stack(spectra[reference]).max()
            level = 10 * np.log10(np.maximum(np.stack(rows[column]).T / peak, 1e-9))
            extent = (0, rows.time_s.max(), -0.5, len(level) - 0.5)
            image = panel.imshow(level, vmin=-40, vmax=0, origin="lower", aspect="auto", extent=extent)
            panel.set_title(title)
        frequency_axis(row[0], centres_hz)
    for panel in axes[[0, 2], 2]:  # the three rows have one mixture
        panel.set_visible(False)
    figure.supxlabel("Time (s)", fontsize=8)
    figure.colorbar(image, ax=axes, label="Power (dB re peak)", shrink=0.6)


def example(
    spectra: pd.DataFrame, assumed: pd.DataFrame, gains: pd.DataFrame, claims: pd.DataFrame, design: Design
) -> Figure:
    """One sound and two identical others, separated (thesis Fig 2.3)

    Each source at its origin, at the ear, summed, and as recovered from the sum, with the SNR. Only the HRTF tells
    the identical two apart; in the thesis they are harps, beside a trumpet. A: held-out sound. B: the same, with each
    source replaced by a few atoms and each feature of length 1, as the thesis's theory assumes.
    The pictures are of the first replicate, and the verdicts of all.
    The last column adds the second ear, which the thesis does not. Positive azimuths are on the left.
    """
    figure = Figure(figsize=(WIDTH_IN, 8.2), layout="constrained")
    parts = {
        "real": ("A  As recorded", spectra),
        "assumed": ("B  Where the thesis's assumptions hold", assumed),
    }
    for half, (case, (title, table)) in zip(np.asarray(figure.subfigures(2)), parts.items()):
        claim = claims.set_index("id").loc[f"two_harps.{case}"]
        verdict = f"{claim.verdict} (mean {claim.measured:z.1f} dB)"
        half.suptitle(f"{title}: {verdict}", x=0.01, ha="left", fontweight="bold")
        _three_sources(half, table, gains.frequency_hz[0], design)
    return figure


def performance(by_sparseness: pd.DataFrame, by_sparsest: pd.DataFrame, design: Design) -> Figure:
    """Separation against the sources' sparseness (thesis Fig 2.4)

    Mean SNR of random mixtures in eight equal groups, with 95% intervals over replicates. Dots are mixtures drawn to
    meet the thesis's condition, a sum of 1 or less. The dashed floor hands each source an equal share of the mixture,
    and the dense code is the pseudoinverse, which unlike the sparse code is allowed no noise. Single notes are tested
    on other moments of the training notes.
    """
    titles = {name: design.label(name) for name in design.ensembles}
    if len(titles) > 1:
        titles["combined"] = "combined"
    figure, axes = grid(len(titles), 4, 2.6, sharey=True)
    floor = floor_in_words(by_sparseness.sources.iloc[0])
    for panel, (name, title) in zip(axes, titles.items()):
        for prior, colour in PRIORS.items():
            rows = by_sparseness[(by_sparseness.panel == name) & (by_sparseness.prior == prior)]
            band(
                panel,
                rows.summed_sparseness,
                rows.snr_db,
                rows.low_db,
                rows.high_db,
                color=colour,
                label=prior,
            )
            met = by_sparsest[(by_sparsest.ensemble == name) & (by_sparsest.method == prior)]
            panel.vlines(met.summed_sparseness, met.low_db, met.high_db, color=colour)
            panel.plot(met.summed_sparseness, met.snr_db, "o", color=colour)
        panel.plot(rows.summed_sparseness, rows.floor_snr_db, "--", color=GREY, label=floor)
        panel.set(title=plain(title), xlabel="Summed sparseness index")
    for panel in axes[::4]:
        panel.set_ylabel("SNR (dB)")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def _sweep(panel: Axes, sweep: pd.DataFrame) -> None:
    for prior, colour in PRIORS.items():
        rows = sweep[sweep.prior == prior]
        marker = "o" if len(rows) < 10 else ""
        if len(rows) == 1:  # a band would have no width
            panel.vlines(rows.separation_deg, rows.low_db, rows.high_db, color=colour)
        band(
            panel,
            rows.separation_deg,
            rows.snr_db,
            rows.low_db,
            rows.high_db,
            color=colour,
            marker=marker,
            label=prior,
        )
    panel.plot(
        rows.separation_deg,
        rows.floor_snr_db,
        "--" if len(rows) > 1 else "_",
        color=GREY,
        label="an equal share of the mixture",
    )
    panel.set_xlabel(f"Angle between neighbours,\nin {sweep.axis.iloc[0]} (°)")
    panel.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 1.5, 2, 3, 6, 10]))


def angles(by_angle: pd.DataFrame, design: Design) -> Figure:
    """Separation against the angle between the sources (thesis Fig 2.5)

    Mean SNR of held-out sound, with 95% intervals over replicates, each with its own directions. The dashed floor
    hands each source an equal share of the mixture. The thesis sweeps only its example, and only in azimuth.
    In elevation, the sources stand above one another, in one vertical plane, wherever the head was measured at that
    spacing. So each angle there has its own heights, which makes the curve uneven.
    """
    sweeps = by_angle.groupby(["material", "ensemble"])
    figure, axes = grid(len(sweeps), 3, 3, sharey=True)
    for panel, letter, ((material, ensemble), sweep) in zip(axes, cycle(ascii_uppercase), sweeps):
        _sweep(panel, sweep)
        is_example = material in ("example", "example_elevation")
        random = f"random mixtures of {sweep.sources.iloc[0]}, {design.label(ensemble)}"
        title = textwrap.fill(
            f"{letter}  {example_in_words(design) if is_example else random}", 96 // min(len(axes), 3)
        )
        panel.set_title(plain(title))
    for panel in axes[::3]:
        panel.set_ylabel("SNR (dB)")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def activity(activity: pd.DataFrame) -> Figure:
    """The neural activity behind the example (thesis Fig 2.6)

    Each square is a neuron's mean absolute activity; the thirds of a panel are the positions +90°, 0° and
    −90°. A: each source alone, and their sum. B, C: the mixture with HRTF cues, and without, where each atom takes a
    random position. D: the dense code.
    """
    figure, axes = panels(2, 4, 3.7)
    peak = activity.rate[activity.panel == "mixture"].iloc[0].max()
    for panel, letter, name, rates in zip(axes.flat, "AAAABCD", activity.panel, activity.rate):
        thirds = np.maximum(rates / peak, 1e-3).reshape(3, -1)
        # Each position's neurons fill a block five squares wide.
        padded = np.pad(thirds, ((0, 0), (0, -thirds.shape[1] % 5)), constant_values=np.nan)
        blocks = np.hstack(list(padded.reshape(3, -1, 5)))
        image = panel.imshow(blocks, norm=LogNorm(1e-3, 1), aspect="auto")
        for edge in (4.5, 9.5):
            panel.axvline(edge, color="white", linewidth=1.5)
        panel.set(title=f"{letter}  {name}", yticks=[])
        panel.set_xticks([2, 7, 12], ["+90°", "0°", "−90°"])
    axes[1, 3].set_visible(False)
    figure.colorbar(image, ax=axes, label="Activity (re peak in B)", shrink=0.7, extend="both")
    return figure


def _labelled(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the methods that are drawn, each with its label."""
    return table.assign(label=table.method.map(METHODS)).dropna(subset="label")


def choices(
    by_method: pd.DataFrame, by_sparsest: pd.DataFrame, by_choice: pd.DataFrame, design: Design
) -> Figure:
    """Which choices matter (beyond the thesis)

    Mean SNR with 95% intervals. A: ways to encode random mixtures. B: the same for mixtures whose sparseness indices
    sum to 1 or less. C: choices that the thesis leaves unstated, each with one dictionary and an interval over
    recordings. D: every noise level of the main method. Black ticks mark the floor, an equal share of the mixture.
    """
    figure, axes = panels(2, 2, 5.6)
    levels = by_method[(by_method.method == "sparse") & ~by_method.chosen]
    levels = levels.sort_values("noise", ascending=False)
    tables = {
        "A  Coding": _labelled(by_method[by_method.chosen]),
        "B  Coding, sparsest sources": _labelled(by_sparsest),
        "C  Frames and atoms": by_choice.assign(label=by_choice.choice),
        "D  Noise level": levels.assign(label=levels.noise.map("{:g}".format)),
    }
    for panel, (title, table) in zip(axes.flat, tables.items()):
        labels = list(table.label.unique())
        for i, ensemble in enumerate(design.ensembles):
            rows = table[table.ensemble == ensemble]
            y = rows.label.map(labels.index) + 0.66 * ((i + 0.5) / len(design.ensembles) - 0.5)
            panel.hlines(y, rows.low_db, rows.high_db, color=series(i)["color"])
            panel.plot(rows.snr_db, y, linestyle="", label=plain(design.label(ensemble)), **series(i))
            panel.plot(rows.floor_snr_db, y, "|", color="black")
        panel.set_yticks(range(len(labels)), labels)
        panel.set(title=title, xlabel="SNR (dB)", ylim=(max(len(labels), 1) - 0.5, -0.5))
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure
