"""The shapes of generative fields and STRFs, and how unevenly they are used."""

import numpy as np

from sparse_hearing.vectors import on_sphere


def extents(fields: np.ndarray) -> np.ndarray:
    """(fields, 2): the shares of channels and of frames that have at least half the energy of the strongest."""
    energy = fields**2
    profiles = [energy.sum(axis=2), energy.sum(axis=1)]
    strong = [profile >= profile.max(axis=1, keepdims=True) / 2 for profile in profiles]
    return np.stack([bins.mean(axis=1) for bins in strong], axis=1)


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


def lasting_inhibition(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """As `inhibition`, with the trough found in one estimate and read in another, where noise does not repeat."""
    return -second[range(len(first)), first.argmin(axis=1)] / np.maximum(first.max(axis=1), 1e-100)


def trough_offsets(strfs: np.ndarray) -> np.ndarray:
    """(fields, 2): from each peak to its trough, as shares of the channels and of the frames."""
    flat = strfs.reshape(len(strfs), -1)
    shape = strfs.shape[1:]
    trough = np.transpose(np.unravel_index(flat.argmin(axis=1), shape))
    peak = np.transpose(np.unravel_index(flat.argmax(axis=1), shape))
    return (trough - peak) / shape


def asymmetry(strfs: np.ndarray) -> np.ndarray:
    """Inhibitory energy before the peak less that after it, over their sum, as far as both sides reach."""
    frames = np.arange(strfs.shape[2])
    lags = frames - strfs.max(axis=1).argmax(axis=1)[:, None]
    reach = np.minimum(-lags[:, :1], lags[:, -1:])
    energy = np.where(np.abs(lags) <= reach, (np.minimum(strfs, 0) ** 2).sum(axis=1), 0)
    before = np.where(lags < 0, energy, 0).sum(axis=1)
    after = np.where(lags > 0, energy, 0).sum(axis=1)
    total = before + after
    return np.divide(before - after, total, out=np.full(len(strfs), np.nan), where=total > 0)
