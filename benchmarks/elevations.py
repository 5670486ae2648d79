"""How well `separate` parts three sources that are all straight ahead, and differ only in elevation.

Each folder holds recordings of one source. Its last file is tested, and the dictionary is learned from the others.
"""

import argparse
import logging
import warnings
from pathlib import Path

import numpy as np
import soundfile

from sparse_hearing import learn, mix, separate

AZIMUTHS = [0, 0, 0]
ELEVATIONS = [-30, 20, 60]
WRONG_ORDER = [20, 60, -30]
SECONDS = 10
RUNS = [
    ("left", None),
    ("left", "persistent"),
    ("both", None),
    ("both", "room"),
    ("left", "thesis"),
    ("both", "thesis"),
]


def excerpt(file: Path) -> tuple[np.ndarray, int]:
    """Its start, at a level that all sources share."""
    sound, rate_hz = soundfile.read(file)
    sound = sound[: SECONDS * rate_hz]
    return 0.05 * (sound - sound.mean()) / sound.std(), rate_hz


def snr_db(true: np.ndarray, found: np.ndarray) -> float:
    return float(np.mean([10 * np.log10(np.sum(x**2) / np.sum((x - y) ** 2)) for x, y in zip(true, found)]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs=3, type=Path)
    parser.add_argument("--hrtf", help="a SOFA file; by default the bundled head")
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", UserWarning)
    files = {str(folder): sorted(folder.iterdir()) for folder in options.folders}
    dictionary = learn({kind: recordings[:-1] for kind, recordings in files.items()})
    sources = [excerpt(recordings[-1]) for recordings in files.values()]
    print("ears,model,snr_db,wrong_order_db,equal_shares_db")
    for ears, model in RUNS:
        alone = [
            mix([source], [azimuth], elevations=[elevation], hrtf=options.hrtf, ears=ears)
            for source, azimuth, elevation in zip(sources, AZIMUTHS, ELEVATIONS)
        ]
        true = np.array([sound for sound, _ in alone])
        mixture = true.sum(axis=0), alone[0][1]
        estimates = [
            separate(
                mixture, AZIMUTHS, elevations=told, dictionary=dictionary, hrtf=options.hrtf, model=model
            )
            for told in (ELEVATIONS, WRONG_ORDER)
        ]
        estimates.append(np.broadcast_to(true.mean(axis=0), true.shape))
        print(ears, model or "chosen", *(f"{snr_db(true, found):.1f}" for found in estimates), sep=",")


if __name__ == "__main__":
    main()
