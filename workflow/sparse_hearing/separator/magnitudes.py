"""Eq 2.7 for magnitudes in several channels, fitted in the Kullback-Leibler divergence.

    heard[c] ≈ Σ_p gains[p, c] · (codes[p] @ atoms[p]),    codes ≥ 0

With whole spectra as atoms, non-negativity alone makes the codes sparse.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

TINY = 1e-9
# A search tries many fits, so each is short and has few atoms for a source.
SEARCH_ITERATIONS = 10
SEARCH_ATOMS = 64


class MagnitudeFit(NamedTuple):
    sources: np.ndarray  # (positions, frames, bands), before the gains
    usage: list[np.ndarray]  # for each position, how much of the sound each atom explains
    divergence: float  # for each unit of what was heard


def fit_magnitudes(
    heard: np.ndarray, gains: np.ndarray, atoms: Sequence[np.ndarray], iterations: int
) -> MagnitudeFit:
    """heard is (channels, frames, bands), with no zeros, and gains (positions, channels, bands)."""
    totals = heard.sum(axis=(0, 2))[:, None]
    # Each atom explains one unit of sound, so a frame's codes sum to its total.
    atoms = [spectra / (spectra @ gain.sum(axis=0))[:, None] for spectra, gain in zip(atoms, gains)]
    sizes = [len(spectra) for spectra in atoms]
    ends = np.cumsum(sizes)
    columns = [slice(end - size, end) for end, size in zip(ends, sizes)]  # of each position's codes
    codes = totals * np.concatenate([np.full(size, 1 / size / len(atoms), heard.dtype) for size in sizes])
    # With one channel the gains can go into the atoms, and all positions then take one product.
    tagged = np.vstack([spectra * gain for spectra, gain in zip(atoms, gains)]) if len(heard) == 1 else None

    def sources() -> np.ndarray:
        return np.stack([np.dot(codes[:, part], spectra) for part, spectra in zip(columns, atoms)])

    for step in range(iterations + 1):
        ratio = heard / (np.einsum("pcb,ptb->ctb", gains, sources()) if tagged is None else codes @ tagged)
        if step == iterations:
            break
        if tagged is None:
            at_positions = np.einsum("pcb,ctb->ptb", gains, ratio)
            factor = np.hstack([ratios @ spectra.T for spectra, ratios in zip(atoms, at_positions)])
        else:
            factor = ratio[0] @ tagged.T
        # Lee and Seung's update, squared between the first step and the last: it converges twice as fast.
        codes *= factor * factor if 0 < step < iterations - 1 else factor
        codes *= totals / codes.sum(axis=1, keepdims=True)
        codes += TINY * totals
    divergence = float(np.vdot(heard, np.log(ratio)) / totals.sum())
    return MagnitudeFit(sources(), np.split(codes.sum(axis=0), ends[:-1]), divergence)
