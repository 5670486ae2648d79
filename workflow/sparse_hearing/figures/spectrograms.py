"""The picture that `separate --plot` draws."""

import os
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from sparse_hearing.figures.style import panels

RANGE_DB = 80


def spectrograms(
    levels_db: np.ndarray, edges_hz: np.ndarray, seconds: float, titles: Sequence[str]
) -> Figure:
    """A mixture and the sources found in it.

    All panels share one scale of level.
    """
    figure, axes = panels(len(titles), 1, 0.5 + 1.3 * len(titles), sharex=True, sharey=True)
    times_s = np.linspace(0, seconds, levels_db.shape[-1] + 1)
    for panel, levels, title in zip(axes, levels_db, titles):
        image = panel.pcolormesh(times_s, edges_hz, levels, vmin=-RANGE_DB, vmax=0, rasterized=True)
        panel.set(yscale="log", ylabel="Frequency (Hz)")
        panel.yaxis.set_major_formatter("{x:g}")
        panel.set_title(os.fsencode(title).decode(errors="replace"), parse_math=False)
    axes[-1].set_xlabel("Time (s)")
    figure.colorbar(image, ax=axes, label="Level (dB re the loudest point)", aspect=12 * len(titles))
    return figure


def save_spectrograms(
    path: Path, levels_db: np.ndarray, edges_hz: np.ndarray, seconds: float, titles: Sequence[str]
) -> None:
    with warnings.catch_warnings():
        # A name may be in any script.
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        spectrograms(levels_db, edges_hz, seconds, titles).savefig(path, format="png")
