"""What the functions look like (Fig 7, 8), under each prior and λ, and how many dimensions they span."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.signals.whitening import CUTOFF, PATCH_PX
from sparse_hearing.studies.claims import OLSHAUSEN, Claim, Row
from sparse_hearing.studies.vision.bases import LONGER

GOOD_FIT, MAX_OCTAVES, MAX_DEG = 0.8, 3, 90
# Two thirds of the radius of energy that is spread evenly over the patch.
MAX_RADIUS_PX = 2 / 3 * np.sqrt((PATCH_PX**2 - 1) / 6)
VARIANCE_HELD = 0.99
CRITERIA = {
    "fit": f"of which a Gabor explains {GOOD_FIT:.0%} or more",
    "localised": f"with a radius of energy under {MAX_RADIUS_PX:.2f} pixels",
    "oriented": f"well fitted, with an orientation bandwidth under {MAX_DEG}°",
    "bandpass": f"well fitted, with a bandwidth under {MAX_OCTAVES} octaves",
    "high_frequency": "well fitted, and tuned above half the filter's cutoff",
}


def criteria(fits: pd.DataFrame) -> pd.DataFrame:
    fit = fits.explained >= GOOD_FIT
    met = pd.DataFrame(
        {
            "fit": fit,
            "localised": fits.radius_px < MAX_RADIUS_PX,
            "oriented": fit & (fits.bandwidth_deg < MAX_DEG),
            "bandpass": fit & (fits.bandwidth_octaves < MAX_OCTAVES),
            "high_frequency": fit & (fits.cycles_per_px > CUTOFF / 2),
        }
    )
    return met.assign(gabor_like=met.localised & met.oriented & met.bandpass)


def shapes(bases: pd.DataFrame, longer: pd.DataFrame) -> tuple[dict[str, pd.DataFrame], list[Row]]:
    main, table = bases[bases.main], "vision/bases.parquet"
    met = criteria(main)
    cause = (
        f"Learning may be unfinished: with {LONGER} times the updates, the Cauchy prior at λ/σ = "
        f"{longer.sparseness.iloc[0]:g} makes {criteria(longer).gabor_like.mean():.0%} of functions Gabor-like."
    )
    claims = [
        Claim(f"gabor_like.{part}", OLSHAUSEN, f"Share of functions {words}", "olshausen_08", table).effect(
            bootstrap(met[part]), "the vast majority", above=0.5, cause=cause
        )
        for part, words in CRITERIA.items()
    ]
    rows = []
    for (prior, sparseness), basis in bases.groupby(["prior", "sparseness"]):
        share = bootstrap(criteria(basis).gabor_like)
        rows.append({"prior": prior, "sparseness": sparseness} | share._asdict())
        statement = (
            f"Share localised, oriented and bandpass at once: {prior.title()} prior, λ/σ = {sparseness:g}"
        )
        claim = Claim(
            f"robust_to_prior.{prior}_{sparseness:g}",
            OLSHAUSEN,
            statement,
            "olshausen_sweep",
            "vision/sweep.parquet",
        )
        claims.append(claim.effect(share, "the same kind of basis", above=0.5, cause=cause))
    tiling = main[["unit", "cycles_per_px", "orientation_deg", "bandwidth_octaves"]].assign(good=met.fit)
    return {"sweep": pd.DataFrame(rows), "tiling": tiling}, claims


def dimensions(patches: np.ndarray, basis: np.ndarray) -> tuple[dict[str, pd.DataFrame], list[Row]]:
    """The paper reads a knee off these spectra by eye. We count the dimensions that hold 99% of each."""
    spectra, claims = [], []
    for name, rows in {"inputs": patches - patches.mean(axis=0), "basis": basis}.items():
        power = np.linalg.eigvalsh(rows.T @ rows)[::-1].clip(0)
        share = power / power.sum()
        count = int(np.searchsorted(share.cumsum(), VARIANCE_HELD)) + 1
        rank = np.arange(1, len(share) + 1)
        spectra.append(pd.DataFrame({"of": name, "rank": rank, "share": share, "dimensions": count}))
        claim = Claim(
            f"effective_overcompleteness.{name}",
            OLSHAUSEN,
            f"Dimensions that hold {VARIANCE_HELD:.0%} of the power of the {name}",
            "olshausen_08",
            "vision/spectra.parquet",
        )
        note = f"{len(basis)} functions are then {len(basis) / count:.2f} times overcomplete."
        claims.append(claim.number(Estimate(count), 100, note=note))
    return {"spectra": pd.concat(spectra, ignore_index=True)}, claims
