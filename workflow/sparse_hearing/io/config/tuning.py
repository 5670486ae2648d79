"""Part of the `masking` section of config.yaml, which explains each key."""

from typing import Annotated

from pydantic import Field

from sparse_hearing.io.config.schema import Count, Positive, Real, Section


class Tuning(Section):
    share: Annotated[Positive, Field(le=1)] = 0.241
    rate_bin_hz: Annotated[Real, Field(ge=1)] = 8
    scale_bin_cpo: Annotated[Real, Field(ge=0.05)] = 0.25
    folds: Annotated[Count, Field(ge=3)] = 5
