"""Whether one ear's sound bears the head's tags, or only a colour of its own, as a room or a stranger's voice has."""

from typing import NamedTuple

import numpy as np

from sparse_hearing.separator.magnitudes import SEARCH_ITERATIONS, fit_magnitudes


class TagEvidence(NamedTuple):
    """Whether one ear's sound bears the head's tags, as divergences.

    On the tuning mixtures `colour / tags` was 0.4 to 2.6 for known sources with no echo, over 5.7 in a room, and
    over 3.2 wherever the bundled dictionary did harm.
    """

    misfit: float  # with the tags
    tags: float  # how much they take off, against one gain for all sources
    colour: float  # how much more a free gain for each source and band would take off

    @property
    def is_fair(self) -> bool:
        return self.colour < 4 * self.tags

    @property
    def is_plain(self) -> bool:
        """Little colour, however weak the tags, as for sources close together.

        In tuning it was under 0.07 with no echo, and over 0.1 for another head in a room.
        """
        return self.colour < 0.085

    @property
    def is_clear(self) -> bool:
        """For directions that a search chose, which take off something by chance."""
        return self.colour < 1.5 * self.tags

    @property
    def is_foreign(self) -> bool:
        """No gain makes the dictionary fit."""
        return self.misfit - self.colour > 0.22

    @property
    def is_strong(self) -> bool:
        # Voices that the dictionary lacks never fitted to 0.105. In a room, the tags can suit them by chance past 0.17.
        return self.misfit < 0.16 and self.colour < (3 if self.misfit < 0.105 else 1.5) * self.tags


def weigh_tags(
    sample: np.ndarray, gains: np.ndarray, atoms: list[np.ndarray], plain: np.ndarray
) -> TagEvidence:
    """The arguments of `fit_magnitudes`, and the gains whose geometric mean stands for no tag."""
    alike = np.broadcast_to(np.exp(np.log(plain).mean(axis=0)), gains.shape)
    untagged = fit_magnitudes(sample, alike, atoms, SEARCH_ITERATIONS)
    tagged = fit_magnitudes(sample, gains, atoms, SEARCH_ITERATIONS)
    free = tagged
    for _ in range(2):
        parts = gains * free.sources
        found = np.sum(parts * sample / parts.sum(axis=0), axis=1)
        expected = parts.sum(axis=1)
        prior = 0.1 * expected.mean(axis=0)
        gains = gains * ((found + prior) / (expected + prior))[:, None]
        free = fit_magnitudes(sample, gains, atoms, SEARCH_ITERATIONS)
    return TagEvidence(
        misfit=tagged.divergence,
        tags=untagged.divergence - tagged.divergence,
        colour=tagged.divergence - free.divergence,
    )
