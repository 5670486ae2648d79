"""A trumpet and two identical harps: their separation (Fig 2.3) and its neural activity (Fig 2.6)."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio
from sparse_hearing.models.tagged import Coding, TaggedDictionary, level_only, shuffle_tags
from sparse_hearing.seeds import generator
from sparse_hearing.studies.positions import SIDES, gains_at
from sparse_hearing.studies.separation.methods import tuned_coding
from sparse_hearing.studies.separation.mixtures import LOWEST_NOISE, as_assumed, draw
from sparse_hearing.studies.separation.refits import replicates

PLAYERS = ["trumpet", "harp", "harp"]
SUBSTANTIAL = 0.1  # of a frame's largest activity


def example_sources(example: pd.DataFrame) -> np.ndarray:
    """(frames, 3, bands)."""
    return np.stack([np.stack(example.power[example.source == name]) for name in PLAYERS], axis=1)


def exacting(atoms: np.ndarray, filters: np.ndarray, how: Coding) -> TaggedDictionary:
    """The listener of the thesis's theory: features of length 1 (Eq 2.15), and its lowest noise level."""
    return TaggedDictionary(atoms, filters, replace(how, renormalise=True, noise_levels=[LOWEST_NOISE]))


def whole_snr_db(sources: np.ndarray, estimates: np.ndarray) -> np.ndarray:
    """Of each of the sources (frames, 3, bands), over all its frames."""
    return decibels(power_ratio(*(each.swapaxes(0, 1).reshape(3, -1) for each in (sources, estimates))))


def mixture_code(model: TaggedDictionary, sources: np.ndarray) -> np.ndarray:
    return model.encode(model.hear(sources).sum(axis=1))[0].reshape(len(sources), -1)


def code_alone(model: TaggedDictionary, sources: np.ndarray, position: int) -> np.ndarray:
    return mixture_code(model, sources * np.eye(3)[position, :, None])


def parts_and_whole(model: TaggedDictionary, sources: np.ndarray) -> dict[str, np.ndarray]:
    """Panels A and B of Fig 2.6, each (frames, 3 × atoms)."""
    alone = {f"source {i + 1} alone": code_alone(model, sources, i) for i in range(3)}
    return alone | {
        "sum of the three": np.sum(list(alone.values()), axis=0),
        "mixture": mixture_code(model, sources),
    }


def cosine(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.sum(a * b, axis=1) / np.maximum(np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1), 1e-300)


def without_cues(model: TaggedDictionary, filters: np.ndarray, sources: np.ndarray, seed: int) -> np.ndarray:
    no_cues = TaggedDictionary(model.atoms, filters[[1, 1, 1]], model.coding)
    codes = mixture_code(no_cues, sources).reshape(len(sources), 3, -1)
    return shuffle_tags(codes, generator(seed, "no cues")).reshape(len(sources), -1)


def additivity(
    model: TaggedDictionary, filters: np.ndarray, sources: np.ndarray, seed: int
) -> dict[str, Any]:
    """For each mixture, the cosine of its code with the sum of its sources' codes."""
    listeners = {
        "with_hrtf": model,
        "level_only": TaggedDictionary(model.atoms, level_only(filters), model.coding),
        "two_ears": TaggedDictionary(model.atoms, filters, replace(model.coding, ears="both")),
    }
    panels = {name: parts_and_whole(listener, sources) for name, listener in listeners.items()}
    panels["without_hrtf"] = panels["with_hrtf"] | {"mixture": without_cues(model, filters, sources, seed)}
    return {
        f"cosine_{name}": cosine(each["mixture"], each["sum of the three"]) for name, each in panels.items()
    }


def _positive(model: TaggedDictionary, sources: np.ndarray) -> float:
    codes = mixture_code(model, sources)
    return np.mean(codes[np.abs(codes) >= SUBSTANTIAL * np.abs(codes).max(axis=1, keepdims=True)] > 0)


def _shift(middle: np.ndarray, right: np.ndarray) -> float:
    """The squared cosine between the two harps' codes, once the second's thirds are moved one place left."""
    right = right.reshape(len(right), 3, -1)
    return cosine(middle.reshape(1, -1), np.roll(right, -1, axis=1).reshape(1, -1)).item() ** 2


