"""The calibration of the sound level, which the paper does not state: its Figs 1 and 2 at several levels."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.field_shapes import localised, mass
from sparse_hearing.models.binary import MaximalCauses
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import softer
from sparse_hearing.studies.masking.log_max import gain_db
from sparse_hearing.studies.masking.settings import BinaryLearningSettings, LevelControlSettings

LEVELS_DB = (20, 30, 40, 60)


def by_level(
    snippets: pd.DataFrame,
    pairs: pd.DataFrame,
    level_db: float,
    sizes: LevelControlSettings,
    learning: BinaryLearningSettings,
    seed: int,
) -> pd.DataFrame:
    """Small MCA fits to the same snippets, and the same pairs of sounds, played at each level."""
    chosen = snippets.head(sizes.snippets)
    levels = np.stack(list(chosen.snippet)) * chosen.norm.to_numpy(float)[:, None]
    start = int(generator(seed, "levels").integers(2**32))
    rows = []
    for played_db in LEVELS_DB:
        drop_db = level_db - played_db
        y = softer(levels, drop_db)
        y /= np.linalg.norm(y, axis=1, keepdims=True)
        model = MaximalCauses(
            n_components=sizes.fields,
            n_candidates=learning.candidates,
            max_active=learning.max_active,
            max_iter=sizes.iterations,
            random_state=start,
            temperature=learning.temperature,
            escapes=0,
            m_step=learning.m_step,
        )
        use = model.fit(y).transform(y).mean(axis=0)
        most_used = np.argsort(-use, kind="stable")[: sizes.fields // 2]
        images = model.components_[most_used].reshape(len(most_used), pairs.channels[0], -1)
        rows.append(
            {
                "level_db": played_db,
                "fields": sizes.fields,
                "localised": localised(images).mean(),
                "mass_241": mass(use, 0.241),
                "mass_600": mass(use, 0.6),
                "maximum_wins": np.mean(gain_db(pairs, drop_db) > 0),
            }
        )
    return pd.DataFrame(rows)
