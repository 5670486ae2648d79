"""The thesis's recipe, as the separation study has it by default, with one thing changed at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.pursuit import closest_codes
from sparse_hearing.models.tagged import Coding
from sparse_hearing.population.model import Population
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.limits.settings import WIDE_SPECTROGRAM, Settings
from sparse_hearing.studies.positions import AZIMUTHS_DEG, SIDES, gains_at, hrtf_gains
from sparse_hearing.studies.separation.dictionaries import learn
from sparse_hearing.studies.separation.frames import FAINT, Analysis, sample
from sparse_hearing.studies.separation.mixtures import scores, sparse_coding
from sparse_hearing.studies.separation.settings import Settings as SeparationSettings

# The separation study's defaults. The user's changes to that study do not reach this one.
RECIPE = SeparationSettings()
THESIS_BANDWIDTH_HZ = 4000
BANDS = {1000: 51, THESIS_BANDWIDTH_HZ: RECIPE.spectrogram.bands, 15000: WIDE_SPECTROGRAM.bands}
MISFITS = (0, 0.003, 0.03, 0.3, 1)
RIPPLES_DB = (0, 1, 3, 6)
ATOM_COUNTS = (1, 3, 10, 25, 50)
DIRECTIONS = 3  # of the middle source, in each replicate
SCORES = ("snr_db", "floor_snr_db", "shuffled_snr_db", "loudest_snr_db")


@dataclass(frozen=True)
class Condition:
    """One amount of one factor: what the listener has, and what it hears."""

    factor: str
    amount: float
    atoms: np.ndarray
    gains: np.ndarray  # (directions, 3 positions, ears, bands)
    coding: Coding
    spectra: np.ndarray  # one for each held-out frame
    tuning_picks: np.ndarray  # (mixtures, 3), rows of `spectra`
    test_picks: np.ndarray


def _fitted_spectra(frames: pd.DataFrame, dictionary: pd.DataFrame) -> np.ndarray:
    """Each frame's least-squares fit by the atoms of its own source, as NMF would give it."""
    fitted = np.stack(frames.power)
    for source, rows in frames.groupby("source").indices.items():
        atoms = np.stack(dictionary.power[dictionary.source == source])
        codes, _ = closest_codes(fitted[rows], atoms, 0, p=2, nonnegative=True)
        fitted[rows] = codes @ atoms
    return fitted + FAINT


def _misfits(usual: Condition, fitted: np.ndarray) -> Iterator[Condition]:
    """Sources that lie a share of the way from their fits to the real frames."""
    codings = {"misfit": usual.coding, "misfit_rescaled": replace(usual.coding, renormalise=True)}
    for factor, coding in codings.items():
        for share in MISFITS:
            spectra = fitted + share * (usual.spectra - fitted)
            yield replace(usual, factor=factor, amount=share, coding=coding, spectra=spectra)


def _ripples(usual: Condition, random: np.random.Generator) -> Iterator[Condition]:
    """A head with more detail: one random pattern over the bands, at several depths."""
    ripple = random.normal(size=usual.gains.shape)
    for depth_db in RIPPLES_DB:
        gains = usual.gains * 10 ** (depth_db * ripple / 10)
        yield replace(usual, factor="ripple_db", amount=depth_db, gains=gains)


def _atom_counts(usual: Condition, random: np.random.Generator) -> Iterator[Condition]:
    """Sources that are exactly a few random atoms, with random weights. Their mean length is 1, as real ones' is.

    A count above the dictionary's size takes all of it.
    """
    lots, weights = random.random((2, len(usual.spectra), len(usual.atoms)))
    turns = lots.argsort(axis=1)
    for count in ATOM_COUNTS:
        spectra = np.where(turns < count, weights, 0) @ usual.atoms
        spectra /= np.linalg.norm(spectra, axis=1).mean()
        yield replace(usual, factor="atoms", amount=count, spectra=spectra)


