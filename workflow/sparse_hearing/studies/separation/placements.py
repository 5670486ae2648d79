"""Where a sweep's sources stand: side by side around the horizon, or one above another."""

import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.files import some
from sparse_hearing.io.hrtf import MAX_MISS_DEG, Hrtf
from sparse_hearing.io.sofa import unit_vectors
from sparse_hearing.studies.positions import AZIMUTHS_DEG, sides
from sparse_hearing.studies.separation.settings import AngleSweepSettings

WIDEST_DEG = 120  # of Fig 2.5
CLAIMS_DEG = 90  # the sweep in azimuth always has it, if the sources fit
USUAL_RISES_DEG = [10, 15, 20, 30, 45, 60]
NEAR_DEG = 3  # from a measured direction; CIPIC's grid, for one, misses whole degrees by up to 2.8
# Up the vertical circle: from below, over the front, overhead at 90°, and down the back.
CIRCLE_DEG = np.arange(-90, 270, 5)
NO_ELEVATIONS = "The sweep in elevation is left out, as the head has too few directions above one another."
NO_ROOM = "The example's sweep is left out, as the head has no place for its three sources at these angles."


def measured_angle_deg(head: Hrtf, wanted: np.ndarray) -> float:
    """The mean angle between neighbours among the measured directions that stand for `wanted` (sources, 3)."""
    directions = head.directions[head.nearest(wanted)[0]]
    cosines = np.sum(directions[1:] * directions[:-1], axis=1)
    return float(np.degrees(np.arccos(cosines.clip(-1, 1))).mean().round(2))


def _misses_deg(head: Hrtf, wanted: np.ndarray, angle_deg: float) -> np.ndarray:
    """Each placement's worst miss, from (placements, sources, 3). Sources that are meant to differ must."""
    nearest, misses_deg = head.nearest(wanted)
    are_apart = np.diff(np.sort(nearest, axis=1), axis=1).all(axis=1)
    return np.where(are_apart | (angle_deg == 0), misses_deg.max(axis=1), np.inf)


def elevations_deg(
    head: Hrtf, azimuth_deg: float, sources: int, angle_deg: float, within_deg: float = MAX_MISS_DEG
) -> np.ndarray:
    """(placements, sources): those that the head's measurements suit best, and none if all miss by over `within_deg`.

    A placement goes overhead and down the back, to elevations past 90°, only if none in front is as good.
    """
    candidates = CIRCLE_DEG[:, None] + angle_deg * np.arange(sources)[::-1]
    misses_deg = _misses_deg(head, unit_vectors(np.array(azimuth_deg), candidates), angle_deg)
    best = candidates[misses_deg <= min(max(misses_deg.min(), NEAR_DEG), within_deg)]
    in_front = best[best.max(axis=1, initial=0) <= 90]
    return in_front if len(in_front) else best


def azimuth_angles_deg(settings: AngleSweepSettings, sources: int) -> list[float]:
    if settings.angles_deg is not None:
        return [angle for angle in settings.angles_deg if angle * sources <= 360]  # the example has three
    usual = {*range(0, WIDEST_DEG + 1, settings.step_deg), CLAIMS_DEG}
    return sorted(angle for angle in usual if angle * sources <= 360)


def elevation_angles_deg(settings: AngleSweepSettings, sources: int, head: Hrtf) -> list[float]:
    """By default, those of the usual angles that the head has. A head that has none gets no sweep."""
    if settings.angles_deg is not None:
        wanted: list[float] = settings.angles_deg
        within_deg = MAX_MISS_DEG
    else:
        wanted = [0, *(angle for angle in USUAL_RISES_DEG if angle >= settings.step_deg or angle == 60)]
        within_deg = NEAR_DEG
    possible = [
        angle
        for angle in wanted
        if len(elevations_deg(head, settings.azimuth_deg, sources, angle, within_deg))
    ]
    return possible if any(possible) or wanted == [0] else []


def _note_angles_without_example(head: Hrtf, settings: AngleSweepSettings) -> None:
    """An angle that suits two sources may be too wide for the example's three."""
    if settings.axes[0] == "azimuth":
        possible = azimuth_angles_deg(settings, 3)
    else:
        possible = elevation_angles_deg(settings, 3, head)
    if lacking := [f"{angle:g}°" for angle in settings.angles_deg or [] if angle not in possible]:
        warn(
            "config: separation.sweep.angles_deg: the example has three sources, which the head cannot place so far "
            f"apart in {settings.axes[0]}; its sweep leaves out {some(lacking, 6)}"
        )


def check_angles(hrtf: Hrtf, settings: AngleSweepSettings, sources: int, has_example: bool = False) -> None:
    """Refuse what the user asked for, if the head lacks it."""
    key = "config: separation.sweep"
    if "elevation" in settings.axes:
        possible = elevation_angles_deg(settings, sources, hrtf)
        if not possible and not elevation_angles_deg(
            AngleSweepSettings(azimuth_deg=settings.azimuth_deg), 2, hrtf
        ):
            raise InputError(
                f"{key}.axis: {hrtf.path} has no directions above one another at azimuth {settings.azimuth_deg:g}°; "
                "sweep the azimuth, or name another hrtf"
            )
        if lacking := [angle for angle in settings.angles_deg or [] if angle and angle not in possible]:
            raise InputError(
                f"{key}.angles_deg: {hrtf.path} has no {sources} directions that are {lacking[0]:g}° apart in elevation"
            )
    if "azimuth" in settings.axes:
        for angle_deg in settings.angles_deg or []:
            wanted = unit_vectors(AZIMUTHS_DEG[:, None] + angle_deg * sides(sources))
            if _misses_deg(hrtf, wanted, angle_deg).max() > MAX_MISS_DEG:
                raise InputError(
                    f"{key}.angles_deg: {hrtf.path} lacks {sources} directions that are {angle_deg:g}° apart in "
                    "azimuth, somewhere around the head"
                )
    if has_example:
        _note_angles_without_example(hrtf, settings)
