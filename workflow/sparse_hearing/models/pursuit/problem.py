"""Checked arguments of Eq 2.8 and 2.9, scaled so that tolerances mean the same for every frame."""

from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from sparse_hearing.errors import InputError
from sparse_hearing.models.pursuit.certificate import norms


@dataclass(frozen=True)
class Problem:
    signals: np.ndarray  # (T, N), each of unit p-norm or silent
    dictionary: np.ndarray  # (M, N), with largest entry 1
    levels: np.ndarray  # (L,), as given
    p: float
    gains: np.ndarray  # (T,), from scaled codes to the caller's
    shape: tuple[int, ...]  # of the caller's result, less the atoms' axis

    def restore(self, codes: np.ndarray) -> np.ndarray:
        """Scaled codes (L, T, M), changed in place to the caller's scale and shape."""
        codes *= self.gains[:, None]
        return codes.reshape(*self.shape, len(self.dictionary))


def real_array(name: str, values: ArrayLike) -> np.ndarray:
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} must be a rectangular array of numbers") from error
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold real numbers, not {array.dtype.name}")
    if not np.isfinite(array).all():
        where = f" at index {np.argwhere(~np.isfinite(array))[0].tolist()}" if array.ndim else ""
        raise InputError(f"{name} must be finite, but has NaN or infinity{where}")
    return np.asarray(array, dtype=float, order="C")


def scaled_problem(signals: ArrayLike, dictionary: ArrayLike, noise: ArrayLike, p: float) -> Problem:
    frames = real_array("signals", signals)
    atoms = real_array("dictionary", dictionary)
    levels = real_array("noise", noise)
    if not isinstance(p, Real) or p not in (1, 2, np.inf):
        raise InputError(f"p must be 1, 2 or numpy.inf, not {p!r}")
    if atoms.ndim != 2 or atoms.size == 0:
        raise InputError(
            f"dictionary must have shape (atoms, features), with at least one of each, not {atoms.shape}"
        )
    if frames.ndim not in (1, 2) or frames.shape[-1] != atoms.shape[1]:
        raise InputError(
            f"signals must have shape (frames, {atoms.shape[1]}) to match a dictionary of shape "
            f"{atoms.shape}, one atom a row, not {frames.shape}"
        )
    if levels.ndim > 1 or (levels < 0).any():
        raise InputError(f"noise must be a number or a sequence of numbers, none negative, not {noise!r}")

    shape = levels.shape + frames.shape[:-1]
    frames = np.atleast_2d(frames)
    # Dividing by the peak first keeps the norm from overflowing or underflowing.
    peaks = norms(frames, np.inf)
    frames = frames / np.where(peaks > 0, peaks, 1.0)[:, None]
    lengths = np.maximum(norms(frames, p), 1.0)
    frames /= lengths[:, None]
    atom_peak = max(atoms.max(), -atoms.min()) or 1.0
    return Problem(frames, atoms / atom_peak, levels.ravel(), float(p), peaks / atom_peak * lengths, shape)
