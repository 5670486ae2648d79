"""Section 2.2.4: a dictionary for each source, and how sparsely it codes held-out frames (Fig 2.2)."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio
from sparse_hearing.models.nmf import nmf
from sparse_hearing.models.pursuit import closest_codes
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.seeds import generator
from sparse_hearing.vectors import on_sphere


def _nmf_atoms(spectra: np.ndarray, seed: int, **settings: Any) -> np.ndarray:
    return nmf(spectra, seed=seed, **settings).atoms.astype(float)


def _sparsenet_atoms(spectra: np.ndarray, seed: int, rank: int, iterations: int, **_: Any) -> np.ndarray:
    """Signed atoms of length 1, each turned so that its mean activity is positive, as NMF's is."""
    model = SparseNet(rank, iterations, seed).fit(spectra)
    signs = np.where(model.transform(spectra).mean(axis=0) < 0, -1, 1)
    return model.components_ * (signs / np.linalg.norm(model.components_, axis=1))[:, None]


LEARNERS: dict[str, Callable[..., np.ndarray]] = {"nmf": _nmf_atoms, "sparsenet": _sparsenet_atoms}


def learn(frames: pd.DataFrame, seed: int, learner: str = "nmf", **settings: Any) -> pd.DataFrame:
    parts = []
    for (ensemble, source), rows in frames.query("split == 'train'").groupby(
        ["ensemble", "source"], sort=False
    ):
        start = int(generator(seed, learner, source).integers(2**31))
        atoms = LEARNERS[learner](np.stack(rows.power), start, **settings)
        atoms = atoms[np.argsort(atoms.argmax(axis=1), kind="stable")]
        about = {"ensemble": ensemble, "source": source, "atom": range(len(atoms))}
        parts.append(pd.DataFrame({**about, "peak_band": atoms.argmax(axis=1), "power": list(atoms)}))
    return pd.concat(parts, ignore_index=True)


def sparseness(frames: pd.DataFrame, atoms: np.ndarray, noise: float, threshold: float) -> pd.DataFrame:
    """‖c‖₀ / dim x of each test frame alone. The threshold presumes a scale, so frames have unit length."""
    test = frames.query("split == 'test'")
    spectra = on_sphere(np.stack(test.power))
    codes, feasible = closest_codes(spectra, atoms, noise)
    return test.drop(columns=["power", "split"]).assign(
        sparseness_index=(np.abs(codes) > threshold).sum(axis=1) / spectra.shape[1],
        snr_db=decibels(power_ratio(spectra, codes @ atoms)),
        feasible=feasible,
    )
