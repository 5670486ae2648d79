"""Random numbers that depend on the seed and the purpose alone, whatever ran before."""

import zlib

import numpy as np


def generator(seed: int, *purpose: object) -> np.random.Generator:
    return np.random.default_rng([seed, *(zlib.crc32(str(part).encode()) for part in purpose)])


def reseeded(seed: int, *purpose: object) -> int:
    """A seed of its own, such as a replicate's. It is not the next seed, which another run may use."""
    return int(generator(seed, *purpose).integers(2**31))
