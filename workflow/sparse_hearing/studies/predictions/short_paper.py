"""The short paper's Figs 1 to 4: separation with the spectro-temporal dictionary, by Eq 8 with p = 1."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.replicates import over_fits
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.tagged import TaggedDictionary, level_only, shuffle_tags
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.measures import Values, measures
from sparse_hearing.studies.predictions.patches import POSITIONS_DEG, learn, listener, shrunk
from sparse_hearing.studies.separation.example import parts_and_whole, whole_snr_db
from sparse_hearing.studies.separation.mixtures import as_assumed, scores

PLAYERS = ["flute", "flute", "cello"]
NOISE = 0.1
EXAMPLE_PATCHES = 4
FITTED_MIXTURES = 12
FITTED_NOISE = 0.01  # for the experiment on sources inside the dictionary
INSTRUMENTS = 6  # every ensemble gets as many atoms as they have


def _listeners(
    dictionary: pd.DataFrame, gains: pd.DataFrame, renormalise: bool
) -> dict[str, TaggedDictionary]:
    coding: dict[str, Any] = {"p": 1, "renormalise": renormalise}
    return {
        "sparse": listener(dictionary, gains, POSITIONS_DEG, NOISE, **coding),
        "no_hrtf": listener(dictionary, gains, [0, 0, 0], NOISE, **coding),
        "dense": listener(dictionary, gains, POSITIONS_DEG, 0, prior="dense", **coding),
    }


def _two_flutes(stimuli: pd.DataFrame, seed: int) -> np.ndarray:
    """(patches, 3, inputs), at random."""
    random = generator(seed, "two flutes")
    drawn = {
        name: random.choice(np.stack(stimuli.power[stimuli.source == name]), EXAMPLE_PATCHES).astype(float)
        for name in dict.fromkeys(PLAYERS)
    }
    return np.stack([drawn[name] for name in PLAYERS], axis=1)


def score(
    sounds: pd.DataFrame,
    hrtf: Hrtf,
    ensemble: str,
    patches: dict[str, Any],
    renormalise: bool,
    count: int,
    shrink: int,
    mixtures: int,
    seed: int,
    **main: pd.DataFrame,
) -> pd.DataFrame:
    """A row for each fit of one ensemble. A column named after a listener is its mean SNR in dB.

    Fit 0 is at full size, and for music it is `main`, the dictionary of the figures. `count` more may be smaller.
    """
    rows = []
    patches = patches | {"cello": 0, "atoms": patches["atoms"] * INSTRUMENTS // sounds.source.nunique()}
    for fit in range(count + 1):
        own, factor = (reseeded(seed, "short paper", fit), shrink) if fit else (seed, 1)
        tables = (
            main
            if main and not fit
            else learn(sounds, hrtf, seed=own, by_recording=ensemble != "music", **shrunk(patches, factor))
        )
        models = _listeners(tables["dictionary"], tables["gains"], renormalise)
        stimuli = tables["held_out"]
        sources = generator(own, ensemble).choice(np.stack(stimuli.power), (mixtures, 3)).astype(float)
        results = {name: scores(model, sources) for name, model in models.items()}
        row = {
            "ensemble": ensemble,
            "fit": fit,
            "smaller": factor > 1,
            "neurons": len(models["sparse"].features),
        }
        row |= {name: result["snr_db"].mean() for name, result in results.items()}
        row |= {name: results["sparse"][f"{name}_snr_db"].mean() for name in ("floor", "loudest")}
        if not fit:
            theory = _exacting(models["sparse"])
            row["fitted"] = scores(theory, as_assumed(sources[:FITTED_MIXTURES], theory.atoms))[
                "snr_db"
            ].mean()
            if ensemble == "music":
                flutes = as_assumed(_two_flutes(stimuli, own), theory.atoms)
                row["flutes_fitted"] = whole_snr_db(flutes, theory.recover(flutes)).mean()
        if ensemble == "music":
            row |= _example_measures(models, _two_flutes(stimuli, own), own)
        rows.append(row)
    return pd.DataFrame(rows)


def _exacting(model: TaggedDictionary) -> TaggedDictionary:
    """The listener of the theory, for sources that the dictionary fits: features of length 1, and little noise."""
    return TaggedDictionary(
        model.atoms, model.gains, replace(model.coding, renormalise=True, noise_levels=[FITTED_NOISE])
    )


def _adds(panels: dict[str, np.ndarray]) -> float:
    whole = panels["mixture"].ravel()
    parts = panels["sum of the three"].ravel()
    return whole @ parts / np.linalg.norm(whole) / np.linalg.norm(parts)


def _example_measures(
    models: dict[str, TaggedDictionary], sources: np.ndarray, seed: int
) -> dict[str, float]:
    model = models["sparse"]
    no_cues = models["no_hrtf"]
    untagged = shuffle_tags(no_cues.encode(no_cues.hear(sources).sum(axis=1))[0][0], generator(seed))
    panels = parts_and_whole(model, sources)
    flat = TaggedDictionary(model.atoms, level_only(model.gains), model.coding)
    return {
        "flutes": whole_snr_db(sources, model.decode(panels["mixture"].reshape(untagged.shape))).mean(),
        "flutes_no_hrtf": whole_snr_db(sources, no_cues.decode(untagged)).mean(),
        "adds": _adds(panels),
        "adds_level_only": _adds(parts_and_whole(flat, sources)),
    }


def _measures(fit: Any) -> pd.DataFrame:
    values: Values = {"snr_db": fit.sparse, ("snr_db", "silence"): 0}
    values |= {("snr_db", name): getattr(fit, name) for name in ("no_hrtf", "dense", "floor", "loudest")}
    if fit.ensemble == "music":
        values |= {"flutes": fit.flutes, ("flutes", "no_hrtf"): fit.flutes_no_hrtf}
        values |= {"adds": fit.adds, ("adds", "level_only"): fit.adds_level_only}
    if not fit.fit:
        values |= {("snr_db", "fitted"): fit.fitted, ("flutes", "fitted"): fit.flutes_fitted}
    return measures(values, fit.fit, fit.ensemble, fit.smaller)


def summarise(
    scores: pd.DataFrame,
    dictionary: pd.DataFrame,
    held_out: pd.DataFrame,
    gains: pd.DataFrame,
    renormalise: bool,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """The measures, Fig 3's bars, and the example of music's fit 0."""
    models = _listeners(dictionary, gains, renormalise)
    sources = _two_flutes(held_out, seed)
    model = models["sparse"]
    panels = parts_and_whole(models["sparse"], sources)
    heard = model.hear(sources)
    estimates = model.decode(panels["mixture"].reshape(len(sources), 3, -1))
    panels["mixture, dense"] = models["dense"].encode(heard.sum(axis=1))[0].reshape(len(sources), -1)
    example = pd.DataFrame(
        {"source": PLAYERS, "azimuth_deg": POSITIONS_DEG, "snr_db": whole_snr_db(sources, estimates)}
    )
    for name, spectra in {"original": sources, "filtered": heard, "output": estimates}.items():
        example[name] = list(spectra.swapaxes(0, 1).reshape(3, -1))
    means = pd.DataFrame(
        {"ensemble": ensemble, "listener": name} | over_fits(fits[name], fits.smaller)._asdict()
        for ensemble, fits in scores.groupby("ensemble")
        for name in (*models, "floor")
    )
    return {
        "example": example,
        "activity": pd.DataFrame(
            {"panel": list(panels), "rate": [np.abs(c).mean(axis=0) for c in panels.values()]}
        ),
        "means": means,
        "measures": pd.concat(map(_measures, scores.itertuples())),
    }
