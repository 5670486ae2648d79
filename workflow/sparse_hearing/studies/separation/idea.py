"""The theory in one picture, for a reader who has not seen the papers."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Ellipse, Polygon

from sparse_hearing.figures.style import BLUE, ORANGE, panels
from sparse_hearing.models.tagged import Coding, TaggedDictionary
from sparse_hearing.studies.positions import gains_at

SOURCES = ["trumpet", "harp"]
SIDES = ["left", "right"]
AZIMUTHS_DEG = [90, -90]
COLOURS = [BLUE, ORANGE]


def _listener(axes: Axes) -> None:
    """From above, facing up the page."""
    axes.add_patch(Polygon([(-0.1, 0.35), (0, 0.56), (0.1, 0.35)], color="0.85"))
    axes.add_patch(Ellipse((0.42, 0), 0.14, 0.26, color="0.85"))
    axes.add_patch(Ellipse((-0.42, 0), 0.14, 0.26, color="black"))
    axes.add_patch(Circle((0, 0), 0.4, color="0.85"))
    for source, x, bend, colour in zip(SOURCES, (-1.15, 1.15), (0.3, -0.95), COLOURS):
        arrow = {"arrowstyle": "-|>", "color": colour, "connectionstyle": f"arc3,rad={bend}"}
        axes.annotate(source, (-0.5, -0.12), (x, 0.3), color=colour, ha="center", arrowprops=arrow)
    axes.text(-0.85, -0.45, "left ear", ha="center")
    axes.set(
        xlim=(-1.4, 1.4), ylim=(-1.2, 0.9), aspect="equal", anchor="N", title="A  Two sounds reach one ear"
    )
    axes.axis("off")


def _neurons(axes: Axes, code: np.ndarray, title: str) -> None:
    """`code` is (positions, atoms)."""
    numbers = np.arange(code.size).reshape(code.shape)
    for own, activity, colour in zip(numbers, code, COLOURS):
        axes.vlines(own, 0, activity, colour)
        axes.plot(own, 0 * own, color=colour, linewidth=0.6)
    axes.set_xticks(numbers.mean(axis=1), [f"for the {side}" for side in SIDES])
    axes.set(title=title, xlabel=f"{code.size} neurons", ylabel="Activity", yticks=[0])


def idea(dictionary: pd.DataFrame, gains: pd.DataFrame) -> Figure:
    """The idea: the sparsest description of a mixture separates it

    A, B: the head filters a sound differently for each direction. C: the ear gets only the sum. Each model neuron
    stands for one learned spectrum, an atom, heard from one direction. There are more neurons than frequencies, so many
    patterns of activity describe that sum. D: the dense pattern uses all the neurons. E: the sparsest uses one for each
    sound. F: the neurons for the left then give back the trumpet. This is the ideal case, in which each sound is
    exactly one atom and all neurons' spectra are equally strong. Real sounds are harder.
    """
    atoms = np.stack(dictionary.power)
    hz = gains.frequency_hz[0]
    filters = gains_at(gains, AZIMUTHS_DEG)
    coding = Coding(noise_levels=[0])
    sparse, dense = (
        TaggedDictionary(atoms, filters, replace(coding, prior=each)) for each in ("sparse", "dense")
    )
    truth = np.zeros(sparse.lengths.shape)
    for position, source in enumerate(SOURCES):
        own = np.flatnonzero(dictionary.source == source)
        truth[position, own[len(own) // 2]] = 1
    heard = sparse.hear(sparse.decode(truth))
    dense_code, sparse_code = (model.encode(heard.sum(axis=0)[None])[0][0, 0] for model in (dense, sparse))

    figure, ((head, gain, ear), (spread, few, back)) = panels(2, 3, 4.1)
    _listener(head)
    for side, own, colour in zip(SIDES, filters[:, 0], COLOURS):
        gain.plot(hz, 10 * np.log10(own), color=colour, label=f"from the {side}")
    gain.set(title="B  Direction sets the filter", ylabel="Gain (dB)")
    ear.fill_between(hz, heard.sum(axis=0), color="0.8", label="what the ear gets")
    for source, own, colour in zip(SOURCES, heard, COLOURS):
        ear.plot(hz, own, color=colour, linewidth=0.8, label=source)
    ear.set(title="C  The ear hears the sum")
    _neurons(spread, dense_code, "D  A dense code of that sum")
    _neurons(few, sparse_code, "E  The sparsest code")
    back.fill_between(hz, heard[0], color=BLUE, alpha=0.25, linewidth=0, label="the trumpet")
    for name, code, colour in (("dense", dense_code, "black"), ("sparse", sparse_code, BLUE)):
        back.plot(
            hz,
            sparse.hear(sparse.decode(code))[0],
            color=colour,
            linewidth=0.9,
            label=f"from the {name} code",
        )
    back.set(title="F  What came from the left")
    for axes in (ear, back):
        axes.set(ylabel="Power", yticks=[0], ylim=(None, 1.6 * heard.sum(axis=0).max()))
    for axes in (gain, ear, back):
        axes.set(xscale="log", xlabel="Frequency (Hz)")
        axes.xaxis.set_major_formatter("{x:.0f}")
        axes.legend(loc="upper left")
    return figure
