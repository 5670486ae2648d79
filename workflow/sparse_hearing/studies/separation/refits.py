"""The replicates behind every figure and verdict: the recipe several times, each with its own split and dictionary."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.separation.dictionaries import LEARNERS, learn, sparseness
from sparse_hearing.studies.separation.frames import Analysis, example_frames, sample
from sparse_hearing.vectors import on_sphere

FEWEST_TEST_FRAMES = 150  # of each source in a replicate


class Replicate(NamedTuple):
    fit: int
    seed: int
    frames: pd.DataFrame  # held out
    dictionaries: pd.DataFrame  # by each learner, and perhaps of each ensemble

    def atoms(self, learner: str | None = None) -> np.ndarray:
        """Of its own ensemble, by the configured learner unless one is named."""
        own = self.dictionaries[self.dictionaries.ensemble == self.frames.ensemble.iloc[0]]
        return np.stack(own.power[own.learner == learner if learner else own.configured])


def _seed(seed: int, fit: int) -> int:
    """Replicate 0 has the split of `corpus/frames`, and the dictionary of `separation/dictionaries`."""
    return reseeded(seed, "refit", fit) if fit else seed


def replicates(frames: pd.DataFrame, dictionaries: pd.DataFrame, seed: int) -> Iterator[Replicate]:
    for fit, own in frames.groupby("fit"):
        yield Replicate(fit, _seed(seed, fit), own, dictionaries[dictionaries.fit == fit])


def share(total: int, replicates: int) -> int:
    return -(-total // replicates)


def refit(
    first: pd.DataFrame,
    sounds: pd.DataFrame,
    spectrogram: dict[str, Any],
    frames: dict[str, Any],
    dictionary: dict[str, Any],
    count: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Each replicate's share of the test frames, and its atoms by each learner. `first` is replicate 0's."""
    held_out = []
    atoms = []
    analysis = Analysis(sounds, first.ensemble.iloc[0], spectrogram, seed)
    frames = frames | {"test": min(frames["test"], max(share(frames["test"], count), FEWEST_TEST_FRAMES))}
    for fit in range(count):
        sampled = sample(analysis.split_again(sounds, _seed(seed, fit)), **frames)
        held_out.append(sampled[sampled.split != "train"].assign(fit=fit))
        for learner in LEARNERS:
            configured = learner == dictionary["learner"]
            settings = dictionary | {"learner": learner}
            learned = first if configured and not fit else learn(sampled, _seed(seed, fit), **settings)
            atoms.append(learned.assign(fit=fit, learner=learner, configured=configured))
    return {"frames": pd.concat(held_out), "dictionaries": pd.concat(atoms)}


def examples(
    sounds: pd.DataFrame, spectrogram: dict[str, Any], count: int, seed: int
) -> dict[str, pd.DataFrame]:
    """A replicate's split decides its trumpet and harp."""
    each = [example_frames(sounds, spectrogram, _seed(seed, fit)).assign(fit=fit) for fit in range(count)]
    return {"example": each[0], "examples": pd.concat(each)}


def code_alone(
    frames: pd.DataFrame, dictionaries: pd.DataFrame, seed: int, **settings: Any
) -> dict[str, pd.DataFrame]:
    """Fig 2.2B, and its rivals on a fifth of the frames: dictionaries of the same size that learned nothing."""
    learned = []
    unlearned = []
    for each in replicates(frames, dictionaries, seed):
        atoms = each.atoms()
        raw = on_sphere(np.stack(each.frames.power[each.frames.split == "tune"]))
        learned.append(sparseness(each.frames, atoms, **settings))
        rivals = {
            "frames": generator(each.seed, "raw").permutation(raw)[: len(atoms)],
            "bands": np.eye(raw.shape[1]),
        }
        unlearned += [
            sparseness(each.frames[::5], own, **settings).assign(atoms=name) for name, own in rivals.items()
        ]
    return {"sparseness": pd.concat(learned), "unlearned": pd.concat(unlearned)}
