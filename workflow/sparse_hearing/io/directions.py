"""Directions as a program gives them."""

from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from sparse_hearing.arrays import refuse_complex
from sparse_hearing.errors import InputError
from sparse_hearing.io.sofa import unit_vectors

THESIS_AZIMUTHS_DEG = [90, 0, -90]


class Directions(NamedTuple):
    azimuths_deg: list[float]  # 0 is ahead, and +90 is on the left
    elevations_deg: list[float]  # 0 is at the height of the ears, and +90 is overhead

    def names(self) -> list[str]:
        if not any(self.elevations_deg):
            return [f"{azimuth:g}°" for azimuth in self.azimuths_deg]
        return [f"{azimuth:g}° at elevation {elevation:g}°" for azimuth, elevation in zip(*self)]


def _degrees(name: str, angles: Any) -> list[float]:
    refuse_complex(name, angles)
    try:
        degrees = [float(angle) for angle in np.atleast_1d(angles)]
    except (TypeError, ValueError):
        raise InputError(f"{name}: must be a list of degrees, not {angles!r}") from None
    if not np.isfinite(degrees).all():
        raise InputError(f"{name}: must be finite, not {degrees}")
    return degrees


def checked_directions(azimuths: Any, elevations: Any = None) -> Directions:
    """An azimuth and an elevation for each of several different directions. No elevations means 0 for all."""
    azimuths_deg = _degrees("azimuths", azimuths)
    elevations_deg = [0.0] * len(azimuths_deg) if elevations is None else _degrees("elevations", elevations)
    if len(elevations_deg) != len(azimuths_deg):
        raise InputError(
            f"elevations: {len(elevations_deg)} given for {len(azimuths_deg)} azimuths; give one for each"
        )
    if any(abs(elevation) > 90 for elevation in elevations_deg):
        raise InputError(f"elevations: must be from -90 (below) to 90 (overhead), not {elevations_deg}")
    directions = Directions(azimuths_deg, elevations_deg)
    vectors = unit_vectors(np.array(azimuths_deg) % 360, np.array(elevations_deg)).round(9).tolist()
    for (first, one), (second, other) in combinations(zip(directions.names(), vectors), 2):
        if one == other and any(elevations_deg):
            raise InputError(f"azimuths and elevations: {first} and {second} are one direction")
        if one == other:
            raise InputError(f"azimuths: repeated azimuth, as {first} and {second} are one direction")
    return directions


def population_directions(azimuths: Any, elevations: Any, has_head: bool) -> Directions:
    """With no azimuths: the thesis's three, or straight ahead if there are elevations or there is no head."""
    if azimuths is None and elevations is not None:
        azimuths = np.zeros(np.shape(np.asarray(elevations, object)))
    elif azimuths is None:
        azimuths = THESIS_AZIMUTHS_DEG if has_head else [0]
    directions = checked_directions(azimuths, elevations)
    if not directions.azimuths_deg:
        raise InputError("azimuths: give at least one")
    if not has_head and len(directions.azimuths_deg) > 1:
        raise InputError(
            "azimuths: with no head all directions sound alike; give one, or a SOFA file as hrtf"
        )
    return directions
