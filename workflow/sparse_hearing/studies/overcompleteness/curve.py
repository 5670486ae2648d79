"""Separation against the number of neurons."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from sparse_hearing.config.design import Design
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.exemplars.atoms import drawn, transposed
from sparse_hearing.models.exemplars.coding import Atoms
from sparse_hearing.separator.models.wiener import ideal_mask
from sparse_hearing.studies.measures import MODEL, Values, measures
from sparse_hearing.studies.overcompleteness.listeners import Tuning, fixed_filter, sparse
from sparse_hearing.studies.overcompleteness.material import (
    Player,
    Replicate,
    Sounds,
    fine_bands,
    frames_of,
    replicates_of,
)
from sparse_hearing.studies.overcompleteness.mixtures import (
    AZIMUTHS_DEG,
    Mixture,
    left_ear,
    mixed,
    score_db,
    separated,
)
from sparse_hearing.studies.overcompleteness.settings import CurveSettings, Settings
from sparse_hearing.studies.overcompleteness.summary import means, side_by_side
from sparse_hearing.studies.waveforms.material import SOUNDS, playable

THESIS_ATOMS = 75  # 15 for each of five kinds


def sizes_for(available: int, settings: CurveSettings) -> list[int]:
    """A size that the training sound cannot fill also gives the one that takes all of it."""
    plain = {min(size, available) for size in settings.atoms + settings.with_copies}
    return sorted(plain | set(settings.with_copies))


def few_and_many(sizes: list[int]) -> tuple[int, int]:
    """The size that is nearest to the thesis's, among the smaller ones, and the largest."""
    few = min(sizes[:-1] or sizes, key=lambda size: abs(math.log(size / THESIS_ATOMS)))
    return few, sizes[-1]


def with_copies(
    frames: np.ndarray, count: int, centres_hz: np.ndarray, semitones: float, random: np.random.Generator
) -> np.ndarray:
    """All the frames, and then copies at evenly spaced pitches, up to `count`."""
    lacking = count - len(frames)
    shifts = np.linspace(-semitones, semitones, 2 * math.ceil(lacking / len(frames) / 2))  # none is 0
    counts = map(len, np.array_split(np.arange(lacking), len(shifts)))
    copies = [transposed(drawn(frames, n, random), centres_hz, shift) for n, shift in zip(counts, shifts)]
    return np.concatenate([frames, *copies])


def _ideal_db(mixture: Mixture, rate_hz: int) -> float:
    estimates = ideal_mask(mixture.sources[:, None], mixture.sound[None], rate_hz)
    return float(mixture.improvements_db(estimates[:, 0]).mean())


def _scores(
    replicate: Replicate, sizes: list[int], responses: np.ndarray, settings: Settings
) -> Iterator[tuple[int, str, float]]:
    """Every size hears the same mixtures, and has the atoms of the smaller ones."""
    bands = fine_bands(settings.rate_hz)
    frames = frames_of(replicate.train, bands)
    gains = bands.gains(responses)
    player = Player(replicate.test, settings.rate_hz, settings.seconds)
    mixtures = mixed(player, settings.curve.mixtures, responses, bands.stft, replicate.random("mixtures"))
    # One tap changes a sound's level, and not its spectrum. The directions then tie, so one mixture will do.
    flat_responses = np.linalg.norm(responses, axis=1, keepdims=True)
    flat_mixtures = mixed(player, 1, flat_responses, bands.stft, replicate.random("mixtures"))
    tuning = Tuning(replicate, responses, settings)
    at_any_size = {
        "fixed_filter": score_db(mixtures, bands, fixed_filter(frames, gains, bands)),
        "ideal_mask": float(np.mean([_ideal_db(mixture, settings.rate_hz) for mixture in mixtures])),
    }
    for size in sizes:
        random = replicate.random("atoms")
        if size <= len(frames):
            atoms = Atoms(drawn(frames, size, random))
        else:
            atoms = Atoms(with_copies(frames, size, bands.centres_hz, settings.curve.semitones, random))
        scores = {
            MODEL: score_db(mixtures, bands, sparse(atoms, gains)),
            "level_only": score_db(flat_mixtures, bands, sparse(atoms, bands.gains(flat_responses))),
            "dense": score_db(mixtures, bands, tuning.dense(atoms.spectra)),
        }
        del atoms  # before the next size takes its memory
        yield from ((size, system, score) for system, score in (scores | at_any_size).items())


def _example(
    replicate: Replicate, sizes: list[int], responses: np.ndarray, design: Design, settings: Settings
) -> list[tuple]:
    """One more mixture, twice as long, to listen to."""
    bands = fine_bands(settings.rate_hz)
    player = Player(replicate.test, settings.rate_hz, 2 * settings.seconds)
    kinds, sounds = player.draw(len(responses), replicate.random("mixtures"))
    mixture = Mixture(sounds, responses, bands.stft)
    roles = {"original": mixture.sources[:, None]}
    few, many = few_and_many(sizes)
    for role, size in (("few_neurons", few), ("many_neurons", many)):
        atoms = Atoms(drawn(frames_of(replicate.train, bands), size, replicate.random("atoms")))
        roles[role] = separated([mixture], bands, sparse(atoms, bands.gains(responses)))[0][:, None]
    ensemble = design.ensembles[replicate.ensemble]
    seats = [f"{ensemble.kinds[kind].label} at {azimuth}°" for kind, azimuth in zip(kinds, AZIMUTHS_DEG)]
    scene = f"{ensemble.label}, with {few * len(seats):,} or {many * len(seats):,} neurons"
    return playable(scene, mixture.sound[None], roles, seats, settings.rate_hz)


def measure(scores: pd.DataFrame) -> pd.DataFrame:
    """Of the sizes that hold no copies."""
    tables = []
    for ensemble, rows in scores[~scores.has_copies].groupby("ensemble", sort=False):
        few, many = few_and_many(sorted(set(rows.atoms)))
        wide = side_by_side(rows, "atoms", "system")
        values: Values = {
            "few_atoms": few,
            "many_atoms": many,
            "in_stretches": float(rows.in_stretches.any()),
        }
        for system in wide[many]:
            values["improvement_db", system] = wide[many][system]
            values["growth_db", system] = wide[many][system] - wide[few][system]
        tables.append(measures(values, condition=ensemble))
    return pd.concat(tables)


def run(sounds: Sounds, hrtf: Hrtf, design: Design, settings: Settings, seed: int) -> dict[str, pd.DataFrame]:
    responses = left_ear(hrtf, settings.rate_hz)
    bands = fine_bands(settings.rate_hz)
    rows = []
    played = []
    for ensemble, recordings in sounds.items():
        replicates = replicates_of(ensemble, recordings, settings, seed)
        available = min(len(frames_of(replicate.train, bands)) for replicate in replicates)
        sizes = sizes_for(available, settings.curve)
        for replicate in replicates:
            for size, system, score in _scores(replicate, sizes, responses, settings):
                point = {"atoms": size, "has_copies": size > available, "system": system}
                rows.append(replicate.labels | point | {"improvement_db": score})
        played += _example(
            replicates[0], [size for size in sizes if size <= available], responses, design, settings
        )
    scores = pd.DataFrame(rows)
    return {
        "curve": means(scores, ["atoms", "has_copies", "system"]),
        "scores": scores,
        "measures": measure(scores),
        "sounds": pd.DataFrame(played, columns=SOUNDS),
    }
