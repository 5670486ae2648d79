"""`separate` with one ear, three sources and their directions, on real performances and voices.

    python benchmarks/one_ear.py PERFORMANCES [HEAD.sofa ...] [--mixtures 24] [--tuning]

PERFORMANCES has a folder for each instrument, with its part of the same four pieces or more, as Bach10 has. The heads
are the bundled two and those that are given. The first two pieces, and every fifth recording of a bundled speaker,
tuned the model: `--tuning` scores those. Otherwise the later pieces and another fifth are scored. A dictionary never
hears the piece or the recordings that it is scored on.
"""

import argparse
import logging
import time
import warnings
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing import learn, mix, separate
from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.io import bundled
from sparse_hearing.io.audio import audio_files, read_audio
from sparse_hearing.seeds import generator
from sparse_hearing.separator.dictionary import Dictionary

RATE_HZ = 32000
SAMPLES = 4 * RATE_HZ
AZIMUTHS = [90, 0, -90]
SPEAKERS = bundled.ENSEMBLES["speech"]
OTHER_INSTRUMENTS = ["cello", "trumpet", "harp", "harpsichord", "flute"]  # none of them plays in Bach10


class Trial(NamedTuple):
    sounds: list[np.ndarray]
    dictionary: Dictionary | None


@cache
def sound(path: Path) -> np.ndarray:
    samples = read_audio(path, RATE_HZ)[0]
    return samples - samples.mean()


@cache
def dictionary(kinds: tuple[tuple[Path, ...], ...]) -> Dictionary:
    return learn({f"kind {number}": list(files) for number, files in enumerate(kinds)})


def excerpts(sounds: list[np.ndarray], together: bool, random: np.random.Generator) -> list[np.ndarray]:
    """`together` takes the same moment of each, as the parts were played. Otherwise they start seconds apart."""
    latest = min(map(len, sounds)) - SAMPLES
    starts = random.choice(np.arange(0, latest, RATE_HZ), 3, replace=False) + random.integers(RATE_HZ // 2)
    starts = np.minimum(starts[[0, 0, 0]] if together else starts, latest)
    return [samples[start : start + SAMPLES] for samples, start in zip(sounds, starts)]


def trials(performances: Path, number: int, tuning: bool) -> Iterator[tuple[str, Trial]]:
    random = generator(0, "one ear", number, tuning)
    instruments = [audio_files(folder) for folder in sorted(performances.iterdir()) if folder.is_dir()]
    piece = random.choice([0, 1] if tuning else range(2, len(instruments[0])))
    known = dictionary(tuple(tuple(files[:piece] + files[piece + 1 :]) for files in instruments))
    parts = [sound(instruments[kind][piece]) for kind in random.permutation(len(instruments))[:3]]
    trio = excerpts(parts, random.random() < 0.5, random)
    yield "three known instruments", Trial(trio, known)
    yield "one instrument thrice", Trial(excerpts([parts[0]] * 3, False, random), known)

    speakers = [audio_files(bundled.CORPUS / name) for name in SPEAKERS]
    heard = tuple(tuple(file for place, file in enumerate(files) if place % 5 > 1) for files in speakers)
    fifth = 0 if tuning else 1
    speech = [np.concatenate([*map(sound, speakers[kind][fifth::5])]) for kind in random.permutation(5)[:3]]
    yield "three known voices", Trial(excerpts(speech, False, random), dictionary(heard))

    others = dictionary(tuple((bundled.CORPUS / name,) for name in OTHER_INSTRUMENTS))
    yield "instruments never heard", Trial(trio, others)
    yield "the same, bundled dictionary", Trial(trio, None)


def scores(trial: Trial, head: Path, equal_at_the_ear: bool) -> dict[str, float]:
    images = np.array(
        [
            mix([samples / samples.std()], [azimuth], rate_hz=RATE_HZ, hrtf=head, ears="left")[0]
            for samples, azimuth in zip(trial.sounds, AZIMUTHS)
        ]
    )
    if equal_at_the_ear:
        images /= images.std(axis=1, keepdims=True)
    mixture = images.sum(axis=0)
    row = {}
    for name, model in {"chosen": None, "persistent": "persistent"}.items():
        start = time.process_time()
        parts = separate(
            mixture, AZIMUTHS, rate_hz=RATE_HZ, dictionary=trial.dictionary, hrtf=head, model=model, threads=1
        )
        row[f"{name}_cpu"] = (time.process_time() - start) * RATE_HZ / SAMPLES
        row[name] = np.mean(si_sdr(images, parts) - si_sdr(images, mixture))
    return row


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("performances", type=Path)
    parser.add_argument("heads", type=Path, nargs="*")
    parser.add_argument("--mixtures", type=int, default=24)
    parser.add_argument("--tuning", action="store_true")
    options = parser.parse_args()
    heads = [bundled.HRTF, bundled.OTHER_HRTF, *options.heads]
    rows = []
    for number in range(options.mixtures):
        turn, head = divmod(number, len(heads))
        for task, trial in trials(options.performances, number, options.tuning):
            rows.append({"task": task, "head": heads[head].stem} | scores(trial, heads[head], turn % 2 == 1))
    print("| sources | as chosen, dB | worst and best head | `persistent`, dB | CPU s a second |")
    print("|---|---|---|---|---|")
    for task, table in pd.DataFrame(rows).groupby("task", sort=False):
        by_head = table.groupby("head").chosen.mean()
        print(
            "| {} | {:.1f} ({:.1f} to {:.1f})".format(task, *replicated(table.chosen)),
            f"| {by_head.min():.1f}, {by_head.max():.1f} | {table.persistent.mean():.1f} "
            f"| {table.chosen_cpu.median():.2f} |",
        )


if __name__ == "__main__":
    logging.disable()
    warnings.simplefilter("ignore")
    main()
