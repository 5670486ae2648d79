"""The calibration of the sound level, which the paper does not state: its Figs 1 and 2 at several levels."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.field_shapes import localised, mass
from sparse_hearing.models.binary import MaximalCauses
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import softer

LEVELS_DB = (20, 30, 40, 60)


def _maximum_wins(pairs: pd.DataFrame, drop_db: float) -> float:
    first, second, mixture = (
        softer(np.stack(pairs[name]), drop_db) for name in ("first", "second", "mixture")
    )
    errors = [np.sum((guess - mixture) ** 2, axis=1) for guess in (np.maximum(first, second), first + second)]
    return np.mean(errors[0] < errors[1])


def by_level(
    data: pd.DataFrame,
    pairs: pd.DataFrame,
    level_db: float,
    learning: dict[str, Any],
    snippets: int,
    fields: int,
    iterations: int,
    seed: int,
) -> pd.DataFrame:
    """Small MCA fits to the same snippets, and the same pairs of sounds, played at each level."""
    levels = np.stack(list(data.snippet[:snippets])) * data.norm.to_numpy(float)[:snippets, None]
    start = int(generator(seed, "levels").integers(2**32))
    rows = []
    for played_db in LEVELS_DB:
        y = softer(levels, level_db - played_db)
        y /= np.linalg.norm(y, axis=1, keepdims=True)
        model = MaximalCauses(
            fields,
            learning["candidates"],
            learning["max_active"],
            iterations,
            start,
            escapes=0,
            m_step=learning["m_step"],
        )
        use = model.fit(y).transform(y).mean(axis=0)
        leading = model.components_[np.argsort(-use, kind="stable")[: fields // 2]]
        share = localised(leading.reshape(len(leading), pairs.channels[0], -1)).mean()
        wins = _maximum_wins(pairs, level_db - played_db)
        rows.append((played_db, fields, share, mass(use, 0.241), mass(use, 0.6), wins))
    return pd.DataFrame(
        rows, columns=["level_db", "fields", "localised", "mass_241", "mass_600", "maximum_wins"]
    )
