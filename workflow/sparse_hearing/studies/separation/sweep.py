"""Fig 2.5: separation against the angle between the sources, in azimuth and in elevation."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.errors import warn
from sparse_hearing.io.files import some
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.io.sofa import unit_vectors
from sparse_hearing.models.tagged import Coding, level_only
from sparse_hearing.population.model import Population
from sparse_hearing.studies.positions import AZIMUTHS_DEG, STEP_DEG, HeadGains, sides
from sparse_hearing.studies.separation import placements
from sparse_hearing.studies.separation.example import PLAYERS, example_sources
from sparse_hearing.studies.separation.methods import tuned_coding
from sparse_hearing.studies.separation.mixtures import draw, scores
from sparse_hearing.studies.separation.refits import Replicate, replicates, share
from sparse_hearing.studies.separation.settings import AngleSweepSettings, CodingSettings

FEWEST_DIRECTIONS = 3  # of a replicate
NOTED_DEG = 1  # between an angle and the one that the head's measurements have
MEANS = ["snr_db", "mean_of_snr_db", "sensor_snr_db", "floor_snr_db", "shuffled_snr_db", "loudest_snr_db"]
LABELS = ["fit", "separation_deg", "prior", "centre_deg"]
COLUMNS = [
    "material",
    *LABELS,
    *MEANS,
    "infeasible_frames",
    "axis",
    "ensemble",
    "sources",
    "measured_deg",
    "level_only_snr_db",
]


class Place(NamedTuple):
    """Where the sources stand, for one angle."""

    angle_deg: float
    centre_deg: float  # the middle source's azimuth, or the sources' mean elevation
    azimuths_deg: np.ndarray
    elevations_deg: np.ndarray


@dataclass(frozen=True)
class Turn:
    """One of the `count` directions that a replicate takes."""

    replicate: Replicate
    number: int
    count: int

    def around(self, settings: AngleSweepSettings, sources: int) -> Iterator[Place]:
        first_deg = self.replicate.number * settings.centre_step_deg
        centre_deg = (first_deg + STEP_DEG * (len(AZIMUTHS_DEG) * self.number // self.count)) % 360
        for angle_deg in placements.azimuth_angles_deg(settings, sources):
            yield Place(angle_deg, centre_deg, centre_deg + angle_deg * sides(sources), np.zeros(sources))

    def upwards(self, settings: AngleSweepSettings, sources: int, head: Hrtf) -> Iterator[Place]:
        """A replicate's turns are spread over the placements that the head has."""
        for angle_deg in placements.elevation_angles_deg(settings, sources, head):
            possible = placements.elevations_deg(head, settings.azimuth_deg, sources, angle_deg)
            taken = possible[
                (self.replicate.number + len(possible) * self.number // self.count) % len(possible)
            ]
            yield Place(angle_deg, taken.mean(), np.full(sources, settings.azimuth_deg), taken)


def _soloist_in_each_place(example: pd.DataFrame, frames: int) -> np.ndarray:
    """Evenly spaced frames of the example, three times over: (3 × frames, 3, bands)."""
    sources = example_sources(example)
    spaced = sources[np.unique(np.linspace(0, len(sources) - 1, frames).astype(int))]
    return np.concatenate([np.roll(spaced, place, axis=1) for place in range(len(PLAYERS))])


def _mean_scores(
    atoms: np.ndarray, filters: np.ndarray, coding: Coding, materials: dict[str, np.ndarray]
) -> Iterator[dict[str, Any]]:
    """Of each material's mixtures. One call of the solver takes all."""
    mixtures = np.concatenate(list(materials.values()))
    columns = scores(Population(atoms, filters, coding), mixtures)
    if coding.prior == "sparse":
        columns["level_only_snr_db"] = scores(Population(atoms, level_only(filters), coding), mixtures)[
            "snr_db"
        ]
    ends = np.cumsum([len(sources) for sources in materials.values()])
    for (material, sources), end in zip(materials.items(), ends):
        rows = slice(end - len(sources), end)
        means = {
            name: columns[name][0, rows].mean() for name in columns.keys() & {*MEANS, "level_only_snr_db"}
        }
        yield {"material": material, "infeasible_frames": np.sum(~columns["feasible"][0, rows])} | means


def _swept(
    places: Iterator[Place],
    materials: dict[str, np.ndarray],
    atoms: np.ndarray,
    sparse: Coding,
    gains: HeadGains,
) -> Iterator[dict[str, Any]]:
    for place, coding in product(places, (sparse, sparse.pseudoinverse())):
        filters = gains.at(place.azimuths_deg, place.elevations_deg)
        wanted = unit_vectors(place.azimuths_deg, place.elevations_deg)
        labels = {
            "separation_deg": place.angle_deg,
            "prior": coding.prior,
            "centre_deg": place.centre_deg,
            "sources": len(wanted),
            "measured_deg": placements.measured_angle_deg(gains.head, wanted),
        }
        yield from (labels | means for means in _mean_scores(atoms, filters, coding, materials))


def _by_source_count(materials: dict[str, np.ndarray]) -> dict[int, dict[str, np.ndarray]]:
    """The example always has three sources. Random mixtures of as many share its neurons."""
    groups: dict[int, dict[str, np.ndarray]] = {}
    for material, sources in materials.items():
        groups.setdefault(sources.shape[1], {})[material] = sources
    return groups


def _turn_rows(
    turn: Turn,
    materials: dict[str, np.ndarray],
    sparse: Coding,
    gains: HeadGains,
    settings: AngleSweepSettings,
) -> Iterator[dict[str, Any]]:
    """The example, which is the thesis's, is swept along the first axis alone."""
    atoms = turn.replicate.atoms()
    for axis in settings.axes:
        heard = materials if axis == settings.axes[0] else {"random": materials["random"]}
        for sources, group in _by_source_count(heard).items():
            if axis == "azimuth":
                places = turn.around(settings, sources)
            else:
                places = turn.upwards(settings, sources, gains.head)
            yield from (row | {"axis": axis} for row in _swept(places, group, atoms, sparse, gains))


def sweep_part(
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    noise_levels: pd.DataFrame,
    hrtf: Hrtf,
    spectrogram: SpectrogramSettings,
    coding: CodingSettings,
    settings: AngleSweepSettings,
    sources: int,
    part: int,
    seed: int,
    examples: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The replicates share the directions, and each job takes every `jobs`-th.

    Each direction has the example with its soloist in each place, and as many random mixtures of each ensemble.
    """
    gains = HeadGains(hrtf, spectrogram)
    rows = []
    for ensemble, held_out in frames.groupby("ensemble", sort=False):
        all_replicates = list(replicates(held_out, dictionaries, seed))
        count = max(share(360 // settings.centre_step_deg, len(all_replicates)), FEWEST_DIRECTIONS)
        turns = [
            Turn(replicate, number, count) for replicate, number in product(all_replicates, range(count))
        ]
        for turn in turns[part :: settings.jobs]:
            replicate = turn.replicate
            materials = {}
            if examples is not None and examples.ensemble.iloc[0] == ensemble:
                example = examples[examples.fit == replicate.number]
                materials["example"] = _soloist_in_each_place(example, settings.frames)
            drawn = draw(
                replicate.frames, "test", len(PLAYERS) * settings.frames * count, sources, replicate.seed
            )
            materials["random"] = np.split(drawn.sources, count)[turn.number]
            sparse = tuned_coding(coding, noise_levels, replicate)
            labels = {"ensemble": ensemble, "fit": replicate.number}
            rows += [labels | row for row in _turn_rows(turn, materials, sparse, gains, settings)]
    return pd.DataFrame(rows, columns=COLUMNS)


def _note_other_angles(table: pd.DataFrame) -> None:
    measured_deg = table.groupby(["axis", "separation_deg"]).measured_deg.mean()
    moved = [
        f"{angle:g}° in {axis} is {mean:.3g}°"
        for (axis, angle), mean in measured_deg.items()
        if abs(mean - angle) > NOTED_DEG
    ]
    if moved:
        warn(f"the sweep takes the head's nearest measured directions, so on average {some(moved, 4)}")


def gather(parts: pd.DataFrame, settings: AngleSweepSettings) -> dict[str, pd.DataFrame]:
    """One table for the example, and one for the random mixtures."""
    table = parts.sort_values(["axis", "ensemble", "separation_deg", "prior", "fit", "centre_deg"])
    table = table.astype(
        dict.fromkeys([*MEANS, "measured_deg", "level_only_snr_db"], float)
    )  # a part may have been empty
    for name in ("fit", "infeasible_frames", "sources", "separation_deg", "centre_deg"):
        numbers = table[name].astype(float)
        table[name] = numbers.astype(int) if (numbers % 1 == 0).all() else numbers
    _note_other_angles(table)
    if "elevation" in settings.axes and "elevation" not in set(table.axis):
        warn(placements.NO_ELEVATIONS)
    return {name: table[table.material == name].drop(columns="material") for name in ("example", "random")}
