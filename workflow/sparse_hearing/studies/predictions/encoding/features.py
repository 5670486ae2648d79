"""What each model knows of the sound: (frames, features), with the stimuli end to end."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.signal import lfilter

from sparse_hearing.analysis.model_strfs import Moments
from sparse_hearing.analysis.ridge import lagged

# Frames of history, averaged between these edges: the distant past needs less detail.
HISTORY = (0, 1, 2, 3, 4, 6, 8, 11, 15, 21, 30)
RECENT = (0, 2, 5)
ADAPTATION_FRAMES = 15


def history(signals: Sequence[np.ndarray], edges: Sequence[int]) -> np.ndarray:
    """The signals' mean over the lags between each pair of edges."""
    means = []
    for start, stop in pairwise(edges):
        means.append(sum(lagged(signals, [lag]) for lag in range(start, stop)) / (stop - start))
    return np.hstack(means)


def adapted(levels: np.ndarray) -> np.ndarray:
    """How far each channel stands above its recent mean, as in Willmore et al. 2016."""
    keep = np.exp(-1 / ADAPTATION_FRAMES)
    return np.maximum(levels - lfilter([1 - keep], [1, -keep], levels, axis=0), 0)


def patches(cochleagrams: Sequence[np.ndarray], frames: int) -> np.ndarray:
    """The patch (channels × frames) that ends at each frame."""
    recent = lagged(cochleagrams, range(frames - 1, -1, -1))
    return recent.reshape(len(recent), frames, -1).swapaxes(1, 2).reshape(len(recent), -1)


def snippets(cochleagrams: Sequence[np.ndarray], frames: int) -> tuple[np.ndarray, np.ndarray]:
    """Each patch at unit length, as Sheikh et al.'s models learned them, and its length."""
    recent = patches(cochleagrams, frames)
    lengths = np.linalg.norm(recent, axis=1, keepdims=True)
    return recent / np.maximum(lengths, 1e-9), lengths


def random_features(snippets: np.ndarray, count: int, random: np.random.Generator) -> np.ndarray:
    """Rectified projections: a nonlinear code that was never learned."""
    return np.maximum((snippets - snippets.mean(axis=0)) @ random.normal(size=(snippets.shape[1], count)), 0)


def rectified(patches: np.ndarray, filters: np.ndarray) -> np.ndarray:
    """The positive part of each filter's output, about its mean. Filters are scaled to length 1."""
    lengths = np.linalg.norm(filters, axis=1, keepdims=True)
    return np.maximum((patches - patches.mean(axis=0)) @ (filters / np.maximum(lengths, 1e-100)).T, 0)


def as_sparse(drives: np.ndarray, activities: np.ndarray) -> np.ndarray:
    """In each frame, the model's own activities, handed to other features in the order of their `drives`."""
    matched = np.empty(activities.shape)
    np.put_along_axis(matched, np.argsort(drives, axis=1, kind="stable"), np.sort(activities, axis=1), axis=1)
    return matched


def rectified_strfs(snippets: np.ndarray, activities: np.ndarray, position: float | None) -> np.ndarray:
    """A model's STRFs (Eq 10) on these snippets, rectified as the random features are. They have length 1."""
    count = len(snippets)
    moments = Moments(activities.mean(axis=0), activities.T @ snippets / count, snippets.T @ snippets / count)
    return rectified(snippets, moments.strfs(moments.ridge(position)))
