"""The short paper's Figs 1 to 4: separation with the spectro-temporal dictionary, by Eq 8 with p = 1."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.replicates import over_fits
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.tagged import Coding, shuffle_tags
from sparse_hearing.population.model import Population
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.measures import Values, measures
from sparse_hearing.studies.positions import level_only_gains
from sparse_hearing.studies.predictions.patches import POSITIONS_DEG, learn, tagged_patches
from sparse_hearing.studies.predictions.settings import (
    PatchReplicateSettings,
    PatchSettings,
    ShortPaperSettings,
)
from sparse_hearing.studies.separation.example import parts_and_whole, whole_snr_db
from sparse_hearing.studies.separation.mixtures import as_assumed, scores

NOISE = 0.1
EXAMPLE_PATCHES = 4
FITTED_MIXTURES = 12
FITTED_NOISE = 0.01  # for the experiment on sources inside the dictionary


def _listeners(dictionary: pd.DataFrame, gains: pd.DataFrame, renormalise: bool) -> dict[str, Population]:
    """Fig 3's three conditions, and two fairer rivals."""
    sparse = Coding(
        prior="sparse",
        p=1,
        nonnegative=False,
        ears="left",
        renormalise=renormalise,
        noise_levels=[NOISE],
        solver="path",
    )
    return {
        "sparse": tagged_patches(dictionary, gains, POSITIONS_DEG, sparse),
        "no_hrtf": tagged_patches(dictionary, gains, [0, 0, 0], sparse),
        "dense": tagged_patches(dictionary, gains, POSITIONS_DEG, sparse.pseudoinverse()),
        "noisy_dense": tagged_patches(dictionary, gains, POSITIONS_DEG, replace(sparse, prior="dense")),
        "level_only": tagged_patches(dictionary, level_only_gains(gains), POSITIONS_DEG, sparse),
    }


def _two_flutes(stimuli: pd.DataFrame, players: Sequence[str], seed: int) -> np.ndarray:
    """(patches, 3, inputs), at random."""
    random = generator(seed, "two flutes")
    drawn = {
        name: random.choice(np.stack(stimuli.power[stimuli.source == name]), EXAMPLE_PATCHES).astype(float)
        for name in dict.fromkeys(players)
    }
    return np.stack([drawn[name] for name in players], axis=1)


def score(
    sounds: pd.DataFrame,
    hrtf: Hrtf,
    ensemble: str,
    patches: PatchSettings,
    replicates: PatchReplicateSettings,
    settings: ShortPaperSettings,
    seed: int,
    dictionary: pd.DataFrame | None = None,
    held_out: pd.DataFrame | None = None,
    gains: pd.DataFrame | None = None,
    players: Sequence[str] = (),
) -> pd.DataFrame:
    """A row for each replicate of one ensemble. A column named after a listener is its mean SNR in dB.

    Replicate 0 is at full size, and the others may be smaller. The lead ensemble's is given: it is the dictionary of
    the figures. `players` are the kinds of the two flutes and the cello, if this ensemble has them.
    """
    patches = patches.model_copy(update={"cello": 0})  # only Fig 2.7 needs more of the cello
    rows = []
    for replicate in range(replicates.count + 1):
        is_main = replicate == 0
        replicate_seed = seed if is_main else reseeded(seed, "short paper", replicate)
        shrink = 1 if is_main else replicates.shrink
        if is_main and dictionary is not None:
            tables = {"dictionary": dictionary, "held_out": held_out, "gains": gains}
        else:
            tables = learn(sounds, hrtf, patches, replicate_seed, shrink=shrink)
        models = _listeners(tables["dictionary"], tables["gains"], settings.renormalise)
        stimuli = tables["held_out"]
        random = generator(replicate_seed, ensemble)
        sources = random.choice(np.stack(stimuli["power"]), (settings.mixtures, 3)).astype(float)

        row = {
            "ensemble": ensemble,
            "fit": replicate,
            "smaller": shrink > 1,
            "neurons": len(models["sparse"].features),
        }
        row |= _mean_snrs_db(models, sources)
        if is_main:
            row["fitted"] = _fitted_snr_db(models["sparse"], sources[:FITTED_MIXTURES])
        if players:
            flutes = _two_flutes(stimuli, players, replicate_seed)
            if is_main:
                row["flutes_fitted"] = _fitted_flutes_snr_db(models["sparse"], flutes)
            row |= _example_measures(models, flutes, replicate_seed)
        rows.append(row)
    return pd.DataFrame(rows)


def _mean_snrs_db(models: dict[str, Population], sources: np.ndarray) -> dict[str, float]:
    """Of each listener, and of two rivals that separate nothing."""
    results = {name: scores(model, sources) for name, model in models.items()}
    means = {name: result["snr_db"].mean() for name, result in results.items()}
    means["floor"] = results["sparse"]["floor_snr_db"].mean()
    means["loudest"] = results["sparse"]["loudest_snr_db"].mean()
    return means


