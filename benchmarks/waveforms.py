"""Speed and peak memory of `sparse-hearing separate` on two cores, start-up included, beside the thesis's method.

envs/run python benchmarks/waveforms.py [--minutes 0.5 2] [--ears left both] [--methods persistent thesis]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np
import soundfile

from sparse_hearing.io.audio import audio_files, read_audio
from sparse_hearing.io.bundled import CORPUS

SOURCES = ("cello", "trumpet", "speaker_1")
AZIMUTHS = "--azimuths=90,0,-90"


def measure(*words: object) -> tuple[float, float]:
    """Seconds, and the peak resident megabytes."""
    command = [str(word) for word in (Path(sys.executable).with_name("sparse-hearing"), *words)]
    with tempfile.TemporaryFile("w+") as messages:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, stdout=messages, stderr=messages, env=os.environ | {"OMP_NUM_THREADS": "2"}
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            messages.seek(0)
            sys.exit(messages.read())
    return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def write_looped(source: str, path: Path, samples: int, rate_hz: int) -> None:
    sounds = [read_audio(file, rate_hz)[0].astype(np.float32) for file in audio_files(CORPUS / source)[:8]]
    loop = np.concatenate(sounds)
    loop *= 0.25 / np.abs(loop).max()
    with soundfile.SoundFile(path, "w", rate_hz, 1, "PCM_16") as file:
        for start in range(0, samples, len(loop)):
            file.write(loop[: samples - start])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, nargs="+", default=[0.5, 2])
    parser.add_argument("--ears", nargs="+", default=["left", "both"])
    parser.add_argument("--methods", nargs="+", default=["persistent", "thesis"])
    parser.add_argument("--rate", type=int, default=44100)
    options = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])

    print("| minutes | command | seconds | × real time | peak MB |\n" + "|---" * 5 + "|")
    for minutes in options.minutes:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            files = [folder / f"{source}.wav" for source in SOURCES]
            mixture = folder / "mix.wav"
            for source, file in zip(SOURCES, files):
                write_looped(source, file, round(60 * minutes * options.rate), options.rate)
            runs = {
                "learn, one source": ["learn", files[0], "-o", folder / "dictionary.parquet"],
                "mix": ["mix", *files, AZIMUTHS, "-o", mixture],
            }
            for ears, method in product(options.ears, options.methods):
                words = ["separate", mixture, AZIMUTHS, "--ears", ears, "--method", method, "-o", folder]
                runs[f"separate, {ears}, {method}"] = words
            for label, words in runs.items():
                seconds, peak_mb = measure(*words)
                print(
                    f"| {minutes:g} | {label} | {seconds:.1f} | {60 * minutes / seconds:.1f} | {peak_mb:.0f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
