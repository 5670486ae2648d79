"""A population as a Parquet table with a row for each atom. docs/reference/population.md has the format."""

import json
import os
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.arrays import refuse_complex
from sparse_hearing.errors import InputError
from sparse_hearing.io.directions import checked_directions
from sparse_hearing.io.tables import write_table
from sparse_hearing.population.labels import Labels
from sparse_hearing.population.recipe import checked_recipe

PARQUET_START = b"PAR1"


def as_table(atoms: np.ndarray, gains: np.ndarray, labels: Labels) -> pd.DataFrame:
    """The first row's `about` has what is not an atom's, as JSON, so that it survives any program's copy."""
    recipe = labels.recipe.arguments()
    if recipe.get("p") == np.inf:
        recipe["p"] = "inf"  # JSON has no such number
    about = labels.directions._asdict() | {"gains": gains.tolist(), "recipe": recipe}
    blanks = [""] * (len(atoms) - 1)
    return labels.atoms().assign(spectrum=list(atoms), about=[json.dumps(about), *blanks])


def _holds_no_table(path: Path) -> bool:
    try:
        with open(path, "rb") as file:
            return file.read(4) not in (b"", PARQUET_START)
    except OSError:
        return True


def write_population(table: pd.DataFrame, path: Path) -> None:
    """It may replace a table, but never a sound or a head."""
    if os.path.isfile(path) and _holds_no_table(path):
        raise InputError(f"{path}: is not a Parquet table, and would be overwritten; choose another name")
    write_table(table, path)


def from_table(table: pd.DataFrame, path: object) -> tuple[np.ndarray, np.ndarray, Labels]:
    """The atoms, the gains and the labels. `path` stands for the table in messages."""
    if table.empty or not {"kind", "spectrum", "about"} <= set(table):
        raise InputError(f"{path}: is a table, but not a population from `Population.save`")
    abouts = {about for about in table.about if isinstance(about, str) and about}
    if len(abouts) != 1:
        raise InputError(
            f"{path}: its column `about` should describe one population, and describes {len(abouts)}"
        )
    if not all(isinstance(kind, str) for kind in table.kind):
        raise InputError(f"{path}: its column `kind` should hold a name in every row")
    for spectrum in table.spectrum:
        refuse_complex(f"{path}: its column `spectrum`", spectrum)
    try:
        about = json.loads(abouts.pop())
        directions = checked_directions(about["azimuths_deg"], about["elevations_deg"])
        recipe = checked_recipe(about["recipe"])
        atoms: np.ndarray = np.array(list(table.spectrum), recipe.dtype)
        gains = np.array(about["gains"], float)
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path}: its population is damaged, or from a later version ({error})") from None
    front_end = recipe.front_end()
    dimensions = len(front_end.frequencies_hz) * front_end.frames
    fits = atoms.shape[1:] == (dimensions,) and gains.shape == (len(directions.azimuths_deg), 2, dimensions)
    if not (fits and np.isfinite(atoms).all() and np.isfinite(gains).all()):
        raise InputError(f"{path}: its atoms and gains should each hold {dimensions} finite values")
    return atoms, gains, Labels(table.kind.tolist(), directions, recipe)
