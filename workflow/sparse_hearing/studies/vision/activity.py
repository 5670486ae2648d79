"""Fig 9: the sparsified code beside feedforward outputs, a random basis and the pixels."""

from copy import copy

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.studies.measures import Values
from sparse_hearing.studies.vision.shapes import BasisMeasures

EDGES = np.linspace(-8, 8, 66)


def kurtosis(moments: np.ndarray, weights: np.ndarray) -> float:
    """Excess kurtosis from each patch's second and fourth moments (patches, 2)."""
    second, fourth = weights @ moments / weights.sum()
    return float(fourth / second**2 - 3)


def kurtosis_of(code: np.ndarray) -> float:
    """The same from a code (patches, units), with each unit scaled to a mean square of 1."""
    square = code**2 / np.maximum((code**2).mean(axis=0), 1e-24)
    return float((square**2).mean() / square.mean() ** 2 - 3)


def randomised(net: SparseNet, random: np.random.Generator) -> SparseNet:
    """The same network with random functions of the same lengths."""
    control = copy(net)
    noise = random.standard_normal(net.components_.shape)
    gains = np.sqrt((net.components_**2).sum(axis=1) / (noise**2).sum(axis=1))
    control.components_ = noise * gains[:, None]
    return control


def activity(net: SparseNet, control: SparseNet, patches: np.ndarray, groups: np.ndarray) -> BasisMeasures:
    """Each unit is scaled to a mean square of 1, since unequal gains alone would raise the kurtosis."""
    codes = {
        "sparse": net.transform(patches),
        "feedforward": patches @ net.components_.T,  # Eq 22
        "random": control.transform(patches),
        "pixels": patches,
    }
    energy = (patches**2).sum(axis=1)
    example = np.argsort(energy)[int(0.9 * len(energy))]
    rows = []
    for name, code in codes.items():
        code = code / np.maximum(np.sqrt((code**2).mean(axis=0)), 1e-12)
        square = code**2
        moments = np.column_stack([square.mean(axis=1), (square**2).mean(axis=1)])
        density = np.histogram(code, EDGES)[0] / code.size / np.diff(EDGES)
        rows.append(
            {
                "code": name,
                "example": code[example],
                "level": (EDGES[1:] + EDGES[:-1]) / 2,
                "density": density,
            }
            | bootstrap(moments, groups, kurtosis)._asdict()
        )
    values: Values = {("kurtosis", row["code"]): row["value"] for row in rows}
    return BasisMeasures({"activity": pd.DataFrame(rows)}, values)
