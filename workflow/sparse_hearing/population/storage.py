"""A population as a Parquet table with a row for each atom. docs/reference/population.md has the format."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.directions import checked_directions
from sparse_hearing.io.files import Format
from sparse_hearing.io.tables import write_table
from sparse_hearing.population.labels import Labels
from sparse_hearing.population.recipe import checked_recipe

TABLE = Format("a Parquet table", "parquet pq")


def as_table(atoms: np.ndarray, gains: np.ndarray, labels: Labels) -> pd.DataFrame:
    """The first row's `about` has what is not an atom's, as JSON, so that it survives any program's copy."""
    about = labels.directions._asdict() | {"gains": gains.tolist(), "recipe": labels.recipe.model_dump()}
    blanks = [""] * (len(atoms) - 1)
    return labels.atoms().assign(spectrum=list(atoms), about=[json.dumps(about), *blanks])


def write_population(table: pd.DataFrame, path: Path) -> None:
    if path.exists() and not TABLE.names(path):
        raise InputError(
            f"{path}: is there and would be overwritten by a table; name the population .parquet"
        )
    write_table(table, path)


def from_table(table: pd.DataFrame, path: object) -> tuple[np.ndarray, np.ndarray, Labels]:
    """The atoms, the gains and the labels. `path` stands for the table in messages."""
    if table.empty or not {"kind", "spectrum", "about"} <= set(table):
        raise InputError(f"{path}: is a table, but not a population from `Population.save`")
    try:
        about = json.loads(table.about.iloc[0])
        directions = checked_directions(about["azimuths_deg"], about["elevations_deg"])
        recipe = checked_recipe(about["recipe"])
        atoms = np.stack(list(table.spectrum))
        gains = np.array(about["gains"], atoms.dtype)
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path}: its population is damaged, or from a later version ({error})") from None
    dimensions = recipe.bands * recipe.patch_frames
    fits = atoms.shape[1:] == (dimensions,) and gains.shape == (len(directions.azimuths_deg), 2, dimensions)
    if not (fits and np.isfinite(atoms).all() and np.isfinite(gains).all()):
        raise InputError(f"{path}: its atoms and gains should each hold {dimensions} finite values")
    return atoms, gains, Labels(table.kind.tolist(), directions, recipe)
