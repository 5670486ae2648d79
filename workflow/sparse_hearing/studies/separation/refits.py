"""The replicates behind every figure and verdict: the recipe several times, each with its own split and dictionary."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.separation.dictionaries import LEARNERS, learn, sparseness
from sparse_hearing.studies.separation.frames import Analysis, example_frames, sample
from sparse_hearing.studies.separation.settings import DictionarySettings, FrameSettings, SparsenessSettings
from sparse_hearing.vectors import on_sphere

FEWEST_TEST_FRAMES = 150  # of each source in a replicate


class Replicate(NamedTuple):
    number: int  # the tables' column `fit`
    seed: int
    frames: pd.DataFrame  # held out
    dictionaries: pd.DataFrame  # by each learner, and perhaps of each ensemble

    @property
    def ensemble(self) -> str:
        return self.frames.ensemble.iloc[0]

    def atoms(self, learner: str | None = None) -> np.ndarray:
        """Of its own ensemble, by the configured learner unless one is named."""
        rows = self.dictionaries[self.dictionaries.ensemble == self.ensemble]
        if learner is None:
            return np.stack(rows.power[rows.configured])
        return np.stack(rows.power[rows.learner == learner])

    def combined_atoms(self) -> np.ndarray:
        """Of all ensembles, by the configured learner."""
        return np.stack(self.dictionaries.power[self.dictionaries.configured])


def _seed_of(replicate: int, seed: int) -> int:
    """Replicate 0 has the split of `corpus/frames`, and the dictionary of `separation/dictionaries`."""
    return seed if replicate == 0 else reseeded(seed, "refit", replicate)


def replicates(frames: pd.DataFrame, dictionaries: pd.DataFrame, seed: int) -> Iterator[Replicate]:
    for number, held_out in frames.groupby("fit"):
        yield Replicate(number, _seed_of(number, seed), held_out, dictionaries[dictionaries.fit == number])


def share(total: int, replicates: int) -> int:
    """What one replicate takes of a total."""
    return math.ceil(total / replicates)


def refit(
    first: pd.DataFrame,
    sounds: pd.DataFrame,
    spectrogram: SpectrogramSettings,
    frames: FrameSettings,
    dictionary: DictionarySettings,
    restarts: int,
    count: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Each replicate's share of the test frames, and its atoms by each learner.

    `first` is replicate 0's dictionary. The others are learned here, with `restarts` in place of the dictionary's.
    """
    analysis = Analysis(sounds, first.ensemble.iloc[0], spectrogram, seed)
    test_frames = max(share(frames.test, count), FEWEST_TEST_FRAMES)
    sampling = frames.model_copy(update={"test": min(frames.test, test_frames)})
    held_out = []
    atoms = []
    for replicate in range(count):
        replicate_seed = _seed_of(replicate, seed)
        sampled = sample(analysis.split_again(sounds, replicate_seed), sampling)
        held_out.append(sampled[sampled.split != "train"].assign(fit=replicate))
        for learner in LEARNERS:
            configured = learner == dictionary.learner
            if configured and replicate == 0:
                learned = first
            else:
                learning = dictionary.model_copy(update={"learner": learner, "restarts": restarts})
                learned = learn(sampled, learning, replicate_seed)
            atoms.append(learned.assign(fit=replicate, learner=learner, configured=configured))
    return {"frames": pd.concat(held_out), "dictionaries": pd.concat(atoms)}


def examples(
    sounds: pd.DataFrame,
    ensemble: str,
    by_recording: bool,
    spectrogram: SpectrogramSettings,
    count: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """A replicate's split decides its trumpet and harp. `by_recording` is as the whole ensemble is split."""
    tables = []
    for replicate in range(count):
        frames = example_frames(sounds, spectrogram, by_recording, _seed_of(replicate, seed))
        tables.append(frames.assign(fit=replicate, ensemble=ensemble))
    return {"example": tables[0], "examples": pd.concat(tables)}


def code_alone(
    frames: pd.DataFrame, dictionaries: pd.DataFrame, settings: SparsenessSettings, seed: int
) -> dict[str, pd.DataFrame]:
    """Fig 2.2B, and its rivals on a fifth of the frames: dictionaries of the same size that learned nothing."""
    learned = []
    unlearned = []
    for replicate in replicates(frames, dictionaries, seed):
        atoms = replicate.atoms()
        learned.append(sparseness(replicate.frames, atoms, settings))
        raw_frames = on_sphere(np.stack(replicate.frames.power[replicate.frames.split == "tune"]))
        rivals = {
            "frames": generator(replicate.seed, "raw").permutation(raw_frames)[: len(atoms)],
            "bands": np.eye(raw_frames.shape[1]),
        }
        for name, rival_atoms in rivals.items():
            unlearned.append(sparseness(replicate.frames[::5], rival_atoms, settings).assign(atoms=name))
    return {"sparseness": pd.concat(learned), "unlearned": pd.concat(unlearned)}
