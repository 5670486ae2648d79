"""A block of one ear's sound, ready for the sparse code."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from sparse_hearing.models.exemplars.coding import Atoms, Code, encode, without_group
from sparse_hearing.models.exemplars.settings import RelativeCoding
from sparse_hearing.models.exemplars.voices import fine_structure
from sparse_hearing.separator.models.pools import Pool
from sparse_hearing.separator.sample import AUDIBLE

SAMPLE_FRAMES = 40
HELD_FRAMES = 6
STEADY = 0.42  # a mean cosine; tuning mixtures of speech had under 0.34, and those of instruments over 0.53
NOISE_SLOPES = (0, -0.5, -1)  # of the magnitude against the frequency: white, pink and brown
NO_GAIN = 2e-3  # just over the floor that `Layout.steering` gives a head above its own bandwidth
BEFORE_ROLL_OFF = 0.85  # of the frequency where a resampled head reaches that floor


def bands_of_head(gains: np.ndarray, centres_hz: np.ndarray) -> int:
    """How many bands a head was measured in. Above them no neuron could fire, and the mixture would seem foreign."""
    top = np.flatnonzero(gains.max(axis=(0, 1)) > NO_GAIN).max(initial=0)
    if top == len(centres_hz) - 1:
        return len(centres_hz)
    return max(int(np.searchsorted(centres_hz, BEFORE_ROLL_OFF * centres_hz[top])), 16)


class Block(NamedTuple):
    heard: np.ndarray  # (frames, bands)
    gains: np.ndarray  # (directions, 1 ear, bands)
    centres_hz: np.ndarray

    def audible(self, most_bands: int) -> "Block":
        """Above the mixture's bandwidth, or the dictionary's, every direction would look dull."""
        spectrum = uniform_filter1d(self.heard.mean(axis=0), 15)
        bands = min(np.flatnonzero(spectrum > AUDIBLE * spectrum.max()).max(initial=15) + 1, most_bands)
        return Block(self.heard[:, :bands], self.gains[..., :bands], self.centres_hz[:bands])

    def every_second(self) -> "Block":
        return self._replace(heard=self.heard[::2])

    def holds_notes(self) -> bool:
        """Whether the harmonics stay where they are for a fifth of a second, as in music and not in speech."""
        structures = fine_structure(self.heard, self.centres_hz)
        levels = self.heard.sum(axis=1, dtype=float)
        weights = levels[:-HELD_FRAMES] * levels[HELD_FRAMES:]
        cosines = np.sum(structures[:-HELD_FRAMES] * structures[HELD_FRAMES:], axis=1)
        return cosines @ weights > STEADY * weights.sum()

    def sample(self) -> "Block":
        """Some loud frames."""
        levels = self.heard.mean(axis=1)
        loud = np.flatnonzero(levels >= 0.1 * levels.mean())
        taken = np.unique(np.linspace(0, len(loud) - 1, SAMPLE_FRAMES).astype(int))
        return self._replace(heard=self.heard[loud[taken]])

    def encode(self, pool: Pool, coding: RelativeCoding, costs: np.ndarray | float = 0) -> tuple[Code, Atoms]:
        """`costs` is (directions, the pool's kinds). Noise gets atoms too, which are then taken out of the code."""
        bands = len(self.centres_hz)
        noise = np.power.outer(self.centres_hz, NOISE_SLOPES).T / self.gains[0, 0]
        groups = [*(frames[:, :bands] for frames in pool), noise / noise.max(axis=1, keepdims=True)]
        atoms = Atoms(
            np.vstack(groups, dtype=np.float32),
            np.repeat(np.arange(len(groups)), [len(rows) for rows in groups]),
        )
        all_costs = np.full((len(self.gains), len(groups)), np.inf)
        all_costs[:, :-1] = costs
        all_costs[0, -1] = 0  # the noise's atoms undo the first direction's gains
        code = encode(self.heard, atoms, self.gains, coding, all_costs)
        return without_group(code, atoms, len(pool)), atoms