def _codes(
    model: TaggedDictionary, filters: np.ndarray, played: np.ndarray, three: np.ndarray
) -> dict[str, float]:
    """What Fig 2.6 says of the example's codes, and the signs of those of random mixtures."""
    atoms = model.atoms
    how = model.coding
    dense = TaggedDictionary(atoms, filters, how.pseudoinverse())
    flat = TaggedDictionary(atoms, level_only(filters), how)
    theory = exacting(atoms, filters, how)
    alone = np.array([code_alone(model, played, i) for i in range(3)])
    assumed = as_assumed(played, atoms)
    return {
        "active": np.mean(np.abs(alone) > 1e-5 * np.abs(alone).max(axis=-1, keepdims=True)),
        "shift": _shift(*alone[1:]),
        "shift_level_only": _shift(*(code_alone(flat, played, i) for i in (1, 2))),
        "shift_assumed": _shift(*(code_alone(theory, assumed, i) for i in (1, 2))),
        "positive": _positive(model, three),
        "positive_dense": _positive(dense, three),
        "positive_assumed": _positive(theory, as_assumed(three, atoms)),
    }


def _harps(model: TaggedDictionary, filters: np.ndarray, played: np.ndarray, seed: int) -> dict[str, float]:
    """The mean SNR as recorded, with sources that the dictionary fits, and with features of length 1 as well."""
    assumed = as_assumed(played, model.atoms)
    lowest = replace(model.coding, noise_levels=[LOWEST_NOISE])
    cases = {
        "real": (model, played),
        "fitted": (TaggedDictionary(model.atoms, filters, lowest), assumed),
        "assumed": (exacting(model.atoms, filters, lowest), assumed),
    }
    row = {}
    for name, (listener, sources) in cases.items():
        codes = listener.encode(listener.hear(sources).sum(axis=1))[0][0]
        for column, each in {name: codes, f"{name}_shuffled": shuffle_tags(codes, generator(seed))}.items():
            row[column] = whole_snr_db(sources, listener.decode(each)).mean()
    return row


def _spectra(
    model: TaggedDictionary, both: TaggedDictionary, sources: np.ndarray, time_s: np.ndarray
) -> pd.DataFrame:
    heard = model.hear(sources)
    estimates = model.recover(sources)
    binaural = both.recover(sources)
    bands = sources.shape[-1]
    return pd.concat(
        pd.DataFrame(
            {
                "source": name,
                "azimuth_deg": 90 * SIDES[i],
                "time_s": time_s,
                "snr_db": whole_snr_db(sources, estimates)[i],
                "two_ears_snr_db": whole_snr_db(sources, binaural)[i],
                "two_ears": list(binaural[:, i]),
                "original": list(sources[:, i]),
                "filtered": list(heard[:, i, :bands]),
                "mixture": list(heard[:, :, :bands].sum(axis=1)),
                "output": list(estimates[:, i]),
            }
        )
        for i, name in enumerate(PLAYERS)
    )


def _pictures(
    model: TaggedDictionary, filters: np.ndarray, example: pd.DataFrame, seed: int
) -> dict[str, pd.DataFrame]:
    atoms = model.atoms
    how = model.coding
    sources = example_sources(example)
    both = TaggedDictionary(atoms, filters, replace(how, ears="both"))
    time_s = example.time_s[: len(sources)].to_numpy() - example.time_s.iloc[0]
    panels = parts_and_whole(model, sources) | {
        "no HRTF cues": without_cues(model, filters, sources, seed),
        "mixture, dense": mixture_code(TaggedDictionary(atoms, filters, how.pseudoinverse()), sources),
    }
    one, two = (exacting(atoms, filters, each.coding) for each in (model, both))
    return {
        "spectra": _spectra(model, both, sources, time_s),
        "assumed": _spectra(one, two, as_assumed(sources, atoms), time_s),
        "activity": pd.DataFrame(
            {"panel": list(panels), "rate": [np.abs(c).mean(axis=0) for c in panels.values()]}
        ),
    }


def separate_example(
    examples: pd.DataFrame,
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    gains: pd.DataFrame,
    mixtures: pd.DataFrame,
    coding: dict[str, Any],
    count: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Each replicate's example and `count` random mixtures. The pictures are of the first replicate's example."""
    filters = gains_at(gains, 90 * SIDES)
    rows = []
    added = []
    for each in replicates(frames, dictionaries, seed):
        how = tuned_coding(coding, mixtures, each.fit)
        example = examples[examples.fit == each.fit]
        model = TaggedDictionary(each.atoms(), filters, how)
        played = example_sources(example)
        about, three = draw(each.frames, "test", count, each.seed)
        added.append(about.assign(fit=each.fit, centre_deg=0, **additivity(model, filters, three, each.seed)))
        rows.append(
            {"fit": each.fit}
            | _harps(model, filters, played, each.seed)
            | _codes(model, filters, played, three)
        )
        if each.fit == 0:
            pictures = _pictures(model, filters, example, seed)
    return pictures | {"scores": pd.DataFrame(rows), "additivity": pd.concat(added)}
