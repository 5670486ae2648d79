"""What the functions look like (Fig 7, 8), under each prior and λ, and how many dimensions they span."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.gabor import fit_gabors
from sparse_hearing.signals.whitening import CUTOFF, PATCH_PX, filtered
from sparse_hearing.studies.measures import MODEL, Values

GOOD_FIT = 0.8
MAX_OCTAVES = 3
MAX_DEG = 90
MAX_DC = 0.5
MIN_ANISOTROPY = 0.5  # or a round function passes as a fine, diagonal Gabor
COLLAPSED = 0.1  # of a function's first length
# Two thirds of the radius of energy that is spread evenly over the patch.
MAX_RADIUS_PX = 2 / 3 * np.sqrt((PATCH_PX**2 - 1) / 6)
Measured = tuple[dict[str, pd.DataFrame], Values]  # tables for the figures, and one basis's measures


def criteria(fits: pd.DataFrame) -> pd.DataFrame:
    fit = fits.explained >= GOOD_FIT
    met = pd.DataFrame(
        {
            "fit": fit,
            "localised": fits.radius_px < MAX_RADIUS_PX,
            "oriented": fit & (fits.bandwidth_deg < MAX_DEG) & (fits.anisotropy > MIN_ANISOTROPY),
            "bandpass": fit & (fits.dc_share < MAX_DC),
            "high_frequency": fit & (fits.mean_cycles_per_px > CUTOFF / 2),
        }
    )
    return met.assign(gabor_like=met.localised & met.oriented & met.bandpass)


def _narrowing(fits: pd.DataFrame) -> float:
    """The slope of bandwidth against frequency, in octaves for each octave, over the fits of finite bandwidth."""
    fits = fits[criteria(fits).bandpass & (fits.bandwidth_octaves < MAX_OCTAVES)]
    slope = np.polyfit(np.log2(fits.cycles_per_px), fits.bandwidth_octaves, 1)[0] if len(fits) > 2 else np.nan
    return round(slope, 6)  # rounding error is no slope


def _self_similar(fits: pd.DataFrame) -> np.ndarray:
    """Gabors at the same places and frequencies, each with the median number of cycles in its envelope."""
    x0, y0, degrees, frequency = (
        fits[["x_px", "y_px", "orientation_deg", "cycles_per_px"]].to_numpy().T[..., None]
    )
    y, x = np.indices((PATCH_PX, PATCH_PX)).reshape(2, -1)
    z = (x - x0 + 1j * (y - y0)) * np.exp(-1j * np.radians(degrees)) * frequency
    across, along = ((fits[side] * fits.cycles_per_px).median() for side in ("across_px", "along_px"))
    return np.exp(-((z.real / across) ** 2 + (z.imag / along) ** 2) / 2) * np.cos(
        2 * np.pi * z.real + np.pi / 4
    )


def centre_surround() -> np.ndarray:
    """Each pixel, whitened: local and bandpass, with no learning and no orientation."""
    pixels = np.pad(np.eye(PATCH_PX**2).reshape(-1, PATCH_PX, PATCH_PX), ((0, 0), (10, 10), (10, 10)))
    return np.array([filtered(pixel, low_pass=False)[10:-10, 10:-10].ravel() for pixel in pixels])


def shapes(bases: pd.DataFrame, controls: pd.DataFrame) -> Measured:
    main = bases[bases.main]
    gaussian = controls[controls.control == "gaussian"]
    met = criteria(main)
    bandpass = main[criteria(main).bandpass & (main.bandwidth_octaves < MAX_OCTAVES)]
    values: Values = dict(met.mean())
    values |= {(name, "gaussian"): share for name, share in criteria(gaussian).mean().items()}
    for name, basis in [
        *controls.groupby("control"),
        *bases.groupby(bases.prior + bases.sparseness.map("_{:g}".format)),
    ]:
        values["gabor_like", name] = criteria(basis).gabor_like.mean()
        values["collapsed", name] = np.mean(np.linalg.norm(np.stack(basis.function), axis=1) < COLLAPSED)
    values["gabor_like", "round"] = criteria(fit_gabors(centre_surround())).gabor_like.mean()
    values["localised_wider"] = np.mean(main.radius_px < MAX_RADIUS_PX + 0.5)
    values["narrowing"] = _narrowing(main)
    values["narrowing", "self_similar"] = (
        _narrowing(fit_gabors(_self_similar(bandpass))) if len(bandpass) else np.nan
    )
    tiling = main[["unit", "cycles_per_px", "orientation_deg", "bandwidth_octaves"]].assign(good=met.fit)
    return {"tiling": tiling}, values


def spectrum(rows: np.ndarray) -> np.ndarray:
    power = np.linalg.eigvalsh(rows.T @ rows)[::-1]
    return np.maximum(power / power.sum(), 1e-12)


def knee(share: np.ndarray) -> int:
    """Where a spectrum begins to drop sharply: the rank at which its logarithm stands highest over its chord."""
    return int(np.argmax(np.log(share) - np.log(np.geomspace(share[0], share[-1], len(share))))) + 1


def dimensions(patches: np.ndarray, basis: np.ndarray, system: str = MODEL) -> Measured:
    spectra = {"inputs": spectrum(patches - patches.mean(axis=0)), "basis": spectrum(basis)}
    table = pd.concat(
        pd.DataFrame(
            {"of": name, "rank": np.arange(len(share)) + 1, "share": share, "dimensions": knee(share)}
        )
        for name, share in spectra.items()
    )
    return {"spectra": table}, {(f"knee_{name}", system): knee(share) for name, share in spectra.items()}
