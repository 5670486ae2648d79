"""What a population's numbers stand for."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.io.directions import Directions
from sparse_hearing.population.recipe import AnyRecipe


class Labels(NamedTuple):
    kinds: list[str]  # of each atom
    directions: Directions
    recipe: AnyRecipe

    def atoms(self) -> pd.DataFrame:
        """Each kind's atoms are numbered from 0."""
        table = pd.DataFrame({"kind": self.kinds})
        return table.assign(atom=table.groupby("kind").cumcount())

    def neurons(self) -> pd.DataFrame:
        """Every atom at the first direction, then every atom at the second, and so on."""
        count = len(self.kinds)
        table = pd.concat([self.atoms()] * len(self.directions.azimuths_deg), ignore_index=True)
        return table.assign(
            azimuth_deg=np.repeat(self.directions.azimuths_deg, count),
            elevation_deg=np.repeat(self.directions.elevations_deg, count),
        )
