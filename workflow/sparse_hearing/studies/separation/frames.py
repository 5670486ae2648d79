"""Spectrogram frames of each source, and of the two-harp example."""

from copy import copy
from typing import Any, Self

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.seeds import generator
from sparse_hearing.signals.spectrogram import Spectrogram
from sparse_hearing.studies.splits import split_sounds


def _spectra(pieces: pd.DataFrame, analyse: Spectrogram) -> tuple[pd.DataFrame, np.ndarray]:
    spectra = [analyse(samples) for samples in pieces.samples]
    about = pieces.loc[pieces.index.repeat([len(piece) for piece in spectra])]
    centre_ms = about.groupby(level=0).cumcount() * analyse.hop_ms + analyse.max_window_ms / 2
    about = about.assign(time_s=about.start_s.to_numpy() + centre_ms.to_numpy() / 1000)
    return about[["source", "recording", "unit", "split", "time_s"]], np.concatenate(spectra)


def _too_short(pieces: pd.DataFrame, analyse: Spectrogram) -> str:
    """Why one source's pieces give too few frames."""
    path = pieces.path.iloc[0]
    source = pieces.source.iloc[0]
    if short := (pieces.samples.map(len) < len(analyse.kernels)).sum():
        return (
            f"{path}: {short} of {source}'s {len(pieces)} clips are shorter than the analysis window of "
            f"{analyse.max_window_ms:g} ms, which leaves too few frames; give it longer clips"
        )
    return f"{path}: too little sound to share between training, tuning and test; give {source} at least 5 s"


class Analysis:
    """The spectrogram of each source of an ensemble, from which frames can be sampled in several ways."""

    def __init__(self, sounds: pd.DataFrame, ensemble: str, spectrogram: dict[str, Any], seed: int) -> None:
        self.ensemble = ensemble
        self.seed = seed
        self.analyse = Spectrogram(**spectrogram)
        by_source = split_sounds(sounds, ensemble != "music", seed).groupby("source", sort=False)
        self.sources = [(source, pieces, *_spectra(pieces, self.analyse)) for source, pieces in by_source]

    def split_again(self, sounds: pd.DataFrame, seed: int) -> Self:
        """The same pieces of sound, dealt by another seed."""
        other = copy(self)
        splits = split_sounds(sounds, self.ensemble != "music", seed).split
        other.seed = seed
        other.sources = [
            (source, pieces, about.assign(split=splits[about.index].to_numpy()), power)
            for source, pieces, about, power in self.sources
        ]
        return other


def sample_frames(
    sounds: pd.DataFrame, ensemble: str, spectrogram: dict[str, Any], seed: int, **settings: Any
) -> pd.DataFrame:
    return sample(Analysis(sounds, ensemble, spectrogram, seed), **settings)


def sample(
    analysis: Analysis, train: int, tune: int, test: int, silence_db: float, equalise: bool
) -> pd.DataFrame:
    """Up to `train`, `tune` and `test` frames of each source, none more than `silence_db` below its mean."""
    seed = analysis.seed
    parts = []
    for source, pieces, about, power in analysis.sources:
        energy = power.sum(axis=1)
        audible = energy > energy.sum() / max(len(energy), 1) * 10 ** (-silence_db / 10)
        lengths = np.linalg.norm(power, axis=1, keepdims=True)
        for split, count in (("train", train), ("tune", tune), ("test", test)):
            pool = np.flatnonzero(audible & (about.split == split).to_numpy())
            if len(pool) < 2:
                raise InputError(_too_short(pieces, analysis.analyse))
            rows = np.sort(generator(seed, "frames", source, split).permutation(pool)[:count])
            scale = lengths[rows] if equalise else lengths[audible].mean()
            parts.append(about.iloc[rows].assign(power=list(power[rows] / scale)))
    return pd.concat(parts, ignore_index=True).assign(ensemble=analysis.ensemble)


def example_frames(sounds: pd.DataFrame, spectrogram: dict[str, Any], seed: int) -> pd.DataFrame:
    """Fig 2.3's trumpet and harp: the loudest held-out block of each, of a harp's D if there is one."""
    analyse = Spectrogram(**spectrogram)
    blocks = split_sounds(sounds, False, seed)
    held_out = blocks[(blocks.split == "test") & (blocks.samples.map(len) >= len(analyse.kernels))]
    parts = []
    for source in ("trumpet", "harp"):
        pieces = held_out[held_out.source == source]
        if pieces.empty:
            raise InputError(_too_short(blocks[blocks.source == source], analyse))
        wanted = pieces.recording.str.match(r"D\d") & (source == "harp")
        pieces = pieces.assign(wanted=wanted, energy=[samples @ samples for samples in pieces.samples])
        about, power = _spectra(pieces.sort_values(["wanted", "energy"]).tail(1), analyse)
        power /= np.linalg.norm(power, axis=1).mean()
        parts.append(about.assign(frame=range(len(about)), power=list(power + 1e-12)))  # SNR needs a signal
    return pd.concat([part[: min(map(len, parts))] for part in parts], ignore_index=True)
