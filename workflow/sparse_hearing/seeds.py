"""Random numbers that depend on the seed and the purpose alone, whatever ran before."""

import zlib

import numpy as np


def generator(seed: int, *purpose: object) -> np.random.Generator:
    return np.random.default_rng([seed, *(zlib.crc32(str(part).encode()) for part in purpose)])
