"""Section 2.3: random mixtures of three held-out frames, and their scores once separated."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio, separation_snr
from sparse_hearing.models.pursuit import closest_codes
from sparse_hearing.models.tagged import Coding, TaggedDictionary, shuffle_tags
from sparse_hearing.seeds import generator
from sparse_hearing.studies.positions import AZIMUTHS_DEG, SIDES, gains_at

FRAMES = ["frame_1", "frame_2", "frame_3"]
UNITS = ["unit_1", "unit_2", "unit_3"]
LOWEST_NOISE = 1e-4  # of the thesis's four levels
Mixtures = tuple[pd.DataFrame, np.ndarray]


def draw(frames: pd.DataFrame, split: str, count: int, seed: int) -> Mixtures:
    """Mixtures, each with the azimuth of its middle source, and their sources (count, 3, bands)."""
    pool = frames[frames.split == split]
    purpose = (seed, "mixtures", pool.ensemble.iloc[0], split)
    picks = generator(*purpose, "frames").integers(len(pool), size=(count, 3))
    centres = generator(*purpose, "centres").choice(AZIMUTHS_DEG, count)
    about = pd.DataFrame({"ensemble": pool.ensemble.iloc[0], "mixture": range(count), "centre_deg": centres})
    about[FRAMES] = picks
    about[UNITS] = pool.unit.to_numpy()[picks]
    return about, np.stack(pool.power)[picks]


def as_assumed(sources: np.ndarray, atoms: np.ndarray) -> np.ndarray:
    """Sources as the thesis assumes them: each is replaced by the few atoms that come within 10% of it."""
    spectra = sources.reshape(-1, sources.shape[-1])
    fits = closest_codes(spectra, atoms, 0.1, p=2, nonnegative=True)[0] @ atoms
    return fits.reshape(sources.shape) + 1e-12  # an SNR needs a signal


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
    mixtures: Mixtures,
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


def tuned(
    trial: Mixtures, atoms: np.ndarray, gains: pd.DataFrame, coding: Coding, separation_deg: float
) -> Coding:
    """The coding at its best noise level. The thesis chooses it on the test mixtures, and we on these."""
    if len(coding.noise_levels) == 1:
        return coding
    means = separate(trial, atoms, gains, coding, separation_deg).groupby("noise").snr_db.mean()
    return replace(coding, noise_levels=[means.idxmax()])
