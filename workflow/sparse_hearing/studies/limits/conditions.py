"""The thesis's recipe as printed, with one thing changed at a time."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.pursuit import closest_codes
from sparse_hearing.models.tagged import Coding, TaggedDictionary
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.positions import AZIMUTHS_DEG, SIDES, gains_at, hrtf_gains
from sparse_hearing.studies.separation.dictionaries import learn
from sparse_hearing.studies.separation.frames import Analysis, sample
from sparse_hearing.studies.separation.mixtures import scores
from sparse_hearing.vectors import on_sphere

# The thesis's semitones go on to 15 kHz here. Its own spectrogram is the first 75 bands.
WIDE: dict[str, Any] = {"rate_hz": 32000, "bands": 98, "hop_ms": 10}
BANDS = {1000: 51, 4000: 75, 15000: 98}  # by bandwidth in Hz
NOISE_LEVELS = [0.1, 0.01, 0.001, 0.0001, 0]
MISFITS = (0, 0.003, 0.03, 0.3, 1)
RIPPLES_DB = (0, 1, 3, 6)
ATOMS = (1, 3, 10, 25, 50)
DIRECTIONS = 3


def _narrowed(frames: pd.DataFrame, bands: int) -> pd.DataFrame:
    return frames.assign(power=list(on_sphere(np.stack(frames.power)[:, :bands] + 1e-12)))


def _own_fits(frames: pd.DataFrame, dictionary: pd.DataFrame) -> np.ndarray:
    """Each frame's least-squares fit by the atoms of its own source, as NMF would give it."""
    fits = np.stack(frames.power)
    for source, rows in frames.groupby("source").indices.items():
        atoms = np.stack(dictionary.power[dictionary.source == source])
        fits[rows] = closest_codes(fits[rows], atoms, 0, p=2, nonnegative=True)[0] @ atoms
    return fits + 1e-12  # an SNR needs a signal


def _conditions(
    frames: pd.DataFrame, gains: np.ndarray, seed: int, **learning: Any
) -> Iterator[tuple[str, float, np.ndarray, np.ndarray, np.ndarray]]:
    """The factor, its amount, the atoms, the gains (directions, 3, ears, bands), and the held-out spectra."""
    random = generator(seed, "conditions")
    for top_hz, bands in BANDS.items():
        narrow = _narrowed(frames, bands)
        dictionary = learn(narrow, seed, restarts=1, **learning)
        held_out = narrow[narrow.split != "train"]
        atoms = np.stack(dictionary.power)
        real = np.stack(held_out.power)
        head = gains[..., :bands]
        yield "bandwidth_hz", top_hz, atoms, head, real
        if top_hz != 4000:
            continue
        fits = _own_fits(held_out, dictionary)
        ripple = random.normal(size=head.shape)
        for factor, share in product(("misfit", "misfit_rescaled"), MISFITS):
            yield factor, share, atoms, head, fits + share * (real - fits)
        yield from (
            ("ripple_db", depth, atoms, head * 10 ** (depth * ripple / 10), real) for depth in RIPPLES_DB
        )
        order, weights = random.random((2, len(real), len(atoms)))
        for count in ATOMS:
            yield "atoms", count, atoms, head, on_sphere((order.argsort(axis=1) < count) * weights @ atoms)


def _means(
    atoms: np.ndarray, heads: np.ndarray, sources: np.ndarray, levels: list[float], factor: str
) -> pd.DataFrame:
    """A row for each noise level. The mixtures are shared out between the directions."""
    how = Coding(renormalise=factor.endswith("rescaled"), noise_levels=levels)
    shares = [share for share in np.array_split(sources, len(heads)) if len(share)]
    parts = [scores(TaggedDictionary(atoms, head, how), share) for head, share in zip(heads, shares)]
    names = ("snr_db", "floor_snr_db", "shuffled_snr_db", "loudest_snr_db")
    return pd.DataFrame(
        {name: np.hstack([part[name] for part in parts]).mean(axis=1) for name in names}, levels
    )


def vary(
    sounds: pd.DataFrame,
    hrtf: Hrtf,
    ensemble: str,
    refits: int,
    train: int,
    mixtures: int,
    tuning: int,
    atoms: int,
    iterations: int,
    seed: int,
) -> pd.DataFrame:
    """A row for each replicate, factor and amount. Within a replicate, all conditions hear the same mixtures."""
    gains = hrtf_gains(hrtf, SpectrogramSettings(**WIDE))
    rows = []
    analysis = Analysis(sounds, ensemble, WIDE, seed)
    for fit in range(refits):
        own = reseeded(seed, "limits", fit)
        sizes: dict[str, Any] = {"train": train, "tune": tuning, "test": mixtures}
        frames = sample(analysis.split_again(sounds, own), silence_db=40, equalise=True, **sizes)
        random = generator(own, ensemble)
        splits = frames.split[frames.split != "train"].to_numpy()
        tune, test = (
            random.choice(np.flatnonzero(splits == name), (sizes[name], 3)) for name in ("tune", "test")
        )
        centres = random.choice(AZIMUTHS_DEG) + np.arange(DIRECTIONS) * 360 // DIRECTIONS
        heads = np.stack([gains_at(gains, centre + 90 * SIDES) for centre in centres])
        conditions = _conditions(frames, heads, own, rank=atoms, iterations=iterations)
        for factor, amount, features, head, spectra in conditions:
            noise = _means(features, head, spectra[tune], NOISE_LEVELS, factor).snr_db.idxmax()
            about = {
                "ensemble": ensemble,
                "fit": fit,
                "factor": factor,
                "amount": float(amount),
                "noise": noise,
            }
            rows.append(about | dict(_means(features, head, spectra[test], [noise], factor).iloc[0]))
    return pd.DataFrame(rows)
