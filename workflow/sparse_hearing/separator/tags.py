"""Whether one ear's sound bears the head's tags, or only a colour of its own, as a room or a stranger's voice has."""

import numpy as np

from sparse_hearing.separator.magnitudes import fit
from sparse_hearing.separator.models.assignment import ITERATIONS
from sparse_hearing.separator.models.choice import Support


def support(sample: np.ndarray, gains: np.ndarray, atoms: list[np.ndarray], plain: np.ndarray) -> Support:
    """The arguments of `fit`, and the gains whose geometric mean stands for no tag."""
    alike = np.broadcast_to(np.exp(np.log(plain).mean(axis=0)), gains.shape)
    untagged, tagged = (fit(sample, each, atoms, ITERATIONS) for each in (alike, gains))
    free = tagged
    for _ in range(2):
        parts = gains * free.sources
        found = np.sum(parts * sample / parts.sum(axis=0), axis=1)
        expected = parts.sum(axis=1)
        prior = 0.1 * expected.mean(axis=0)
        gains = gains * ((found + prior) / (expected + prior))[:, None]
        free = fit(sample, gains, atoms, ITERATIONS)
    return Support(
        tagged.divergence, untagged.divergence - tagged.divergence, tagged.divergence - free.divergence
    )
