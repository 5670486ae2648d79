"""Head-related impulse responses for any direction and sampling rate.

Directions follow SOFA: x is ahead, y is left, z is up, and azimuth runs counter-clockwise, so +90° is left.
Elevation is 0° at the height of the ears, and +90° overhead.
"""

import math
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.files import some
from sparse_hearing.io.sofa import SAME_DIRECTION_DEG, Measurements, read_sofa, unit_vectors
from sparse_hearing.parallel import chunks

REPAIRS = "swap", "mirror", "none"
MIN_AGREEMENT = 0.5
NEAR_DEG = 2.5
MAX_MISS_DEG = 10.0
# Room on each side of a response for the ringing of band-limited interpolation, at the lower rate.
RINGING_SAMPLES = 32


@dataclass(frozen=True, eq=False)
class Hrtf:
    """One head's measurements, each direction at one distance."""

    path: Path
    directions: np.ndarray  # (measurements, 3), unit vectors
    responses: np.ndarray  # (measurements, 2, taps), left ear first
    delays: np.ndarray  # (measurements, 2), in samples
    rate_hz: float

    def impulse_responses(
        self,
        azimuths_deg: ArrayLike,
        rate_hz: float,
        *,
        elevations_deg: ArrayLike = 0,
        distinct: bool = False,
    ) -> np.ndarray:
        """(positions, 2 ears [left, right], taps) for the nearest measured directions.

        The frequency response is the same at any rate. Resampling or a fractional delay adds one
        latency, of `RINGING_SAMPLES` at the lower rate, to every position and ear.
        If `distinct`, two positions may not share a measured direction.
        """
        nearest = self._checked_nearest(azimuths_deg, elevations_deg, distinct)
        responses = self.responses[nearest]
        delays = self.delays[nearest]
        if rate_hz == self.rate_hz and not self.delays.any():
            return responses
        lower_hz = min(rate_hz, self.rate_hz)
        rings = rate_hz != self.rate_hz or (self.delays % 1).any()
        margin_s = RINGING_SAMPLES / lower_hz if rings else 0.0
        taps = responses.shape[-1]
        length = math.ceil(((taps + self.delays.max()) / self.rate_hz + 2 * margin_s) * rate_hz)
        times_s = np.arange(length) / rate_hz - margin_s
        resampled = np.empty((len(nearest), 2, length))
        reach = RINGING_SAMPLES * self.rate_hz / lower_hz
        for delay, part in product(np.unique(delays), chunks(length, 128)):
            # Only the taps within the interpolator's reach count, which keeps the work linear in the length.
            first, last = times_s[part][[0, -1]] * self.rate_hz - delay + [-reach, reach + 1]
            near = slice(*np.clip([first, last], 0, taps).astype(int))
            taps_s = (np.arange(near.start, near.stop) + delay) / self.rate_hz
            lags = (times_s[part, None] - taps_s) * lower_hz
            delayed = delays == delay
            resampled[delayed, part] = responses[delayed, near] @ _windowed_sinc(lags).T
        # A filter's gain is a sum over its taps, so fewer taps must each be larger.
        return resampled * lower_hz / rate_hz

    def nearest(self, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For unit vectors (..., 3): the nearest measurement of each, and how many degrees away that is."""
        angles_deg = np.degrees(np.arccos((wanted @ self.directions.T).clip(-1, 1))).round(2)
        # On an interaural grid a whole ring can tie: take its level point, and the front before the back.
        ahead, _, up = self.directions.T
        nearest = (angles_deg + 5e-3 * np.abs(up) - 1e-4 * ahead).argmin(axis=-1)
        return nearest, angles_deg.min(axis=-1)

    def _checked_nearest(self, azimuths: ArrayLike, elevations: ArrayLike, distinct: bool) -> np.ndarray:
        azimuths_deg, elevations_deg = np.atleast_1d(*np.broadcast_arrays(azimuths, elevations))
        for name, degrees in {"azimuths": azimuths_deg, "elevations": elevations_deg}.items():
            if not np.isfinite(degrees).all():
                raise InputError(f"{self.path}: {name} must be finite, not {degrees.tolist()}")
        nearest, misses_deg = self.nearest(unit_vectors(azimuths_deg, elevations_deg))
        if elevations_deg.any():
            asked = [f"{a:g}° at elevation {e:g}°" for a, e in zip(azimuths_deg, elevations_deg)]
        else:
            asked = [f"{azimuth:g}°" for azimuth in azimuths_deg]
        substitutes = {}
        taken: dict[str, str] = {}
        for place, miss, direction in zip(asked, misses_deg, map(_named, self.directions[nearest])):
            if miss > MAX_MISS_DEG:
                raise InputError(
                    f"{self.path}: nothing was measured within {MAX_MISS_DEG:g}° of azimuth {place}; "
                    f"the nearest direction is {direction}"
                )
            if distinct and direction in taken:
                repeated = "direction" if elevations_deg.any() else "azimuth"
                raise InputError(
                    f"{self.path}: repeated {repeated}, as {taken[direction]} and {place} "
                    f"fall on the same measured direction ({direction})"
                )
            taken[direction] = place
            if miss > SAME_DIRECTION_DEG:
                substitutes[place] = f"{place} ({direction})"
        if substitutes:
            listed = some(list(substitutes.values()), 4)
            warn(f"{self.path}: using the nearest measured direction for {listed}")
        return nearest


def read_hrtf(path: Path | str, repair: str | None = None) -> Hrtf:
    """`repair` is one of `REPAIRS`, or None to be told."""
    if repair not in (None, *REPAIRS):
        raise InputError(f"hrtf_repair: must be swap, mirror or none, not {repair!r}")
    return checked_head(Path(path), read_sofa(Path(path)), repair)


def checked_head(path: Path, measurements: Measurements, repair: str | None) -> Hrtf:
    """A direction that was measured at several distances keeps one."""
    positions, responses, delays, rate_hz = measurements
    distances = np.linalg.norm(positions, axis=1)
    directions = positions / np.maximum(distances, 1e-12)[:, None]
    if not distances.any():
        raise InputError(f"{path}: every SourcePosition is the listener's own, so it has no direction")
    kept = _each_direction_once(path, directions, distances)
    directions = directions[kept]
    responses = responses[kept]
    delays = delays[kept]
    dead = directions[~responses.any(axis=2).all(axis=1)]
    if len(dead):
        places = some([_named(direction) for direction in dead], 4)
        warn(f"{path}: a response is all zero, so an ear hears nothing from {places}")
    repair = _checked_repair(path, _agreement(directions, responses), repair)
    ears = [1, 0] if repair == "swap" else [0, 1]
    if repair == "mirror":
        directions = directions * [1, -1, 1]
    delays = delays[:, ears] - min(delays.min(), 0)
    return Hrtf(path, directions, responses[:, ears], delays, rate_hz)


def _named(direction: np.ndarray) -> str:
    x, y, z = direction
    azimuth, elevation = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]).round(1) + 0.0
    return f"azimuth {azimuth:g}°, elevation {elevation:g}°"


def _each_direction_once(path: Path, directions: np.ndarray, distances: np.ndarray) -> np.ndarray:
    """Mask of the shell that covers most of the horizon, the farthest among equals, and of the directions it lacks.

    Distances within 5% of their neighbour are one shell, since tracked positions jitter.
    """
    radii = np.unique(distances)
    shells = np.searchsorted(radii[1:][radii[1:] > 1.05 * radii[:-1]], distances, side="right")
    horizon = unit_vectors(np.arange(360.0))
    near = np.cos(np.radians(NEAR_DEG))

    def coverage(shell: int) -> tuple[int, int]:
        return int(((horizon @ directions[shells == shell].T).max(axis=1) > near).sum()), shell

    kept = np.zeros(len(distances), bool)
    for shell in sorted(np.unique(shells[distances > 0]), key=coverage, reverse=True):
        known = directions[kept].T
        in_shell = shells == shell
        kept[in_shell] = [(direction @ known).max(initial=-1) < near for direction in directions[in_shell]]
    _note_distances(path, distances, shells, kept)
    return kept


def _span(distances: np.ndarray) -> str:
    nearest = f"{distances.min():.2g}"
    farthest = f"{distances.max():.2g}"
    return f"{nearest} m" if nearest == farthest else f"{nearest} to {farthest} m"


def _note_distances(path: Path, distances: np.ndarray, shells: np.ndarray, kept: np.ndarray) -> None:
    """Says if the measurements that are kept lie at several distances, and which are left out."""
    kept_span = _span(distances[kept])
    if distances[kept].max() > 1.15 * distances[kept].min() or len(set(shells[kept])) > 1:
        warn(
            f"{path}: its directions lie {kept_span} away, and keep the levels and delays of those distances"
        )
    placed = distances > 0
    repeats = placed & ~kept
    if repeats.any():
        warn(
            f"{path}: {repeats.sum()} measurements at {_span(distances[repeats])} are left out, "
            f"as each lies within {NEAR_DEG:g}° of a direction at {kept_span}"
        )
    if not placed.all():
        warn(
            f"{path}: {np.sum(~placed)} measurements at the listener's own position have no direction, "
            "and are left out"
        )


def _agreement(directions: np.ndarray, responses: np.ndarray) -> float:
    """How the first ear's lead in level correlates with leftwardness; NaN where the file cannot show it.

    ReceiverPosition is no guide, as it is often wrong.
    """
    energy = (responses**2).sum(axis=2)
    alive = energy.all(axis=1)
    lead = np.log(energy[alive, 0] / energy[alive, 1])
    leftward = directions[alive, 1]
    if len(lead) and np.ptp(leftward) > 0.1:  # unequal microphone gains then cancel
        lead = lead - lead.mean()
        leftward = leftward - leftward.mean()
    if min(np.abs(lead).max(initial=0), np.abs(leftward).max(initial=0)) < 0.05:
        return np.nan
    return float(lead @ leftward / np.linalg.norm(lead) / np.linalg.norm(leftward))


def _checked_repair(path: Path, agreement: float, repair: str | None) -> str:
    """Swapped ears and clockwise azimuths look alike, so only the user can tell them apart."""
    note = ""
    if abs(agreement) < MIN_AGREEMENT:
        note = "the ears' levels do not follow the stated directions; check SourcePosition and ListenerView"
    elif agreement < 0 and repair is None:
        repair = "swap"
        note = (
            "the responses contradict the stated directions, as the first ear is louder for sources on the right. "
            "The ears are swapped for now. Choose --hrtf-repair (hrtf_repair in Python or a config): "
            "swap if the right ear is stored first, or mirror if the azimuths run clockwise"
        )
    elif agreement > 0 and repair in ("swap", "mirror"):
        note = f"the responses agree with the stated directions, and contradict them after the {repair}"
    if note:
        warn(f"{path}: {note}")
    return repair or "none"


def _windowed_sinc(lags: np.ndarray) -> np.ndarray:
    """The ideal interpolator under a Kaiser window that ends `RINGING_SAMPLES` to each side."""
    from scipy.special import i0

    inside = np.abs(lags) < RINGING_SAMPLES
    window = np.zeros_like(lags)
    window[inside] = i0(7 * np.sqrt(1 - (lags[inside] / RINGING_SAMPLES) ** 2)) / i0(7)
    return np.sinc(lags) * window
