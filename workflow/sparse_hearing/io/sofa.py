"""SOFA files (AES69): what was measured, and where each source stood as the listener saw it."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import Format

SOFA = Format("a SOFA file", "sofa")
POSE = {"ListenerPosition": [0, 0, 0], "ListenerView": [1, 0, 0], "ListenerUp": [0, 0, 1]}


class Measurements(NamedTuple):
    positions: np.ndarray  # (measurements, 3): metres ahead of the listener, to the left, and up
    responses: np.ndarray  # (measurements, 2, taps)
    delays: np.ndarray  # (measurements, 2), in samples
    rate_hz: float


def unit_vectors(azimuths_deg: np.ndarray, elevations_deg: np.ndarray | float = 0) -> np.ndarray:
    azimuth, elevation = np.radians(np.broadcast_arrays(azimuths_deg, elevations_deg))
    level = np.cos(elevation)
    return np.stack([level * np.cos(azimuth), level * np.sin(azimuth), np.sin(elevation)], axis=-1)


def _cartesian(file: Any, name: str) -> np.ndarray:
    if name not in file:
        return np.array(POSE[name], float)
    points = np.atleast_2d(np.asarray(file[name], float))
    attributes = dict(file[name].attrs)
    if name == "ListenerUp" and "ListenerView" in file:  # the standard gives these two one Type
        attributes = dict(file["ListenerView"].attrs) | attributes
    default_type = "cartesian" if name in POSE else "spherical"
    if "cartesian" in str(attributes.get("Type", default_type)).lower():
        return points
    if name == "ListenerUp" and "Type" not in file[name].attrs and (points == POSE[name]).all():
        return points  # the default, left as it was beside a spherical view
    azimuths, elevations, distances = points.T
    if "rad" in str(attributes.get("Units", "")).lower():
        azimuths = np.degrees(azimuths)
        elevations = np.degrees(elevations)
    if name != "ListenerPosition":  # some files leave a direction's distance at zero
        distances = np.where(distances > 0, distances, 1.0)
    return unit_vectors(azimuths, elevations) * distances[:, None]


def _as_the_listener_sees(
    path: Path, source: np.ndarray, listener: np.ndarray, view: np.ndarray, up: np.ndarray
) -> np.ndarray:
    left = np.cross(up, view)
    axes = np.stack([view, left, np.cross(view, left)], axis=1)
    lengths = np.linalg.norm(axes, axis=2, keepdims=True)
    if lengths.min() < 1e-9:
        raise InputError(f"{path}: ListenerView and ListenerUp are zero or parallel, so the head has no pose")
    return np.einsum("mij,mj->mi", axes / lengths, source - listener)


def read_sofa(path: Path) -> Measurements:
    """Each position and pose may be given once, or for every measurement."""
    import h5py

    if not path.is_file():
        raise InputError(f"{path}: {'a folder, not a SOFA file' if path.is_dir() else 'no such file'}")
    try:
        with h5py.File(path, "r", locking=False) as file:
            for name in ("Data.IR", "Data.SamplingRate", "SourcePosition"):
                if name not in file:
                    if path.suffix.lower() == ".mat":  # MATLAB's are HDF5 too
                        raise SOFA.unreadable(path)
                    raise InputError(f"{path}: not a SOFA file of impulse responses, as it has no {name}")
            name = "Data.IR"  # always the variable that is being read, for the message below
            responses = np.asarray(file[name], float)
            if responses.ndim != 3 or responses.shape[1] != 2 or not responses.size:
                raise InputError(
                    f"{path}: Data.IR has shape {responses.shape}, not (directions, 2 ears, taps)"
                )
            name = "Data.SamplingRate"
            rates_hz = np.unique(np.asarray(file[name], float))
            name = "Data.Delay"
            delays = np.broadcast_to(np.asarray(file.get(name, 0), float), responses.shape[:2])
            places = []
            for name in ("SourcePosition", *POSE):
                places.append(np.broadcast_to(_cartesian(file, name), (len(responses), 3)))
    except InputError:
        raise
    except OSError as error:
        if error.errno:
            raise InputError(f"{path}: cannot be read ({os.strerror(error.errno)})") from error
        raise SOFA.unreadable(path) from error
    except (ValueError, TypeError) as error:
        raise InputError(f"{path}: {name} is not numbers, or does not match Data.IR in shape") from error
    if not all(np.isfinite(values).all() for values in (responses, rates_hz, delays, *places)):
        raise InputError(f"{path}: holds non-finite values (NaN or infinity)")
    if len(rates_hz) != 1 or rates_hz[0] <= 0:
        raise InputError(f"{path}: Data.SamplingRate must be one positive rate")
    if np.abs(delays).max() > rates_hz[0]:
        raise InputError(f"{path}: Data.Delay is over a second")
    if not responses.any():
        raise InputError(f"{path}: every impulse response is zero")
    return Measurements(_as_the_listener_sees(path, *places), responses, delays, float(rates_hz[0]))
