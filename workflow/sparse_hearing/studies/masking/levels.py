"""A control for the sound level, which the paper does not state: small MCA fits to the same snippets, played softer."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.field_shapes import localised, mass
from sparse_hearing.models.binary import MaximalCauses
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import Cochleagram, softer

SOFTER_DB = (0, 20, 40)


def by_level(
    data: pd.DataFrame,
    front: Cochleagram,
    candidates: int,
    max_active: int,
    seed: int,
    snippets: int,
    fields: int,
    iterations: int,
) -> pd.DataFrame:
    levels = np.stack(list(data.snippet[:snippets])) * data.norm.to_numpy(float)[:snippets, None]
    start, rows = int(generator(seed, "levels").integers(2**32)), []
    for drop_db in SOFTER_DB:
        y = softer(levels, drop_db)
        y /= np.linalg.norm(y, axis=1, keepdims=True)
        model = MaximalCauses(fields, candidates, max_active, iterations, start, escapes=0).fit(y)
        use = model.transform(y).mean(axis=0)
        leading = model.components_[np.argsort(-use, kind="stable")[: fields // 2]]
        share = localised(leading.reshape(len(leading), front.channels, -1)).mean()
        rows.append((front.level_db - drop_db, fields, share, mass(use, 0.241), mass(use, 0.6)))
    return pd.DataFrame(rows, columns=["level_db", "fields", "localised", "mass_241", "mass_600"])
