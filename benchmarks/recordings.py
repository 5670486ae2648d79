"""Time and peak memory of `sparse-hearing check` on planted sessions, beside pandas reading the same spikes as CSV.

envs/run python benchmarks/recordings.py [--millions 1 10]
"""

import argparse
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import soundfile
from waveforms import measure

UNITS = 200
STIMULI = 20
TRIALS = 1000
SAMPLE_HZ = 30000
FORMS = "from the onset", "on the clock", "Phy"


def write_sessions(top: Path, count: int) -> float:
    """A folder for each form. Gives the seconds that pandas takes to read the spikes."""
    random = np.random.default_rng(0)
    trial = random.integers(TRIALS, size=count)
    samples = random.integers(SAMPLE_HZ, size=count)
    spikes = pd.DataFrame(
        {"unit": random.integers(UNITS, size=count), "time_s": (samples / SAMPLE_HZ).round(6)}
    )
    onsets, clock, phy = (top / form for form in FORMS)
    for folder in (onsets, clock, phy):
        (folder / "stimuli").mkdir(parents=True)
        for stimulus in range(STIMULI):
            soundfile.write(folder / f"stimuli/{stimulus}.wav", random.uniform(-1, 1, 44100), 44100)
    spikes.assign(stimulus=trial % STIMULI, trial=trial // STIMULI).to_csv(onsets / "spikes.csv", index=False)
    spikes.assign(time_s=spikes.time_s + 2 * trial).to_csv(clock / "spikes.csv", index=False)
    np.save(phy / "spike_times.npy", samples + 2 * SAMPLE_HZ * trial)
    np.save(phy / "spike_clusters.npy", spikes.unit)
    (phy / "params.py").write_text(f"sample_rate = {SAMPLE_HZ}\n")
    trials = pd.DataFrame({"stimulus": np.arange(TRIALS) % STIMULI, "onset_s": 2 * np.arange(TRIALS)})
    for folder in (clock, phy):
        trials.to_csv(folder / "trials.csv", index=False)
    start = time.perf_counter()
    pd.read_csv(onsets / "spikes.csv")
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--millions", type=float, nargs="+", default=[1, 10])
    print("| million spikes | form | seconds | × `pandas.read_csv` | peak MB |\n" + "|---" * 5 + "|")
    for millions in parser.parse_args().millions:
        with tempfile.TemporaryDirectory() as name:
            # In another process, or its memory would count as that of the commands that we start.
            with ProcessPoolExecutor(1) as pool:
                pandas_s = pool.submit(write_sessions, Path(name), round(1e6 * millions)).result()
            for form in FORMS:
                seconds, peak_mb = measure("check", Path(name, form))
                print(
                    f"| {millions:g} | {form} | {seconds:.1f} | {seconds / pandas_s:.0f} | {peak_mb:.0f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
