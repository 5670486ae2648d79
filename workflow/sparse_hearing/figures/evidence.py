"""The picture that `locate --plot` draws."""

import os
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sparse_hearing.figures.style import GREY, panels


def _text(name: str) -> str:
    return os.fsencode(name).decode(errors="replace").replace("$", r"\$")


def evidence(sources: pd.DataFrame, curves: list[tuple[np.ndarray, np.ndarray]], title: str) -> Figure:
    """Two ears give one curve, and one ear gives one for each source."""
    figure, axes = panels(1, 1, 3)
    one_ear = sources.kind.notna().any()
    lines = [axes.plot(*curve, marker=".")[0] for curve in curves]
    for azimuth in sources.azimuth_deg.dropna():
        axes.axvline(azimuth, color=GREY, linestyle="--", linewidth=0.8)
        axes.annotate(f" {azimuth:g}°", (azimuth, 0.98), xycoords=axes.get_xaxis_transform(), va="top")
    if one_ear:
        figure.legend(lines, map(_text, sources.kind), loc="outside right upper")
    reach = 180 if one_ear or (sources.azimuth_deg.abs() > 90).any() else 90
    axes.margins(y=0.12)
    axes.set(xlim=(1.08 * reach, -1.08 * reach), xticks=np.linspace(reach, -reach, 7), title=_text(title))
    axes.set_xlabel("Azimuth (°), from the listener's left to their right")
    axes.set_ylabel("Fit, over the median direction's" if one_ear else "Seconds in the lead, ahead or behind")
    return figure


def save_evidence(
    path: Path, kind: str, sources: pd.DataFrame, curves: list[tuple[np.ndarray, np.ndarray]], title: str
) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", "Glyph|Matplotlib currently does not support"
        )  # a name in any script
        evidence(sources, curves, title).savefig(path, format=kind)
