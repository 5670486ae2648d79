"""Spectrogram frames of each source, and of the two-harp example."""

from copy import copy
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.errors import InputError
from sparse_hearing.seeds import generator
from sparse_hearing.signals.spectrogram import Spectrogram
from sparse_hearing.studies.separation.settings import FrameSettings
from sparse_hearing.studies.splits import has_single_notes, in_blocks, split_sounds

FAINT = 1e-12  # added to a spectrum that may be silent, since an SNR needs a signal


class SourceSpectra(NamedTuple):
    name: str
    pieces: pd.DataFrame  # of sound, as `split_sounds` gives them
    labels: pd.DataFrame  # a row for each frame, with the index of its piece
    power: np.ndarray  # (frames, bands)


def _spectra(pieces: pd.DataFrame, analyse: Spectrogram) -> tuple[pd.DataFrame, np.ndarray]:
    """Where each frame of the pieces comes from, and its power."""
    spectra = [analyse(samples) for samples in pieces.samples]
    labels = pieces.loc[pieces.index.repeat([len(piece) for piece in spectra])]
    centre_ms = labels.groupby(level=0).cumcount() * analyse.hop_ms + analyse.max_window_ms / 2
    labels = labels.assign(time_s=labels.start_s.to_numpy() + centre_ms.to_numpy() / 1000)
    return labels[["source", "recording", "unit", "split", "time_s"]], np.concatenate(spectra)


def _too_short(pieces: pd.DataFrame, analyse: Spectrogram) -> str:
    """Why one source's pieces give too few frames."""
    path = pieces.path.iloc[0]
    source = pieces.source.iloc[0]
    short = (pieces.samples.map(len) < len(analyse.kernels)).sum()
    if short:
        return (
            f"{path}: {short} of {source}'s {len(pieces)} clips are shorter than the analysis window of "
            f"{analyse.max_window_ms:g} ms, which leaves too few frames; give it longer clips"
        )
    return f"{path}: too little sound to share between training, tuning and test; give {source} at least 5 s"


class Analysis:
    """The spectrogram of each source of an ensemble, from which frames can be sampled in several ways."""

    def __init__(
        self, sounds: pd.DataFrame, ensemble: str, spectrogram: SpectrogramSettings, seed: int
    ) -> None:
        self.ensemble = ensemble
        self.seed = seed
        self.analyse = spectrogram.analyser()
        self.by_recording = not has_single_notes(sounds)
        self.sources = []
        for name, pieces in split_sounds(sounds, self.by_recording, seed).groupby("source", sort=False):
            labels, power = _spectra(pieces, self.analyse)
            self.sources.append(SourceSpectra(name, pieces, labels, power))

    def split_again(self, sounds: pd.DataFrame, seed: int) -> Self:
        """The same pieces of sound, dealt by another seed."""
        splits = split_sounds(sounds, self.by_recording, seed).split
        other = copy(self)
        other.seed = seed
        other.sources = []
        for source in self.sources:
            labels = source.labels.assign(split=splits[source.labels.index].to_numpy())
            other.sources.append(source._replace(labels=labels))
        return other

    def narrowed(self, bands: int) -> Self:
        """What a spectrogram with only the lowest `bands` would give."""
        other = copy(self)
        other.analyse = replace(self.analyse, bands=bands)
        other.sources = [source._replace(power=source.power[:, :bands]) for source in self.sources]
        return other


def sample(analysis: Analysis, settings: FrameSettings) -> pd.DataFrame:
    """Up to `train`, `tune` and `test` frames of each source, none more than `silence_db` below its mean."""
    counts = {"train": settings.train, "tune": settings.tune, "test": settings.test}
    parts = []
    for source in analysis.sources:
        energy = source.power.sum(axis=1)
        mean_energy = energy.sum() / max(len(energy), 1)
        audible = energy > mean_energy * 10 ** (-settings.silence_db / 10)
        lengths = np.linalg.norm(source.power, axis=1, keepdims=True)
        for split, count in counts.items():
            pool = np.flatnonzero(audible & (source.labels.split == split).to_numpy())
            if len(pool) < 2:
                raise InputError(_too_short(source.pieces, analysis.analyse))
            random = generator(analysis.seed, "frames", source.name, split)
            rows = np.sort(random.permutation(pool)[:count])
            scale = lengths[rows] if settings.equalise else lengths[audible].mean()
            parts.append(source.labels.iloc[rows].assign(power=list(source.power[rows] / scale)))
    return pd.concat(parts, ignore_index=True).assign(ensemble=analysis.ensemble)


def sample_frames(
    sounds: pd.DataFrame, ensemble: str, spectrogram: SpectrogramSettings, settings: FrameSettings, seed: int
) -> pd.DataFrame:
    return sample(Analysis(sounds, ensemble, spectrogram, seed), settings)


def example_frames(
    sounds: pd.DataFrame, spectrogram: SpectrogramSettings, by_recording: bool, seed: int
) -> pd.DataFrame:
    """Fig 2.3's trumpet and harp, which are the two sources of `sounds` in that order.

    Each is its loudest held-out half-second, and of a harp's D if there is one.
    """
    analyse = spectrogram.analyser()
    blocks = in_blocks(split_sounds(sounds, by_recording, seed))
    held_out = blocks[(blocks.split == "test") & (blocks.samples.map(len) >= len(analyse.kernels))]
    parts = []
    for source in sounds.source.unique():
        pieces = held_out[held_out.source == source]
        if pieces.empty:
            raise InputError(_too_short(blocks[blocks.source == source], analyse))
        pieces = pieces.assign(
            is_harp_d=pieces.recording.str.match(r"D\d") & (source == "harp"),
            energy=[samples @ samples for samples in pieces.samples],
        )
        best = pieces.sort_values(["is_harp_d", "energy"]).tail(1)
        labels, power = _spectra(best, analyse)
        power /= np.linalg.norm(power, axis=1).mean()
        parts.append(labels.assign(frame=range(len(labels)), power=list(power + FAINT)))
    shortest = min(map(len, parts))
    return pd.concat([part[:shortest] for part in parts], ignore_index=True)
