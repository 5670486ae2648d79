"""Separation against the angle between the sources, in azimuth and in elevation."""

import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd

from sparse_hearing.errors import Note
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.io.sofa import unit_vectors
from sparse_hearing.models.exemplars.atoms import drawn
from sparse_hearing.models.exemplars.coding import Atoms
from sparse_hearing.studies.measures import MODEL, Missing, Values, measures
from sparse_hearing.studies.overcompleteness.listeners import fixed_filter, sparse
from sparse_hearing.studies.overcompleteness.material import (
    Player,
    Replicate,
    Sounds,
    all_replicates,
    fine_bands,
    frames_of,
)
from sparse_hearing.studies.overcompleteness.mixtures import Mixture, score_db
from sparse_hearing.studies.overcompleteness.settings import Settings
from sparse_hearing.studies.overcompleteness.summary import means, side_by_side
from sparse_hearing.studies.positions import AZIMUTHS_DEG, sides
from sparse_hearing.studies.separation import placements
from sparse_hearing.studies.separation.settings import AngleSweepSettings

SCORES = [
    "ensemble",
    "fit",
    "in_stretches",
    "axis",
    "separation_deg",
    "system",
    "measured_deg",
    "improvement_db",
]
# By axis and angle: the azimuths and the elevations of each placement, (placements, 2, sources).
Places = dict[tuple[str, float], np.ndarray]


def places_of(head: Hrtf, angles: AngleSweepSettings, sources: int) -> Places:
    """Those of the separation study's sweep."""
    places = {}
    if "azimuth" in angles.axes:
        for angle_deg in placements.azimuth_angles_deg(angles, sources):
            azimuths_deg = AZIMUTHS_DEG[:, None] + angle_deg * sides(sources)
            places["azimuth", angle_deg] = np.stack([azimuths_deg, np.zeros_like(azimuths_deg)], axis=1)
    if "elevation" in angles.axes:
        for angle_deg in placements.elevation_angles_deg(angles, sources, head):
            elevations_deg = placements.elevations_deg(head, angles.azimuth_deg, sources, angle_deg)
            azimuths_deg = np.full(elevations_deg.shape, angles.azimuth_deg)
            places["elevation", angle_deg] = np.stack([azimuths_deg, elevations_deg], axis=1)
    return places


def _scores(
    replicate: Replicate, head: Hrtf, places: Places, sources: int, settings: Settings
) -> Iterator[tuple]:
    """Each mixture has its own direction, and keeps its sounds at every angle."""
    bands = fine_bands(settings.rate_hz)
    atoms = Atoms(drawn(frames_of(replicate.train, bands), settings.atoms, replicate.random("atoms")))
    player = Player(replicate.test, settings.rate_hz, settings.seconds)
    random = replicate.random("sweep")
    for _ in range(settings.sweep.mixtures):
        _, sounds = player.draw(sources, random)
        turn = random.random()
        for (axis, angle_deg), possible in places.items():
            azimuths_deg, elevations_deg = possible[int(turn * len(possible))]
            with warnings.catch_warnings(action="ignore", category=Note):  # `measured_deg` says it
                responses = head.impulse_responses(
                    azimuths_deg, settings.rate_hz, elevations_deg=elevations_deg
                )
            measured_deg = placements.measured_angle_deg(head, unit_vectors(azimuths_deg, elevations_deg))
            mixture = Mixture(sounds, responses[:, 0], bands.stft)
            gains = bands.gains(responses[:, 0])
            systems = {MODEL: sparse(atoms, gains), "fixed_filter": fixed_filter(atoms.spectra, gains, bands)}
            for system, listener in systems.items():
                yield axis, float(angle_deg), system, measured_deg, score_db([mixture], bands, listener)


def measure(scores: pd.DataFrame, axes: list[str]) -> pd.DataFrame:
    """At 0° the directions have one filter, and nothing separates, so the measures leave that angle out."""
    tables = []
    for axis in axes:
        rows = scores[(scores.axis == axis) & (scores.separation_deg > 0)]
        angles_deg = sorted(set(rows.separation_deg))
        values: Values = {
            "improvement_db": Missing(
                f"The sweep has no angle above 0° in {axis}, for this head and these settings."
            ),
            "rise_db": Missing(
                f"The sweep has under two angles above 0° in {axis}, for this head and these settings."
            ),
        }
        if angles_deg:
            wide = side_by_side(rows, "separation_deg", "system")
            narrowest = wide[angles_deg[0]]
            widest = wide[angles_deg[-1]]
            values |= {"narrowest_deg": angles_deg[0], "widest_deg": angles_deg[-1]}
            values["in_stretches"] = float(rows.in_stretches.any())
            values |= {
                "improvement_db": widest[MODEL],
                ("improvement_db", "fixed_filter"): widest.fixed_filter,
            }
            if len(angles_deg) > 1:
                rise = widest - narrowest
                values |= {"rise_db": rise[MODEL], ("rise_db", "fixed_filter"): rise.fixed_filter}
        tables.append(measures(values, condition=f"all/{axis}"))
    return pd.concat(tables)


def run(
    sounds: Sounds, hrtf: Hrtf, angles: AngleSweepSettings, sources: int, settings: Settings, seed: int
) -> dict[str, pd.DataFrame]:
    places = places_of(hrtf, angles, sources)
    rows = [
        (*replicate.labels.values(), *row)
        for replicate in all_replicates(sounds, settings, seed)
        for row in _scores(replicate, hrtf, places, sources, settings)
    ]
    scores = pd.DataFrame(rows, columns=SCORES).groupby(SCORES[:-2], sort=False, as_index=False).mean()
    sweep = means(scores, ["axis", "separation_deg", "system"])
    measured_deg = scores.groupby(["axis", "separation_deg"], as_index=False).measured_deg.mean()
    return {
        "sweep": sweep.merge(measured_deg).assign(sources=sources),
        "scores": scores,
        "measures": measure(scores, angles.axes),
    }
