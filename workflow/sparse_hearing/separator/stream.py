"""The third stage: a mixture of any length through a model, a block at a time."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from sparse_hearing.parallel import chunks
from sparse_hearing.separator.plan import Model
from sparse_hearing.separator.recording import map_blocks

BINS_AT_ONCE = 2**16


class Splitter:
    """With no model, each source gets an equal share. `has_split` says whether any block got more than that."""

    def __init__(self, model: Model | None, sources: int, ears: int, rate_hz: int) -> None:
        self.model = model
        self.shape = (sources, ears)
        self.rate_hz = rate_hz
        self.has_split = False

    def _equal_shares(self, mixture: np.ndarray) -> np.ndarray:
        count = self.shape[0]
        return np.zeros((count, *mixture.shape), np.float32) + np.float32(mixture / count)

    def _separate_block(self, mixture: np.ndarray) -> np.ndarray:
        sources = np.zeros((self.shape[0], *mixture.shape), np.float32)
        peak = np.abs(mixture).max()
        if self.model is None or not peak:
            return self._equal_shares(mixture)
        spectra = self.model.stft.at_unit_peak(mixture)
        estimate = self.model.estimate(spectra)
        if estimate is None:
            return self._equal_shares(mixture)
        self.has_split = True
        for frames in chunks(spectra.shape[1], BINS_AT_ONCE // spectra.shape[2] + 1):
            self.model.stft.add(sources, self.model.split(spectra, estimate, frames), frames.start)
        sources *= peak
        return sources

    def stream(self, pieces: Iterable[np.ndarray], threads: int | None = None) -> Iterator[np.ndarray]:
        """Consecutive pieces (ears, samples) of any sizes give consecutive pieces (positions, ears, samples)."""
        tail = np.zeros((*self.shape, 0), np.float32)
        separated = map_blocks(self._separate_block, pieces, self.rate_hz, math.prod(self.shape), threads)
        for sources, overlap in separated:
            sources[..., : tail.shape[-1]] += tail
            done, tail = np.split(sources, [sources.shape[-1] - overlap], axis=-1)
            yield done
