"""The picture that `locate --plot` draws."""

import os
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sparse_hearing.figures.style import GREY, panels

AXES = {
    "azimuth_deg": ("Azimuth", "°"),
    "delay_us": ("Delay between the channels", " µs"),
    "level_db": ("Level between the channels", " dB"),
}


def _text(name: str) -> str:
    return os.fsencode(name).decode(errors="replace").replace("$", r"\$")


def evidence(
    sources: pd.DataFrame, curves: list[tuple[np.ndarray, np.ndarray]], against: str, title: str
) -> Figure:
    """Two channels give one curve, and one ear gives one for each source. They run along the column `against`."""
    figure, axes = panels(1, 1, 3)
    one_ear = sources.kind.notna().any()
    label, unit = AXES[against]
    lines = [axes.plot(*curve, marker=".")[0] for curve in curves]
    for place in sources[against].dropna():
        axes.axvline(place, color=GREY, linestyle="--", linewidth=0.8)
        axes.annotate(f" {place:g}{unit}", (place, 0.98), xycoords=axes.get_xaxis_transform(), va="top")
    if one_ear:
        figure.legend(lines, map(_text, sources.kind), loc="outside right upper")
    if against == "azimuth_deg":
        reach = 180 if one_ear or (sources.azimuth_deg.abs() > 90).any() else 90
        axes.set_xticks(np.linspace(reach, -reach, 7))
        axes.set_ylabel(
            "Fit, over the median direction's" if one_ear else "Seconds in the lead, ahead or behind"
        )
    else:
        least_reach = 10 if against == "level_db" else 50
        reach = max([least_reach, *(1.5 * sources[against].abs())])
        axes.set_ylabel("Votes")
    axes.margins(y=0.12)
    axes.set(xlim=(1.08 * reach, -1.08 * reach), title=_text(title))
    axes.set_xlabel(f"{label} ({unit.strip()}), from the listener's left to their right")
    return figure


def save_evidence(
    path: Path,
    kind: str,
    sources: pd.DataFrame,
    curves: list[tuple[np.ndarray, np.ndarray]],
    against: str,
    title: str,
) -> None:
    with warnings.catch_warnings():
        # A name may be in any script.
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        evidence(sources, curves, against, title).savefig(path, format=kind)
