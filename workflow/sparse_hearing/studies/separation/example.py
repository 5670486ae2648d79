"""A trumpet and two identical harps: their separation (Fig 2.3) and its neural activity (Fig 2.6)."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio
from sparse_hearing.models.tagged import Coding, TaggedDictionary
from sparse_hearing.studies.positions import SIDES, gains_at
from sparse_hearing.studies.separation.mixtures import draw, tuned_coding

PLAYERS = ["trumpet", "harp", "harp"]


def example_sources(example: pd.DataFrame) -> np.ndarray:
    """(frames, 3, bands)."""
    return np.stack([np.stack(example.power[example.source == name]) for name in PLAYERS], axis=1)


def activities(
    sources: np.ndarray, atoms: np.ndarray, gains: np.ndarray, coding: Coding
) -> dict[str, np.ndarray]:
    """The panels of Fig 2.6, each (frames, 3 × atoms)."""

    def encode(spectra: np.ndarray, filters: np.ndarray = gains, how: Coding = coding) -> np.ndarray:
        model = TaggedDictionary(atoms, filters, how)
        return model.encode(model.hear(spectra).sum(axis=1))[0].reshape(len(spectra), -1)

    alone = {f"source {i + 1} alone": encode(sources * only[:, None]) for i, only in enumerate(np.eye(3))}
    return alone | {
        "sum of the three": np.sum(list(alone.values()), axis=0),
        "mixture": encode(sources),
        "no HRTF cues": encode(sources, gains[[1, 1, 1]]),
        "mixture, dense": encode(sources, how=coding.pseudoinverse()),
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
    heard = model.hear(sources)
    estimates = model.decode(model.encode(heard.sum(axis=1))[0][0])
    both = TaggedDictionary(atoms, filters, replace(how, ears="both"))
    binaural = both.decode(both.encode(both.hear(sources).sum(axis=1))[0][0])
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
    panels = activities(sources, atoms, filters, how)
    activity = pd.DataFrame(
        {"panel": list(panels), "rate": [np.abs(c).mean(axis=0) for c in panels.values()]}
    )

    # One example has no interval, so the claim is tested on random mixtures at the same positions.
    additivity, sources = draw(frames, "test", count, seed)
    panels = activities(sources, atoms, filters, how)
    two_ears = activities(sources, atoms, filters, both.coding)
    additivity = additivity.assign(
        centre_deg=0,
        cosine_two_ears=_cosine(two_ears["mixture"], two_ears["sum of the three"]),
        cosine_with_hrtf=_cosine(panels["mixture"], panels["sum of the three"]),
        cosine_without_hrtf=_cosine(panels["no HRTF cues"], panels["sum of the three"]),
    )
    return {"spectra": spectra, "activity": activity, "additivity": additivity}
