"""The spectro-temporal dictionary of Figs 2.7, 2.10 and 2.11, and stimuli for it."""

from collections.abc import Sequence
from math import ceil

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.nmf import nmf
from sparse_hearing.models.tagged import Coding
from sparse_hearing.population.model import Population
from sparse_hearing.seeds import generator
from sparse_hearing.signals.patches import Patches
from sparse_hearing.studies.positions import gains_at, hrtf_gains
from sparse_hearing.studies.predictions.cast import AS_IN_THE_THESIS, Cast
from sparse_hearing.studies.predictions.settings import (
    PatchCodingSettings,
    PatchSettings,
)
from sparse_hearing.studies.splits import has_single_notes, split_sounds
from sparse_hearing.vectors import on_sphere

POSITIONS_DEG = [90, 0, -90]
LEFT = POSITIONS_DEG.index(90)
FRONT = POSITIONS_DEG.index(0)
SILENCE = 1e-4  # of the mean power
INSTRUMENTS = 6  # the papers' kinds, whose total of atoms any ensemble gets


def atoms_of_each(settings: PatchSettings, kinds: int) -> int:
    """The kinds share one total, so that time and memory do not grow with their square."""
    return max(settings.atoms * INSTRUMENTS // kinds, 2)


def _patches(pieces: pd.DataFrame, count: int, front_end: Patches, equalise: bool, seed: int) -> np.ndarray:
    """Up to `count` audible patches of mean length 1, each `bands` rows of `frames` columns, flattened."""
    patches = np.concatenate(list(map(front_end.unflattened, pieces.samples)), dtype=np.float32)
    if not patches.any():
        raise InputError(f"{pieces.path.iloc[0]}: too little sound for patches of {front_end.frames} frames")
    patches = patches.reshape(len(patches), -1)
    energy = patches.sum(axis=1)
    audible = np.flatnonzero(energy > SILENCE * energy.mean())
    patches = patches[generator(seed, "patches").permutation(audible)[:count]]
    return on_sphere(patches) if equalise else patches / np.linalg.norm(patches, axis=1).mean()


def learn(
    sounds: pd.DataFrame,
    hrtf: Hrtf,
    settings: PatchSettings,
    seed: int,
    cast: Cast = AS_IN_THE_THESIS,
    shrink: int = 1,
) -> dict[str, pd.DataFrame]:
    """Each source's atoms by NMF, and patches to play. `shrink` is the factor of `shrunk`."""
    settings = settings.model_copy(update={"atoms": atoms_of_each(settings, sounds.source.nunique())})
    if shrink > 1:
        settings = shrunk(settings, shrink)
    analyse = settings.spectrogram.analyser()
    front_end = Patches(analyse, settings.frames)
    by_recording = not has_single_notes(sounds)
    dictionary = []
    stimuli = []
    held_out = []
    for source, pieces in split_sounds(sounds, by_recording, seed).groupby("source", sort=False):
        if (pieces.split == "train").all():
            raise InputError(f"{pieces.path.iloc[0]}: too little sound to hold some out; give {source} 5 s")
        training = _patches(
            pieces[pieces.split == "train"], settings.train, front_end, settings.equalise, seed
        )
        factors = nmf(training, settings.atoms, iterations=settings.iterations, restarts=1, seed=seed)
        atoms = factors.atoms.astype(float)
        spectra = atoms.reshape(settings.atoms, -1, settings.frames).sum(axis=2)
        peak_hz = analyse.centres_hz[spectra.argmax(axis=1)]
        dictionary.append(pd.DataFrame({"source": source, "peak_hz": peak_hz, "power": list(atoms)}))

        unseen = _patches(pieces[pieces.split != "train"], settings.test, front_end, settings.equalise, seed)
        held_out.append(pd.DataFrame({"source": source, "power": list(unseen)}))
        # Fig 2.7's regression needs several times more stimuli than neurons, so it takes all of the cello.
        if source == cast.cello and settings.cello:
            played = _patches(pieces, settings.cello, front_end, settings.equalise, seed)
        else:
            played = unseen
        stimuli.append(pd.DataFrame({"source": source, "power": list(played)}))
    return {
        "dictionary": pd.concat(dictionary).assign(frames=settings.frames, hop_ms=analyse.hop_ms),
        "stimuli": pd.concat(stimuli),
        "held_out": pd.concat(held_out),
        "gains": hrtf_gains(hrtf, settings.spectrogram),
    }


def shrunk(settings: PatchSettings, factor: int) -> PatchSettings:
    """The settings of a dictionary that is this many times coarser in time and in frequency."""
    spectrogram = settings.spectrogram
    coarser = {
        "bands": (spectrogram.bands - 1) // factor + 1,
        "bands_per_octave": spectrogram.bands_per_octave / factor,
        "hop_ms": spectrogram.hop_ms * factor,
    }
    changes = {
        "spectrogram": spectrogram.model_copy(update=coarser),  # unchecked: an octave may hold 1.5 bands
        "frames": ceil(settings.frames / factor),
        "atoms": ceil(settings.atoms / factor**2),
        "cello": ceil(settings.cello / factor**2),
    }
    return settings.model_copy(update=changes)


def tagged_patches(
    dictionary: pd.DataFrame, gains: pd.DataFrame, azimuths_deg: Sequence[float], coding: Coding
) -> Population:
    """Eq 2.7 for patches: a band has the same gain in every frame."""
    filters = np.repeat(gains_at(gains, azimuths_deg), dictionary.frames.iloc[0], axis=-1)
    return Population(np.stack(dictionary.power), filters, coding)


def listener(
    dictionary: pd.DataFrame,
    gains: pd.DataFrame,
    azimuths_deg: Sequence[float],
    settings: PatchCodingSettings,
) -> Population:
    """The left ear's model neurons. The path for p = 2 is the fastest at this size."""
    coding = Coding(
        prior="sparse",
        p=2,
        nonnegative=settings.nonnegative,
        ears="left",
        renormalise=settings.renormalise,
        noise_levels=[settings.noise],
        solver="path",
    )
    return tagged_patches(dictionary, gains, azimuths_deg, coding)


def with_other_lengths(settings: PatchCodingSettings) -> PatchCodingSettings:
    """The other reading of whether features have length 1."""
    return settings.model_copy(update={"renormalise": not settings.renormalise})


def respond(model: Population, stimuli: np.ndarray) -> np.ndarray:
    """Activities (stimuli, neurons), in the order of `model.features`."""
    return model.encode(stimuli)[0].reshape(len(stimuli), -1)


def played_at(model: Population, patches: np.ndarray, position: int) -> np.ndarray:
    """Patches as the ear gets them from one of the model's positions, with length 1."""
    heard = model.hear(patches[:, None])[:, position]
    return on_sphere(heard)
