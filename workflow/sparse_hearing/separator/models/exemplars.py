"""One ear, by the sparse code of `models/exemplars` and tags that last. docs/studies/one-ear.md has it in words.

The constants were chosen on the tuning mixtures of benchmarks/one_ear.py.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from sparse_hearing.errors import warn
from sparse_hearing.models.exemplars import tags
from sparse_hearing.models.exemplars.coding import at_one_ear
from sparse_hearing.models.exemplars.colour import Colour
from sparse_hearing.models.exemplars.settings import RelativeCoding
from sparse_hearing.models.exemplars.voices import find_voices
from sparse_hearing.separator.dictionary import Dictionary
from sparse_hearing.separator.models.assignment import Assignment, descend
from sparse_hearing.separator.models.block import Block, bands_of_head
from sparse_hearing.separator.models.choice import NO_EVIDENCE
from sparse_hearing.separator.models.pools import Pools
from sparse_hearing.signals.fine_bands import FineBands, every_frame, shares
from sparse_hearing.signals.stft import Stft

SEARCH = RelativeCoding(power=1.7, l2=0.04, rounds=2, additions=12)
# No atom has a gliding voice's weak bands right, so they count less.
GLIDING = RelativeCoding(power=1.4, floor=0.01, l1=0.06, l2=0.05)
SPARE_KINDS = 1
DOUBT = 0.01  # an assignment whose objective is this much worse than the best is e times less likely
# Of a survey's misfit. Between the two, the masks for familiar sounds fade into those for strangers.
FAMILIAR = 0.38
FOREIGN = 0.48
REPEATED = (
    1 / 3
)  # the least share of the masks for strangers where a kind has several directions: their errors differ
STRANGERS_KINDS = 6  # the most used, which are the likest to them
STRANGERS = (
    "the dictionary lacks these sounds, or some of their notes, so one ear places each note by its colour alone, "
    "and often in the wrong output; in a room or with another head that means little. Learn a dictionary from "
    "these sources, or from more of their sound"
)


class Survey(NamedTuple):
    misfit: float  # what the code leaves of a typical loud frame
    use: np.ndarray  # (directions, kinds): the sum of the activities


class Exemplars:
    """`estimate` codes a block of frames, and `split` then shares out any of them.

    An assignment of kinds to directions that is `fixed` saves it the search. `knows` says whether a block's sounds are
    the dictionary's, where the fit alone should not be trusted with that.
    """

    def __init__(
        self,
        dictionary: Dictionary,
        stft: Stft,
        steering: np.ndarray,
        fixed: Assignment = (),
        knows: Callable[[np.ndarray], bool] | None = None,
        rounds: int | None = None,
    ) -> None:
        self.stft = stft
        self.fixed = fixed
        self.knows = knows
        self.coding = RelativeCoding(rounds=rounds or RelativeCoding.rounds)
        self.front_end = FineBands(stft)
        self.gains = self.front_end.magnitudes(steering).astype(np.float32)
        self.pools = Pools(dictionary)
        self.most_bands = min(self.pools.bands, bands_of_head(self.gains, self.front_end.centres_hz))

    def block(self, mixture: np.ndarray) -> Block:
        heard = self.front_end.magnitudes(mixture[0])
        return Block(heard, self.gains, self.front_end.centres_hz).audible(self.most_bands)

    def survey(self, sample: Block) -> Survey:
        """Every kind at every direction; then once more, with each kind drawn to where it was found."""
        pool = self.pools.of_all_kinds()
        first, atoms = sample.encode(pool, self.coding)
        costs = tags.kind_costs(tags.kind_shares(tags.kind_use(first, atoms)[:, : len(pool)]))
        second, atoms = sample.encode(pool, self.coding, costs)
        return Survey(float(np.median(first.misfit)), tags.kind_use(second, atoms)[:, : len(pool)])

    def finds_foreign(self, sound: np.ndarray) -> bool:
        """Whether a block of sound (1 ear, samples) is beyond doubt not the dictionary's."""
        return self.survey(self.block(self.stft.at_unit_peak(sound)).sample()).misfit > FOREIGN

    def likely_assignments(self, sample: Block, survey: Survey) -> dict[Assignment, float]:
        """Which kind is where: up to three answers, with their weights."""
        kind_shares = tags.kind_shares(survey.use)
        directions = np.arange(len(sample.gains))
        # Different kinds always fit a little better than one kind thrice, so a kind must also be used in its own right.
        chances = (kind_shares + 0.05) * (survey.use.sum(axis=0) / (survey.use.sum() + 1e-9) + 0.01) ** 2
        start = tuple(kind_shares.argmax(axis=1).tolist())
        ranked = np.argsort(-kind_shares.max(axis=0), kind="stable")[: len(directions) + SPARE_KINDS]
        shortlist = sorted({*start, *ranked.tolist()})

        @cache
        def objective(assignment: Assignment) -> float:
            kinds = sorted(set(assignment))
            only_there = np.where(np.equal.outer(assignment, kinds), 0, np.inf)
            code, _ = sample.encode(self.pools.for_a_search(kinds), SEARCH, only_there)
            return code.objective.mean() + 1e-9

        def surprise(assignment: Assignment) -> float:
            """Minus the log of its chance, by its fit and by the survey."""
            fit = objective(assignment) / objective(start) / DOUBT
            return fit - np.log(chances[directions, assignment]).sum()

        best = descend(start, shortlist, surprise)[:3]
        weights = {assignment: np.exp(surprise(best[0]) - surprise(assignment)) for assignment in best}
        return {assignment: weight for assignment, weight in weights.items() if weight > 0.2}

    def masks_of_kinds(self, block: Block, assignment: Assignment) -> np.ndarray:
        """A kind stays where it is, and so does a held note."""
        kinds = sorted(set(assignment))
        pool = self.pools.with_near_pitches(kinds)
        costs = tags.kind_costs(np.equal.outer(assignment, kinds))
        if not block.holds_notes():
            code, _ = block.encode(pool, replace(GLIDING, rounds=self.coding.rounds), costs)
            return shares(gaussian_filter1d(at_one_ear(code, block.gains), 0.8, axis=1) ** 1.5)

        half = block.every_second()  # neighbouring frames of a note are much alike
        code, atoms = half.encode(pool, self.coding, costs)
        by_kind = shares(gaussian_filter1d(at_one_ear(code, half.gains), 0.6, axis=1) ** 1.8)
        voices = find_voices(half.heard, code, atoms, half.gains, half.centres_hz)
        by_note = tags.masks_by_votes(
            1.5 * tags.pooled_over_notes(tags.activity_votes(voices), voices), voices
        )
        # Where a kind has two directions, only the notes tell them apart.
        share = 0.5 if len(kinds) < len(assignment) else 0.25
        return every_frame((1 - share) * by_kind + share * by_note, len(block.heard))

    def masks_of_strangers(self, block: Block, survey: Survey) -> np.ndarray | None:
        """The atoms find only the pitches. A voice's colour says where it is, and a note and a timbre stay there.

        Speech cannot be followed so, and gets None.
        """
        if not block.holds_notes():
            return None
        half = block.every_second()
        kinds = np.argsort(-survey.use.sum(axis=0), kind="stable")[:STRANGERS_KINDS]
        pool = self.pools.with_all_pitches(kinds.tolist())
        code, atoms = half.encode(pool, self.coding)
        voices = find_voices(half.heard, code, atoms, half.gains, half.centres_hz)
        colour = Colour(np.vstack(pool)[::4, : len(half.centres_hz)])
        votes = 0.12 * tags.activity_votes(voices) + 0.09 * colour.votes(voices, half.gains)
        pooled = tags.pooled_over_notes(votes, voices) + 10 * tags.pooled_over_timbres(votes, voices)
        return every_frame(tags.masks_by_votes(pooled, voices), len(block.heard))

    def estimate(self, mixture: np.ndarray) -> np.ndarray | None:
        """Masks (directions, frames, bands), which sum to 1."""
        block = self.block(mixture)
        if self.fixed:
            return self.masks_of_kinds(block, self.fixed)
        sample = block.sample()
        survey = self.survey(sample)
        if self.knows:
            strangeness = 0.0 if self.knows(mixture) else 1.0
        else:
            strangeness = float(np.clip((survey.misfit - FAMILIAR) / (FOREIGN - FAMILIAR), 0, 1))
        if strangeness == 1:
            of_strangers = self.masks_of_strangers(block, survey)
            warn(NO_EVIDENCE if of_strangers is None else STRANGERS)
            return of_strangers

        likely = self.likely_assignments(sample, survey)
        masks = [self.masks_of_kinds(block, assignment) for assignment in likely]
        of_kinds = np.average(masks, axis=0, weights=list(likely.values()))
        best = next(iter(likely))
        if len(set(best)) < len(best) and block.holds_notes():
            strangeness = max(strangeness, REPEATED)
        if not strangeness:
            return shares(of_kinds)
        of_strangers = self.masks_of_strangers(block, survey)
        fallback = 1 / len(self.gains) if of_strangers is None else of_strangers
        return shares((1 - strangeness) * of_kinds + strangeness * fallback)

    def split(self, mixture: np.ndarray, estimate: np.ndarray, frames: slice) -> np.ndarray:
        return mixture[:, frames] * self.front_end.bands.spread(estimate[:, None, frames])