def _as_in_theory(model: Population) -> Population:
    """The listener for sources that the dictionary fits: features of length 1, and little noise."""
    coding = replace(model.coding, renormalise=True, noise_levels=[FITTED_NOISE])
    return Population(model.atoms, model.gains, coding)


def _fitted_snr_db(model: Population, sources: np.ndarray) -> float:
    """With the sources replaced by their sparse fits, as the theory assumes them to be."""
    return scores(_as_in_theory(model), as_assumed(sources, model.atoms))["snr_db"].mean()


def _fitted_flutes_snr_db(model: Population, flutes: np.ndarray) -> float:
    """The same for Fig 2, whose SNR is that of each source's patches end to end."""
    fitted = as_assumed(flutes, model.atoms)
    return whole_snr_db(fitted, _as_in_theory(model).recover(fitted)).mean()


def _adds(panels: dict[str, np.ndarray]) -> float:
    """The cosine between the mixture's code and the sum of its sources' codes."""
    whole = panels["mixture"].ravel()
    parts = panels["sum of the three"].ravel()
    return whole @ parts / np.linalg.norm(whole) / np.linalg.norm(parts)


def _example_measures(models: dict[str, Population], sources: np.ndarray, seed: int) -> dict[str, float]:
    model = models["sparse"]
    no_cues = models["no_hrtf"]
    codes, _ = no_cues.encode(no_cues.hear(sources).sum(axis=1))
    untagged = shuffle_tags(codes[0], generator(seed))
    panels = parts_and_whole(model, sources)
    flat_panels = parts_and_whole(models["level_only"], sources)
    flat_estimates = models["level_only"].decode(flat_panels["mixture"].reshape(untagged.shape))
    return {
        "flutes": whole_snr_db(sources, model.decode(panels["mixture"].reshape(untagged.shape))).mean(),
        "flutes_no_hrtf": whole_snr_db(sources, no_cues.decode(untagged)).mean(),
        "flutes_level_only": whole_snr_db(sources, flat_estimates).mean(),
        "adds": _adds(panels),
        "adds_level_only": _adds(flat_panels),
    }


def _measures(row: Any) -> pd.DataFrame:
    """Of one row of `score`."""
    values: Values = {
        "snr_db": row.sparse,
        ("snr_db", "silence"): 0,
        ("snr_db", "no_hrtf"): row.no_hrtf,
        ("snr_db", "dense"): row.dense,
        ("snr_db", "noisy_dense"): row.noisy_dense,
        ("snr_db", "level_only"): row.level_only,
        ("snr_db", "floor"): row.floor,
        ("snr_db", "loudest"): row.loudest,
    }
    if pd.notna(getattr(row, "flutes", np.nan)):
        values |= {"flutes": row.flutes, ("flutes", "no_hrtf"): row.flutes_no_hrtf}
        values["flutes", "level_only"] = row.flutes_level_only
        values |= {"adds": row.adds, ("adds", "level_only"): row.adds_level_only}
    if row.fit == 0:
        values |= {
            ("snr_db", "fitted"): row.fitted,
            ("flutes", "fitted"): getattr(row, "flutes_fitted", np.nan),
        }
    return measures(values, row.fit, row.ensemble, row.smaller)


def summarise(scores: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The measures, and Fig 3's bars."""
    means = pd.DataFrame(
        {"ensemble": ensemble, "listener": name} | over_fits(replicates[name], replicates.smaller)._asdict()
        for ensemble, replicates in scores.groupby("ensemble")
        for name in ("sparse", "no_hrtf", "dense", "noisy_dense", "level_only", "floor")
    )
    return {"means": means, "measures": pd.concat(map(_measures, scores.itertuples()))}


def separate_example(
    dictionary: pd.DataFrame,
    held_out: pd.DataFrame,
    gains: pd.DataFrame,
    players: Sequence[str],
    renormalise: bool,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Figs 2 and 4: the two flutes and the cello of replicate 0."""
    models = _listeners(dictionary, gains, renormalise)
    sources = _two_flutes(held_out, players, seed)
    model = models["sparse"]
    panels = parts_and_whole(model, sources)
    heard = model.hear(sources)
    estimates = model.decode(panels["mixture"].reshape(len(sources), 3, -1))
    panels["mixture, dense"] = models["dense"].encode(heard.sum(axis=1))[0].reshape(len(sources), -1)
    example = pd.DataFrame(
        {"source": players, "azimuth_deg": POSITIONS_DEG, "snr_db": whole_snr_db(sources, estimates)}
    )
    for name, spectra in {"original": sources, "filtered": heard, "output": estimates}.items():
        example[name] = list(spectra.swapaxes(0, 1).reshape(3, -1))
    return {
        "example": example,
        "activity": pd.DataFrame(
            {"panel": list(panels), "rate": [np.abs(codes).mean(axis=0) for codes in panels.values()]}
        ),
    }
