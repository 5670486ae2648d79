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
    codes = [np.repeat(totals / (len(own) * len(atoms)), len(own), axis=1) for own in atoms]
    for step in range(iterations + 1):
        sources = np.stack([code @ own for code, own in zip(codes, atoms)])
        ratio = heard / np.einsum("pcb,ptb->ctb", gains, sources)
        if step == iterations:
            break
        for code, own, back in zip(codes, atoms, np.einsum("pcb,ctb->ptb", gains, ratio)):
            factor = back @ own.T
            # Lee and Seung's update, squared between the first step and the last: it converges twice as fast.
            code *= factor * factor if 0 < step < iterations - 1 else factor
        scale = totals / sum(code.sum(axis=1, keepdims=True) for code in codes)
        for code in codes:
            code *= scale
            code += TINY * totals
    return Fit(
        sources, [code.sum(axis=0) for code in codes], float(np.vdot(heard, np.log(ratio)) / totals.sum())
    )
