"""A trumpet and two identical harps: their separation (Fig 2.3) and its neural activity (Fig 2.6)."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio
from sparse_hearing.models.pursuit import closest_codes
from sparse_hearing.models.tagged import Coding, TaggedDictionary, level_only, shuffle_tags
from sparse_hearing.seeds import generator
from sparse_hearing.studies.positions import SIDES, gains_at
from sparse_hearing.studies.separation.mixtures import draw, tuned_coding

PLAYERS = ["trumpet", "harp", "harp"]
LOWEST_NOISE = 1e-4  # of the thesis's four levels


def example_sources(example: pd.DataFrame) -> np.ndarray:
    """(frames, 3, bands)."""
    return np.stack([np.stack(example.power[example.source == name]) for name in PLAYERS], axis=1)


def as_assumed(sources: np.ndarray, atoms: np.ndarray) -> np.ndarray:
    """Sources as the thesis assumes them: each is replaced by the few atoms that come within 10% of it."""
    spectra = sources.reshape(-1, sources.shape[-1])
    fits = closest_codes(spectra, atoms, 0.1, p=2, nonnegative=True)[0] @ atoms
    return fits.reshape(sources.shape) + 1e-12  # an SNR needs a signal


def exacting(atoms: np.ndarray, filters: np.ndarray, how: Coding) -> TaggedDictionary:
    """The listener of the thesis's theory: features of length 1 (Eq 2.15), and its lowest noise level."""
    return TaggedDictionary(atoms, filters, replace(how, renormalise=True, noise_levels=[LOWEST_NOISE]))


def whole_snr_db(sources: np.ndarray, estimates: np.ndarray) -> np.ndarray:
    """Of each of the sources (frames, 3, bands), over all its frames."""
    return decibels(power_ratio(*(each.swapaxes(0, 1).reshape(3, -1) for each in (sources, estimates))))


def mixture_code(model: TaggedDictionary, sources: np.ndarray) -> np.ndarray:
    return model.encode(model.hear(sources).sum(axis=1))[0].reshape(len(sources), -1)


def parts_and_whole(model: TaggedDictionary, sources: np.ndarray) -> dict[str, np.ndarray]:
    """Panels A and B of Fig 2.6, each (frames, 3 × atoms)."""
    alone = {
        f"source {i + 1} alone": mixture_code(model, sources * only[:, None])
        for i, only in enumerate(np.eye(3))
    }
    return alone | {
        "sum of the three": np.sum(list(alone.values()), axis=0),
        "mixture": mixture_code(model, sources),
    }


def _cosine(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.sum(a * b, axis=1) / np.maximum(np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1), 1e-300)


def _without_cues(model: TaggedDictionary, filters: np.ndarray, sources: np.ndarray, seed: int) -> np.ndarray:
    no_cues = TaggedDictionary(model.atoms, filters[[1, 1, 1]], model.coding)
    codes = mixture_code(no_cues, sources).reshape(len(sources), 3, -1)
    return shuffle_tags(codes, generator(seed, "no cues")).reshape(len(sources), -1)


def additivity(
    model: TaggedDictionary, filters: np.ndarray, sources: np.ndarray, seed: int
) -> dict[str, Any]:
    """For each mixture, the cosine of its code with the sum of its sources' codes."""
    panels = parts_and_whole(model, sources)
    flat = parts_and_whole(TaggedDictionary(model.atoms, level_only(filters), model.coding), sources)
    return {
        "cosine_level_only": _cosine(flat["mixture"], flat["sum of the three"]),
        "cosine_with_hrtf": _cosine(panels["mixture"], panels["sum of the three"]),
        "cosine_without_hrtf": _cosine(
            _without_cues(model, filters, sources, seed), panels["sum of the three"]
        ),
    }


def _spectra(
    model: TaggedDictionary, both: TaggedDictionary, sources: np.ndarray, time_s: np.ndarray
) -> pd.DataFrame:
    heard, estimates, binaural = model.hear(sources), model.recover(sources), both.recover(sources)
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
    how, atoms = tuned_coding(coding, mixtures), np.stack(dictionary.power)
    filters, sources = gains_at(gains, 90 * SIDES), example_sources(example)
    model, both = (TaggedDictionary(atoms, filters, each) for each in (how, replace(how, ears="both")))
    time_s = example.time_s[: len(sources)].to_numpy() - example.time_s.iloc[0]
    panels = parts_and_whole(model, sources) | {
        "no HRTF cues": _without_cues(model, filters, sources, seed),
        "mixture, dense": mixture_code(TaggedDictionary(atoms, filters, how.pseudoinverse()), sources),
    }
    random, three = draw(frames, "test", count, seed)
    two_ears = parts_and_whole(both, three)
    return {
        "spectra": _spectra(model, both, sources, time_s),
        "assumed": _spectra(
            exacting(atoms, filters, how),
            exacting(atoms, filters, both.coding),
            as_assumed(sources, atoms),
            time_s,
        ),
        "activity": pd.DataFrame(
            {"panel": list(panels), "rate": [np.abs(c).mean(axis=0) for c in panels.values()]}
        ),
        "additivity": random.assign(
            centre_deg=0,
            cosine_two_ears=_cosine(two_ears["mixture"], two_ears["sum of the three"]),
            **additivity(model, filters, three, seed),
        ),
    }
