"""A frame's active neurons, grouped by their harmonics into as many voices as there are directions."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from sparse_hearing.models.exemplars.coding import Atoms, Code
from sparse_hearing.signals.fine_bands import shares

RESOLVED_HZ = 2500  # harmonics count less and less above this, where a slight change of pitch moves them
STEPS = 3  # of k-means


class Voices(NamedTuple):
    """Each is (frames, voices, ...)."""

    harmonics: np.ndarray  # (..., bands): the mean fine structure of its atoms, with length 1
    activity: np.ndarray  # (..., directions): a frame's sums to 1
    source: np.ndarray  # (..., bands): Eq 2.5, its atoms before the gains
    masks: np.ndarray  # (..., bands): its share of the frame's power
    heard: np.ndarray  # (..., bands): the magnitudes that this share leaves it


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + np.float32(1e-20))


def fine_structure(spectra: np.ndarray, centres_hz: np.ndarray) -> np.ndarray:
    """The peaks of spectra (..., bands), without their envelope. Those of one pitch have a large cosine."""
    roots = np.sqrt(spectra)
    envelopes = np.maximum(uniform_filter1d(roots, 8, axis=-1), 1e-10)
    return _unit(
        (roots - envelopes) / np.sqrt(envelopes) * np.exp(-centres_hz / RESOLVED_HZ, dtype=np.float32)
    )


def _first_centres(structures: np.ndarray, activities: np.ndarray, count: int) -> np.ndarray:
    """One after another, the neuron that brings the most activity nearer to a centre."""
    frames = np.arange(len(structures))
    likeness = np.maximum(structures @ structures.swapaxes(1, 2), 0)
    nearest = np.zeros_like(activities)
    centres = []
    for _ in range(count):
        gains = np.maximum(likeness - nearest[:, None], 0) @ activities[..., None]
        best = gains[..., 0].argmax(axis=1)
        centres.append(structures[frames, best])
        nearest = np.maximum(nearest, likeness[frames, best])
    return np.stack(centres, axis=1)


def find_voices(
    heard: np.ndarray, code: Code, atoms: Atoms, gains: np.ndarray, centres_hz: np.ndarray
) -> Voices:
    """By k-means in the cosine of the fine structure, weighted by activity. `gains` is (directions, 1 ear, bands)."""
    count = len(gains)
    active = slice(np.flatnonzero(code.activities.any(axis=0)).max(initial=0) + 1)
    directions = code.directions[:, active]
    spectra = atoms.spectra[code.atoms[:, active]]
    activities = code.activities[:, active].astype(np.float32)
    activities /= activities.sum(axis=1, keepdims=True) + np.float32(1e-20)
    structures = fine_structure(spectra, centres_hz)
    one_of = np.eye(count, dtype=np.float32)

    centres = _first_centres(structures, activities, count)
    for _ in range(STEPS):
        members = one_of[(structures @ centres.swapaxes(1, 2)).argmax(axis=2)].swapaxes(1, 2)
        weighted = members * activities[:, None]  # (frames, voices, active neurons)
        centres = _unit(weighted @ structures)

    parts = spectra * code.rates[:, active, None].astype(np.float32)
    at_the_ear = members @ (parts * gains[directions, 0])
    masks = shares(at_the_ear.swapaxes(0, 1) ** 2).swapaxes(0, 1)
    return Voices(
        centres, weighted @ one_of[directions], members @ parts, masks, heard[:, None] * np.sqrt(masks)
    )
