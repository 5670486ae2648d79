"""The atoms that each step of the model `exemplars` takes from a dictionary. Their counts bound its time."""

from collections.abc import Sequence

import numpy as np

from sparse_hearing.models.exemplars.atoms import transposed
from sparse_hearing.separator.dictionary import Dictionary, frames_of
from sparse_hearing.separator.sample import AUDIBLE
from sparse_hearing.signals.fine_bands import EDGES_HZ

CENTRES_HZ = (EDGES_HZ[1:] + EDGES_HZ[:-1]) / 2
ALL_KINDS = 4096  # atoms, shared among the kinds
FEWEST = 128  # of a kind
SEARCHED = 384  # of a kind
CHOSEN_KINDS = 12288
STRANGERS = 8192
# In semitones. Another piece has notes that training lacks, and a player is never quite in the same tune.
NEAR_PITCHES = (0, -1, 1, -0.3, 0.3)
ALL_PITCHES = np.linspace(-2.5, 2.5, 26).tolist()

Pool = list[np.ndarray]  # for each of some kinds, (atoms, bands)


def _spaced(frames: np.ndarray, count: int, phase: float = 0) -> np.ndarray:
    """Up to `count`, evenly spread. Another `phase`, from 0 to 1, takes others."""
    if count >= len(frames):
        return frames
    return frames[((np.arange(count) + phase) * len(frames) / count).astype(int)]


def _at_pitches(frames: np.ndarray, count: int, pitches: Sequence[float]) -> np.ndarray:
    copies = []
    for number, semitones in enumerate(pitches):
        chosen = _spaced(frames, max(count // len(pitches), 1), number / len(pitches))
        copies.append(transposed(chosen, CENTRES_HZ, semitones))
    return np.vstack(copies)


class Pools:
    """A kind is given by its place in the dictionary."""

    def __init__(self, dictionary: Dictionary) -> None:
        self.frames = [frames_of(kind) for kind in dictionary.values()]
        peaks = np.max([frames.max(axis=0) for frames in self.frames], axis=0)
        self.bands = np.flatnonzero(peaks > AUDIBLE).max(initial=15) + 1

    def of_all_kinds(self) -> Pool:
        count = max(ALL_KINDS // len(self.frames), FEWEST)
        return [_spaced(frames, count) for frames in self.frames]

    def for_a_search(self, kinds: Sequence[int]) -> Pool:
        return [_spaced(self.frames[kind], SEARCHED) for kind in kinds]

    def with_near_pitches(self, kinds: Sequence[int]) -> Pool:
        return [_at_pitches(self.frames[kind], CHOSEN_KINDS // len(kinds), NEAR_PITCHES) for kind in kinds]

    def with_all_pitches(self, kinds: Sequence[int]) -> Pool:
        return [_at_pitches(self.frames[kind], STRANGERS // len(kinds), ALL_PITCHES) for kind in kinds]
