"""A non-negative code with a relative error. For each frame y, scaled to a mean of 1:

    minimise  ½ Σ v (y - ŷ)² + l1 Σ c + l2 Σ c²    for c ≥ 0,    where ŷ = Σ c_ij h_i • d_j / length_ij

The weights v = (¼ y + ¾ ŷ + floor)^-power count an error against the sound that it lies beside. So the weak high
bands, where the outer ear leaves its mark, count as much as the strong ones. The weights start from ŷ = y, and are
divided by the Σ v y² of that start, under which each feature has length 1.

Each round takes the gradient of all features by one product of matrices, adds the steepest to a working set, solves
for that set exactly, and renews the weights. Time and memory are linear in the atoms.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sparse_hearing.models.exemplars.kernels import add_steepest, solve_working_sets
from sparse_hearing.parallel import chunks

FRAMES_AT_ONCE = 64
MOST_ACTIVE = 400  # features in a frame's working set
RUN = 32  # neighbouring atoms, of which a round adds only one: frames of one note are nearly alike
FAINTEST = 1e-6  # of an atom's or a head's peak; it keeps every length above 0, and float32 from underflow


@dataclass(frozen=True)
class RelativeCoding:
    """docs/studies/overcompleteness.md says how the defaults were chosen."""

    power: float = 2  # 2 is a relative error, and 0 the plain squared error
    floor: float = 0.003
    l1: float = 0.05
    l2: float = 0.02
    rounds: int = 4
    additions: int = 10  # features of each direction that a round may add
    fit_share: float = 0.75  # of ŷ in the weights; at 0 they stay fixed, and the problem is convex

    def weights(self, frames: np.ndarray, fitted: np.ndarray) -> np.ndarray:
        blend = (1 - self.fit_share) * frames + self.fit_share * fitted + self.floor
        return 1 / (blend * blend) if self.power == 2 else blend**-self.power


class Atoms:
    """Spectra (atoms, bands) that are never negative, made ready for `encode`. Keep like atoms next to each other.

    `groups` numbers each atom's kind, or whatever else a cost may depend on.
    """

    def __init__(self, spectra: np.ndarray, groups: np.ndarray | None = None) -> None:
        spectra = np.asarray(spectra, np.float32)
        self.spectra = np.maximum(spectra, FAINTEST * spectra.max(axis=1, keepdims=True) + np.float32(1e-15))
        self.squares = self.spectra * self.spectra
        self.groups = np.zeros(len(spectra), np.int32) if groups is None else np.asarray(groups, np.int32)
        self.group_count = int(self.groups.max()) + 1

    def __len__(self) -> int:
        return len(self.spectra)


class Code(NamedTuple):
    """The active neurons of each frame. The first four are (frames, places), and a spare place has a rate of 0."""

    directions: np.ndarray  # i
    atoms: np.ndarray  # j
    activities: np.ndarray  # c, which is the same at any level of the sound
    rates: np.ndarray  # the features h_i • d_j, each times this, add up to the frame as it was given
    sources: np.ndarray  # (frames, directions, bands): Eq 2.5, each source before its gains
    misfit: np.ndarray  # (frames,): Σ v (y - ŷ)² under the last round's weights; silence would have about 1
    objective: np.ndarray  # (frames,), under the same weights


def _with_every_atom(values: np.ndarray, gains: np.ndarray, atoms: np.ndarray, out: np.ndarray) -> np.ndarray:
    """Σ values • h_i • d_j as (frames, directions, atoms). The features themselves are never formed."""
    at_directions = np.einsum("ten,pen->tpn", values, gains)
    np.matmul(at_directions.reshape(-1, atoms.shape[1]), atoms.T, out=out.reshape(-1, len(atoms)))
    return out


def _encode_some(
    heard: np.ndarray,
    atoms: Atoms,
    gains: np.ndarray,
    coding: RelativeCoding,
    costs: np.ndarray,
    room: np.ndarray,
) -> Code:
    """`heard` is (frames, ears, bands), and `room` has space for two arrays (frames, directions, atoms)."""
    count = len(heard)
    levels = heard.mean(axis=(1, 2), keepdims=True)
    frames = (heard / np.where(levels > 0, levels, 1)).astype(np.float32)
    weights = coding.weights(frames, frames)
    scale = 1 / np.maximum(np.sum(weights * frames**2, axis=(1, 2), keepdims=True), 1)
    weights *= scale
    squared_lengths = _with_every_atom(weights, gains**2, atoms.squares, room[0, :count])

    places = min(coding.rounds * coding.additions * len(gains), MOST_ACTIVE)
    neurons = np.zeros((count, places), np.int32)
    activities = np.zeros((count, places))
    working_sets = neurons, activities, np.zeros(count, np.int32)
    sources = np.zeros((count, len(gains), gains.shape[-1]), np.float32)
    fitted = np.zeros_like(frames)
    for number in range(coding.rounds):
        if number and coding.fit_share:
            weights = coding.weights(frames, fitted) * scale
        products = _with_every_atom(weights * (frames - fitted), gains, atoms.spectra, room[1, :count])
        run = min(RUN, 1 + len(atoms) // (4 * coding.additions))
        added = add_steepest(
            products, squared_lengths, costs, atoms.groups, coding.additions, run, *working_sets
        )
        if not added and not coding.fit_share:
            break  # this is the optimum
        solve_working_sets(
            frames,
            weights,
            atoms.spectra,
            gains,
            squared_lengths,
            costs,
            atoms.groups,
            coding.l2,
            *working_sets,
            sources,
        )
        fitted = np.einsum("tpn,pen->ten", sources, gains)

    t = np.arange(count)[:, None]
    i, j = np.divmod(neurons, len(atoms))
    misfit = np.sum(weights * (frames - fitted) ** 2, axis=(1, 2))
    penalty = np.sum(activities * (costs[t, i, atoms.groups[j]] + coding.l2 * activities), axis=1)
    rates = activities / np.sqrt(squared_lengths[t, i, j]) * levels[:, 0]
    return Code(i, j, activities, rates, sources * levels, misfit, misfit / 2 + penalty)


def encode(
    heard: np.ndarray,
    atoms: Atoms,
    gains: np.ndarray,
    coding: RelativeCoding,
    costs: np.ndarray | None = None,
) -> Code:
    """Code each of the frames (frames, ears × bands) alone, for the gains (directions, ears, bands).

    `costs` are added to `l1`, for each direction and group of atoms: (directions, groups), or that for each frame.
    Call it under `serial_blas`, or the last bits depend on the number of cores.
    """
    directions, ears, bands = gains.shape
    peak = gains.max() or 1
    unit_gains = np.ascontiguousarray(np.maximum(gains / peak, FAINTEST), np.float32)
    all_costs = np.broadcast_to(
        coding.l1 + (0 if costs is None else costs), (len(heard), directions, atoms.group_count)
    )
    room = np.empty((2, min(FRAMES_AT_ONCE, len(heard)), directions, len(atoms)), np.float32)
    parts = []
    for part in chunks(len(heard), FRAMES_AT_ONCE):
        frames = heard[part].reshape(-1, ears, bands) / peak
        parts.append(
            _encode_some(frames, atoms, unit_gains, coding, all_costs[part].astype(np.float32, "C"), room)
        )
    return Code(*map(np.concatenate, zip(*parts)))


def at_one_ear(code: Code, gains: np.ndarray) -> np.ndarray:
    """Eq 2.3: each source as the first ear heard it, (directions, frames, bands)."""
    return (code.sources * gains[:, 0]).swapaxes(0, 1)
