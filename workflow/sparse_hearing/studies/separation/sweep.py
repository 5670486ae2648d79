"""Fig 2.5: separation against the angle between the sources."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.models.tagged import TaggedDictionary
from sparse_hearing.studies.positions import AZIMUTHS_DEG, SIDES, STEP_DEG, gains_at
from sparse_hearing.studies.separation.example import example_sources
from sparse_hearing.studies.separation.methods import tuned_coding
from sparse_hearing.studies.separation.mixtures import draw, scores
from sparse_hearing.studies.separation.refits import replicates, share
from sparse_hearing.studies.separation.settings import AngleSweepSettings, CodingSettings

FEWEST_DIRECTIONS = 3  # of a replicate
WIDEST_DEG = 120


def _trumpet_in_each_place(example: pd.DataFrame, frames: int) -> np.ndarray:
    """Evenly spaced frames of the example, three times over: (3 × frames, 3, bands)."""
    sources = example_sources(example)
    spaced = sources[np.unique(np.linspace(0, len(sources) - 1, frames).astype(int))]
    return np.concatenate([np.roll(spaced, place, axis=1) for place in range(3)])


def _mean_scores(
    model: TaggedDictionary, example: np.ndarray, random: np.ndarray
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Of the example, and of as many random mixtures. One call of the solver takes both."""
    columns = scores(model, np.concatenate([example, random]))
    infeasible = ~columns.pop("feasible")
    for half, material in enumerate(("example", "random")):
        means = {name: values.reshape(2, -1)[half].mean() for name, values in columns.items()}
        yield material, means | {"infeasible_frames": float(infeasible.reshape(2, -1)[half].sum())}


def sweep_part(
    examples: pd.DataFrame,
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    gains: pd.DataFrame,
    mixtures: pd.DataFrame,
    coding: CodingSettings,
    settings: AngleSweepSettings,
    part: int,
    seed: int,
) -> pd.DataFrame:
    """The replicates share the directions of the middle source, and each job takes every `jobs`-th.

    Each direction has the example with the trumpet in each place, and as many random mixtures of music.
    """
    all_replicates = list(replicates(frames, dictionaries, seed))
    directions = max(share(360 // settings.centre_step_deg, len(all_replicates)), FEWEST_DIRECTIONS)
    angles_deg = sorted({*range(0, WIDEST_DEG + 1, settings.step_deg), 90})  # the claims need 90°
    work = list(product(all_replicates, range(directions)))
    rows = []
    for replicate, direction in work[part :: settings.jobs]:
        sparse = tuned_coding(coding, mixtures, replicate.number)
        atoms = replicate.atoms()
        example = _trumpet_in_each_place(examples[examples.fit == replicate.number], settings.frames)
        drawn = draw(replicate.frames, "test", len(example) * directions, replicate.seed)
        random = np.split(drawn.sources, directions)[direction]
        first_deg = replicate.number * settings.centre_step_deg
        centre_deg = (first_deg + STEP_DEG * (len(AZIMUTHS_DEG) * direction // directions)) % 360
        for angle_deg, compared in product(angles_deg, (sparse, sparse.pseudoinverse())):
            model = TaggedDictionary(atoms, gains_at(gains, centre_deg + angle_deg * SIDES), compared)
            for material, means in _mean_scores(model, example, random):
                labels = {
                    "material": material,
                    "fit": replicate.number,
                    "separation_deg": angle_deg,
                    "prior": compared.prior,
                    "centre_deg": centre_deg,
                }
                rows.append(labels | means)
    return pd.DataFrame(rows)


def gather(parts: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """One table for the example, and one for the random mixtures."""
    table = parts.sort_values(["separation_deg", "prior", "fit", "centre_deg"])
    table["infeasible_frames"] = table.infeasible_frames.astype(int)
    return {str(material): rows.drop(columns="material") for material, rows in table.groupby("material")}
