"""Section 2.3: random mixtures of three held-out frames, separated by each method (Fig 2.4)."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio, separation_snr
from sparse_hearing.models.tagged import Coding, TaggedDictionary, shuffle_tags
from sparse_hearing.seeds import generator
from sparse_hearing.studies.positions import AZIMUTHS_DEG, SIDES, gains_at

FRAMES, UNITS = ["frame_1", "frame_2", "frame_3"], ["unit_1", "unit_2", "unit_3"]


def draw(frames: pd.DataFrame, split: str, count: int, seed: int) -> tuple[pd.DataFrame, np.ndarray]:
    """Mixtures, each with the azimuth of its middle source, and their sources (count, 3, bands)."""
    pool = frames[frames.split == split]
    purpose = (seed, "mixtures", pool.ensemble.iloc[0], split)
    picks = generator(*purpose, "frames").integers(len(pool), size=(count, 3))
    centres = generator(*purpose, "centres").choice(AZIMUTHS_DEG, count)
    about = pd.DataFrame({"ensemble": pool.ensemble.iloc[0], "mixture": range(count), "centre_deg": centres})
    about[FRAMES], about[UNITS] = picks, pool.unit.to_numpy()[picks]
    return about, np.stack(pool.power)[picks]


def scores(model: TaggedDictionary, sources: np.ndarray) -> dict[str, np.ndarray]:
    """Each score as (levels, mixtures).

    The floor hands each source a third of the mixture. The other rivals shuffle the code's positions, or hand the
    whole mixture to the position that is loudest at the ear.
    """
    heard = model.hear(sources)
    mixtures = heard.sum(axis=1)
    codes, feasible = model.encode(mixtures)
    shuffled = shuffle_tags(codes, generator(0, "tags", mixtures[0].max()))  # other sounds, other tags
    if model.coding.prior == "sparse" and not np.ptp(model.gains, axis=0).any():
        codes = shuffled  # or we would score the solver's way of breaking ties
    estimates = model.decode(codes)
    third = heard.mean(axis=1, keepdims=True)
    unfiltered = third.reshape(len(third), 1, -1, sources.shape[-1]).sum(axis=2) / model.gains.sum(axis=1)
    levels = model.gains.sum(axis=1)
    loudest = np.eye(len(levels))[levels.sum(axis=1).argmax(), :, None] * len(levels) * unfiltered
    return {
        "snr_db": separation_snr(sources, estimates),
        "mean_of_snr_db": decibels(power_ratio(sources, estimates)).mean(axis=-1),
        "sensor_snr_db": separation_snr(heard, model.hear(estimates)),
        "floor_snr_db": np.broadcast_to(separation_snr(sources, unfiltered), feasible.shape),
        "feasible": feasible,
        "shuffled_snr_db": separation_snr(sources, model.decode(shuffled)),
        "loudest_snr_db": np.broadcast_to(separation_snr(sources, loudest), feasible.shape),
    }


def separate(
    mixtures: tuple[pd.DataFrame, np.ndarray],
    atoms: np.ndarray,
    gains: pd.DataFrame,
    coding: Coding,
    separation_deg: float,
) -> pd.DataFrame:
    """A row for each mixture and noise level."""
    about, sources = mixtures
    parts = []
    for centre, rows in about.groupby("centre_deg").indices.items():
        model = TaggedDictionary(atoms, gains_at(gains, centre + separation_deg * SIDES), coding)
        result = {name: values.ravel() for name, values in scores(model, sources[rows]).items()}
        row, noise = np.meshgrid(rows, np.array(coding.noise_levels, dtype=float))
        parts.append(pd.DataFrame({"row": row.ravel(), "noise": noise.ravel(), **result}))
    table = pd.concat(parts).sort_values(["row", "noise"]).set_index("row")
    return about.join(table).reset_index(drop=True)


def tune_and_test(
    frames: pd.DataFrame,
    atoms: np.ndarray,
    gains: pd.DataFrame,
    coding: Coding,
    count: int,
    tuning: int,
    separation_deg: float,
    seed: int,
    every_level: bool = False,
) -> pd.DataFrame:
    """Scores of test mixtures. The thesis keeps the best noise level; here tuning mixtures choose it."""
    best = coding.noise_levels[0]
    if len(coding.noise_levels) > 1:
        trial = separate(draw(frames, "tune", tuning, seed), atoms, gains, coding, separation_deg)
        best = trial.groupby("noise").snr_db.mean().idxmax()
    coding = coding if every_level else replace(coding, noise_levels=[best])
    table = separate(draw(frames, "test", count, seed), atoms, gains, coding, separation_deg)
    return table.assign(chosen=table.noise == best)


def compare_methods(
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    gains: pd.DataFrame,
    sparseness: pd.DataFrame,
    coding: dict[str, Any],
    count: int,
    variants: int,
    **settings: Any,
) -> pd.DataFrame:
    """`count` mixtures by the thesis's methods, and the first `variants` of them by each variation."""
    sparse = Coding(**coding)
    own = np.stack(dictionaries.power[dictionaries.ensemble == frames.ensemble.iloc[0]])
    few = min(variants, count)
    methods = {
        "sparse": (own, sparse, count),
        "dense": (own, sparse.pseudoinverse(), count),
        # A third from each ensemble makes up the combined panel.
        "combined": (np.stack(dictionaries.power), sparse, max(count // 3, few)),
        "dense_regularised": (own, replace(sparse, prior="dense"), few),
        "nonnegative": (own, replace(sparse, nonnegative=True), few),
        "two_ears": (own, replace(sparse, ears="both"), few),
        "not_renormalised": (own, replace(sparse, renormalise=False), few),
    }
    methods["renormalised"] = (own, replace(sparse, renormalise=True), few)
    methods["combined_dense"] = (methods["combined"][0], methods["dense"][1], methods["combined"][2])
    methods |= {f"p_{p:g}": (own, sparse.with_norm(p), few) for p in (1, 2, np.inf)}
    tables: dict[str, pd.DataFrame] = {}
    for name, (atoms, how, size) in methods.items():
        if tables and atoms is own and how == sparse:  # a variation that is the configured method
            tables[name] = tables["sparse"].query("chosen and mixture < @size")
        else:
            tables[name] = tune_and_test(frames, atoms, gains, how, size, every_level=not tables, **settings)
    table = pd.concat(rows.assign(method=name) for name, rows in tables.items())
    summed = sparseness.sparseness_index.to_numpy()[table[FRAMES].to_numpy()].sum(axis=1)
    return table.assign(summed_sparseness=summed).reset_index(drop=True)


def tuned_coding(coding: dict[str, Any], mixtures: pd.DataFrame) -> Coding:
    """The configured coding at the noise level that the tuning mixtures chose."""
    return replace(
        Coding(**coding), noise_levels=[mixtures.query("method == 'sparse' and chosen").noise.iloc[0]]
    )
