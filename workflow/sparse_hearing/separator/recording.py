"""A sound of any length that can be heard again, block by block."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from sparse_hearing.separator.stream import blocks, each_block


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

    def each(self, work: Callable[[np.ndarray], Any]) -> list[Any]:
        return [result for result, _ in each_block(work, self.pieces(), self.rate_hz, 2, self.threads)]

    def blocks(self, numbers: Iterable[int]) -> dict[int, np.ndarray]:
        """With a peak of 1."""
        wanted = set(numbers)
        every: Iterator = enumerate(islice(blocks(self.pieces(), self.rate_hz), max(wanted, default=-1) + 1))
        return {
            i: (block / (np.abs(block).max() or 1)).astype(np.float32)
            for i, (block, _) in every
            if i in wanted
        }
