"""How time and memory grow at ten times the usual corpus, mixtures, atoms, kinds and directions.

    python benchmarks/growth.py

Each step runs on one thread, with one start of NMF and one noise level.
"""

import os
import time
import tracemalloc

import numpy as np
import pandas as pd
import soxr
from threadpoolctl import threadpool_limits

from sparse_hearing import Population, mix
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
SOUNDS = read_sources(PATHS, SETTINGS.spectrogram.rate_hz, DEFAULTS["max_source_s"], single_notes=list(PATHS))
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
    mixtures = draw(table, "test", times * SETTINGS.mixtures.count, SETTINGS.mixtures.sources, seed=0)
    return separate(mixtures, dictionary, GAINS, CODING, SETTINGS.mixtures.separation_deg)


def kinds(times=1):
    """Each kind again under other names. A copy is played up to 9% faster or slower, so that its atoms differ."""
    rate_hz = SETTINGS.spectrogram.rate_hz
    return {
        f"{kind} {copy}": [
            (soxr.resample(x, rate_hz, rate_hz * (0.91 + 0.02 * copy)), rate_hz) for x in rows.samples
        ]
        for copy in range(times)
        for kind, rows in SOUNDS.groupby("source")
    }


def population(sounds, times=1):
    """With as many times three directions."""
    azimuths = np.arange(3 * times) * (360 // (3 * times) // 5 * 5)
    return Population.learn(sounds, azimuths, restarts=1)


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
    sounds = {times: kinds(times) for times in (1, 10)}
    of_kinds = {times: population(sounds[times]) for times in (1, 10)}
    of_directions = {times: population(sounds[1], times) for times in (1, 10)}
    stimulus, _ = mix([bundled.CORPUS / "cello/C3.ogg", bundled.CORPUS / "trumpet/G4.ogg"], [90, -90])
    cases = {
        "corpus | frames and NMF": lambda times: atoms(frames(times)),
        "mixtures | separation": lambda times: separated(usual, dictionaries[1], times),
        "atoms | NMF": lambda times: atoms(usual, times),
        "atoms | separation": lambda times: separated(usual, dictionaries[times]),
        "kinds | Population.learn": lambda times: population(sounds[times]),
        "kinds | respond": lambda times: of_kinds[times].respond(stimulus, rate_hz=44100),
        "directions | Population.learn": lambda times: population(sounds[1], times),
        "directions | respond": lambda times: of_directions[times].respond(stimulus, rate_hz=44100),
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
