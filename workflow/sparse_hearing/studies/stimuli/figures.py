"""A picture of a population's responses to one stimulus."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from sparse_hearing.figures.style import frequency_axis, panels, plain
from sparse_hearing.population.model import Population

RANGE = 1e-4  # of the colours, from the peak: 40 dB
MOST_COLUMNS = 1200
MOST_ROWS = 400  # fewer than a panel has pixels
MOST_NAMED = 24  # groups of neurons on an axis


def _shrunk(frames: Iterable[np.ndarray]) -> np.ndarray:
    """(rows, columns): the largest size among neighbours, so that one active neuron is not lost between pixels.

    It takes a frame at a time, because a copy of many neurons' rates may not fit in memory.
    """
    columns = [
        np.maximum.reduceat(np.abs(frame), np.arange(0, len(frame), 1 + len(frame) // MOST_ROWS))
        for frame in frames
    ]
    return np.maximum.reduceat(columns, np.arange(0, len(columns), 1 + len(columns) // MOST_COLUMNS)).T


def _image(axes: Axes, frames: list[np.ndarray], peak: float, times_s: pd.Series, label: str) -> None:
    extent = (times_s.iloc[0], max(times_s.iloc[-1], times_s.iloc[0] + 1e-3), -0.5, len(frames[0]) - 0.5)
    shown = np.maximum(_shrunk(frames) / (peak or 1), RANGE)
    image = axes.imshow(shown, norm=LogNorm(RANGE, 1), origin="lower", aspect="auto", extent=extent)
    axes.figure.colorbar(image, ax=axes, label=label)


def _name_neurons(axes: Axes, population: Population) -> None:
    """By kind and direction, or by direction alone if those are too many."""
    neurons = population.neurons
    directions = np.repeat(population.labels.directions.names(), len(population.atoms))
    groups = pd.Series(directions)
    if (neurons.atom == 0).sum() <= MOST_NAMED:
        groups = neurons.kind.str[:30] + ", " + groups
    starts = np.flatnonzero(groups != groups.shift())
    middles = (starts + np.r_[starts[1:], len(groups)] - 1) / 2
    step = 1 + len(starts) // (MOST_NAMED + 1)
    axes.set_yticks(middles[::step], [plain(groups[start]) for start in starts[::step]])
    for edge in range(len(population.atoms), len(neurons), len(population.atoms)):
        axes.axhline(edge - 0.5, color="white", linewidth=0.8)


def responses(responses: pd.DataFrame, population: pd.DataFrame) -> Figure:
    """A population's responses to a stimulus

    A: the stimulus at the first ear. B: the size of each neuron's rate; a row is a neuron, or the largest of a few
    neighbours, and white lines part the directions. C: the features, each times its neuron's rate, summed. It is like
    A if the neurons can represent it.
    """
    figure, (heard, rates, fitted) = panels(3, 1, 7, sharex=True, height_ratios=[2, 5, 2])
    model = Population.load(population)
    bands = len(model.frequencies_hz)
    frames = len(model.lags_s)
    spectra = {
        name: np.stack(responses[name]).reshape(len(responses), -1, bands, frames)[:, 0, :, frames // 2]
        for name in ("heard", "fitted")
    }
    for axes, values in zip((heard, fitted), spectra.values()):
        _image(axes, list(values), spectra["heard"].max(), responses.time_s, "Strength (re peak in A)")
        frequency_axis(axes, model.frequencies_hz)
    activity = list(responses.rates)
    peak = max(np.abs(frame).max() for frame in activity)
    _image(rates, activity, peak, responses.time_s, "Absolute rate (re peak)")
    _name_neurons(rates, model)
    heard.set_title(f"A  {plain(responses.stimulus.iloc[0])}, at the ear")
    active = np.mean([np.count_nonzero(frame) for frame in activity])
    rates.set_title(f"B  {len(model.neurons):,} neurons, of which {active:.0f} are active in a frame")
    fitted.set(title="C  What their rates describe", xlabel="Time (s)")
    return figure
