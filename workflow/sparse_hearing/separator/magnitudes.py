"""Eq 2.7 for magnitudes in several channels, fitted in the Kullback-Leibler divergence.

    heard[c] ≈ Σ_p gains[p, c] · (codes[p] @ atoms[p]),    codes ≥ 0

With whole spectra as atoms, non-negativity alone makes the codes sparse.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

TINY = 1e-9


class Fit(NamedTuple):
    sources: np.ndarray  # (positions, frames, bands), before the gains
    usage: list[np.ndarray]  # for each position, how much of the sound each atom explains
    divergence: float  # for each unit of what was heard


def fit(heard: np.ndarray, gains: np.ndarray, atoms: Sequence[np.ndarray], iterations: int) -> Fit:
    """heard is (channels, frames, bands), with no zeros, and gains (positions, channels, bands)."""
    totals = heard.sum(axis=(0, 2))[:, None]
    # Each atom explains one unit of sound, so a frame's codes sum to its total.
    atoms = [own / (own @ gain.sum(axis=0))[:, None] for own, gain in zip(atoms, gains)]
    ends = np.cumsum([len(own) for own in atoms])
    parts = [slice(end - len(own), end) for end, own in zip(ends, atoms)]
    codes = totals * np.concatenate(
        [np.full(len(own), 1 / len(own) / len(atoms), heard.dtype) for own in atoms]
    )
    # With one channel the gains can go into the atoms, and all positions then take one product.
    tagged = np.vstack([own * gain for own, gain in zip(atoms, gains)]) if len(heard) == 1 else None

    def sources() -> np.ndarray:
        return np.stack([np.dot(codes[:, part], own) for part, own in zip(parts, atoms)])

    for step in range(iterations + 1):
        ratio = heard / (np.einsum("pcb,ptb->ctb", gains, sources()) if tagged is None else codes @ tagged)
        if step == iterations:
            break
        if tagged is None:
            factor = np.hstack(
                [back @ own.T for own, back in zip(atoms, np.einsum("pcb,ctb->ptb", gains, ratio))]
            )
        else:
            factor = ratio[0] @ tagged.T
        # Lee and Seung's update, squared between the first step and the last: it converges twice as fast.
        codes *= factor * factor if 0 < step < iterations - 1 else factor
        codes *= totals / codes.sum(axis=1, keepdims=True)
        codes += TINY * totals
    divergence = float(np.vdot(heard, np.log(ratio)) / totals.sum())
    return Fit(sources(), np.split(codes.sum(axis=0), ends[:-1]), divergence)
