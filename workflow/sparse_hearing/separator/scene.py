"""What locating finds, and hands to the choice of a model."""

from typing import NamedTuple

import numpy as np

from sparse_hearing.separator.layouts import Layout, Pair
from sparse_hearing.separator.tags import TagEvidence

BUSIEST = 3  # blocks: enough to judge the channels, and to learn a room

Curve = tuple[np.ndarray, np.ndarray]  # directions, and the evidence for each


class TwoChannelScene(NamedTuple):
    """Sources from left to right, or in the user's order."""

    places: Layout | Pair
    azimuths_deg: np.ndarray  # NaN where unknown
    side_known: np.ndarray  # whether front was told from back
    curve: Curve  # against azimuth, or else against a pair's delay or level
    best_blocks: list[int]  # in which each source is strongest
    busiest: list[int]  # all blocks, the busiest first
    dry_pans: bool = False

    def telling_blocks(self) -> list[int]:
        """Each source's best block, and busy ones if those are few."""
        count = max(len(set(self.best_blocks)), BUSIEST)
        return list(dict.fromkeys(self.best_blocks + self.busiest))[:count]


class PlacedKinds(NamedTuple):
    """The sources to which one ear gave a direction, from left to right."""

    azimuths_deg: np.ndarray
    kinds: list[int]
    curves: list[Curve]
    tag_evidence: TagEvidence | None


class OneEarSearchedScene(NamedTuple):
    """One ear, with a dictionary of the sources and no directions."""

    kinds: list[int]  # that the sound needs, whether or not they got a direction
    placed: PlacedKinds
    unplaced: bool  # a kind that is certainly there got none


class OneEarGivenScene(NamedTuple):
    """One ear, with a dictionary of the sources and their directions."""

    kinds: list[int]  # one for each direction, the most needed first
    best_block: np.ndarray  # the sound in which the first is plainest


class UnsearchedScene(NamedTuple):
    """Only the user's word: for the thesis's method, and for one ear with no dictionary of the sources."""

    source_count: int


Scene = TwoChannelScene | OneEarSearchedScene | OneEarGivenScene | UnsearchedScene
