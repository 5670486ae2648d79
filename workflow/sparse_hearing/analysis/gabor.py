"""Least-squares Gabor fits to square patches, all patches at once."""

import numpy as np
import pandas as pd

from sparse_hearing.vectors import on_sphere

HALF_HEIGHT = np.sqrt(2 * np.log(2))
NARROWEST_PX = 0.4
ITERATIONS = 30
# Each fit starts from an envelope of each of these sizes (across and along the stripes), and keeps the best.
STARTS_PX = [(1.0, 2.0), (2.5, 3.5)]


def _model(parameters: np.ndarray, side: int) -> tuple[np.ndarray, np.ndarray]:
    """Gabors (n, pixels), and their derivatives (n, 8, pixels) in the order of the parameters.

    g = exp(−((u / across)² + (v / along)²) / 2) (even cos 2πfu + odd sin 2πfu), where u runs across the stripes
    and v along them, from the centre (x0, y0).
    """
    x0, y0, angle, frequency, across, along, even, odd = parameters.T[..., None]
    y, x = np.indices((side, side)).reshape(2, -1)
    c = np.cos(angle)
    s = np.sin(angle)
    u = (x - x0) * c + (y - y0) * s
    v = (y - y0) * c - (x - x0) * s
    envelope = np.exp(-((u / across) ** 2 + (v / along) ** 2) / 2)
    cosine = envelope * np.cos(2 * np.pi * frequency * u)
    sine = envelope * np.sin(2 * np.pi * frequency * u)
    g = even * cosine + odd * sine
    quadrature = 2 * np.pi * (odd * cosine - even * sine)
    du = frequency * quadrature - g * u / across**2
    dv = -g * v / along**2
    slopes = [
        dv * s - du * c,  # x0
        -du * s - dv * c,  # y0
        du * v - dv * u,  # angle
        quadrature * u,  # frequency
        g * u**2 / across**3,  # across
        g * v**2 / along**3,  # along
        cosine,  # even
        sine,  # odd
    ]
    return g, np.stack(slopes, axis=1)


def _start(targets: np.ndarray, side: int, envelope: tuple[float, float]) -> np.ndarray:
    """At the centre of energy and the peak of the spectrum, with the best phase."""
    y, x = np.indices((side, side)).reshape(2, -1) @ (targets**2).T
    size = 48  # of the transform, which is padded to place the peak finely
    spectra = np.abs(np.fft.rfft2(targets.reshape(-1, side, side), (size, size))).reshape(len(targets), -1)
    row, column = np.divmod(spectra.argmax(axis=1), size // 2 + 1)
    fx = column / size
    fy = np.fft.fftfreq(size)[row]
    wave = [np.arctan2(fy, fx), np.maximum(np.hypot(fx, fy), 0.02)]
    parameters = np.column_stack(np.broadcast_arrays(x, y, *wave, *envelope, 0, 0))
    pair = _model(parameters, side)[1][:, 6:]
    parameters[:, 6:] = np.linalg.solve(pair @ pair.mT + 1e-3 * np.eye(2), pair @ targets[..., None])[..., 0]
    return parameters


def _refine(parameters: np.ndarray, targets: np.ndarray, side: int) -> tuple[np.ndarray, np.ndarray]:
    """Levenberg and Marquardt's method, with centres kept near the patch. Returns the squared errors too."""
    low = [-1, -1, -np.inf, 0, NARROWEST_PX, NARROWEST_PX, -np.inf, -np.inf]
    high = [side, side, np.inf, 0.5**0.5, side, side, np.inf, np.inf]
    damping = np.full(len(targets), 0.1)
    fitted, slopes = _model(parameters, side)
    errors = ((targets - fitted) ** 2).sum(axis=1)
    for _ in range(ITERATIONS):
        curvature = slopes @ slopes.mT
        curvature += damping[:, None, None] * (curvature + 1e-3) * np.eye(8)
        step = np.linalg.solve(curvature, slopes @ (targets - fitted)[..., None])[..., 0]
        trial = np.clip(parameters + step, low, high)
        new, new_slopes = _model(trial, side)
        new_errors = ((targets - new) ** 2).sum(axis=1)
        better = new_errors < errors
        parameters[better] = trial[better]
        errors[better] = new_errors[better]
        fitted[better] = new[better]
        slopes[better] = new_slopes[better]
        damping *= np.where(better, 0.4, 4)
    return parameters, errors


def fit_gabors(functions: np.ndarray) -> pd.DataFrame:
    """A row for each function (n, side²). x is the column and y the row; lengths are in pixels.

    `explained` is the share of energy that the Gabor accounts for, and `orientation_deg` the direction of its
    wave. Bandwidths are full widths at half amplitude; in octaves, infinite if the band reaches zero.
    `radius_px` is the root-mean-square radius of the function's own energy, and `anisotropy` the resultant of its
    power over orientations: 0 for a round function, and 1 for a grating. `dc_share` is its amplitude at frequency
    zero over that at its peak, and `mean_cycles_per_px` its mean frequency, by power. `corner_share` is the
    share of its power in the corners of the frequency plane, beyond half a cycle a pixel.
    """
    side = round(functions.shape[1] ** 0.5)
    targets = on_sphere(functions)
    fits = [_refine(_start(targets, side, envelope), targets, side) for envelope in STARTS_PX]
    parameters, errors = map(np.array, zip(*fits))
    best = parameters[errors.argmin(axis=0), range(len(targets))]
    x, y, angle, frequency, across, along = best[:, :6].T
    radial = HALF_HEIGHT / (2 * np.pi * across)
    tangential = HALF_HEIGHT / (2 * np.pi * along)
    with np.errstate(divide="ignore"):
        octaves = np.log2((frequency + radial) / np.maximum(frequency - radial, 0))
    grid = np.indices((side, side)).reshape(2, -1).T
    spread = (targets**2 @ grid**2 - (targets**2 @ grid) ** 2).sum(axis=1)
    size = 63  # of the padded transform; odd, so that every frequency has its opposite
    power = np.abs(np.fft.fft2(targets.reshape(-1, side, side), (size, size))) ** 2
    waves = np.meshgrid(np.fft.fftfreq(size), np.fft.fftfreq(size))
    turns = np.exp(2j * np.arctan2(*waves))
    return pd.DataFrame(
        {
            "explained": 1 - errors.min(axis=0),
            "x_px": x,
            "y_px": y,
            "orientation_deg": np.degrees(angle) % 180,
            "cycles_per_px": frequency,
            "across_px": across,
            "along_px": along,
            "bandwidth_octaves": octaves,
            "bandwidth_deg": 2 * np.degrees(np.arctan2(tangential, frequency)),
            "radius_px": np.sqrt(np.maximum(spread, 0)),
            "anisotropy": np.abs((power * turns).sum(axis=(1, 2))) / size**2,
            "dc_share": np.sqrt(power[:, 0, 0] / power.max(axis=(1, 2))),
            "mean_cycles_per_px": (power * np.hypot(*waves)).sum(axis=(1, 2)) / size**2,
            "corner_share": power[:, np.hypot(*waves) > 0.5].sum(axis=1) / size**2,
        }
    )
