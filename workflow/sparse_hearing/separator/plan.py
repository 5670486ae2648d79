"""The chosen model, as it is handed to streaming."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from sparse_hearing.signals.stft import Stft


class Model(Protocol):
    stft: Stft

    def estimate(self, mixture: np.ndarray) -> Any:
        """Fit a block's frames (ears, frames, bins). None says that they cannot be split."""

    def split(self, mixture: np.ndarray, estimate: Any, frames: slice) -> np.ndarray:
        """Share some of them out, as (sources, ears, frames, bins)."""


class Plan(NamedTuple):
    name: str  # the model's
    model: Model | None  # None shares the mixture equally
    azimuths_deg: np.ndarray  # of each output; NaN where unknown
    kinds: list[str] | None = None  # of each output, where the model fixes them
