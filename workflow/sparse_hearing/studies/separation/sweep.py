"""Fig 2.5: separation against the angle between the sources."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.models.tagged import TaggedDictionary
from sparse_hearing.studies.positions import SIDES, gains_at
from sparse_hearing.studies.separation.example import example_sources
from sparse_hearing.studies.separation.mixtures import draw, scores, tuned_coding


def sweep_part(
    example: pd.DataFrame,
    frames: pd.DataFrame,
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    mixtures: pd.DataFrame,
    coding: dict[str, Any],
    sweep: dict[str, int],
    part: int,
    seed: int,
) -> pd.DataFrame:
    """Every `jobs`-th direction of the middle source: the example with the trumpet in each place, and as
    many random mixtures of music, which are the same at every angle and differ between directions."""
    sparse, atoms = tuned_coding(coding, mixtures), np.stack(dictionary.power)
    priors = {"sparse": sparse, "dense": sparse.pseudoinverse()}
    played = example_sources(example)
    played = played[np.unique(np.linspace(0, len(played) - 1, sweep["frames"]).astype(int))]
    played = np.concatenate([np.roll(played, place, axis=1) for place in range(3)])
    centres = np.arange(0, 360, sweep["centre_step_deg"])
    random = np.split(draw(frames, "test", len(played) * len(centres), seed)[1], len(centres))
    rows = []
    directions, angles = range(part, len(centres), sweep["jobs"]), range(0, 121, sweep["step_deg"])
    for i, angle, prior in product(directions, angles, priors):
        model = TaggedDictionary(atoms, gains_at(gains, centres[i] + angle * SIDES), priors[prior])
        result = scores(model, np.concatenate([played, random[i]]))
        result["infeasible_frames"] = ~result.pop("feasible") * len(played)
        for half, material in enumerate(("example", "random")):
            means = {name: values.reshape(2, -1)[half].mean() for name, values in result.items()}
            about = {"material": material, "separation_deg": angle, "prior": prior, "centre_deg": centres[i]}
            rows.append(about | means)
    return pd.DataFrame(rows)


def gather(parts: pd.DataFrame) -> dict[str, pd.DataFrame]:
    table = parts.sort_values(["separation_deg", "prior", "centre_deg"])
    table["infeasible_frames"] = table.infeasible_frames.round().astype(int)
    return {str(material): rows.drop(columns="material") for material, rows in table.groupby("material")}
