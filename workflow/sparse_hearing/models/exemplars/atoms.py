"""Atoms that are whole frames of the training sound (after Smaragdis, Shashanka and Raj 2009)."""

import numpy as np

QUIETEST = 0.01  # of a recording's mean power: 20 dB


def audible(frames: np.ndarray) -> np.ndarray:
    """The frames of one recording that are loud enough to be atoms, each with a peak of 1."""
    power = np.sum(np.square(frames, dtype=float), axis=1)
    kept = frames[power > QUIETEST * power.sum() / max(len(power), 1)]
    return (kept / kept.max(axis=1, keepdims=True)).astype(np.float32)


def drawn(frames: np.ndarray, count: int, random: np.random.Generator) -> np.ndarray:
    """Up to `count`, at random. They keep their order, so that like atoms stay together."""
    return frames[np.sort(random.permutation(len(frames))[:count])]


def transposed(atoms: np.ndarray, centres_hz: np.ndarray, semitones: float) -> np.ndarray:
    """The same spectra at another pitch. Bands that have no source keep the value of the nearest."""
    place = np.interp(centres_hz / 2 ** (semitones / 12), centres_hz, np.arange(len(centres_hz)))
    below = np.minimum(place.astype(int), len(centres_hz) - 2)
    share = (place - below).astype(np.float32)
    return atoms[:, below] * (1 - share) + atoms[:, below + 1] * share
