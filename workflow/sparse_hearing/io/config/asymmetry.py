"""Part of the `predictions` section of config.yaml, which explains each key."""

from typing import Annotated

from pydantic import Field

from sparse_hearing.io.config.cochleagram import Filterbank
from sparse_hearing.io.config.schema import Count, Section, Several


class Asymmetry(Section):
    dictionaries: Several = 10
    samplings: Count = 20
    stimuli: Annotated[Count, Field(ge=200)] = 2000


class Recorded(Filterbank):
    lags: Count = 15
    folds: Annotated[Count, Field(ge=3)] = 5
    sizes: Several = 6
    subsets: Count = 20
