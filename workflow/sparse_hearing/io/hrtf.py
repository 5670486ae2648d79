"""Head-related impulse responses from SOFA files (AES69).

Directions follow SOFA: x is ahead, y is left, z is up, and azimuth runs counter-clockwise, so +90° is left.
"""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from sparse_hearing.errors import InputError

SAME_DIRECTION_DEG = 0.1
MAX_MISS_DEG = 10.0
# Room on each side of a response for the ringing of band-limited interpolation, at the lower rate.
RINGING_SAMPLES = 32


@dataclass(frozen=True, eq=False)
class Hrtf:
    """One head's measurements, all at one distance."""

    path: Path
    directions: np.ndarray  # (measurements, 3), unit vectors
    responses: np.ndarray  # (measurements, 2, taps), left ear first
    delays: np.ndarray  # (measurements, 2), in samples
    rate_hz: float

    def impulse_responses(
        self, azimuths_deg: Sequence[float] | np.ndarray, rate_hz: float, *, distinct: bool = False
    ) -> np.ndarray:
        """(positions, 2 ears [left, right], taps) for the measured directions nearest to elevation 0.

        The frequency response is the same at any rate. Resampling or a fractional delay adds one
        latency, of `RINGING_SAMPLES` at the lower rate, to every position and ear.
        If `distinct`, two azimuths may not share a measured direction.
        """
        nearest = self._nearest(np.atleast_1d(np.asarray(azimuths_deg, float)), distinct)
        responses, delays = self.responses[nearest], self.delays[nearest]
        if rate_hz == self.rate_hz and not self.delays.any():
            return responses
        lower_hz = min(rate_hz, self.rate_hz)
        rings = rate_hz != self.rate_hz or (self.delays % 1).any()
        margin_s = RINGING_SAMPLES / lower_hz if rings else 0.0
        taps = responses.shape[-1]
        length = math.ceil(((taps + self.delays.max()) / self.rate_hz + 2 * margin_s) * rate_hz)
        times_s = np.arange(length) / rate_hz - margin_s
        resampled = np.empty((len(nearest), 2, length))
        for delay in np.unique(delays):
            lags = (times_s[:, None] - (np.arange(taps) + delay) / self.rate_hz) * lower_hz
            resampled[delays == delay] = responses[delays == delay] @ _windowed_sinc(lags).T
        # A filter's gain is a sum over its taps, so fewer taps must each be larger.
        return resampled * lower_hz / rate_hz

    def _nearest(self, azimuths_deg: np.ndarray, distinct: bool) -> np.ndarray:
        if not np.isfinite(azimuths_deg).all():
            raise InputError(f"{self.path}: azimuths must be finite, not {azimuths_deg.tolist()}")
        cosines = _unit_vectors(azimuths_deg, np.zeros_like(azimuths_deg)) @ self.directions.T
        angles_deg = np.degrees(np.arccos(cosines.clip(-1, 1))).round(2)
        # On an interaural grid a whole ring can tie: take its level point, and the front before the back.
        ahead, _, up = self.directions.T
        nearest = (angles_deg + 5e-3 * np.abs(up) - 1e-4 * ahead).argmin(axis=1)
        misses_deg = angles_deg.min(axis=1)
        substitutes = {}
        taken: dict[str, float] = {}
        for azimuth, miss, (x, y, z) in zip(azimuths_deg, misses_deg, self.directions[nearest]):
            found = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]).round(1) + 0.0
            direction = f"azimuth {found[0]:g}°, elevation {found[1]:g}°"
            if miss > MAX_MISS_DEG:
                raise InputError(
                    f"{self.path}: nothing was measured within {MAX_MISS_DEG:g}° of azimuth {azimuth:g}°; "
                    f"the nearest direction is {direction}"
                )
            if distinct and direction in taken:
                raise InputError(
                    f"{self.path}: repeated azimuth, as {taken[direction]:g}° and {azimuth:g}° "
                    f"fall on the same measured direction ({direction})"
                )
            taken[direction] = azimuth
            if miss > SAME_DIRECTION_DEG:
                substitutes[azimuth] = f"{azimuth:g}° ({direction})"
        if substitutes:
            listed = list(substitutes.values())
            more = f" and {len(listed) - 4} more" if len(listed) > 4 else ""
            message = f"{self.path}: using the nearest measured direction for {', '.join(listed[:4])}{more}"
            warnings.warn(message, stacklevel=3)
        return nearest


