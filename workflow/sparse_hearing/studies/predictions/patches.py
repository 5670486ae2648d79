"""The spectro-temporal dictionary of Figs 2.7, 2.10 and 2.11, and stimuli for it."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.errors import InputError
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.nmf import nmf
from sparse_hearing.models.tagged import Coding, TaggedDictionary
from sparse_hearing.seeds import generator
from sparse_hearing.signals.spectrogram import Spectrogram
from sparse_hearing.studies.positions import gains_at, hrtf_gains
from sparse_hearing.studies.splits import split_sounds
from sparse_hearing.vectors import on_sphere

POSITIONS_DEG = [90, 0, -90]
SILENCE = 1e-4  # of the mean power


def _patches(
    pieces: pd.DataFrame, count: int, analyse: Spectrogram, frames: int, equalise: bool, seed: int
) -> np.ndarray:
    """Up to `count` audible patches of mean length 1, each `bands` rows of `frames` columns, flattened."""
    spectra = [power.astype(np.float32) for power in map(analyse, pieces.samples) if len(power) >= frames]
    if not spectra:
        raise InputError(f"{pieces.path.iloc[0]}: too little sound for patches of {frames} frames")
    patches = np.concatenate([sliding_window_view(power, frames, axis=0) for power in spectra])
    patches = patches.reshape(len(patches), -1)
    energy = patches.sum(axis=1)
    patches = patches[
        generator(seed, "patches").permutation(np.flatnonzero(energy > SILENCE * energy.mean()))[:count]
    ]
    return on_sphere(patches) if equalise else patches / np.linalg.norm(patches, axis=1).mean()


def learn(
    sounds: pd.DataFrame,
    hrtf: Hrtf,
    spectrogram: dict[str, Any],
    frames: int,
    atoms: int,
    train: int,
    test: int,
    cello: int,
    iterations: int,
    equalise: bool,
    seed: int,
    by_recording: bool = False,
) -> dict[str, pd.DataFrame]:
    analyse = Spectrogram(**spectrogram)
    dictionary = []
    stimuli = []
    held_out = []
    cut = partial(_patches, analyse=analyse, frames=frames, equalise=equalise, seed=seed)
    for source, pieces in split_sounds(sounds, by_recording, seed).groupby("source", sort=False):
        if (pieces.split == "train").all():
            raise InputError(f"{pieces.path.iloc[0]}: too little sound to hold some out; give {source} 5 s")
        training = cut(pieces[pieces.split == "train"], train)
        learned = nmf(training, atoms, iterations=iterations, restarts=1, seed=seed).atoms.astype(float)
        peak_hz = analyse.centres_hz[learned.reshape(atoms, -1, frames).sum(axis=2).argmax(axis=1)]
        dictionary.append(pd.DataFrame({"source": source, "peak_hz": peak_hz, "power": list(learned)}))
        unseen = cut(pieces[pieces.split != "train"], test)
        held_out.append(pd.DataFrame({"source": source, "power": list(unseen)}))
        # Fig 2.7's regression needs several times more stimuli than neurons, so it takes all of the cello.
        heard = cut(pieces, cello) if source == "cello" and cello else unseen
        stimuli.append(pd.DataFrame({"source": source, "power": list(heard)}))
    return {
        "dictionary": pd.concat(dictionary).assign(frames=frames, hop_ms=analyse.hop_ms),
        "stimuli": pd.concat(stimuli),
        "held_out": pd.concat(held_out),
        "gains": hrtf_gains(hrtf, SpectrogramSettings(**spectrogram)),
    }


def shrunk(patches: dict[str, Any], factor: int) -> dict[str, Any]:
    """The settings of a dictionary that is this many times coarser in time and in frequency."""
    spectrogram = patches["spectrogram"]
    coarser = {
        "bands": (spectrogram["bands"] - 1) // factor + 1,
        "bands_per_octave": spectrogram["bands_per_octave"] / factor,
        "hop_ms": spectrogram["hop_ms"] * factor,
    }
    counts = {key: -(-patches[key] // factor**2) for key in ("atoms", "cello")}
    return (
        patches | counts | {"spectrogram": spectrogram | coarser, "frames": -(-patches["frames"] // factor)}
    )


def listener(
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    azimuths_deg: Any,
    noise: float,
    p: float = 2,
    **coding: Any,
) -> TaggedDictionary:
    """The left ear's model neurons. The path for p = 2 is the fastest at this size."""
    filters = np.repeat(gains_at(gains, azimuths_deg), dictionary.frames.iloc[0], axis=-1)
    return TaggedDictionary(np.stack(dictionary.power), filters, Coding(p=p, noise_levels=[noise], **coding))


def respond(model: TaggedDictionary, stimuli: np.ndarray) -> np.ndarray:
    """Activities (stimuli, neurons), in the order of `model.features`."""
    return model.encode(stimuli)[0].reshape(len(stimuli), -1)


def played_at(model: TaggedDictionary, patches: np.ndarray, position: int) -> np.ndarray:
    """Patches as the ear gets them from one of the model's positions, with length 1."""
    heard = model.hear(patches[:, None])[:, position]
    return on_sphere(heard)
