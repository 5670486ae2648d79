"""A trumpet and two identical harps: their separation (Fig 2.3) and its neural activity (Fig 2.6)."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio
from sparse_hearing.models.tagged import TaggedDictionary
from sparse_hearing.studies.positions import SIDES, gains_at
from sparse_hearing.studies.separation.mixtures import draw, tuned_coding

PLAYERS = ["trumpet", "harp", "harp"]


def example_sources(example: pd.DataFrame) -> np.ndarray:
    """(frames, 3, bands)."""
    return np.stack([np.stack(example.power[example.source == name]) for name in PLAYERS], axis=1)


def _code(model: TaggedDictionary, sources: np.ndarray) -> np.ndarray:
    return model.encode(model.hear(sources).sum(axis=1))[0].reshape(len(sources), -1)


def parts_and_whole(model: TaggedDictionary, sources: np.ndarray) -> dict[str, np.ndarray]:
    """Panels A and B of Fig 2.6, each (frames, 3 × atoms)."""
    alone = {
        f"source {i + 1} alone": _code(model, sources * only[:, None]) for i, only in enumerate(np.eye(3))
    }
    return alone | {
        "sum of the three": np.sum(list(alone.values()), axis=0),
        "mixture": _code(model, sources),
    }


def _cosine(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.sum(a * b, axis=1) / np.maximum(np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1), 1e-300)


def separate_example(
    example: pd.DataFrame,
    frames: pd.DataFrame,
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    mixtures: pd.DataFrame,
    coding: dict[str, Any],
    count: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    how, atoms, filters = (
        tuned_coding(coding, mixtures),
        np.stack(dictionary.power),
        gains_at(gains, 90 * SIDES),
    )
    model, sources = TaggedDictionary(atoms, filters, how), example_sources(example)
    both = TaggedDictionary(atoms, filters, replace(how, ears="both"))
    no_cues = TaggedDictionary(atoms, filters[[1, 1, 1]], how)
    heard, estimates, binaural = model.hear(sources), model.recover(sources), both.recover(sources)
    bands = sources.shape[-1]
    spectra = pd.concat(
        pd.DataFrame(
            {
                "source": name,
                "azimuth_deg": 90 * SIDES[i],
                "time_s": example.time_s[: len(sources)] - example.time_s.iloc[0],
                "snr_db": decibels(power_ratio(sources[:, i].ravel(), estimates[:, i].ravel())),
                "two_ears_snr_db": decibels(power_ratio(sources[:, i].ravel(), binaural[:, i].ravel())),
                "two_ears": list(binaural[:, i]),
                "original": list(sources[:, i]),
                "filtered": list(heard[:, i, :bands]),
                "mixture": list(heard[:, :, :bands].sum(axis=1)),
                "output": list(estimates[:, i]),
            }
        )
        for i, name in enumerate(PLAYERS)
    )
    panels = parts_and_whole(model, sources) | {
        "no HRTF cues": _code(no_cues, sources),
        "mixture, dense": _code(TaggedDictionary(atoms, filters, how.pseudoinverse()), sources),
    }
    activity = pd.DataFrame(
        {"panel": list(panels), "rate": [np.abs(c).mean(axis=0) for c in panels.values()]}
    )

    # One example has no interval, so the claim is tested on random mixtures at the same positions.
    additivity, sources = draw(frames, "test", count, seed)
    panels, two_ears = parts_and_whole(model, sources), parts_and_whole(both, sources)
    additivity = additivity.assign(
        centre_deg=0,
        cosine_two_ears=_cosine(two_ears["mixture"], two_ears["sum of the three"]),
        cosine_with_hrtf=_cosine(panels["mixture"], panels["sum of the three"]),
        cosine_without_hrtf=_cosine(_code(no_cues, sources), panels["sum of the three"]),
    )
    return {"spectra": spectra, "activity": activity, "additivity": additivity}