def read_hrtf(path: Path | str) -> Hrtf:
    """Read a SOFA file of two-eared impulse responses. Of several distances, the best covered is kept."""
    import h5py

    path = Path(path)
    if not path.is_file():
        raise InputError(f"{path}: {'a folder, not a SOFA file' if path.is_dir() else 'no such file'}")
    try:
        with h5py.File(path, "r", locking=False) as file:
            for name in ("Data.IR", "Data.SamplingRate", "SourcePosition"):
                if name not in file:
                    raise InputError(f"{path}: not a SOFA file of impulse responses, as it has no {name}")
            responses = np.asarray(file["Data.IR"], float)
            if responses.ndim != 3 or responses.shape[1] != 2 or not responses.size:
                raise InputError(
                    f"{path}: Data.IR has shape {responses.shape}, not (directions, 2 ears, taps)"
                )
            rates_hz = np.unique(np.asarray(file["Data.SamplingRate"], float))
            delays = np.broadcast_to(np.asarray(file.get("Data.Delay", 0), float), responses.shape[:2])
            positions = np.broadcast_to(_cartesian(file["SourcePosition"]), (len(responses), 3))
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path}: not a SOFA file, or truncated or unreadable") from error
    except ValueError as error:
        raise InputError(f"{path}: SourcePosition or Data.Delay does not match Data.IR in shape") from error
    if not all(np.isfinite(values).all() for values in (responses, rates_hz, delays, positions)):
        raise InputError(f"{path}: holds non-finite values (NaN or infinity)")
    if len(rates_hz) != 1 or rates_hz[0] <= 0:
        raise InputError(f"{path}: Data.SamplingRate must be one positive rate")
    if np.abs(delays).max() > rates_hz[0]:
        raise InputError(f"{path}: Data.Delay is over a second")
    if not responses.any():
        raise InputError(f"{path}: every impulse response is zero")

    distances = np.linalg.norm(positions, axis=1)
    directions = positions / np.maximum(distances, 1e-12)[:, None]
    kept = _one_distance(directions, distances)
    directions, responses, delays = directions[kept], responses[kept], delays[kept]
    ears = _left_then_right(directions, responses)
    delays = delays[:, ears] - min(delays.min(), 0)
    return Hrtf(path, directions, responses[:, ears], delays, float(rates_hz[0]))


def _unit_vectors(azimuths_deg: np.ndarray, elevations_deg: np.ndarray) -> np.ndarray:
    azimuth, elevation = np.radians(azimuths_deg), np.radians(elevations_deg)
    level = np.cos(elevation)
    return np.stack([level * np.cos(azimuth), level * np.sin(azimuth), np.sin(elevation)], axis=-1)


def _cartesian(variable: Any) -> np.ndarray:
    positions = np.atleast_2d(np.asarray(variable, float))
    if "cartesian" in str(variable.attrs.get("Type", "")).lower():
        return positions
    azimuths, elevations, distances = positions.T
    if "rad" in str(variable.attrs.get("Units", "")).lower():
        azimuths, elevations = np.degrees(azimuths), np.degrees(elevations)
    # Some files leave the distance at zero.
    return _unit_vectors(azimuths, elevations) * np.where(distances > 0, distances, 1.0)[:, None]


def _one_distance(directions: np.ndarray, distances: np.ndarray) -> np.ndarray:
    """Mask of the shell that covers most of the horizon, the farthest among equals.

    Distances within 5% of their neighbour are one shell, since tracked positions jitter.
    """
    radii = np.unique(distances)
    shells = np.searchsorted(radii[1:][radii[1:] > 1.05 * radii[:-1]], distances, side="right")
    horizon = _unit_vectors(np.arange(360.0), np.zeros(360))

    def coverage(shell: int) -> tuple[int, int]:
        cosines = (horizon @ directions[shells == shell].T).max(axis=1)
        return int((cosines > np.cos(np.radians(2.5))).sum()), shell

    return shells == max(np.unique(shells), key=coverage)


def _left_then_right(directions: np.ndarray, responses: np.ndarray) -> list[int]:
    """The left ear is the one that gains as sources move left; ReceiverPosition is often wrong."""
    energy = (responses**2).sum(axis=2)
    level = np.log(energy + 1e-12 * energy.max())
    leftward = directions[:, 1]
    if np.ptp(leftward) > 0.1:
        leftward = leftward - leftward.mean()  # so that unequal microphone gains cancel
    return [1, 0] if leftward @ (level[:, 0] - level[:, 1]) < -1e-6 else [0, 1]


def _windowed_sinc(lags: np.ndarray) -> np.ndarray:
    """The ideal interpolator under a Kaiser window that ends `RINGING_SAMPLES` to each side."""
    inside = np.abs(lags) < RINGING_SAMPLES
    window = np.zeros_like(lags)
    window[inside] = np.i0(7 * np.sqrt(1 - (lags[inside] / RINGING_SAMPLES) ** 2)) / np.i0(7)
    return np.sinc(lags) * window
