"""One ear, by the sparse code of `models/exemplars` and tags that last. docs/studies/waveforms.md has it in words.

The constants were chosen on the tuning mixtures of benchmarks/one_ear.py.
"""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from sparse_hearing.models.exemplars import tags
from sparse_hearing.models.exemplars.coding import RelativeCoding, at_one_ear, encode
from sparse_hearing.models.exemplars.voices import find_voices
from sparse_hearing.separator.dictionary import Dictionary
from sparse_hearing.separator.models.assignment import Assignment, descend
from sparse_hearing.separator.models.pools import Pools
from sparse_hearing.separator.sample import AUDIBLE
from sparse_hearing.signals.fine_bands import FineBands, every_frame, shares
from sparse_hearing.signals.stft import Stft

SEARCH = RelativeCoding(power=1.7, l2=0.04, rounds=2, additions=12)
SEARCH_FRAMES = 40
SPARE_KINDS = 1
DOUBT = 0.01  # an assignment whose objective is this much worse than the best is e times less likely
FORBIDDEN = 10  # a cost that no feature overcomes
# Of `misfit`. Between the two, the masks for familiar sounds fade into those for strangers.
FAMILIAR = 0.36
FOREIGN = 0.44


class Block(NamedTuple):
    """Every second frame of a block, in the bands that both it and the dictionary have."""

    heard: np.ndarray  # (frames, bands)
    gains: np.ndarray  # (directions, 1 ear, bands)
    centres_hz: np.ndarray
    sample: np.ndarray  # some loud frames

    @property
    def bands(self) -> int:
        return len(self.centres_hz)


class Survey(NamedTuple):
    misfit: float  # what the code leaves of a typical loud frame
    kind_shares: np.ndarray  # (directions, kinds)


class Exemplars:
    """`estimate` codes a block of frames, and `split` then shares out any of them.

    An assignment of kinds to directions that is `fixed` saves it the search.
    """

    def __init__(
        self,
        dictionary: Dictionary,
        stft: Stft,
        steering: np.ndarray,
        fixed: Assignment = (),
        rounds: int | None = None,
    ) -> None:
        self.stft = stft
        self.fixed = fixed
        self.coding = replace(RelativeCoding(), rounds=rounds) if rounds else RelativeCoding()
        self.front_end = FineBands(stft)
        self.gains = self.front_end.magnitudes(steering).astype(np.float32)
        self.pools = Pools(dictionary)

    def block(self, mixture: np.ndarray) -> Block:
        heard = self.front_end.magnitudes(mixture[0, ::2])
        spectrum = uniform_filter1d(heard.mean(axis=0), 15)
        # Above the mixture's bandwidth, or the dictionary's, every direction would look dull.
        bands = min(np.flatnonzero(spectrum > AUDIBLE * spectrum.max()).max(initial=15) + 1, self.pools.bands)
        heard = heard[:, :bands]
        levels = heard.mean(axis=1)
        loud = np.flatnonzero(levels >= 0.1 * levels.mean())
        sample = heard[loud[np.unique(np.linspace(0, len(loud) - 1, SEARCH_FRAMES).astype(int))]]
        return Block(heard, self.gains[..., :bands], self.front_end.centres_hz[:bands], sample)

    def survey(self, block: Block) -> Survey:
        """Every kind at every direction; then once more, with each kind drawn to where it was found."""
        atoms = self.pools.of_all_kinds(block.bands)
        first = encode(block.sample, atoms, block.gains, self.coding)
        costs = tags.kind_costs(tags.kind_shares(first, atoms))
        second = encode(block.sample, atoms, block.gains, self.coding, costs)
        return Survey(float(np.median(first.misfit)), tags.kind_shares(second, atoms))

    def likely_assignments(self, block: Block, kind_shares: np.ndarray) -> dict[Assignment, float]:
        """Which kind is where: up to three answers, with weights that sum to 1."""
        if self.fixed:
            return {self.fixed: 1}
        directions = np.arange(len(block.gains))
        start = tuple(kind_shares.argmax(axis=1).tolist())
        ranked = np.argsort(-kind_shares.max(axis=0), kind="stable")[: len(directions) + SPARE_KINDS]
        shortlist = sorted({*start, *ranked.tolist()})

        @cache
        def objective(assignment: Assignment) -> float:
            kinds = sorted(set(assignment))
            costs = FORBIDDEN * np.not_equal.outer(assignment, kinds)
            atoms = self.pools.for_a_search(kinds, block.bands)
            return encode(block.sample, atoms, block.gains, SEARCH, costs).objective.mean() + 1e-9

        def surprise(assignment: Assignment) -> float:
            """Minus the log of its chance, by its fit and by the survey."""
            fit = objective(assignment) / objective(start) / DOUBT
            return fit - np.log(kind_shares[directions, assignment] + 0.05).sum()

        best = descend(start, shortlist, surprise)[:3]
        weights = {assignment: np.exp(surprise(best[0]) - surprise(assignment)) for assignment in best}
        likely = {assignment: weight for assignment, weight in weights.items() if weight > 0.2}
        return {assignment: weight / sum(likely.values()) for assignment, weight in likely.items()}

    def masks_of_kinds(self, block: Block, assignment: Assignment) -> np.ndarray:
        """A kind stays where it is, and so does a note."""
        kinds = sorted(set(assignment))
        atoms = self.pools.with_near_pitches(kinds, block.bands)
        costs = tags.kind_costs(np.equal.outer(assignment, kinds))
        code = encode(block.heard, atoms, block.gains, self.coding, costs)
        by_kind = shares(gaussian_filter1d(at_one_ear(code, block.gains), 0.6, axis=1) ** 1.8)
        voices = find_voices(block.heard, code, atoms, block.gains, block.centres_hz)
        by_note = tags.masks_by_votes(
            1.5 * tags.pooled_over_notes(tags.activity_votes(voices), voices), voices
        )
        # Where a kind has two directions, only the notes tell them apart.
        share = 0.5 if len(kinds) < len(assignment) else 0.25
        return (1 - share) * by_kind + share * by_note

    def masks_of_strangers(self, block: Block) -> np.ndarray:
        """The atoms find only the pitches. A voice's colour says where it is, and a note and a timbre stay there."""
        atoms = self.pools.with_all_pitches(block.bands)
        code = encode(block.heard, atoms, block.gains, self.coding)
        voices = find_voices(block.heard, code, atoms, block.gains, block.centres_hz)
        votes = 0.18 * tags.activity_votes(voices) + 0.09 * self.pools.colour.votes(voices, block.gains)
        pooled = tags.pooled_over_notes(votes, voices) + 6 * tags.pooled_over_timbres(votes, voices)
        return tags.masks_by_votes(pooled, voices)

    def estimate(self, mixture: np.ndarray) -> np.ndarray:
        """Masks (directions, frames, bands)."""
        block = self.block(mixture)
        survey = self.survey(block)
        strangeness = 0 if self.fixed else np.clip((survey.misfit - FAMILIAR) / (FOREIGN - FAMILIAR), 0, 1)
        masks = np.zeros((len(block.gains), *block.heard.shape), np.float32)
        if strangeness < 1:
            for assignment, weight in self.likely_assignments(block, survey.kind_shares).items():
                masks += (1 - strangeness) * weight * self.masks_of_kinds(block, assignment)
        if strangeness > 0:
            masks += strangeness * self.masks_of_strangers(block)
        return every_frame(shares(masks), mixture.shape[1])

    def split(self, mixture: np.ndarray, estimate: np.ndarray, frames: slice) -> np.ndarray:
        return mixture[:, frames] * self.front_end.bands.spread(estimate[:, None, frames])
