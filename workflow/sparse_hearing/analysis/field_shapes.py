"""The shapes of generative fields and STRFs, and how unevenly they are used."""

import numpy as np

from sparse_hearing.vectors import on_sphere


def extents(fields: np.ndarray) -> np.ndarray:
    """(fields, 2): the shares of channels and of frames that have at least half the energy of the strongest."""
    profiles = [(fields**2).sum(axis=other) for other in (2, 1)]
    return np.stack([(p >= p.max(axis=1, keepdims=True) / 2).mean(axis=1) for p in profiles], axis=1)


def localised(fields: np.ndarray) -> np.ndarray:
    """Whether each field spans at most half of the channels and half of the frames."""
    return extents(fields).max(axis=1) <= 0.5


def inhibition(strfs: np.ndarray) -> np.ndarray:
    """The depth of each row's trough over the height of its peak; 0 where nothing is negative."""
    return np.maximum(-strfs.min(axis=1), 0) / np.maximum(strfs.max(axis=1), 1e-100)


def overlap(fields: np.ndarray) -> np.ndarray:
    """Each row's largest cosine with another."""
    unit = on_sphere(fields)
    return (unit @ unit.T - 2 * np.eye(len(unit))).max(axis=1)


def mass(use: np.ndarray, share: float) -> float:
    """The part of all posterior mass that the most used `share` of the fields holds."""
    held = np.r_[0, np.cumsum(np.sort(use)[::-1])]
    return float(np.interp(share * len(use), np.arange(len(held)), held / held[-1]))
