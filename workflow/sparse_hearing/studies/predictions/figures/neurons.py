"""Figs 2.7, 2.10 and 2.11 and section 2.4.5: model neurons that hear real sounds."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sparse_hearing.figures.style import BLUE, GREY, SIGNED, WIDTH_IN, band, frequency_axis, panels


def optimal_stimulus(curve: pd.DataFrame) -> Figure:
    """The best stimulus takes many neurons to find (thesis Fig 2.7)

    A cello neuron's response to its own linear decoder, estimated together with random other neurons. The
    band is the 95% interval over target neurons; the last point has every neuron that the cello drove.
    """
    figure, axes = panels(1, 1, 2.8)
    band(axes, curve.neurons, curve.value, curve.low, curve.high, marker="o", label="response / maximum")
    axes.plot(curve.neurons, curve.cosine, ":", label="cosine of the decoder with the feature")
    axes.axhline(1, color=GREY, linestyle="--", linewidth=0.8)
    axes.set(xscale="log", xlabel="Neurons recorded, with the target", ylabel="Normalised response")
    axes.legend()
    return figure


def context(fields: pd.DataFrame, dictionary: pd.DataFrame, gains: pd.DataFrame) -> Figure:
    """A receptive field depends on its context (thesis Fig 2.10)

    A: the trumpet feature nearest 880 Hz. B, C: its STRF (Eq 2.11) while a clarinet or a flute plays, in
    activity for each unit of power. D: their difference. E, F: the spread over trumpet neurons, with the
    example marked in black.
    """
    figure = Figure(figsize=(WIDTH_IN, 4.4), layout="constrained")
    grid = figure.add_gridspec(2, 1, height_ratios=[5, 4])
    upper, lower = (figure.add_subfigure(grid[row]) for row in range(2))
    top = upper.subplots(1, 4, sharey=True)
    e, f = lower.subplots(1, 2)
    example = fields.iloc[0]
    centres_hz = gains.frequency_hz[0]
    maps = {
        "A  Feature": example.feature,
        "B  With clarinet": example.clarinet,
        "C  With flute": example.flute,
        "D  B − C": example.clarinet - example.flute,
    }
    extent = (0, dictionary.frames[0] * dictionary.hop_ms[0], -0.5, len(centres_hz) - 0.5)
    for panel, (title, values) in zip(top, maps.items()):
        limit = np.abs(values).max() or 1
        values = values.reshape(len(centres_hz), -1)
        image = panel.imshow(
            values / limit, SIGNED, vmin=-1, vmax=1, origin="lower", aspect="auto", extent=extent
        )
        panel.set(title=f"{title}\npeak {limit:.2g}", xlabel="Time (ms)")
    frequency_axis(top[0], centres_hz)
    upper.colorbar(image, ax=top, label="Weight / peak")
    e.loglog(fields.clarinet_band_hz, fields.flute_band_hz, "o", alpha=0.5)
    e.plot(example.clarinet_band_hz, example.flute_band_hz, "ko")
    e.set(title="E  Main band", xlabel="With clarinet (Hz)", ylabel="With flute (Hz)")
    e.set(xlim=centres_hz[[0, -1]] * [0.9, 1.1], ylim=centres_hz[[0, -1]] * [0.9, 1.1])
    f.hist(fields.difference, np.linspace(0, 2, 21))
    f.axvline(example.difference, color="black")
    f.set(title="F  Size of the difference", xlabel="‖B − C‖ / mean length of B and C", ylabel="Neurons")
    return figure


def expectation(rates: pd.DataFrame, curve: pd.DataFrame) -> Figure:
    """Spatial expectation changes the response (thesis Fig 2.11)

    Cello neurons (grey) hear their own atom from 205° (star) while the dictionary is filtered for another
    direction; blue is their mean with its 95% interval, and the triangle marks 180°. Azimuths here run
    clockwise, as in the thesis.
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
    return figure


def subadditivity(trials: pd.DataFrame) -> Figure:
    """Spike counts are subadditive, and scale with the stimulus (thesis section 2.4.5)

    Each dot is a mixture of three held-out frames of music. Dashes mark equality.
    """
    figure, (a, b) = panels(1, 2, 2.8)
    a.loglog(trials.parts, trials.together, ".", alpha=0.5)
    a.set(title="A  Mixtures", xlabel="Summed activity for the parts", ylabel="Activity for the mixture")
    b.loglog(trials.gain, trials.scaled / trials.together, ".", alpha=0.5)
    b.set(title="B  Scaling", xlabel="Gain of the stimulus", ylabel="Gain of the activity")
    for panel in (a, b):
        panel.plot(panel.get_xlim(), panel.get_xlim(), "k--", linewidth=0.8)
    return figure
