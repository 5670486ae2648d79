"""What the claims about the patch dictionary share: its size, its departures, and intervals over its fits."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate
from sparse_hearing.analysis.replicates import around, replicated
from sparse_hearing.studies.claims import unlike

PRINTED_NEURONS, PRINTED_DIMENSIONS = 3600, 1168


def shrunk(patches: dict[str, Any], factor: int) -> dict[str, Any]:
    """The settings of a dictionary that is this many times coarser in time and in frequency."""
    spectrogram = patches["spectrogram"]
    coarser = {
        "bands": (spectrogram["bands"] - 1) // factor + 1,
        "bands_per_octave": spectrogram["bands_per_octave"] / factor,
        "hop_ms": spectrogram["hop_ms"] * factor,
    }
    counts = {key: -(-patches[key] // factor**2) for key in ("atoms", "cello")}
    return (
        patches | counts | {"spectrogram": spectrogram | coarser, "frames": -(-patches["frames"] // factor)}
    )


def over_fits(main: dict[str, float], refits: pd.DataFrame) -> dict[str, Estimate]:
    """Refits of the main fit's size count as it does. Smaller ones give only the variation."""
    if refits.smaller.any():
        return {name: around(value, refits[name]) for name, value in main.items()}
    return {name: replicated([value, *refits[name]]) for name, value in main.items()}


def departures(dictionary: pd.DataFrame, refits: pd.DataFrame, coding: dict[str, Any]) -> list[str]:
    return [
        *unlike(
            {"neurons": PRINTED_NEURONS, "renormalise": False}, coding | {"neurons": 3 * len(dictionary)}
        ),
        *unlike({"dimensions": PRINTED_DIMENSIONS}, {"dimensions": len(dictionary.power.iloc[0])}),
        "every patch is scaled to length 1",
        f"the thesis gives no norm or noise level, and we take p = 2 and {coding['noise']:g}",
        "rates are non-negative, as in Eq 2.3 and unlike Eq 2.8′" * coding["nonnegative"],
        "the variation between fits comes from smaller ones" * bool(refits.smaller.any()),
    ]


def closest(feasible: Any) -> str:
    missed = 1 - np.mean(feasible)
    return (
        f"{missed:.0%} of the stimuli cannot meet that noise level, and take their closest fit"
        if missed
        else ""
    )
