"""Dictionaries from training sound, and test pieces from which melodies and sentences are strung."""

import numpy as np
import pandas as pd
import soxr

from sparse_hearing.errors import InputError
from sparse_hearing.io.bundled import ENSEMBLES
from sparse_hearing.io.dictionaries import to_table
from sparse_hearing.seeds import reseeded
from sparse_hearing.separator.dictionary import learn_kind
from sparse_hearing.studies.splits import split_sounds
from sparse_hearing.studies.waveforms.choice import Material
from sparse_hearing.studies.waveforms.settings import MaterialSettings

FADE_S = 0.01
SOUNDS = ["material", "ears", "role", "source", "rate_hz", "samples"]
TOGETHER = {2: "both", 3: "all three", 4: "all four"}


def _first_seconds(pieces: pd.DataFrame, seconds: float, seed: int) -> pd.DataFrame:
    """Pieces at random, the last one cut so that they last no longer than this."""
    pieces = pieces.sample(frac=1, random_state=seed % 2**32)
    starts = np.cumsum([0, *map(len, pieces.samples)])[:-1]
    remaining = seconds * pieces.rate_hz.iloc[0] - starts
    cut = [samples[: int(np.clip(most, 0, len(samples)))] for samples, most in zip(pieces.samples, remaining)]
    return pieces.assign(samples=cut)[remaining >= 0.1 * pieces.rate_hz]


def _train_and_test(source: str, pieces: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One source's audible pieces."""
    levels = pieces.samples.map(np.std)
    audible = pieces[levels > 0.1 * levels.mean()]
    train = audible[audible.split == "train"]
    test = audible[audible.split == "test"]
    if train.empty or test.empty:
        raise InputError(
            f"{pieces.path.iloc[0]}: too little sound to hold some out; give {source} 5 s or more"
        )
    return train, test


def prepare(
    sounds: pd.DataFrame, material: Material, labels: dict[str, str], settings: MaterialSettings, seed: int
) -> dict[str, pd.DataFrame]:
    """One material. `labels` has what to call each of its kinds."""
    dictionary = {}
    held_out = []
    for source, pieces in split_sounds(sounds, material.by_recording, seed).groupby("source", sort=False):
        train, test = _train_and_test(source, pieces)
        train = _first_seconds(train, settings.train_s if material.limited_training else np.inf, seed)
        dictionary[source] = learn_kind(
            pieces.path.iloc[0], zip(train.samples, train.rate_hz), settings.atoms, seed
        )
        test = _first_seconds(test, settings.test_s, seed)
        test = test[["source", "recording", "start_s", "rate_hz", "samples"]]
        samples = [x.astype(np.float32) for x in test.samples]
        held_out.append(test.assign(material=material.name, samples=samples, label=labels[source]))
    return {
        "dictionaries": to_table(dictionary).assign(material=material.name),
        "pieces": pd.concat(held_out),
    }


def prepare_again(
    sounds: pd.DataFrame,
    material: Material,
    labels: dict[str, str],
    settings: MaterialSettings,
    count: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Other splits with their dictionaries, numbered from 1 in the column `fit`."""
    dictionaries = []
    pieces = []
    for replicate in range(1, count + 1):
        tables = prepare(sounds, material, labels, settings, reseeded(seed, "material", replicate))
        dictionaries.append(tables["dictionaries"].assign(fit=replicate))
        pieces.append(tables["pieces"].assign(fit=replicate))
    return {"other_dictionaries": pd.concat(dictionaries), "other_pieces": pd.concat(pieces)}


def labelled(pieces: pd.DataFrame, material: str, names: list[str]) -> list[str]:
    """What to call these kinds of a material."""
    rows = pieces[pieces.material == material]
    labels = dict(zip(rows.source, rows.label))
    return [labels[name] for name in names]


def string_together(pieces: pd.DataFrame, seconds: float, random: np.random.Generator) -> np.ndarray:
    """Pieces of one source in random order, each with an RMS of 1 and faded edges, from a random start."""
    rate_hz = pieces.rate_hz.iloc[0]
    start = random.integers(rate_hz // 2)
    length = int(seconds * rate_hz)
    parts = [np.empty(0)]
    while sum(map(len, parts)) < start + length:
        samples = pieces.samples.iloc[random.integers(len(pieces))]
        edge = np.minimum(np.arange(len(samples)), np.arange(len(samples))[::-1])
        parts.append(samples / (samples.std() or 1) * np.minimum(edge / (FADE_S * rate_hz), 1))
    return np.concatenate(parts)[start : start + length]


def voices(
    pieces: pd.DataFrame, count: int, seconds: float, rate_hz: int, random: np.random.Generator
) -> tuple[list[str], list[np.ndarray]]:
    """The names and the held-out speech of some talkers."""
    speech = pieces[pieces.material == "speech"]
    names = random.permutation(ENSEMBLES["speech"])[:count].tolist()
    sounds = [string_together(speech[speech.source == name], seconds, random) for name in names]
    return names, [soxr.resample(sound, speech.rate_hz.iloc[0], rate_hz) for sound in sounds]


def playable(
    scene: str, mixture: np.ndarray, roles: dict[str, np.ndarray], names: list[str], rate_hz: int
) -> list[tuple]:
    """Rows of `SOUNDS` for the report: the mixture (ears, samples) and each role's sources, with one gain for all."""
    sounds = [("mixture", TOGETHER[len(names)], mixture)]
    sounds += [(role, name, sound) for role, sources in roles.items() for name, sound in zip(names, sources)]
    peak = max(np.abs(sound).max() for *_, sound in sounds) or 1
    return [
        (scene, len(x), role, name, rate_hz, np.float32(0.9 / peak * x.T.ravel())) for role, name, x in sounds
    ]
