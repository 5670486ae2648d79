"""SOFA files (AES69): what was measured, and where each source stood as the listener saw it."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.files import Format
from sparse_hearing.io.sofa_data import numbers, read_responses, text

SOFA = Format("a SOFA file", "sofa")
DEFAULTS = {
    "ListenerPosition": [0, 0, 0],
    "ListenerView": [1, 0, 0],
    "ListenerUp": [0, 0, 1],
    "SourceView": [1, 0, 0],
    "SourceUp": [0, 0, 1],
}
SAME_DIRECTION_DEG = 0.1


class Measurements(NamedTuple):
    positions: np.ndarray  # (measurements, 3): metres ahead of the listener, to the left, and up
    responses: np.ndarray  # (measurements, 2, taps)
    delays: np.ndarray  # (measurements, 2), in samples
    rate_hz: float


def unit_vectors(azimuths_deg: np.ndarray, elevations_deg: np.ndarray | float = 0) -> np.ndarray:
    azimuth, elevation = np.radians(np.broadcast_arrays(azimuths_deg, elevations_deg))
    level = np.cos(elevation)
    return np.stack([level * np.cos(azimuth), level * np.sin(azimuth), np.sin(elevation)], axis=-1)


def _from_spherical(points: np.ndarray, units: str, is_direction: bool) -> np.ndarray:
    azimuths, elevations, distances = np.moveaxis(points, -1, 0)
    if "rad" in units:
        azimuths = np.degrees(azimuths)
        elevations = np.degrees(elevations)
    if is_direction:  # some files leave a direction's distance at zero
        distances = np.where(distances > 0, distances, 1.0)
    return unit_vectors(azimuths, elevations) * distances[..., None]


def _cartesian(path: Path, file: Any, name: str, count: int, is_direction: bool = True) -> np.ndarray:
    """(measurements, 3), whether it is given once or for every measurement."""
    if name not in file:
        return np.broadcast_to(np.array(DEFAULTS[name], float), (count, 3))
    points = numbers(path, file, name, "MC", (count, 3))
    attributes = dict(file[name].attrs)
    view = name.replace("Up", "View")
    if view in file:  # the standard gives these two one Type
        attributes = dict(file[view].attrs) | attributes
    if "cartesian" in (text(attributes, "Type") or ("cartesian" if name in DEFAULTS else "spherical")):
        return points
    if name.endswith("Up") and "Type" not in file[name].attrs and (points == DEFAULTS[name]).all():
        return points  # the default, left as it was beside a spherical view
    return _from_spherical(points, text(attributes, "Units"), is_direction)


def _axes(path: Path, file: Any, who: str, count: int) -> np.ndarray:
    """(measurements, [ahead, left, up], 3) of the Listener or the Source."""
    view = _cartesian(path, file, f"{who}View", count)
    left = np.cross(_cartesian(path, file, f"{who}Up", count), view)
    axes = np.stack([view, left, np.cross(view, left)], axis=1)
    lengths = np.linalg.norm(axes, axis=2, keepdims=True)
    if lengths.min() < 1e-9:
        raise InputError(
            f"{path}: {who}View and {who}Up are zero or parallel, so the {who.lower()} has no pose"
        )
    return axes / lengths


def _emitter_offsets(path: Path, file: Any, emitters: int, count: int) -> np.ndarray:
    """(emitters, measurements, 3): from the source, along the source's axes."""
    name = "EmitterPosition"
    at_the_source = np.zeros((1, count, 3))
    if name not in file:
        if emitters > 1:
            raise InputError(f"{path}: has {emitters} emitters, and no {name} to say where they are")
        return at_the_source
    kind = text(file[name].attrs, "Type")
    try:
        if "harmonic" in kind:
            raise InputError(f"{path}: its emitters are spherical harmonics, not places")
        points = numbers(path, file, name, "ECM", (emitters, 3, count)).swapaxes(1, 2)
    except InputError as error:
        if emitters > 1:
            raise InputError(f"{error}; save it with a response and a position for each direction") from error
        warn(f"{error}, so only SourcePosition is used")
        return at_the_source
    if emitters > 1 and (points == points[0]).all():
        raise InputError(f"{path}: {name} puts all {emitters} emitters in one place; give each its position")
    if "spherical" in kind:
        return _from_spherical(points, text(file[name].attrs, "Units"), is_direction=False)
    return points


def _as_the_listener_sees(path: Path, file: Any, emitters: int, count: int) -> np.ndarray:
    """(emitters, measurements, 3)"""
    offsets = _emitter_offsets(path, file, emitters, count)
    # Emitters often surround a source at distance zero, which is then a place and no direction.
    source = _cartesian(path, file, "SourcePosition", count, is_direction=not offsets.any())
    if offsets.any():
        offsets = np.einsum("mij,emi->emj", _axes(path, file, "Source", count), offsets)
    listener = _cartesian(path, file, "ListenerPosition", count, is_direction=False)
    return np.einsum("mij,emj->emi", _axes(path, file, "Listener", count), source + offsets - listener)


def _not_repeated(path: Path, positions: np.ndarray) -> np.ndarray:
    """Mask of the first response from each place. As a head turns, one loudspeaker takes another's place."""
    from scipy.spatial import KDTree

    distances = np.linalg.norm(positions, axis=1)
    directions = positions / np.maximum(distances, 1e-12)[:, None]
    pairs = KDTree(directions).query_pairs(np.radians(SAME_DIRECTION_DEG), output_type="ndarray")
    earlier, later = pairs.T
    kept = np.ones(len(positions), bool)
    kept[later[np.isclose(distances[earlier], distances[later], rtol=0.05)]] = False
    if not kept.all():
        warn(
            f"{path}: {np.sum(~kept)} of its {len(kept)} responses repeat a direction, and are left out; "
            "each direction takes the first emitter that has it"
        )
    return kept


def read_sofa(path: Path) -> Measurements:
    """Each emitter of each measurement counts as one measurement."""
    import h5py

    if not path.is_file():
        raise InputError(f"{path}: {'a folder, not a SOFA file' if path.is_dir() else 'no such file'}")
    try:
        with h5py.File(path, "r", locking=False) as file:
            if path.suffix.lower() == ".mat" and "SourcePosition" not in file:  # MATLAB's are HDF5 too
                raise SOFA.unreadable(path)
            responses, delays, rate_hz = read_responses(path, file)
            emitters, count, _, taps = responses.shape
            positions = _as_the_listener_sees(path, file, emitters, count).reshape(-1, 3)
    except OSError as error:
        if error.errno:
            raise InputError(f"{path}: cannot be read ({os.strerror(error.errno)})") from error
        raise SOFA.unreadable(path) from error
    except (RuntimeError, KeyError) as error:  # h5py's, when it meets damage inside the file
        raise SOFA.unreadable(path) from error
    kept = _not_repeated(path, positions) if emitters > 1 else slice(None)
    responses = responses.reshape(-1, 2, taps)
    return Measurements(positions[kept], responses[kept], delays.reshape(-1, 2)[kept], rate_hz)
