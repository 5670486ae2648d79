"""Tags that last, as the thesis suggests at the end of its section 2.3. One frame's cue is faint, but sources stay put.

A kind stays where it is (`kind_costs`), and so does a note (`pooled_over_notes`) or a timbre (`pooled_over_timbres`).
"""

from itertools import permutations

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d
from scipy.special import softmax

from sparse_hearing.models.exemplars.coding import Atoms, Code
from sparse_hearing.models.exemplars.voices import Voices

ELSEWHERE = 0.2  # the cost of a kind at a direction where it is not
NOTE_FRAMES = 8  # how long a note's evidence lasts
TIMBRE_REACH = 0.09  # the RMS difference between envelopes at which two voices count 1/e as alike
TINY = 1e-9


def kind_use(code: Code, atoms: Atoms) -> np.ndarray:
    """(directions, kinds): the activities of all frames, summed."""
    use = np.zeros((code.sources.shape[1], atoms.group_count))
    np.add.at(use, (code.directions, atoms.groups[code.atoms]), code.activities)
    return use


def kind_shares(use: np.ndarray) -> np.ndarray:
    """How much a kind is used at a direction, and there rather than elsewhere. Each direction's largest is 1."""
    shares = use**2 / (use.sum(axis=0) + TINY)
    return shares / (shares.max(axis=1, keepdims=True) + TINY)


def kind_costs(shares: np.ndarray) -> np.ndarray:
    """What `encode` adds to each feature's L1 cost, by its direction and kind."""
    return ELSEWHERE * (1 - shares)


def activity_votes(voices: Voices) -> np.ndarray:
    """(frames, voices, directions): a voice votes for the directions whose neurons code it."""
    return np.log(voices.activity + 0.02)


def pooled_over_notes(votes: np.ndarray, voices: Voices) -> np.ndarray:
    """Each voice also gets the votes of nearby frames' voices that have its harmonics."""
    frames, count, directions = votes.shape
    harmonics = voices.harmonics.reshape(frames * count, -1)
    frame = np.repeat(np.arange(frames, dtype=np.float32), count)
    likeness = np.maximum(harmonics @ harmonics.T, 0)
    weights = likeness * likeness * likeness * np.exp(-np.abs(frame[:, None] - frame) / NOTE_FRAMES)
    # Neighbouring frames err alike, so n of them count as √n.
    pooled = weights @ votes.reshape(-1, directions) / np.sqrt(weights.sum(axis=1, keepdims=True) + TINY)
    return pooled.reshape(votes.shape)


def pooled_over_timbres(votes: np.ndarray, voices: Voices) -> np.ndarray:
    """The mean vote of all voices that have a like envelope at the ear, at any time and any pitch."""
    spectra = voices.heard.reshape(-1, voices.heard.shape[-1])
    envelopes = gaussian_filter1d(maximum_filter1d(spectra, 9, axis=1), 10, axis=1)[:, ::8]
    envelopes = np.sqrt(envelopes / (envelopes.max(axis=1, keepdims=True) + 1e-30))
    envelopes -= envelopes.mean(axis=1, keepdims=True)
    squares = np.sum(envelopes**2, axis=1)
    distances = (squares[:, None] + squares - 2 * envelopes @ envelopes.T) / envelopes.shape[1]
    weights = np.exp(-distances / TIMBRE_REACH**2) * voices.activity.sum(axis=2).ravel()
    pooled = weights @ votes.reshape(len(spectra), -1) / (weights.sum(axis=1, keepdims=True) + TINY)
    return pooled.reshape(votes.shape)


def masks_by_votes(votes: np.ndarray, voices: Voices) -> np.ndarray:
    """(directions, frames, bands): the mean over all ways to give each direction one voice, by their votes' softmax."""
    count = votes.shape[1]
    seatings = np.eye(count)[list(permutations(range(count)))]  # (seatings, voices, directions)
    chances = softmax(np.tensordot(votes, seatings, ((1, 2), (1, 2))), axis=1)
    seated = np.tensordot(chances, seatings, 1).astype(np.float32)
    return np.einsum("tvi,tvn->itn", seated, voices.masks)
