"""Section 2.2.4: from each kind's sounds to its atoms, and from a head to its gains."""

import os
from typing import Literal

import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io import bundled
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.directions import Directions
from sparse_hearing.io.given import (
    MAX_KIND_S,
    File,
    Kinds,
    is_file,
    named_kinds,
    recordings_of,
    training_pieces,
)
from sparse_hearing.io.hrtf import Hrtf, read_hrtf
from sparse_hearing.models.nmf import nmf
from sparse_hearing.population.coverage import note_bands
from sparse_hearing.population.recipe import MAX_VALUES, Recipe
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.signals.patches import Patches

Head = File | Hrtf | Literal[False] | None


def recordings_by_kind(sounds: Kinds, rate_hz: int | None) -> dict[str, list[Audio]]:
    kinds = {}
    for key, given in named_kinds(sounds, "sounds").items():
        kind = str(key).encode(errors="replace").decode()  # a folder's name need not be UTF-8
        if kind in kinds:
            raise InputError(f"sounds: two kinds are named {kind!r}")
        kinds[kind] = recordings_of(given, rate_hz, kind)
    return kinds


def gains_of(hrtf: Head, repair: str | None, directions: Directions, front_end: Patches) -> np.ndarray:
    """h_i of Eq 2.2, as (directions, 2 ears, dimensions)."""
    if hrtf is False:
        return np.ones((1, 2, len(front_end.frequencies_hz) * front_end.frames))
    if not (hrtf is None or is_file(hrtf) or isinstance(hrtf, Hrtf)):
        raise InputError(
            f"hrtf: must be a SOFA file, None for the bundled head or False for no head, not {hrtf!r}"
        )
    head = (
        hrtf
        if isinstance(hrtf, Hrtf)
        else read_hrtf(os.fspath(bundled.HRTF if hrtf is None else hrtf), repair)
    )
    top_hz = front_end.frequencies_hz[-1]
    if top_hz > head.rate_hz / 2:
        raise InputError(
            f"highest_hz: the bands reach {top_hz:.0f} Hz, and {head.path} holds nothing above "
            f"{head.rate_hz / 2:.0f} Hz; lower it, give another hrtf, or do without a head by hrtf=False"
        )
    responses = head.impulse_responses(
        directions.azimuths_deg, head.rate_hz, elevations_deg=directions.elevations_deg, distinct=True
    )
    return front_end.gains(responses, head.rate_hz)


def _check_lengths(kind: str, recordings: list[Audio], front_end: Patches) -> None:
    seconds = sum(audio.seconds for audio in recordings)
    longest_s = MAX_VALUES * front_end.hop_s / len(front_end.frequencies_hz)
    if min(seconds, MAX_KIND_S) > longest_s:
        raise InputError(
            f"{kind}: lasts {seconds:.0f} s, and these bands are learned from up to {longest_s:.0f} s; "
            "give less sound, or raise hop_ms"
        )
    short = sum(audio.seconds < front_end.length_s for audio in recordings)
    if short:
        warn(
            f"{kind}: {short} of its {len(recordings)} sounds are shorter than a frame of "
            f"{1000 * front_end.length_s:.3g} ms, and are not learned from; lower max_window_ms or patch_frames"
        )


def _training_frames(kind: str, recordings: list[Audio], recipe: Recipe, seed: int) -> np.ndarray:
    """Up to `train` audible frames, at random, with a mean length of 1."""
    front_end = recipe.front_end()
    pieces = [
        front_end.unflattened(piece - piece.mean())
        for piece, _ in training_pieces(recordings, front_end.rate_hz)
    ]
    energy = np.concatenate([[], *(piece.sum(axis=(1, 2)) for piece in pieces)])
    audible = np.flatnonzero(energy > energy.sum() / max(len(energy), 1) * 10 ** (-recipe.silence_db / 10))
    if len(audible) < max(recipe.atoms, 2):
        raise InputError(
            f"{kind}: is silent or too short, with {len(audible)} audible frames of "
            f"{1000 * front_end.length_s:.3g} ms for {recipe.atoms} atoms; give more sound, or fewer atoms"
        )
    is_chosen = np.zeros(len(energy), bool)
    is_chosen[generator(seed, "frames", kind).permutation(audible)[: recipe.train]] = True
    by_piece = np.split(is_chosen, np.cumsum([len(piece) for piece in pieces])[:-1])
    frames = np.concatenate([piece[chosen] for piece, chosen in zip(pieces, by_piece)])
    frames = frames.reshape(len(frames), -1)
    return frames / np.linalg.norm(frames, axis=1).mean()


def atoms_of(kind: str, recordings: list[Audio], recipe: Recipe, seed: int) -> np.ndarray:
    """d_j of Eq 2.5, by NMF, in the order of their peaks."""
    if not recordings:
        raise InputError(f"{kind}: has no sounds to learn from")
    front_end = recipe.front_end()
    top_hz = front_end.frequencies_hz[-1]
    held_hz = max(audio.rate_hz for audio in recordings) / 2
    if top_hz > held_hz:
        raise InputError(
            f"highest_hz: the bands reach {top_hz:.0f} Hz, and {kind} holds nothing above {held_hz:.0f} Hz; lower it"
        )
    _check_lengths(kind, recordings, front_end)
    note_bands(kind, recordings, front_end)
    frames = _training_frames(kind, recordings, recipe, seed)
    factors = nmf(
        frames,
        recipe.atoms,
        iterations=recipe.iterations,
        restarts=recipe.restarts,
        seed=reseeded(seed, "nmf", kind),
    )
    atoms = factors.atoms.astype(float)
    return atoms[np.argsort(atoms.argmax(axis=1), kind="stable")]
