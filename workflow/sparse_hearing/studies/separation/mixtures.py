"""Section 2.3: random mixtures of held-out frames, and their scores once separated."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio, separation_snr
from sparse_hearing.models.pursuit import closest_codes
from sparse_hearing.models.tagged import Coding, shuffle_tags
from sparse_hearing.population.model import Population
from sparse_hearing.seeds import generator
from sparse_hearing.studies.positions import AZIMUTHS_DEG, gains_at, sides
from sparse_hearing.studies.separation.frames import FAINT
from sparse_hearing.studies.separation.settings import CodingSettings

QUICK_NOISE = 0.01
LOWEST_NOISE = 1e-4  # of the thesis's four levels


class Mixtures(NamedTuple):
    labels: pd.DataFrame  # a row for each mixture, with `centre_deg`, the azimuth of its middle source
    sources: np.ndarray  # (mixtures, sources, bands)

    def first(self, count: int) -> "Mixtures":
        return Mixtures(self.labels[:count], self.sources[:count])


def numbered(name: str, sources: int) -> list[str]:
    """The columns that hold something of each source: frame_1, frame_2 and so on."""
    return [f"{name}_{number + 1}" for number in range(sources)]


def sparse_coding(settings: CodingSettings) -> Coding:
    """Eq 2.8, as configured."""
    return Coding(
        prior="sparse",
        p=settings.p,
        nonnegative=settings.nonnegative,
        ears=settings.ears,
        renormalise=settings.renormalise,
        noise_levels=settings.noise_levels,
        solver=settings.solver,
    )


def draw(frames: pd.DataFrame, split: str, count: int, sources: int, seed: int) -> Mixtures:
    """A random frame of a split for each source of each mixture, around a random direction."""
    pool = frames[frames.split == split]
    ensemble = pool.ensemble.iloc[0]
    picks = generator(seed, "mixtures", ensemble, split, "frames").integers(len(pool), size=(count, sources))
    centres_deg = generator(seed, "mixtures", ensemble, split, "centres").choice(AZIMUTHS_DEG, count)
    labels = pd.DataFrame({"ensemble": ensemble, "mixture": range(count), "centre_deg": centres_deg})
    labels[numbered("frame", sources)] = picks
    labels[numbered("unit", sources)] = pool.unit.to_numpy()[picks]
    return Mixtures(labels, np.stack(pool.power)[picks])


def as_assumed(sources: np.ndarray, atoms: np.ndarray) -> np.ndarray:
    """Sources as the thesis assumes them: each is replaced by the few atoms that come within 10% of it."""
    spectra = sources.reshape(-1, sources.shape[-1])
    codes, _ = closest_codes(spectra, atoms, 0.1, p=2, nonnegative=True)
    return (codes @ atoms).reshape(sources.shape) + FAINT


def _equal_shares(heard: np.ndarray, gains: np.ndarray) -> np.ndarray:
    """An equal share of the mixture for each position, with that position's gains (P, ears, bands) undone."""
    equal_share = heard.mean(axis=1, keepdims=True)
    by_ear = equal_share.reshape(len(equal_share), 1, -1, gains.shape[-1])
    return by_ear.sum(axis=2) / gains.sum(axis=1)


def _all_to_the_loudest(shares: np.ndarray, gains: np.ndarray) -> np.ndarray:
    """The whole mixture for the position that is loudest at the ear, and silence for the others."""
    positions = len(gains)
    loudest = gains.sum(axis=1).sum(axis=1).argmax()
    is_loudest = np.eye(positions)[loudest, :, None]
    return is_loudest * positions * shares


def scores(model: Population, sources: np.ndarray) -> dict[str, np.ndarray]:
    """Each score as (levels, mixtures).

    The floor hands each source an equal share of the mixture. The other rivals shuffle the code's positions, or hand
    the whole mixture to the position that is loudest at the ear.
    """
    heard = model.hear(sources)
    mixtures = heard.sum(axis=1)
    codes, feasible = model.encode(mixtures)
    shuffled = shuffle_tags(codes, generator(0, "tags", mixtures[0].max()))  # other sounds, other tags
    positions_differ = np.ptp(model.gains, axis=0).any()
    if model.coding.prior == "sparse" and not positions_differ:
        codes = shuffled  # or we would score the solver's way of breaking ties
    estimates = model.decode(codes)
    floor = _equal_shares(heard, model.gains)
    loudest = _all_to_the_loudest(floor, model.gains)
    columns = {"sensor_snr_db": separation_snr(heard, model.hear(estimates)), "feasible": feasible}
    systems = {"": estimates, "floor_": floor, "shuffled_": model.decode(shuffled), "loudest_": loudest}
    for prefix, guesses in systems.items():
        ratios = np.broadcast_to(power_ratio(sources, guesses), (*feasible.shape, sources.shape[1]))
        columns[f"{prefix}snr_db"] = decibels(ratios.mean(axis=-1))
        columns[f"{prefix}mean_of_snr_db"] = decibels(ratios).mean(axis=-1)
    return columns


def separate(
    mixtures: Mixtures, atoms: np.ndarray, gains: pd.DataFrame, coding: Coding, separation_deg: float
) -> pd.DataFrame:
    """A row for each mixture and noise level."""
    offsets_deg = separation_deg * sides(mixtures.sources.shape[1])
    parts = []
    for centre_deg, rows in mixtures.labels.groupby("centre_deg").indices.items():
        model = Population(atoms, gains_at(gains, centre_deg + offsets_deg), coding)
        row, noise = np.meshgrid(rows, np.array(coding.noise_levels, dtype=float))
        columns = {"row": row, "noise": noise} | scores(model, mixtures.sources[rows])
        parts.append(pd.DataFrame({name: values.ravel() for name, values in columns.items()}))
    table = pd.concat(parts).sort_values(["row", "noise"]).set_index("row")
    return mixtures.labels.join(table).reset_index(drop=True)


def tuned(
    tuning: Mixtures, atoms: np.ndarray, gains: pd.DataFrame, coding: Coding, separation_deg: float
) -> Coding:
    """The coding at its best noise level. The thesis chooses it on the test mixtures, and we on these."""
    if len(coding.noise_levels) == 1:
        return coding

    def best_of(levels: Sequence[float]) -> float:
        table = separate(tuning, atoms, gains, replace(coding, noise_levels=levels), separation_deg)
        return table.groupby("noise").snr_db.mean().idxmax()

    # The smallest levels are slow, so they are tried only if the score is still rising toward them.
    quick = [level for level in coding.noise_levels if level >= QUICK_NOISE]
    best = best_of(quick) if quick else None
    if best is None or (best == min(quick) and len(quick) < len(coding.noise_levels)):
        best = best_of(coding.noise_levels)
    return replace(coding, noise_levels=[best])
