"""Section 2.2.4: a dictionary for each source, and how sparsely it codes held-out frames (Fig 2.2)."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio
from sparse_hearing.models.nmf import nmf
from sparse_hearing.models.pursuit import closest_codes
from sparse_hearing.seeds import generator


def learn(frames: pd.DataFrame, seed: int, **settings: Any) -> pd.DataFrame:
    parts = []
    for (ensemble, source), rows in frames.query("split == 'train'").groupby(
        ["ensemble", "source"], sort=False
    ):
        start = int(generator(seed, "nmf", source).integers(2**31))
        atoms = nmf(np.stack(rows.power), seed=start, **settings).atoms.astype(float)
        atoms = atoms[np.argsort(atoms.argmax(axis=1), kind="stable")]
        about = {"ensemble": ensemble, "source": source, "atom": range(len(atoms))}
        parts.append(pd.DataFrame({**about, "peak_band": atoms.argmax(axis=1), "power": list(atoms)}))
    return pd.concat(parts, ignore_index=True)


def sparseness(
    frames: pd.DataFrame, dictionary: pd.DataFrame, noise: float, threshold: float
) -> pd.DataFrame:
    """‖c‖₀ / dim x of each test frame alone. The threshold presumes a scale, so frames have unit length."""
    test, atoms = frames.query("split == 'test'"), np.stack(dictionary.power)
    spectra = np.stack(test.power)
    spectra = spectra / np.linalg.norm(spectra, axis=1, keepdims=True)
    codes, feasible = closest_codes(spectra, atoms, noise)
    return test.drop(columns=["power", "split"]).assign(
        sparseness_index=(np.abs(codes) > threshold).sum(axis=1) / spectra.shape[1],
        snr_db=decibels(power_ratio(spectra, codes @ atoms)),
        feasible=feasible,
    )
