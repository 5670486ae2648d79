"""What the functions look like (Fig 7, 8), under each prior and λ, and how many dimensions they span."""

from functools import cache
from typing import NamedTuple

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
TOP_OCTAVE = 0.25  # cycles/pixel, from which the lattice allows one more octave
BROAD_OCTAVES = 1.5
# Two thirds of the radius of energy that is spread evenly over the patch.
MAX_RADIUS_PX = 2 / 3 * np.sqrt((PATCH_PX**2 - 1) / 6)


class BasisMeasures(NamedTuple):
    tables: dict[str, pd.DataFrame]  # for the figures
    values: Values


def criteria(fits: pd.DataFrame) -> pd.DataFrame:
    """Which criteria each function meets, by its Gabor fit."""
    well_fitted = fits.explained >= GOOD_FIT
    met = pd.DataFrame(
        {
            "fit": well_fitted,
            "localised": fits.radius_px < MAX_RADIUS_PX,
            "oriented": well_fitted & (fits.bandwidth_deg < MAX_DEG) & (fits.anisotropy > MIN_ANISOTROPY),
            "bandpass": well_fitted & (fits.dc_share < MAX_DC),
            "high_frequency": well_fitted & (fits.mean_cycles_per_px > CUTOFF / 2),
        }
    )
    return met.assign(gabor_like=met.localised & met.oriented & met.bandpass)


def checkerboards(fits: pd.DataFrame) -> float:
    """The share that is localised, with most of its power in the plane's corners, and not along one diagonal."""
    in_all_corners = (fits.corner_share > 0.5) & (fits.anisotropy < MIN_ANISOTROPY)
    return float(np.mean(criteria(fits).localised & in_all_corners))


def diagonal_elongation(fits: pd.DataFrame) -> float:
    """Length over width: the median of the oriented functions nearer a diagonal, over that of the others."""
    fits = fits[criteria(fits).oriented]
    elongation = fits.along_px / fits.across_px
    diagonal = (fits.orientation_deg % 90 - 45).abs() < 22.5
    return elongation[diagonal].median() / elongation[~diagonal].median()


def fine_and_broad(fits: pd.DataFrame) -> float:
    """The share that is well fitted, high in frequency and broadband."""
    fine = fits.mean_cycles_per_px > TOP_OCTAVE
    return float(np.mean(criteria(fits).fit & fine & (fits.bandwidth_octaves > BROAD_OCTAVES)))


def lattice_marks(fits: pd.DataFrame, system: str) -> Values:
    """What the paper sees in bases that were learned without the low-pass filter."""
    return {
        ("checkerboards", system): checkerboards(fits),
        ("diagonal_elongation", system): diagonal_elongation(fits),
        ("fine_and_broad", system): fine_and_broad(fits),
    }


def _of_finite_bandwidth(fits: pd.DataFrame) -> pd.DataFrame:
    return fits[criteria(fits).bandpass & (fits.bandwidth_octaves < MAX_OCTAVES)]


def _narrowing(fits: pd.DataFrame) -> float:
    """The slope of bandwidth against frequency, in octaves for each octave."""
    fits = _of_finite_bandwidth(fits)
    if len(fits) <= 2:
        return np.nan
    slope, _ = np.polyfit(np.log2(fits.cycles_per_px), fits.bandwidth_octaves, 1)
    return round(slope, 6)  # rounding error is no slope


def _self_similar(fits: pd.DataFrame) -> np.ndarray:
    """Gabors at the same places and frequencies, each with the median number of cycles in its envelope."""
    columns = fits[["x_px", "y_px", "orientation_deg", "cycles_per_px"]]
    x0, y0, degrees, frequency = columns.to_numpy().T[..., None]
    y, x = np.indices((PATCH_PX, PATCH_PX)).reshape(2, -1)
    # Each pixel's place in cycles: the real part across the stripes, and the imaginary part along them.
    z = (x - x0 + 1j * (y - y0)) * np.exp(-1j * np.radians(degrees)) * frequency
    across = (fits.across_px * fits.cycles_per_px).median()
    along = (fits.along_px * fits.cycles_per_px).median()
    envelope = np.exp(-((z.real / across) ** 2 + (z.imag / along) ** 2) / 2)
    return envelope * np.cos(2 * np.pi * z.real + np.pi / 4)


def centre_surround() -> np.ndarray:
    """Each pixel, whitened: local and bandpass, with no learning and no orientation."""
    pixels = np.pad(np.eye(PATCH_PX**2).reshape(-1, PATCH_PX, PATCH_PX), ((0, 0), (10, 10), (10, 10)))
    return np.array([filtered(pixel, low_pass=False)[10:-10, 10:-10].ravel() for pixel in pixels])


@cache
def _round_fits() -> pd.DataFrame:
    return fit_gabors(centre_surround())


def tiling(fits: pd.DataFrame) -> pd.DataFrame:
    """The points of Fig 8."""
    columns = ["unit", "cycles_per_px", "orientation_deg", "bandwidth_octaves"]
    return fits[columns].assign(good=criteria(fits).fit)


def shapes(bases: pd.DataFrame, controls: pd.DataFrame) -> Values:
    main = bases[bases.main]
    gaussian = controls[controls.control == "gaussian"]
    values: Values = dict(criteria(main).mean())
    values |= {(name, "gaussian"): share for name, share in criteria(gaussian).mean().items()}
    variant = bases.prior + bases.sparseness.map("_{:g}".format)
    for name, basis in [*controls.groupby("control"), *bases.groupby(variant)]:
        values["gabor_like", name] = criteria(basis).gabor_like.mean()
        values["collapsed", name] = np.mean(np.linalg.norm(np.stack(basis.function), axis=1) < COLLAPSED)
    gaussian_prior = controls[controls.control == "gaussian_prior"]
    values["localised", "gaussian_prior"] = criteria(gaussian_prior).localised.mean()
    values |= lattice_marks(main, MODEL)
    values |= lattice_marks(controls[controls.control == "no_low_pass"], "no_low_pass")
    values["gabor_like", "round"] = criteria(_round_fits()).gabor_like.mean()
    values["checkerboards", "round"] = checkerboards(_round_fits())
    values["localised_wider"] = np.mean(main.radius_px < MAX_RADIUS_PX + 0.5)
    values["narrowing"] = _narrowing(main)
    bandpass = _of_finite_bandwidth(main)
    values["narrowing", "self_similar"] = (
        _narrowing(fit_gabors(_self_similar(bandpass))) if len(bandpass) else np.nan
    )
    return values


def spectrum(rows: np.ndarray) -> np.ndarray:
    """The share of the rows' power along each of their principal axes, largest first."""
    power = np.linalg.eigvalsh(rows.T @ rows)[::-1]
    return np.maximum(power / power.sum(), 1e-12)


def knee(share: np.ndarray) -> int:
    """Where a spectrum begins to drop sharply: the rank at which its logarithm stands highest over its chord."""
    chord = np.geomspace(share[0], share[-1], len(share))
    return int(np.argmax(np.log(share) - np.log(chord))) + 1


def dimensions(patches: np.ndarray, basis: np.ndarray, system: str = MODEL) -> BasisMeasures:
    spectra = {"inputs": spectrum(patches - patches.mean(axis=0)), "basis": spectrum(basis)}
    table = pd.concat(
        pd.DataFrame(
            {"of": name, "rank": np.arange(len(share)) + 1, "share": share, "dimensions": knee(share)}
        )
        for name, share in spectra.items()
    )
    knees: Values = {(f"knee_{name}", system): knee(share) for name, share in spectra.items()}
    return BasisMeasures({"spectra": table}, knees)
