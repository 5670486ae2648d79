"""A mixture of any length to its sources, a block at a time."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, Protocol

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.parallel import chunks, serial_blas, thread_count, thread_map
from sparse_hearing.separator.dictionary import Dictionary
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.models.persistent import Persistent
from sparse_hearing.signals.stft import Stft

METHODS = ("persistent", "thesis")
BLOCK_S = 8
BINS_AT_ONCE = 2**16
SAMPLES_AT_ONCE = 2**25  # of output, in the blocks that are in work together; it bounds the memory


def blocks(pieces: Iterable[np.ndarray], rate_hz: int) -> Iterator[tuple[np.ndarray, int]]:
    """Blocks that fade into one another and sum to the pieces (ears, samples), each with its overlap with the next."""
    size = BLOCK_S * rate_hz
    fade = Stft(rate_hz).size
    waiting = None
    rising = np.linspace(0, 1, fade)
    for piece in pieces:
        for part in chunks(piece.shape[1], size):
            waiting = (
                piece[:, part].astype(float) if waiting is None else np.hstack([waiting, piece[:, part]])
            )
            # A short last block would have little evidence, so it stays with the one before.
            while waiting.shape[1] >= 1.5 * size:
                block = waiting[:, : size + fade].copy()
                waiting = waiting[:, size:]
                block[:, -fade:] *= 1 - rising
                waiting[:, :fade] *= rising
                yield block, fade
    if waiting is not None:
        yield waiting, 0


def each_block(
    work: Callable[[np.ndarray], Any],
    pieces: Iterable[np.ndarray],
    rate_hz: int,
    outputs: int,
    threads: int | None,
) -> Iterator[tuple[Any, int]]:
    """`work` on each block, in order, with the block's overlap. `outputs` counts the channels that it makes."""
    together = min(thread_count(threads), max(SAMPLES_AT_ONCE // (BLOCK_S * rate_hz * outputs), 1), 4)
    waiting = blocks(pieces, rate_hz)
    while batch := list(islice(waiting, together)):
        with serial_blas():
            results = thread_map(work, [block for block, _ in batch], together)
        yield from zip(results, (overlap for _, overlap in batch))


class Model(Protocol):
    stft: Stft

    def estimate(self, mixture: np.ndarray) -> Any:
        """Fit a block's frames (ears, frames, bins). None says that they cannot be split."""

    def split(self, mixture: np.ndarray, estimate: Any, frames: slice) -> np.ndarray:
        """Share some of them out, as (sources, ears, frames, bins)."""


class Splitter:
    """With no model, each source gets an equal share. `has_split` says whether any block got more than that."""

    def __init__(self, model: Model | None, sources: int, ears: int, rate_hz: int) -> None:
        self.model = model
        self.shape = (sources, ears)
        self.rate_hz = rate_hz
        self.has_split = False

    def _separate_block(self, mixture: np.ndarray) -> np.ndarray:
        sources = np.zeros((self.shape[0], *mixture.shape), np.float32)
        peak = np.abs(mixture).max()
        spectra = self.model.stft.at_unit_peak(mixture) if self.model and peak else None
        if not self.model or spectra is None or (estimate := self.model.estimate(spectra)) is None:
            return sources + np.float32(mixture / len(sources))
        self.has_split = True
        for frames in chunks(spectra.shape[1], BINS_AT_ONCE // spectra.shape[2] + 1):
            self.model.stft.add(sources, self.model.split(spectra, estimate, frames), frames.start)
        sources *= peak
        return sources

    def stream(self, pieces: Iterable[np.ndarray], threads: int | None = None) -> Iterator[np.ndarray]:
        """Consecutive pieces (ears, samples) of any sizes give consecutive pieces (positions, ears, samples)."""
        tail = np.zeros((*self.shape, 0), np.float32)
        work = each_block(self._separate_block, pieces, self.rate_hz, math.prod(self.shape), threads)
        for sources, overlap in work:
            sources[..., : tail.shape[-1]] += tail
            done, tail = np.split(sources, [sources.shape[-1] - overlap], axis=-1)
            yield done

    def __call__(self, mixture: np.ndarray, threads: int | None = None) -> np.ndarray:
        return np.concatenate(list(self.stream([mixture], threads)), axis=-1)


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"method must be {' or '.join(METHODS)}, not {method!r}")


class Separator(Splitter):
    """For sources heard with no echo, through `impulse_responses` (positions, one or two ears, taps)."""

    def __init__(
        self, dictionary: Dictionary, impulse_responses: np.ndarray, rate_hz: int, method: str = "persistent"
    ) -> None:
        check_method(method)
        model: Any = Persistent
        if method == "thesis":
            from sparse_hearing.separator.models.thesis import Thesis as model  # brings numba
        stft = Stft(rate_hz)
        (positions, ears, _) = impulse_responses.shape
        steering = Layout(np.full(positions, np.nan), impulse_responses).steering(stft)
        super().__init__(model(dictionary, stft, steering), positions, ears, rate_hz)
