"""How time and memory grow at ten times the usual corpus, mixtures and atoms of the separation study.

    python benchmarks/growth.py

Each step runs on one thread, with one start of NMF and one noise level.
"""

import os
import time
import tracemalloc

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from sparse_hearing.config.load import DEFAULTS
from sparse_hearing.io import bundled
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.io.sounds import read_sources
from sparse_hearing.studies.positions import hrtf_gains
from sparse_hearing.studies.separation.dictionaries import learn
from sparse_hearing.studies.separation.frames import sample_frames
from sparse_hearing.studies.separation.mixtures import draw, separate, sparse_coding
from sparse_hearing.studies.separation.settings import CodingSettings, Settings

SETTINGS = Settings()
CODING = sparse_coding(CodingSettings(noise_levels=[0.1]))
PATHS = {name: str(bundled.CORPUS / name) for name in bundled.ENSEMBLES["music"]}
SOUNDS = read_sources(PATHS, SETTINGS.spectrogram.rate_hz, DEFAULTS["max_source_s"])
GAINS = hrtf_gains(read_hrtf(bundled.HRTF), SETTINGS.spectrogram)


def frames(times=1):
    """From the corpus, repeated under other names, with as many times the training frames."""
    copies = [SOUNDS.assign(recording=SOUNDS.recording + f" {i}") for i in range(times)]
    sampling = SETTINGS.frames.model_copy(update={"train": times * SETTINGS.frames.train})
    return sample_frames(
        pd.concat(copies, ignore_index=True), "music", SETTINGS.spectrogram, sampling, seed=0
    )


def atoms(table, times=1):
    learning = SETTINGS.dictionary.model_copy(
        update={"rank": times * SETTINGS.dictionary.rank, "restarts": 1}
    )
    return np.stack(learn(table, learning, seed=0).power)


def separated(table, dictionary, times=1):
    mixtures = draw(table, "test", times * SETTINGS.mixtures.count, seed=0)
    return separate(mixtures, dictionary, GAINS, CODING, SETTINGS.mixtures.separation_deg)


def measure(work, times):
    """Seconds, and the peak of what was allocated in MB. Tracing slows the work, so it runs twice."""
    start = time.perf_counter()
    work(times)
    seconds = time.perf_counter() - start
    tracemalloc.start()
    work(times)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def main():
    usual = frames()
    dictionaries = {times: atoms(usual, times) for times in (1, 10)}
    separated(usual, dictionaries[1])  # compiles
    cases = {
        "corpus | frames and NMF": lambda times: atoms(frames(times)),
        "mixtures | separation": lambda times: separated(usual, dictionaries[1], times),
        "atoms | NMF": lambda times: atoms(usual, times),
        "atoms | separation": lambda times: separated(usual, dictionaries[times]),
    }
    print("| ten times the | step | seconds | MB |\n|---|---|---|---|")
    for name, work in cases.items():
        seconds, mb = measure(work, 1)
        tenfold_seconds, tenfold_mb = measure(work, 10)
        print(
            f"| {name} | {seconds:.1f} to {tenfold_seconds:.1f} | {mb:.0f} to {tenfold_mb:.0f} |", flush=True
        )


if __name__ == "__main__":
    os.environ["OMP_NUM_THREADS"] = "1"
    with threadpool_limits(1):
        main()
