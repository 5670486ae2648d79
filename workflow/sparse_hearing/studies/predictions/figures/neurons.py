"""Figs 2.7, 2.10 and 2.11 and section 2.4.5: model neurons that hear real sounds."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sparse_hearing.config.design import Design
from sparse_hearing.figures.style import BLUE, GREY, SIGNED, WIDTH_IN, band, frequency_axis, panels, plain
from sparse_hearing.studies.predictions.cast import labels_of


def optimal_stimulus(curve: pd.DataFrame, design: Design) -> Figure:
    """The best stimulus takes many neurons to find (thesis Fig 2.7)

    A neuron's response to its own linear decoder, estimated together with random other neurons. The thesis takes a
    cello's neurons and sounds. The band is the 95% interval over target neurons; the last point has every neuron that
    the sounds drove.
    """
    figure, axes = panels(1, 1, 2.8)
    band(axes, curve.neurons, curve.value, curve.low, curve.high, marker="o", label="response / maximum")
    axes.plot(curve.neurons, curve.cosine, ":", label="cosine of the decoder with the feature")
    axes.axhline(1, color=GREY, linestyle="--", linewidth=0.8)
    axes.set(xscale="log", xlabel="Neurons recorded, with the target", ylabel="Normalised response")
    axes.set_title(f"Neurons and sounds of {plain(labels_of(design).cello)}")
    axes.legend()
    return figure


def context(fields: pd.DataFrame, dictionary: pd.DataFrame, gains: pd.DataFrame, design: Design) -> Figure:
    """A receptive field depends on its context (thesis Fig 2.10)

    A: one kind's feature nearest 880 Hz. B, C: its STRF (Eq 2.11) in two contexts, in activity for each unit of
    power. The thesis takes a trumpet's feature, beside a clarinet or a flute. D: their difference. E, F: the spread
    over that kind's neurons, with the example marked in black.
    """
    figure = Figure(figsize=(WIDTH_IN, 4.4), layout="constrained")
    grid = figure.add_gridspec(2, 1, height_ratios=[5, 4])
    upper, lower = (figure.add_subfigure(grid[row]) for row in range(2))
    top = upper.subplots(1, 4, sharey=True)
    e, f = lower.subplots(1, 2)
    example = fields.iloc[0]
    centres_hz = gains.frequency_hz[0]
    labels = labels_of(design)
    maps = {
        f"A  Feature of {labels.trumpet}": example.feature,
        f"B  With {labels.clarinet}": example.clarinet,
        f"C  With {labels.flute}": example.flute,
        "D  B − C": example.clarinet - example.flute,
    }
    extent = (0, dictionary.frames[0] * dictionary.hop_ms[0], -0.5, len(centres_hz) - 0.5)
    for panel, (title, values) in zip(top, maps.items()):
        limit = np.abs(values).max() or 1
        values = values.reshape(len(centres_hz), -1)
        image = panel.imshow(
            values / limit, SIGNED, vmin=-1, vmax=1, origin="lower", aspect="auto", extent=extent
        )
        panel.set(title=f"{plain(textwrap.fill(title, 22))}\npeak {limit:.2g}", xlabel="Time (ms)")
    frequency_axis(top[0], centres_hz)
    upper.colorbar(image, ax=top, label="Weight / peak")
    e.loglog(fields.clarinet_band_hz, fields.flute_band_hz, "o", alpha=0.5)
    e.plot(example.clarinet_band_hz, example.flute_band_hz, "ko")
    e.set(
        title="E  Main band",
        xlabel=f"With {plain(labels.clarinet)} (Hz)",
        ylabel=f"With {plain(labels.flute)} (Hz)",
    )
    e.set(xlim=centres_hz[[0, -1]] * [0.9, 1.1], ylim=centres_hz[[0, -1]] * [0.9, 1.1])
    f.hist(fields.difference, np.linspace(0, 2, 21))
    f.axvline(example.difference, color="black")
    f.set(title="F  Size of the difference", xlabel="‖B − C‖ / mean length of B and C", ylabel="Neurons")
    return figure


def expectation(rates: pd.DataFrame, curve: pd.DataFrame, design: Design) -> Figure:
    """Spatial expectation changes the response (thesis Fig 2.11)

    Each neuron (grey) hears the held-out patch most like its atom from 205° (star), while the dictionary is filtered
    for another direction. Blue is their summed response with its 95% interval, and the triangle marks 180°. Ratios
    over 2 are cut off. The thesis takes a cello's neurons. Azimuths here run clockwise, as they do there.
    """
    figure, axes = panels(1, 1, 2.8)
    axes.plot(
        rates.pivot(index="expected_deg", columns="neuron", values="rate"),
        color=GREY,
        alpha=0.25,
        linewidth=0.5,
    )
    band(axes, curve.expected_deg, curve.value, curve.low, curve.high, color=BLUE, linewidth=2)
    for angle, marker in ((205, "k*"), (180, "kv")):
        axes.plot(angle, curve.value[curve.expected_deg == angle], marker, markersize=7)
    axes.set(xlabel="Expected azimuth (°)", ylabel="Response / response at 205°", xticks=range(0, 361, 45))
    axes.set_ylim(0, 2)
    axes.set_title(f"Neurons of {plain(labels_of(design).cello)}")
    return figure


def subadditivity(trials: pd.DataFrame, design: Design) -> Figure:
    """Spike counts are subadditive, and scale with the stimulus (thesis section 2.4.5)

    Each dot is a mixture of three held-out frames. Dashes mark equality.
    """
    figure, (a, b) = panels(1, 2, 2.8)
    a.loglog(trials.parts, trials.together, ".", alpha=0.5)
    a.set(
        title=f"A  Mixtures of {plain(design.label(design.lead))}",
        xlabel="Summed activity for the parts",
        ylabel="Activity for the mixture",
    )
    b.loglog(trials.gain, trials.scaled / trials.together, ".", alpha=0.5)
    b.set(title="B  Scaling", xlabel="Gain of the stimulus", ylabel="Gain of the activity")
    for panel in (a, b):
        panel.plot(panel.get_xlim(), panel.get_xlim(), "k--", linewidth=0.8)
    return figure
