"""Spectrogram frames of each source, the two-harp example, and the HRTF in the same bands."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.seeds import generator
from sparse_hearing.signals.spatial import power_gains
from sparse_hearing.signals.spectrogram import Spectrogram
from sparse_hearing.studies.splits import split_sounds

AZIMUTHS_DEG = np.arange(0, 360, 5)


def _spectra(pieces: pd.DataFrame, analyse: Spectrogram) -> tuple[pd.DataFrame, np.ndarray]:
    spectra = [analyse(samples) for samples in pieces.samples]
    about = pieces.loc[pieces.index.repeat([len(piece) for piece in spectra])]
    centre_ms = about.groupby(level=0).cumcount() * analyse.hop_ms + analyse.max_window_ms / 2
    about = about.assign(time_s=about.start_s.to_numpy() + centre_ms.to_numpy() / 1000)
    return about[["source", "recording", "unit", "split", "time_s"]], np.concatenate(spectra)


def sample_frames(
    sounds: pd.DataFrame,
    ensemble: str,
    spectrogram: dict[str, Any],
    train: int,
    tune: int,
    test: int,
    silence_db: float,
    equalise: bool,
    seed: int,
) -> pd.DataFrame:
    """Up to `train`, `tune` and `test` frames of each source, none more than `silence_db` below its mean."""
    parts = []
    for source, pieces in split_sounds(sounds, ensemble != "music", seed).groupby("source", sort=False):
        about, power = _spectra(pieces, Spectrogram(**spectrogram))
        energy = power.sum(axis=1)
        audible = energy > energy.sum() / max(len(energy), 1) * 10 ** (-silence_db / 10)
        lengths = np.linalg.norm(power, axis=1, keepdims=True)
        for split, count in (("train", train), ("tune", tune), ("test", test)):
            pool = np.flatnonzero(audible & (about.split == split).to_numpy())
            if len(pool) < 2:
                raise InputError(
                    f"{pieces.path.iloc[0]}: too little sound to share between training, tuning and test; "
                    f"give {source} at least 5 s"
                )
            rows = np.sort(generator(seed, "frames", source, split).permutation(pool)[:count])
            scale = lengths[rows] if equalise else lengths[audible].mean()
            parts.append(about.iloc[rows].assign(power=list(power[rows] / scale)))
    return pd.concat(parts, ignore_index=True).assign(ensemble=ensemble)


def example_frames(sounds: pd.DataFrame, spectrogram: dict[str, Any], seed: int) -> pd.DataFrame:
    """Fig 2.3's trumpet and harp: the loudest held-out block of each, of a harp's D if there is one."""
    analyse = Spectrogram(**spectrogram)
    held_out = split_sounds(sounds, False, seed).query("split == 'test'")
    parts = []
    for source in ("trumpet", "harp"):
        pieces = held_out[held_out.source == source]
        if pieces.empty:
            raise InputError(f"{sounds.path[sounds.source == source].iloc[0]}: give {source} at least 5 s")
        wanted = pieces.recording.str.match(r"D\d") & (source == "harp")
        pieces = pieces.assign(wanted=wanted, energy=[samples @ samples for samples in pieces.samples])
        about, power = _spectra(pieces.sort_values(["wanted", "energy"]).tail(1), analyse)
        power /= np.linalg.norm(power, axis=1).mean()
        parts.append(about.assign(frame=range(len(about)), power=list(power + 1e-12)))  # SNR needs a signal
    return pd.concat([part[: min(map(len, parts))] for part in parts], ignore_index=True)


def hrtf_gains(hrtf: Hrtf, spectrogram: dict[str, Any]) -> pd.DataFrame:
    """The power gain of each band, every 5° around the horizontal plane."""
    centres_hz, rate_hz = Spectrogram(**spectrogram).centres_hz, max(48000, spectrogram["rate_hz"])
    gains = power_gains(hrtf.impulse_responses(AZIMUTHS_DEG, rate_hz), rate_hz, centres_hz)
    columns = {"left": list(gains[:, 0]), "right": list(gains[:, 1])}
    return pd.DataFrame({"azimuth_deg": AZIMUTHS_DEG, **columns, "frequency_hz": [centres_hz] * len(gains)})


def gains_at(gains: pd.DataFrame, azimuths_deg: Any) -> np.ndarray:
    """(positions, 2 ears, bands) from the table of `hrtf_gains`."""
    rows = np.round(np.asarray(azimuths_deg) / 5).astype(int) % len(AZIMUTHS_DEG)
    return np.stack([np.stack(gains[ear].to_numpy()[rows]) for ear in ("left", "right")], axis=1)
