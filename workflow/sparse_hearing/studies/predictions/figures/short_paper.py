"""Figs 1 to 4 of the short paper."""

import textwrap
from math import isqrt

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from sparse_hearing.config.design import Design
from sparse_hearing.figures.style import BLUE, GREEN, GREY, ORANGE, frequency_axis, grid, panels, plain
from sparse_hearing.studies.predictions.cast import cast_of, with_all_players

LISTENERS = {
    "sparse": ("HRTF, sparse", BLUE),
    "no_hrtf": ("No HRTF, sparse", GREEN),
    "dense": ("HRTF, dense", ORANGE),
    "level_only": ("Level only, sparse", GREY),
    "noisy_dense": ("Dense, equal noise", GREY),
}


def _patches(axes: Axes, power: np.ndarray, peak: float, dictionary: pd.DataFrame, title: str) -> AxesImage:
    """One or more patches, end to end."""
    frames = dictionary.frames[0]
    inputs = len(dictionary.power[0])
    image = np.hstack(list(power.reshape(-1, inputs // frames, frames)))
    extent = (0, image.shape[1] * dictionary.hop_ms[0], -0.5, len(image) - 0.5)
    axes.set_title(plain(textwrap.fill(title, 24)))
    level = 10 * np.log10(np.maximum(image / peak, 1e-9))
    return axes.imshow(level, vmin=-40, vmax=0, origin="lower", aspect="auto", extent=extent)


def element(dictionary: pd.DataFrame, stimuli: pd.DataFrame, gains: pd.DataFrame, design: Design) -> Figure:
    """A sound, and the element that NMF finds in it (short paper Fig 1)

    A: the first patch of one kind, which in the paper is a cello. B: that kind's atom that is most like it. C: all
    its atoms, each averaged over time, in order of their strongest band.
    """
    figure, axes = panels(1, 3, 2.6, sharey=True, width_ratios=[1, 1, 2])
    kind = cast_of(design).cello
    patch = stimuli.power[stimuli.source == kind].iloc[0]
    centres_hz = gains.frequency_hz[0]
    atoms = np.stack(dictionary[dictionary.source == kind].sort_values("peak_hz").power)
    for panel, title, power in zip(
        axes, (f"A  {design.players[kind].label}", "B  One element"), (patch, atoms[np.argmax(atoms @ patch)])
    ):
        image = _patches(panel, power, power.max(), dictionary, title)
        panel.set_xlabel("Time (ms)")
    spectra = atoms.reshape(len(atoms), len(centres_hz), -1).mean(axis=2).T
    axes[2].imshow(
        10 * np.log10(spectra / spectra.max(axis=0)), vmin=-40, vmax=0, origin="lower", aspect="auto"
    )
    axes[2].set(title="C  All elements", xlabel="Atom")
    frequency_axis(axes[0], centres_hz)
    figure.colorbar(image, ax=axes, label="Power (dB re peak)")
    return figure


def two_flutes(
    example: pd.DataFrame, dictionary: pd.DataFrame, gains: pd.DataFrame, design: Design
) -> Figure:
    """Two identical sounds and a third, separated (short paper Fig 2)

    Four random patches of each source, end to end: at its origin, at the ear, summed, and as recovered from the sum,
    with the SNR. Only the HRTF tells the identical two apart; in the paper they are flutes, beside a cello.
    Positive azimuths are on the left.
    """
    figure, axes = panels(4, 3, 5.6, sharex=True, sharey=True)
    mixture = np.sum(list(example.filtered), axis=0)
    peak = np.stack(example.original).max()
    for column, row in zip(axes.T, example.itertuples()):
        _patches(
            column[0],
            row.original,
            peak,
            dictionary,
            f"{design.players[row.source].label} at {row.azimuth_deg}°",
        )
        _patches(column[1], row.filtered, mixture.max(), dictionary, "At the ear")
        _patches(column[3], row.output, peak, dictionary, f"Output, {row.snr_db:z.1f} dB")
        column[3].set_xlabel("Time (ms)")
    image = _patches(axes[2, 1], mixture, mixture.max(), dictionary, "Input: the sum")
    for panel in axes[2, [0, 2]]:
        panel.set_visible(False)
    for panel in axes[:, 0]:
        frequency_axis(panel, gains.frequency_hz[0])
    figure.colorbar(image, ax=axes, label="Power (dB re peak)", shrink=0.6)
    return figure


def performance(means: pd.DataFrame, design: Design) -> Figure:
    """Separation with and without the HRTF and the sparse prior (short paper Fig 3)

    Mean SNR of random mixtures of three held-out patches, with 95% intervals over dictionaries. The grey bars
    are not in the paper: a head that changes only the level, and a dense code that is allowed the sparse code's
    noise. The dashed floor hands each source a third of the mixture.
    """
    design = with_all_players(design)
    figure, axes = grid(len(design.ensembles), 3, 2.6, sharex=True, sharey=True)
    names, colours = zip(*LISTENERS.values())
    for panel, ensemble in zip(axes, design.ensembles):
        rows = means[means.ensemble == ensemble].set_index("listener")
        bars = rows.loc[list(LISTENERS)]
        panel.barh(names, bars.value, 0.6, xerr=bars.high - bars.value, color=colours, capsize=3)
        panel.axvline(rows.value["floor"], color="black", linestyle="--", linewidth=0.8)
        panel.set_xlabel("SNR (dB)")
        panel.set_title(plain(textwrap.fill(design.label(ensemble), 32)))
    axes[0].invert_yaxis()
    return figure


def activity(activity: pd.DataFrame) -> Figure:
    """The activity behind the two identical sounds (short paper Fig 4)

    Each dot is a neuron's mean absolute activity; the thirds of a panel are the positions +90°, 0° and −90°.
    A: each source alone, and their sum. B: the mixture. C: its dense code.
    """
    figure, axes = panels(2, 3, 4.4)
    peak = activity.rate[activity.panel == "mixture"].iloc[0].max()
    for panel, letter, name, rates in zip(axes.flat, "AAAABC", activity.panel, activity.rate):
        thirds = np.maximum(rates / peak, 1e-3).reshape(3, -1)
        width = max(isqrt(len(rates)) // 3, 1)
        thirds = np.pad(thirds, ((0, 0), (0, -thirds.shape[1] % width)), constant_values=np.nan)
        image = panel.imshow(
            np.hstack(list(thirds.reshape(3, -1, width))), norm=LogNorm(1e-3, 1), aspect="auto"
        )
        for edge in (1, 2):
            panel.axvline(edge * width - 0.5, color="white", linewidth=1.5)
        panel.set(title=f"{letter}  {name}", yticks=[])
        panel.set_xticks((np.arange(3) + 0.5) * width - 0.5, ["+90°", "0°", "−90°"])
    figure.colorbar(image, ax=axes, label="Activity (re peak in B)", shrink=0.7, extend="both")
    return figure
