"""A mixture of any length to its sources, a block at a time."""

import math
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.models.listening.dictionary import Dictionary
from sparse_hearing.models.listening.persistent import Persistent
from sparse_hearing.parallel import chunks, serial_blas, thread_count, thread_map
from sparse_hearing.signals.stft import Stft

METHODS = ("persistent", "thesis")
BLOCK_S = 8
BINS_AT_ONCE = 2**16
SAMPLES_AT_ONCE = 2**25  # of output, in the blocks that are in work together; it bounds the memory


class Separator:
    """For sources heard through `impulse_responses` (positions, one or two ears, taps) at `rate_hz`."""

    def __init__(
        self, dictionary: Dictionary, impulse_responses: np.ndarray, rate_hz: int, method: str = "persistent"
    ) -> None:
        if method not in METHODS:
            raise InputError(f"method must be {' or '.join(METHODS)}, not {method!r}")
        self.stft, self.block, self.shape = Stft(rate_hz), BLOCK_S * rate_hz, impulse_responses.shape[:2]
        steering = self.stft.response(impulse_responses / (np.abs(impulse_responses).max() or 1))
        # Above an HRTF's own bandwidth there is no direction, and the floor says so.
        steering = np.where(np.abs(steering) > 1e-3, steering, 1e-3).astype(np.complex64)
        model: Any = Persistent
        if method == "thesis":
            from sparse_hearing.models.listening.thesis import Thesis as model  # brings numba
        self.model = model(dictionary, self.stft, steering)

    def _separate_block(self, mixture: np.ndarray) -> np.ndarray:
        sources, peak = np.zeros((self.shape[0], *mixture.shape), np.float32), np.abs(mixture).max()
        if peak == 0:
            return sources
        spectra = self.stft(mixture / peak)
        estimate = self.model.estimate(spectra)
        for frames in chunks(spectra.shape[1], BINS_AT_ONCE // spectra.shape[2] + 1):
            self.stft.add(sources, self.model.split(spectra, estimate, frames), frames.start)
        sources *= peak
        return sources

    def _blocks(self, pieces: Iterable[np.ndarray]) -> Iterator[tuple[np.ndarray, int]]:
        """Blocks that fade into one another and sum to the mixture, each with its overlap with the next."""
        fade, rising, waiting = (
            self.stft.size,
            np.linspace(0, 1, self.stft.size),
            np.empty((self.shape[1], 0)),
        )
        for piece in pieces:
            for part in chunks(piece.shape[1], self.block):
                waiting = np.hstack([waiting, piece[:, part]])
                # A short last block would have little evidence, so it stays with the one before.
                while waiting.shape[1] >= 1.5 * self.block:
                    block, waiting = waiting[:, : self.block + fade].copy(), waiting[:, self.block :]
                    block[:, -fade:] *= 1 - rising
                    waiting[:, :fade] *= rising
                    yield block, fade
        if waiting.size:
            yield waiting, 0

    def stream(self, pieces: Iterable[np.ndarray], threads: int | None = None) -> Iterator[np.ndarray]:
        """Consecutive pieces (ears, samples) of any sizes give consecutive pieces (positions, ears, samples)."""
        together = min(
            thread_count(threads), max(SAMPLES_AT_ONCE // (self.block * math.prod(self.shape)), 1), 4
        )
        blocks, tail = self._blocks(pieces), np.zeros((*self.shape, 0), np.float32)
        while batch := list(islice(blocks, together)):
            with serial_blas():
                results = thread_map(self._separate_block, [block for block, _ in batch], together)
            for sources, (_, overlap) in zip(results, batch):
                sources[..., : tail.shape[-1]] += tail
                done, tail = np.split(sources, [sources.shape[-1] - overlap], axis=-1)
                yield done

    def __call__(self, mixture: np.ndarray, threads: int | None = None) -> np.ndarray:
        return np.concatenate(list(self.stream([mixture], threads)), axis=-1)