def _conditions(
    analysis: Analysis, gains: np.ndarray, settings: Settings, is_wide: bool
) -> Iterator[Condition]:
    """Each bandwidth, and the other factors at the thesis's bandwidth."""
    sampling = RECIPE.frames.model_copy(
        update={"train": settings.train, "tune": settings.tuning, "test": settings.mixtures}
    )
    learning = RECIPE.dictionary.model_copy(
        update={"rank": settings.atoms, "iterations": settings.iterations, "restarts": RECIPE.refits.restarts}
    )
    for bandwidth_hz, bands in BANDS.items():
        if bandwidth_hz > THESIS_BANDWIDTH_HZ and not is_wide:
            continue
        # Narrowed first, since a source's level and its silences depend on the bands that are heard.
        frames = sample(analysis.narrowed(bands), sampling)
        dictionary = learn(frames, learning, analysis.seed)
        held_out = frames[frames.split != "train"]
        picking = generator(analysis.seed, analysis.ensemble)
        usual = Condition(
            factor="bandwidth_hz",
            amount=bandwidth_hz,
            atoms=np.stack(dictionary.power),
            gains=gains[..., :bands],
            coding=sparse_coding(RECIPE.coding),
            spectra=np.stack(held_out.power),
            tuning_picks=picking.choice(np.flatnonzero(held_out.split == "tune"), (settings.tuning, 3)),
            test_picks=picking.choice(np.flatnonzero(held_out.split == "test"), (settings.mixtures, 3)),
        )
        yield usual
        if bandwidth_hz == THESIS_BANDWIDTH_HZ:
            random = generator(analysis.seed, "conditions")
            yield from _misfits(usual, _fitted_spectra(held_out, dictionary))
            yield from _ripples(usual, random)
            yield from _atom_counts(usual, random)


def _mean_scores(condition: Condition, coding: Coding, picks: np.ndarray) -> pd.DataFrame:
    """A row for each noise level. The mixtures, of three `picks` each, are shared between the directions."""
    shares = np.array_split(condition.spectra[picks], len(condition.gains))
    parts = [
        scores(Population(condition.atoms, gains, coding), sources)
        for gains, sources in zip(condition.gains, shares)
        if len(sources)
    ]
    means = {name: np.hstack([part[name] for part in parts]).mean(axis=1) for name in SCORES}
    return pd.DataFrame(means, index=coding.noise_levels)


def _score(condition: Condition) -> dict[str, float]:
    """The noise level that is best on the tuning mixtures, and the test mixtures' mean scores at that level."""
    noise = _mean_scores(condition, condition.coding, condition.tuning_picks).snr_db.idxmax()
    best = replace(condition.coding, noise_levels=[noise])
    return {"noise": noise} | dict(_mean_scores(condition, best, condition.test_picks).iloc[0])


def vary(
    sounds: pd.DataFrame, hrtf: Hrtf, ensemble: str, settings: Settings, seed: int, narrow: Sequence[str] = ()
) -> pd.DataFrame:
    """A row for each replicate, factor and amount.

    A replicate has one split and one set of directions. Its conditions of one bandwidth hear the same mixtures.
    The widest is not tried if its top bands would be empty: for the head, or for the `narrow` kinds.
    """
    is_wide = not narrow and hrtf.rate_hz / 2 >= WIDE_SPECTROGRAM.analyser().centres_hz[-1]
    all_gains = hrtf_gains(hrtf, WIDE_SPECTROGRAM)
    analysis = Analysis(sounds, ensemble, WIDE_SPECTROGRAM, seed)
    offsets_deg = RECIPE.mixtures.separation_deg * SIDES
    rows = []
    for replicate in range(settings.refits):
        replicate_seed = reseeded(seed, "limits", replicate)
        first_deg = generator(replicate_seed, ensemble, "directions").choice(AZIMUTHS_DEG)
        centres_deg = first_deg + np.arange(DIRECTIONS) * 360 // DIRECTIONS
        gains = np.stack([gains_at(all_gains, centre_deg + offsets_deg) for centre_deg in centres_deg])
        for condition in _conditions(analysis.split_again(sounds, replicate_seed), gains, settings, is_wide):
            labels = {
                "ensemble": ensemble,
                "fit": replicate,
                "factor": condition.factor,
                "amount": float(condition.amount),
                "atoms": len(condition.atoms),
            }
            rows.append(labels | _score(condition))
    return pd.DataFrame(rows)
