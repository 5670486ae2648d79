"""The theory in one picture, for a reader who has not seen the papers."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Ellipse, Polygon

from sparse_hearing.config.design import Design
from sparse_hearing.figures.style import BLUE, ORANGE, panels, plain
from sparse_hearing.models.tagged import Coding
from sparse_hearing.population.model import Population
from sparse_hearing.studies.positions import gains_at

SIDES = ["left", "right"]
AZIMUTHS_DEG = [90, -90]
COLOURS = [BLUE, ORANGE]
IDEAL = Coding(
    prior="sparse", p=1, nonnegative=False, ears="left", renormalise=True, noise_levels=[0], solver="path"
)


def _listener(axes: Axes, names: list[str]) -> None:
    """From above, facing up the page."""
    axes.add_patch(Polygon([(-0.1, 0.35), (0, 0.56), (0.1, 0.35)], color="0.85"))
    axes.add_patch(Ellipse((0.42, 0), 0.14, 0.26, color="0.85"))
    axes.add_patch(Ellipse((-0.42, 0), 0.14, 0.26, color="black"))
    axes.add_patch(Circle((0, 0), 0.4, color="0.85"))
    for source, x, bend, colour in zip(names, (-1.15, 1.15), (0.3, -0.95), COLOURS):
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
    for neurons, activity, colour in zip(numbers, code, COLOURS):
        axes.vlines(neurons, 0, activity, colour)
        axes.plot(neurons, np.zeros(len(neurons)), color=colour, linewidth=0.6)
    axes.set_xticks(numbers.mean(axis=1), [f"for the {side}" for side in SIDES])
    axes.set(title=title, xlabel=f"{code.size} neurons", ylabel="Activity", yticks=[0])


def _one_atom_each(dictionary: pd.DataFrame, kinds: list[str]) -> np.ndarray:
    """The true code (positions, atoms): each source is the middle one of its atoms."""
    code = np.zeros((len(kinds), len(dictionary)))
    for position, source in enumerate(kinds):
        rows = np.flatnonzero(dictionary.source == source)
        code[position, rows[len(rows) // 2]] = 1
    return code


def _code(model: Population, mixture: np.ndarray) -> np.ndarray:
    """(positions, atoms), of a single frame."""
    codes, _ = model.encode(mixture[None])
    return codes[0, 0]


def idea(dictionary: pd.DataFrame, gains: pd.DataFrame, design: Design) -> Figure:
    """The idea: the sparsest description of a mixture separates it

    A, B: the head filters a sound differently for each direction. C: the ear gets only the sum. Each model neuron
    stands for one learned spectrum, an atom, heard from one direction. There are more neurons than frequencies, so many
    patterns of activity describe that sum. D: the dense pattern uses all the neurons. E: the sparsest uses one for each
    sound. F: the neurons for the left then give back its sound. This is the ideal case, in which each sound is
    exactly one atom and all neurons' spectra are equally strong. Real sounds are harder.
    """
    kinds = design.cast("trumpet", "harp")
    names = [plain(design.players[kind].label) for kind in kinds]
    atoms = np.stack(dictionary.power)
    hz = gains.frequency_hz[0]
    filters = gains_at(gains, AZIMUTHS_DEG)
    sparse = Population(atoms, filters, IDEAL)
    dense = Population(atoms, filters, IDEAL.pseudoinverse())
    heard = sparse.hear(sparse.decode(_one_atom_each(dictionary, kinds)))
    mixture = heard.sum(axis=0)
    dense_code = _code(dense, mixture)
    sparse_code = _code(sparse, mixture)

    figure, ((head, gain, ear), (dense_panel, sparse_panel, recovered)) = panels(2, 3, 4.1)
    _listener(head, names)

    for side, left_ear_gains, colour in zip(SIDES, filters[:, 0], COLOURS):
        gain.plot(hz, 10 * np.log10(left_ear_gains), color=colour, label=f"from the {side}")
    gain.set(title="B  Direction sets the filter", ylabel="Gain (dB)")

    ear.fill_between(hz, mixture, color="0.8", label="what the ear gets")
    for source, spectrum, colour in zip(names, heard, COLOURS):
        ear.plot(hz, spectrum, color=colour, linewidth=0.8, label=source)
    ear.set(title="C  The ear hears the sum")

    _neurons(dense_panel, dense_code, "D  A dense code of that sum")
    _neurons(sparse_panel, sparse_code, "E  The sparsest code")

    recovered.fill_between(hz, heard[0], color=BLUE, alpha=0.25, linewidth=0, label=f"the {names[0]}")
    for name, code, colour in (("dense", dense_code, "black"), ("sparse", sparse_code, BLUE)):
        from_the_left = sparse.hear(sparse.decode(code))[0]
        recovered.plot(hz, from_the_left, color=colour, linewidth=0.9, label=f"from the {name} code")
    recovered.set(title="F  What came from the left")

    for axes in (ear, recovered):
        axes.set(ylabel="Power", yticks=[0], ylim=(None, 1.6 * mixture.max()))
    for axes in (gain, ear, recovered):
        axes.set(xscale="log", xlabel="Frequency (Hz)")
        axes.xaxis.set_major_formatter("{x:.0f}")
        axes.legend(loc="upper left")
    return figure
