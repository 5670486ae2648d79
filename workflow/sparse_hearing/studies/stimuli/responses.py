"""A population that is learned from an ensemble, and its rates for each stimulus."""

import os
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.config.population import PopulationSettings
from sparse_hearing.io.audio import open_all
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.population.model import Population


def slowest_rates_hz(paths: dict[str, str]) -> dict[str, int]:
    """Of each kind's files."""
    with warnings.catch_warnings(action="ignore"):  # reading the sounds gives the same notes
        return {kind: min(audio.rate_hz for audio in open_all(Path(path))) for kind, path in paths.items()}


def learn(
    sounds: pd.DataFrame, rates_hz: dict[str, int], hrtf: Hrtf | None, settings: PopulationSettings, seed: int
) -> dict[str, pd.DataFrame]:
    """The sounds come resampled, so `rates_hz` has the rates of their files."""
    recipe = settings.chosen_recipe().suited_to(rates_hz, hrtf.rate_hz if hrtf else None)
    kinds = {
        kind: list(zip(rows.samples, rows.rate_hz)) for kind, rows in sounds.groupby("source", sort=False)
    }
    model = Population.learn(kinds, *settings.directions(), hrtf or False, seed=seed, **recipe.arguments())
    return {"population": model.table(), "neurons": model.neurons.reset_index(names="neuron")}


def respond(
    population: pd.DataFrame, file: Path, name: str, code: str, played_from: int | None
) -> dict[str, pd.DataFrame]:
    """`responses` has a row for each frame, and `means` one for each neuron."""
    model = Population.load(population)
    heard = model.spectra(file, played_from=played_from)
    rates = model.respond(file, code, played_from=played_from)
    by_frame = {
        "stimulus": name,
        "time_s": model.times_s(rates),
        "rates": list(rates),
        "heard": list(heard),
        "fitted": list(model.reconstruct(rates).sum(axis=0)),
    }
    means = model.neurons.reset_index(names="neuron").assign(
        mean_rate=rates.mean(axis=0, dtype=float),
        mean_absolute_rate=np.abs(rates).mean(axis=0, dtype=float),
        active_share=np.mean(rates != 0, axis=0),
        stimulus=name,
        file=os.fsencode(file).decode(errors="replace"),
    )
    return {"responses": pd.DataFrame(by_frame), "means": means}


def all_means(means: pd.DataFrame) -> pd.DataFrame:
    return means[["stimulus", *means.columns.drop("stimulus")]]
