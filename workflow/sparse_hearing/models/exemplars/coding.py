"""A non-negative code with a relative error. For each frame y, scaled to a mean of 1:

    minimise  ½ Σ v (y - ŷ)² + l1 Σ c + l2 Σ c²    for c ≥ 0,    where ŷ = Σ c_ij h_i • d_j / length_ij

The weights v = (¼ y + ¾ ŷ + floor)^-power count an error against the sound that it lies beside. So the weak high
bands, where the outer ear leaves its mark, count as much as the strong ones. The weights start from ŷ = y, and are
divided by the Σ v y² of that start, under which each feature has length 1.

Each round takes the gradient of all features by one product of matrices, adds the steepest to a working set, solves
for that set exactly, and renews the weights. Time and memory are linear in the atoms.
"""

from typing import NamedTuple

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.models.exemplars.kernels import add_steepest, solve_working_sets
from sparse_hearing.models.exemplars.settings import RelativeCoding
from sparse_hearing.parallel import chunks

ROWS_AT_ONCE = 384  # frames × directions in one product: enough to repay BLAS for packing the atoms
MOST_ACTIVE = 400  # features in a frame's working set
RUN = 32  # neighbouring atoms, of which a round adds only one: frames of one note are nearly alike
FAINTEST = 1e-6  # of an atom's or a direction's peak; it keeps float32 from underflow, which is slow
FORBIDDING = 1e12  # stands for an infinite cost, which the kernels cannot take


def _check_magnitudes(name: str, values: np.ndarray) -> None:
    if not (values.min(initial=0) >= 0 and np.isfinite(values.max(initial=0))):
        raise InputError(f"{name}: magnitudes must be finite, and not negative")


