"""What the thesis leaves unstated, changed one choice at a time from the sound onwards."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.models.tagged import Coding
from sparse_hearing.studies.separation.dictionaries import learn, sparseness
from sparse_hearing.studies.separation.frames import sample_frames
from sparse_hearing.studies.separation.mixtures import tune_and_test

CHOICES: dict[str, dict[str, dict[str, Any]]] = {
    "as configured": {},
    "5 ms window": {"spectrogram": {"max_window_ms": 5}},
    "256 ms window": {"spectrogram": {"max_window_ms": 256}},
    "KL cost in NMF": {"dictionary": {"cost": "kl"}},
    "natural levels": {"frames": {"equalise": False}},
    "silence kept": {"frames": {"silence_db": 120}},
}


def vary_choices(
    sounds: pd.DataFrame,
    gains: pd.DataFrame,
    ensemble: str,
    settings: dict[str, dict[str, Any]],
    restarts: int,
    mixtures: int,
    tuning: int,
    separation_deg: float,
    seed: int,
) -> pd.DataFrame:
    # The smallest noise levels are slow, and the main comparison shows what they give.
    levels = sorted(settings["coding"]["noise_levels"], reverse=True)[:2]
    coding = replace(Coding(**settings["coding"]), noise_levels=levels)
    parts = []
    for choice, change in CHOICES.items():
        changed = {name: section | change.get(name, {}) for name, section in settings.items()}
        frames = sample_frames(sounds, ensemble, changed["spectrogram"], seed=seed, **changed["frames"])
        dictionary = learn(frames, seed, **changed["dictionary"] | {"restarts": restarts})
        alone = sparseness(
            frames.groupby(["source", "split"]).head(mixtures), dictionary, **changed["sparseness"]
        )
        table = tune_and_test(
            frames, np.stack(dictionary.power), gains, coding, mixtures, tuning, separation_deg, seed
        )
        medians = alone[["sparseness_index", "snr_db"]].median().add_prefix("median_alone_")
        parts.append(table.assign(choice=choice, **medians))
    return pd.concat(parts, ignore_index=True)
