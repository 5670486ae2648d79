"""Every measure of the learned bases, in one job, as each takes less time than a job's start."""

import numpy as np
import pandas as pd

from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import claims_table
from sparse_hearing.studies.vision.activity import activity
from sparse_hearing.studies.vision.bases import network
from sparse_hearing.studies.vision.ica import ica
from sparse_hearing.studies.vision.probes import suppression, tuning
from sparse_hearing.studies.vision.shapes import dimensions, shapes


def measure(
    bases: pd.DataFrame, longer: pd.DataFrame, held_out: pd.DataFrame, mixtures: int, updates: int, seed: int
) -> dict[str, pd.DataFrame]:
    net, patches = network(bases[bases.main]), np.stack(held_out.patch).astype(float)
    parts = [
        shapes(bases, longer),
        dimensions(patches, net.components_),
        activity(net, patches, held_out.group.to_numpy(), generator(seed, "vision", "random basis")),
        tuning(net),
        suppression(net),
        ica(mixtures, updates, seed),
    ]
    tables = {name: table for made, _ in parts for name, table in made.items()}
    return tables | {"claims": claims_table(row for _, rows in parts for row in rows)}
