"""Speed and peak memory of `sparse-hearing separate` with nothing given, beside FastMNMF2, on two cores.

envs/run python benchmarks/rooms.py [--minutes 0.5 4] [--rate 44100]
"""

import argparse
import os
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import soundfile
from waveforms import measure

from sparse_hearing.io.audio import audio_files, read_audio
from sparse_hearing.io.bundled import CORPUS, OTHER_HRTF
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.signals.spatial import convolved
from sparse_hearing.studies.waveforms.peer import fastmnmf2
from sparse_hearing.studies.waveforms.settings import PeerSettings
from sparse_hearing.studies.waveforms.shoebox import in_a_room

AZIMUTHS_DEG = np.array([50, 0, -50])
LOOP_S = 30
PEER_S = 8


def three_talkers(rate_hz: int) -> np.ndarray:
    """(samples, 2), in a room with an RT60 of 0.5 s."""
    room = in_a_room(read_hrtf(OTHER_HRTF), AZIMUTHS_DEG, 0.5).impulse_responses(AZIMUTHS_DEG, rate_hz)
    mixture = np.zeros((2, LOOP_S * rate_hz))
    for number, responses in enumerate(room, 1):
        phrases = [read_audio(file, rate_hz)[0] for file in audio_files(CORPUS / f"speaker_{number}")[:16]]
        speech = np.resize(np.concatenate(phrases), LOOP_S * rate_hz)
        mixture += convolved(speech / speech.std(), responses)
    return (0.5 / np.abs(mixture).max() * mixture).T


def write(folder: Path, lengths_min: list[float], rate_hz: int) -> float:
    """Also gives the peer's speed over real time."""
    loop = three_talkers(rate_hz)
    for minutes in lengths_min:
        samples = round(60 * minutes * rate_hz)
        with soundfile.SoundFile(folder / f"{minutes}.wav", "w", rate_hz, 2, "PCM_16") as file:
            for start in range(0, samples, len(loop)):
                file.write(loop[: samples - start])
    start = time.perf_counter()
    fastmnmf2(loop[: PEER_S * rate_hz].T, rate_hz, 3, 0, PeerSettings())
    return PEER_S / (time.perf_counter() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, nargs="+", default=[0.5, 4])
    parser.add_argument("--rate", type=int, default=44100)
    options = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    with tempfile.TemporaryDirectory() as name:
        # In another process, or its memory would count as that of the commands that we start.
        with ProcessPoolExecutor(1) as pool:
            peer = pool.submit(write, Path(name), options.minutes, options.rate).result()
        print("| minutes | sources found | × real time | × FastMNMF2 | peak MB |\n" + "|---" * 5 + "|")
        for minutes in options.minutes:
            seconds, peak_mb = measure("separate", Path(name, f"{minutes}.wav"), "-o", Path(name, "parts"))
            found = len(list(Path(name, "parts").glob("*.wav")))
            speed = 60 * minutes / seconds
            print(f"| {minutes:g} | {found} | {speed:.1f} | {speed / peer:.1f} | {peak_mb:.0f} |", flush=True)


if __name__ == "__main__":
    main()
