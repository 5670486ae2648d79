"""Section 2.2.4: a dictionary for each source, and how sparsely it codes held-out frames (Fig 2.2)."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio
from sparse_hearing.models.nmf import nmf
from sparse_hearing.models.pursuit import closest_codes
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.seeds import generator
from sparse_hearing.studies.separation.settings import DictionarySettings, SparsenessSettings
from sparse_hearing.vectors import on_sphere


def _nmf_atoms(spectra: np.ndarray, settings: DictionarySettings, seed: int) -> np.ndarray:
    factors = nmf(
        spectra,
        settings.rank,
        iterations=settings.iterations,
        restarts=settings.restarts,
        cost=settings.cost,
        seed=seed,
    )
    return factors.atoms.astype(float)


def _sparsenet_atoms(spectra: np.ndarray, settings: DictionarySettings, seed: int) -> np.ndarray:
    """Signed atoms of length 1, each turned so that its mean activity is positive, as NMF's is."""
    model = SparseNet(settings.rank, settings.iterations, seed).fit(spectra)
    signs = np.where(model.transform(spectra).mean(axis=0) < 0, -1, 1)
    return model.components_ * (signs / np.linalg.norm(model.components_, axis=1))[:, None]


LEARNERS = {"nmf": _nmf_atoms, "sparsenet": _sparsenet_atoms}


def learn(frames: pd.DataFrame, settings: DictionarySettings, seed: int) -> pd.DataFrame:
    """The atoms d_j of Eq 2.5, from each source's training frames, in the order of their peaks."""
    learn_atoms = LEARNERS[settings.learner]
    training = frames[frames.split == "train"]
    parts = []
    for (ensemble, source), rows in training.groupby(["ensemble", "source"], sort=False):
        source_seed = int(generator(seed, settings.learner, source).integers(2**31))
        atoms = learn_atoms(np.stack(rows.power), settings, source_seed)
        atoms = atoms[np.argsort(atoms.argmax(axis=1), kind="stable")]
        columns = {
            "ensemble": ensemble,
            "source": source,
            "atom": range(len(atoms)),
            "peak_band": atoms.argmax(axis=1),
            "power": list(atoms),
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def sparseness(frames: pd.DataFrame, atoms: np.ndarray, settings: SparsenessSettings) -> pd.DataFrame:
    """‖c‖₀ / dim x of each test frame alone. The threshold presumes a scale, so frames have unit length."""
    test = frames[frames.split == "test"]
    spectra = on_sphere(np.stack(test.power))
    codes, feasible = closest_codes(spectra, atoms, settings.noise)
    active = np.abs(codes) > settings.threshold
    return test.drop(columns=["power", "split"]).assign(
        sparseness_index=active.sum(axis=1) / spectra.shape[1],
        snr_db=decibels(power_ratio(spectra, codes @ atoms)),
        feasible=feasible,
    )
