"""SDR and speed on live recordings with two close microphones, beside FastMNMF2 and AuxIVA, on one core.

    envs/run python benchmarks/stereo.py FOLDER

FOLDER has a folder for each recording, with mix.flac and the dry sources dry_1.flac, ...
"""

import logging
import sys
import time
import warnings
from pathlib import Path

import numpy as np
import soundfile
from fast_bss_eval.numpy import sdr
from threadpoolctl import threadpool_limits

from sparse_hearing import separate
from sparse_hearing.studies.waveforms.peer import auxiva, fastmnmf2
from sparse_hearing.studies.waveforms.settings import StereoSettings

TAPS = 512  # of the filter that BSS Eval allows


def rows(folder: Path) -> None:
    mixture, rate_hz = soundfile.read(folder / "mix.flac")
    dry = np.array([soundfile.read(file)[0] for file in sorted(folder.glob("dry_*.flac"))])
    peer = StereoSettings().peer
    methods = {
        "ours, told nothing": lambda: separate((mixture, rate_hz), threads=1)[..., 0],
        "FastMNMF2": lambda: fastmnmf2(mixture.T, rate_hz, len(dry), 0, peer)[:, 0],
        "AuxIVA": lambda: auxiva(mixture.T, rate_hz, peer)[:, 0],
    }
    for name, method in methods.items():
        start = time.perf_counter()
        sounds = method().astype(float)
        speed = len(mixture) / rate_hz / (time.perf_counter() - start)
        length = min(len(mixture), dry.shape[1])
        score = (
            f"{sdr(dry[:, :length], sounds[:, :length], TAPS).mean():.1f}" if len(sounds) == len(dry) else ""
        )
        print(f"| {folder.name} | {name} | {len(sounds)} of {len(dry)} | {score} | {speed:.1f} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    import pyroomacoustics  # noqa: F401  (or its import would count as the first peer's time)

    logging.disable()
    warnings.simplefilter("ignore")
    print("| recording | method | outputs | SDR, dB | × real time |\n" + "|---" * 5 + "|")
    with threadpool_limits(1):
        for recording in sorted(Path(sys.argv[1]).glob("*/mix.flac")):
            rows(recording.parent)
