"""Section 2.2.4: an atom of music has a strong fundamental and weaker harmonics."""

import numpy as np

HARMONICS = np.arange(1, 9)
HARMONIC_SHARE = 0.75  # of an atom's power
AUDIBLE_SHARE = 0.01  # that its fundamental and one overtone must each have, since a lone peak is no note


def like_notes(atoms: np.ndarray, centres_hz: np.ndarray) -> np.ndarray:
    """For each atom: whether, for some fundamental, the bands of its harmonics and their neighbours hold its power."""
    power = np.abs(atoms) / np.abs(atoms).sum(axis=1, keepdims=True).clip(1e-300)
    octaves = np.log2(centres_hz)
    step = octaves[1] - octaves[0]
    is_note = np.zeros(len(atoms), bool)
    for fundamental in octaves:
        distances = np.abs(octaves[:, None] - fundamental - np.log2(HARMONICS))
        is_nearest = distances == distances.min(axis=1, keepdims=True)
        by_harmonic = power @ (is_nearest & (distances < 1.5 * step))
        is_harmonic = by_harmonic.sum(axis=1) > HARMONIC_SHARE
        has_fundamental = by_harmonic[:, 0] > AUDIBLE_SHARE
        has_overtone = by_harmonic[:, 1:].max(axis=1) > AUDIBLE_SHARE
        is_note |= is_harmonic & has_fundamental & has_overtone
    return is_note
