"""The shapes of the learned fields and their STRFs, for Figs 2 and 6."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.field_shapes import extents, inhibition, localised
from sparse_hearing.config.front_ends import CochleagramSettings


def shapes_of(fields: pd.DataFrame, channels: int) -> pd.DataFrame:
    """`leading` marks each model's most used half, which the paper's Fig 2C draws from."""
    images = np.stack(list(fields.field)).reshape(len(fields), channels, -1)
    spans = extents(images)
    by_model = fields.groupby("model").use
    return fields[["model", "rank", "use"]].assign(
        leading=fields["rank"] < by_model.transform("size") / 2,
        cumulative_mass=by_model.cumsum() / by_model.transform("sum"),
        frequency_extent=spans[:, 0],
        time_extent=spans[:, 1],
        localised=localised(images),
        inhibition=inhibition(np.stack(list(fields.strf))),
    )


def grid_of(cochleagram: CochleagramSettings, frames: int) -> pd.DataFrame:
    """The axes of every field."""
    front_end = cochleagram.analyser()
    grid = {
        "centres_hz": front_end.centres_hz,
        "duration_ms": front_end.window_ms + (frames - 1) * front_end.hop_ms,
    }
    return pd.DataFrame([grid])


def describe(fields: pd.DataFrame, grid: pd.DataFrame) -> pd.DataFrame:
    return shapes_of(fields, len(grid.centres_hz[0]))
