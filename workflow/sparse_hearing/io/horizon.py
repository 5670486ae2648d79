"""The directions around a listener in which a head was measured."""

import warnings

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.io.hrtf import MAX_MISS_DEG, Hrtf
from sparse_hearing.io.sofa import unit_vectors
from sparse_hearing.separator.layouts import Layout, signed


def horizon(head: Hrtf, rate_hz: int) -> Layout:
    """The measured direction nearest to every fifth degree, each once."""
    cosines = unit_vectors(np.arange(0.0, 360, 5)) @ head.directions.T
    near = cosines.max(axis=1) > np.cos(np.radians(MAX_MISS_DEG - 0.01))
    if not near.any():
        raise InputError(
            f"{head.path}: nothing was measured within {MAX_MISS_DEG:g}° of the horizontal plane"
        )
    ahead, left, _ = head.directions[cosines.argmax(axis=1)[near]].T
    azimuths_deg = np.unique(signed(np.degrees(np.arctan2(left, ahead)).round(1)))
    with warnings.catch_warnings(action="ignore"):  # a direction off the plane is no news here
        return Layout(azimuths_deg, head.impulse_responses(azimuths_deg, rate_hz))
