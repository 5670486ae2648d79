"""Band magnitudes made ready for a fit, and a few frames of them for a search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

SEARCH_FRAMES = 48
WHITENING = 0.75  # the pinna's cues lie in weak high bands, so a search weighs all bands more alike
AUDIBLE = 1e-4  # of the strongest band's magnitude


class Prepared(NamedTuple):
    heard: np.ndarray  # (channels, frames, bands), each frame with a mean of 1
    levels: np.ndarray  # (frames, 1), which they were divided by
    sample: np.ndarray  # some loud frames of `heard`
    weights: np.ndarray  # (bands,), for a search


def prepared(heard: np.ndarray, kinds: Sequence[np.ndarray]) -> Prepared:
    spectrum = uniform_filter1d(heard.mean(axis=(0, 1)), 31)
    # Above the mixture's bandwidth, or the dictionary's, every position would look dull.
    audible = spectrum > AUDIBLE * spectrum.max(), np.vstack(kinds).max(axis=0) > AUDIBLE
    count = min(np.flatnonzero(bands).max(initial=9) + 1 for bands in audible)
    levels = heard[..., :count].mean(axis=(0, 2))[:, None] + np.float32(1e-20)
    heard = heard[..., :count] / levels + np.float32(1e-6)
    loud = np.flatnonzero(levels >= 0.1 * levels.mean())
    sample = heard[:, loud[np.unique(np.linspace(0, len(loud) - 1, SEARCH_FRAMES).astype(int))]]
    weights = (uniform_filter1d(sample.mean(axis=(0, 1)), 31) + np.float32(0.02)) ** -WHITENING
    return Prepared(heard, levels, sample, weights)
