"""Fig 2.5: separation against the angle between the sources."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.models.tagged import TaggedDictionary
from sparse_hearing.studies.positions import SIDES, gains_at
from sparse_hearing.studies.separation.example import example_sources
from sparse_hearing.studies.separation.methods import tuned_coding
from sparse_hearing.studies.separation.mixtures import draw, scores
from sparse_hearing.studies.separation.refits import replicates, share

FEWEST_DIRECTIONS = 3  # of a replicate


def sweep_part(
    examples: pd.DataFrame,
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    gains: pd.DataFrame,
    mixtures: pd.DataFrame,
    coding: dict[str, Any],
    sweep: dict[str, int],
    part: int,
    seed: int,
) -> pd.DataFrame:
    """The replicates share the directions of the middle source, and each job takes every `jobs`-th.

    Each direction has the example with the trumpet in each place, and as many random mixtures of music.
    """
    step_deg = sweep["centre_step_deg"]
    rows = []
    every = list(replicates(frames, dictionaries, seed))
    directions = max(share(360 // step_deg, len(every)), FEWEST_DIRECTIONS)
    angles = sorted({*range(0, 121, sweep["step_deg"]), 90})
    for each, i in list(product(every, range(directions)))[part :: sweep["jobs"]]:
        sparse = tuned_coding(coding, mixtures, each.fit)
        atoms = each.atoms()
        played = example_sources(examples[examples.fit == each.fit])
        played = played[np.unique(np.linspace(0, len(played) - 1, sweep["frames"]).astype(int))]
        played = np.concatenate([np.roll(played, place, axis=1) for place in range(3)])
        random = np.split(draw(each.frames, "test", len(played) * directions, each.seed)[1], directions)[i]
        centre = (each.fit * step_deg + 5 * (72 * i // directions)) % 360
        for angle, how in product(angles, (sparse, sparse.pseudoinverse())):
            model = TaggedDictionary(atoms, gains_at(gains, centre + angle * SIDES), how)
            result = scores(model, np.concatenate([played, random]))
            result["infeasible_frames"] = ~result.pop("feasible") * len(played)
            about = {"fit": each.fit, "separation_deg": angle, "prior": how.prior, "centre_deg": centre}
            for half, material in enumerate(("example", "random")):
                means = {name: values.reshape(2, -1)[half].mean() for name, values in result.items()}
                rows.append({"material": material} | about | means)
    return pd.DataFrame(rows)


def gather(parts: pd.DataFrame) -> dict[str, pd.DataFrame]:
    table = parts.sort_values(["separation_deg", "prior", "fit", "centre_deg"])
    table["infeasible_frames"] = table.infeasible_frames.round().astype(int)
    return {str(material): rows.drop(columns="material") for material, rows in table.groupby("material")}
