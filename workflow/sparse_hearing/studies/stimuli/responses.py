"""A population that is learned from an ensemble, and its rates for each stimulus."""

import os
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.config.population import PopulationSettings
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.population.model import Population


def learn(
    sounds: pd.DataFrame, hrtf: Hrtf | None, settings: PopulationSettings, seed: int
) -> dict[str, pd.DataFrame]:
    kinds = {
        kind: list(zip(rows.samples, rows.rate_hz)) for kind, rows in sounds.groupby("source", sort=False)
    }
    model = Population.learn(kinds, *settings.directions(), hrtf or False, seed=seed, **settings.choices())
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
        "fitted": list(rates @ model.features),
    }
    means = model.neurons.reset_index(names="neuron").assign(
        mean_rate=rates.mean(axis=0),
        mean_absolute_rate=np.abs(rates).mean(axis=0),
        active_share=np.mean(rates != 0, axis=0),
        stimulus=name,
        file=os.fsencode(file).decode(errors="replace"),
    )
    return {"responses": pd.DataFrame(by_frame), "means": means}


def all_means(means: pd.DataFrame) -> pd.DataFrame:
    return means[["stimulus", *means.columns.drop("stimulus")]]
