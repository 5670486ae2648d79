"""Whether the features represent a sound. docs/reference/population.md says how often each note is given."""

import numpy as np

PROBED_FRAMES = 15
ADVICE = "so the neurons cannot represent it; learn from sounds like it, or with more atoms"


def probed(heard: np.ndarray) -> np.ndarray:
    """A few frames that stand for a sound that is not silent. Each has a chance in proportion to its size."""
    sizes = np.linalg.norm(heard, axis=1)
    shares = (np.arange(PROBED_FRAMES) + 0.5) / PROBED_FRAMES
    return heard[np.searchsorted(sizes.cumsum() / sizes.sum(), shares)]
