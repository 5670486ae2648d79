"""A second linear layer, with as many units as it has inputs, should learn only the identity."""

import numpy as np
import pandas as pd

from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.signals.whitening import PATCH_PX
from sparse_hearing.vectors import on_sphere

UPDATES = 2000  # as for the first layer
COPY = 0.5  # of a function's energy, on one input


def central_units(basis: pd.DataFrame, count: int) -> np.ndarray:
    """Those nearest the patch's centre. They overlap, so they keep the dependencies that a second layer could use."""
    middle = (PATCH_PX - 1) / 2
    return np.argsort(np.hypot(basis.x_px - middle, basis.y_px - middle).to_numpy())[:count]


def copied(code: np.ndarray, sparseness: float, random: np.random.Generator) -> float:
    """The share of the code's units that get a function of the second layer to themselves."""
    units = code.shape[1]
    layer = SparseNet(
        units,
        UPDATES,
        random,
        sparseness=sparseness,
        gain_spread=None,
        revive=False,
        safeguards=False,
        program_stop=True,
    )
    energy = on_sphere(layer.fit(code).components_) ** 2
    return float(np.mean(energy.max(axis=0) > COPY))
