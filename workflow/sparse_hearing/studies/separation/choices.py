"""What the thesis leaves unstated, changed one choice at a time from the sound onwards."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.errors import InputError, warn
from sparse_hearing.studies.measures import measures
from sparse_hearing.studies.separation import dictionaries
from sparse_hearing.studies.separation.frames import Analysis, sample
from sparse_hearing.studies.separation.mixtures import QUICK_NOISE, draw, separate, sparse_coding, tuned
from sparse_hearing.studies.separation.settings import (
    ChoiceSettings,
    CodingSettings,
    DictionarySettings,
    FrameSettings,
    MixtureSettings,
    SparsenessSettings,
)

CONFIGURED = "as configured"
SHORT_WINDOW = "5 ms window"
LEARNER_CHOICES = {"nmf": "NMF atoms", "sparsenet": "SparseNet atoms"}


@dataclass(frozen=True)
class Recipe:
    """The steps from sounds to atoms."""

    spectrogram: SpectrogramSettings
    frames: FrameSettings
    dictionary: DictionarySettings


def _recipes(usual: Recipe) -> dict[str, Recipe]:
    """By the name of the one choice that is changed."""
    short_window = usual.spectrogram.model_copy(update={"max_window_ms": 5})
    long_window = usual.spectrogram.model_copy(update={"max_window_ms": 256})
    kl_cost = usual.dictionary.model_copy(update={"learner": "nmf", "cost": "kl"})
    with_silence = usual.frames.model_copy(update={"silence_db": 120})
    recipes = {
        CONFIGURED: usual,
        SHORT_WINDOW: replace(usual, spectrogram=short_window),
        "256 ms window": replace(usual, spectrogram=long_window),
        "KL cost in NMF": replace(usual, dictionary=kl_cost),
        "silence kept": replace(usual, frames=with_silence),
    }
    # Section 2.5 expects any sparse basis to do: the learner that is not configured is one more choice.
    for learner, choice in LEARNER_CHOICES.items():
        if learner != usual.dictionary.learner:
            other_learner = usual.dictionary.model_copy(update={"learner": learner})
            recipes[choice] = replace(usual, dictionary=other_learner)
    other_levels = usual.frames.model_copy(update={"equalise": not usual.frames.equalise})
    choice = "frames of length 1" if other_levels.equalise else "natural levels"
    recipes[choice] = replace(usual, frames=other_levels)
    return recipes


def vary_choices(
    sounds: pd.DataFrame,
    gains: pd.DataFrame,
    ensemble: str,
    spectrogram: SpectrogramSettings,
    frames: FrameSettings,
    dictionary: DictionarySettings,
    sparseness: SparsenessSettings,
    coding: CodingSettings,
    settings: ChoiceSettings,
    mixtures: MixtureSettings,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """A row for each choice and test mixture. Tuning mixtures choose each choice's noise level."""
    # The smallest noise levels are slow, and the main comparison shows what they give.
    levels = sorted(coding.noise_levels, reverse=True)
    quick_levels = [level for level in levels if level >= QUICK_NOISE] or levels[:2]
    sparse = replace(sparse_coding(coding), noise_levels=quick_levels)
    frames = frames.model_copy(update={"train": min(frames.train, settings.train)})
    usual = Recipe(spectrogram, frames, dictionary.model_copy(update={"restarts": settings.restarts}))
    usual_analysis = Analysis(sounds, ensemble, spectrogram, seed)
    parts = []
    for choice, recipe in _recipes(usual).items():
        if recipe.spectrogram == spectrogram:
            analysis = usual_analysis
        else:
            analysis = Analysis(sounds, ensemble, recipe.spectrogram, seed)
        try:
            sampled = sample(analysis, recipe.frames)
        except InputError as error:
            if choice == CONFIGURED:
                raise
            # The user did not ask for this window, so it must not stop the run.
            warn(f'the choice "{choice}" is left out for {ensemble}: {error}')
            continue
        atoms = np.stack(dictionaries.learn(sampled, recipe.dictionary, seed).power)
        first_frames = sampled.groupby(["source", "split"]).head(settings.mixtures)
        alone = dictionaries.sparseness(first_frames, atoms, sparseness)
        tuning = draw(sampled, "tune", mixtures.tuning, mixtures.sources, seed)
        test = draw(sampled, "test", settings.mixtures, mixtures.sources, seed)
        best = tuned(tuning, atoms, gains, sparse, mixtures.apart_deg)
        table = separate(test, atoms, gains, best, mixtures.apart_deg)
        parts.append(
            table.assign(
                chosen=True,
                choice=choice,
                learner=recipe.dictionary.learner,
                median_alone_sparseness_index=alone.sparseness_index.median(),
                median_alone_snr_db=alone.snr_db.median(),
            )
        )
    choices = pd.concat(parts, ignore_index=True)
    short_window_index = choices.median_alone_sparseness_index[choices.choice == SHORT_WINDOW].mean()
    return {
        "choices": choices,
        "measures": measures({("sparseness_index", "short_window"): short_window_index}, condition=ensemble),
    }
