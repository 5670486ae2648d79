"""A sound of any length that can be heard again, block by block."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from sparse_hearing.parallel import chunks, serial_blas, thread_count, thread_map
from sparse_hearing.signals.stft import Stft

BLOCK_S = 8
SAMPLES_AT_ONCE = 2**25  # of output, in the blocks that are in work together; it bounds the memory


def faded_blocks(pieces: Iterable[np.ndarray], rate_hz: int) -> Iterator[tuple[np.ndarray, int]]:
    """Blocks that fade into one another and sum to the pieces (ears, samples), each with its overlap with the next."""
    size = BLOCK_S * rate_hz
    fade = Stft(rate_hz).size
    waiting = None
    rising = np.linspace(0, 1, fade)
    for piece in pieces:
        for part in chunks(piece.shape[1], size):
            fresh = piece[:, part]
            waiting = fresh.astype(float) if waiting is None else np.hstack([waiting, fresh])
            # A short last block would have little evidence, so it stays with the one before.
            while waiting.shape[1] >= 1.5 * size:
                block = waiting[:, : size + fade].copy()
                waiting = waiting[:, size:]
                block[:, -fade:] *= 1 - rising
                waiting[:, :fade] *= rising
                yield block, fade
    if waiting is not None:
        yield waiting, 0


def map_blocks(
    work: Callable[[np.ndarray], Any],
    pieces: Iterable[np.ndarray],
    rate_hz: int,
    outputs: int,
    threads: int | None,
) -> Iterator[tuple[Any, int]]:
    """`work` on each block, in order, with the block's overlap. `outputs` counts the channels that it makes."""
    together = min(thread_count(threads), max(SAMPLES_AT_ONCE // (BLOCK_S * rate_hz * outputs), 1), 4)
    waiting = faded_blocks(pieces, rate_hz)
    while batch := list(islice(waiting, together)):
        with serial_blas():
            results = thread_map(work, [block for block, _ in batch], together)
        yield from zip(results, (overlap for _, overlap in batch))


@dataclass
class Recording:
    """`pieces` gives the sound (ears, samples) from its start, as often as it is called."""

    pieces: Callable[[], Iterable[np.ndarray]]
    rate_hz: int
    threads: int | None = None
    lossy: bool = False

    @classmethod
    def of(cls, sound: np.ndarray, rate_hz: int) -> "Recording":
        return cls(lambda: [sound], rate_hz)

    def map(self, work: Callable[[np.ndarray], Any]) -> list[Any]:
        """`work` on every block."""
        return [result for result, _ in map_blocks(work, self.pieces(), self.rate_hz, 2, self.threads)]

    def blocks(self, numbers: Iterable[int]) -> dict[int, np.ndarray]:
        """The blocks with these numbers, each with a peak of 1."""
        wanted = set(numbers)
        up_to_the_last = islice(faded_blocks(self.pieces(), self.rate_hz), max(wanted, default=-1) + 1)
        return {
            number: (block / (np.abs(block).max() or 1)).astype(np.float32)
            for number, (block, _) in enumerate(up_to_the_last)
            if number in wanted
        }
