"""Gabor fits of the basis that we learn from Olshausen's scenes, beside those of his own basis.

    envs/run python benchmarks/olshausen_basis.py FOLDER

FOLDER holds his ten scenes and basis_144.npy, one function a row.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.analysis.gabor import fit_gabors
from sparse_hearing.io.images import read_pictures
from sparse_hearing.studies.vision.bases import learn_main, learn_others
from sparse_hearing.studies.vision.settings import BasisLearningSettings, PriorSweepSettings
from sparse_hearing.studies.vision.shapes import criteria, knee, spectrum

MEDIANS = ["cycles_per_px", "bandwidth_octaves", "bandwidth_deg", "radius_px"]


def summary(fits: pd.DataFrame) -> pd.Series:
    """The median quality of all fits, the shares that meet each criterion, and medians of the good fits."""
    met = criteria(fits)
    return pd.concat([fits[["explained"]].median(), met.mean(), fits.loc[met.fit, MEDIANS].median()])


def main(folder: Path) -> None:
    pictures = read_pictures(str(folder))
    settings = BasisLearningSettings(patches=200_000, sweep=PriorSweepSettings(cauchy=[], laplace=[]))
    his = np.load(folder / "basis_144.npy").astype(float)
    ours = learn_main(pictures, settings, held_out_patches=10_000, seed=0)
    others = learn_others(pictures, settings, seed=0)["others"]
    fits = {
        "his": fit_gabors(his),
        "ours": ours["main_basis"],
        "ours, stopping as printed": others[others.control == "printed_stop"],
        "noise": fit_gabors(np.random.default_rng(0).standard_normal((144, 144))),
    }
    print(pd.DataFrame({name: summary(gabors) for name, gabors in fits.items()}).round(2))
    patches = np.stack(ours["held_out"].patch).astype(float)
    print(
        f"The knee is at rank {knee(spectrum(his))} for his basis, and {knee(spectrum(patches))} for his scenes."
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
