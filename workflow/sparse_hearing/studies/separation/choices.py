"""What the thesis leaves unstated, changed one choice at a time from the sound onwards."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError, warn
from sparse_hearing.models.tagged import Coding
from sparse_hearing.studies.measures import measures
from sparse_hearing.studies.separation.dictionaries import learn, sparseness
from sparse_hearing.studies.separation.frames import Analysis, sample
from sparse_hearing.studies.separation.mixtures import draw, separate, tuned

CHOICES: dict[str, dict[str, dict[str, Any]]] = {
    "as configured": {},
    "5 ms window": {"spectrogram": {"max_window_ms": 5}},
    "256 ms window": {"spectrogram": {"max_window_ms": 256}},
    "KL cost in NMF": {"dictionary": {"learner": "nmf", "cost": "kl"}},
    "silence kept": {"frames": {"silence_db": 120}},
}
# Section 2.5 expects any sparse basis to do: the learner that is not configured is one more choice.
LEARNER_CHOICES = {"nmf": "NMF atoms", "sparsenet": "SparseNet atoms"}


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
) -> dict[str, pd.DataFrame]:
    # The smallest noise levels are slow, and the main comparison shows what they give.
    levels = sorted(settings["coding"]["noise_levels"], reverse=True)[:2]
    coding = replace(Coding(**settings["coding"]), noise_levels=levels)
    others: dict[str, dict[str, Any]] = {
        choice: {"dictionary": {"learner": learner}}
        for learner, choice in LEARNER_CHOICES.items()
        if learner != settings["dictionary"]["learner"]
    }
    equalise = not settings["frames"]["equalise"]
    others["frames of length 1" if equalise else "natural levels"] = {"frames": {"equalise": equalise}}
    parts = []
    usual = Analysis(sounds, ensemble, settings["spectrogram"], seed)
    for choice, change in (CHOICES | others).items():
        changed = {name: section | change.get(name, {}) for name, section in settings.items()}
        analysis = (
            Analysis(sounds, ensemble, changed["spectrogram"], seed) if "spectrogram" in change else usual
        )
        try:
            frames = sample(analysis, **changed["frames"])
        except InputError as error:
            if not change:
                raise
            # The user did not ask for this window, so it must not stop the run.
            warn(f'the choice "{choice}" is left out for {ensemble}: {error}')
            continue
        learning: dict[str, Any] = changed["dictionary"] | {"restarts": restarts}
        atoms = np.stack(learn(frames, seed, **learning).power)
        alone = sparseness(frames.groupby(["source", "split"]).head(mixtures), atoms, **changed["sparseness"])
        best = tuned(draw(frames, "tune", tuning, seed), atoms, gains, coding, separation_deg)
        table = separate(draw(frames, "test", mixtures, seed), atoms, gains, best, separation_deg).assign(
            chosen=True
        )
        medians = alone[["sparseness_index", "snr_db"]].median().add_prefix("median_alone_")
        parts.append(table.assign(choice=choice, learner=changed["dictionary"]["learner"], **medians))
    table = pd.concat(parts, ignore_index=True)
    short = table.median_alone_sparseness_index[table.choice == "5 ms window"].mean()
    return {
        "choices": table,
        "measures": measures({("sparseness_index", "short_window"): short}, condition=ensemble),
    }