def _at_unit_peak(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each of `values` at a peak of 1, in float32, and what it was divided by. Silence stays 0, and is never chosen."""
    peaks = values.max(axis=tuple(range(1, values.ndim)), keepdims=True)
    divisors = np.where(peaks > 0, peaks, 1)
    shapes = np.ascontiguousarray(values / divisors, np.float32)
    np.maximum(shapes, np.float32(FAINTEST) * (peaks > 0), out=shapes)
    return shapes, divisors.ravel().astype(float)


class Atoms:
    """Spectra (atoms, bands) that are never negative, made ready for `encode`. Keep like atoms next to each other.

    `groups` numbers each atom's kind, or whatever else a cost may depend on.
    """

    def __init__(self, spectra: np.ndarray, groups: np.ndarray | None = None) -> None:
        self.spectra = np.asarray(spectra, np.float32)
        if self.spectra.ndim != 2 or not self.spectra.size:
            raise InputError(f"atoms: expected at least one row of bands, not the shape {self.spectra.shape}")
        _check_magnitudes("atoms", self.spectra)
        self.shapes, self.peaks = _at_unit_peak(self.spectra)
        self.squares = self.shapes * self.shapes
        self.groups = np.zeros(len(self), np.int32) if groups is None else np.array(groups, np.int32)
        if self.groups.shape != (len(self),) or self.groups.min() < 0:
            raise InputError(f"groups: expected a number from 0 up for each of the {len(self)} atoms")
        self.group_count = int(self.groups.max()) + 1

    def __len__(self) -> int:
        return len(self.spectra)


class Code(NamedTuple):
    """The active neurons of each frame. The first four are (frames, places).

    Spare places come last, and have a rate of 0. They name neuron 0, which may be active too: add, and do not assign.
    """

    directions: np.ndarray  # i
    atoms: np.ndarray  # j
    activities: np.ndarray  # c, which is the same at any level of the sound
    rates: np.ndarray  # the features h_i • d_j, each times this, add up to the frame as it was given
    sources: np.ndarray  # (frames, directions, bands): Eq 2.5, each source before its gains
    misfit: (
        np.ndarray
    )  # (frames,): Σ v (y - ŷ)² under the last round's weights; 0.2 to 0.3 for familiar sound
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
    gains, gain_peaks = _at_unit_peak(gains)
    levels = heard.mean(axis=(1, 2), keepdims=True, dtype=float)
    frames = np.ascontiguousarray(heard / np.where(levels > 0, levels, 1), np.float32)
    weights = coding.weights(frames, frames).astype(np.float32)
    scale = 1 / np.maximum(np.sum(weights * frames**2, axis=(1, 2), keepdims=True), 1)
    weights *= scale
    squared_lengths = _with_every_atom(weights, gains**2, atoms.squares, room[0, :count])

    places = min(coding.rounds * coding.additions * len(gains), max(MOST_ACTIVE, 4 * len(gains)))
    run = min(RUN, 1 + len(atoms) // (4 * coding.additions))
    neurons = np.zeros((count, places), np.int32)
    activities = np.zeros((count, places))
    working_sets = neurons, activities, np.zeros(count, np.int32)
    sources = np.zeros((count, len(gains), gains.shape[-1]), np.float32)
    fitted = np.zeros_like(frames)
    for number in range(coding.rounds):
        if number and coding.fit_share:
            weights = coding.weights(frames, fitted).astype(np.float32) * scale
        products = _with_every_atom(weights * (frames - fitted), gains, atoms.shapes, room[1, :count])
        added = add_steepest(
            products, squared_lengths, costs, atoms.groups, coding.additions, run, *working_sets
        )
        if not added and not coding.fit_share:
            break  # this is the optimum
        solve_working_sets(
            frames,
            weights,
            atoms.shapes,
            gains,
            squared_lengths,
            costs,
            atoms.groups,
            float(coding.l2),
            *working_sets,
            sources,
        )
        fitted = np.einsum("tpn,pen->ten", sources, gains)

    t = np.arange(count)[:, None]
    i, j = np.divmod(neurons, len(atoms))
    misfit = np.sum(weights * (frames - fitted) ** 2, axis=(1, 2))
    penalty = np.sum(activities * (costs[t, i, atoms.groups[j]] + coding.l2 * activities), axis=1)
    lengths = np.sqrt(np.where(activities > 0, squared_lengths[t, i, j], 1)) * gain_peaks[i] * atoms.peaks[j]
    sources = (sources * (levels / gain_peaks[:, None])).astype(np.result_type(heard, np.float32))
    return Code(i, j, activities, activities / lengths * levels[:, 0], sources, misfit, misfit / 2 + penalty)


def encode(
    heard: np.ndarray,
    atoms: Atoms,
    gains: np.ndarray,
    coding: RelativeCoding,
    costs: np.ndarray | None = None,
) -> Code:
    """Code each of the frames (frames, ears × bands) alone, for the gains (directions, ears, bands).

    `costs` are added to `l1`, for each direction and group of atoms: (directions, groups), or that for each frame.
    An infinite cost forbids. The result takes about 8 kB a frame, so pass a long sound in pieces.
    Call it under `serial_blas`, or the last bits depend on the number of cores.
    """
    directions, ears, bands = gains.shape
    if atoms.shapes.shape[1] != bands or np.prod(heard.shape[1:]) != ears * bands:
        raise InputError(
            f"heard {heard.shape}, atoms {atoms.shapes.shape} and gains {gains.shape} differ in their ears or bands"
        )
    _check_magnitudes("heard", heard)
    _check_magnitudes("gains", gains)
    heard = heard.reshape(len(heard), ears, bands)
    all_costs = np.broadcast_to(
        np.minimum(coding.l1 + (0 if costs is None else costs), FORBIDDING),
        (len(heard), directions, atoms.group_count),
    )
    at_once = max(ROWS_AT_ONCE // directions, 1)
    room = np.empty((2, min(at_once, len(heard)), directions, len(atoms)), np.float32)
    parts = [
        _encode_some(heard[part], atoms, gains, coding, all_costs[part].astype(np.float32, "C"), room)
        for part in chunks(len(heard), at_once) or [slice(0)]
    ]
    return Code(*map(np.concatenate, zip(*parts)))


def at_one_ear(code: Code, gains: np.ndarray) -> np.ndarray:
    """Eq 2.3: each source as the first ear heard it, (directions, frames, bands)."""
    return (code.sources * gains[:, 0]).swapaxes(0, 1)


def without_group(code: Code, atoms: Atoms, group: int) -> Code:
    """The code of the other atoms, as when a group stands for noise."""
    is_out = atoms.groups[code.atoms] == group
    sources = code.sources.copy()
    frames, places = np.nonzero(is_out & (code.rates > 0))
    parts = code.rates[frames, places, None] * atoms.spectra[code.atoms[frames, places]]
    np.subtract.at(sources, (frames, code.directions[frames, places]), parts.astype(sources.dtype))
    return code._replace(
        activities=code.activities * ~is_out, rates=code.rates * ~is_out, sources=np.maximum(sources, 0)
    )
