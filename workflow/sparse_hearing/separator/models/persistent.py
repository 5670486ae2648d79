"""Our method: find which kind of source is where over seconds of sound, then fit each frame with those alone."""

from typing import NamedTuple

import numpy as np

from sparse_hearing.errors import warn
from sparse_hearing.separator.dictionary import EDGES_HZ, Dictionary
from sparse_hearing.separator.magnitudes import SEARCH_ITERATIONS, fit_magnitudes
from sparse_hearing.separator.models.assignment import Assignment, assign
from sparse_hearing.separator.models.wiener import masked, two_ear_wiener
from sparse_hearing.separator.sample import Prepared, prepared
from sparse_hearing.separator.tags import TagEvidence, weigh_tags
from sparse_hearing.signals.stft import Bands, Stft

ITERATIONS = 24
NULL_WEIGHT = 3
MASK_POWER = 1.5
# How far the real ears may be from the HRTF: a loss of coherence, and an error in the delay between them.
MISMATCHES = ((1e-3, 0.0), (3e-3, 20e-6), (1e-2, 60e-6), (1e-2, 150e-6))
# With no noise: the factor on the least mismatch, each source's floor against their mean, and the noise that stays.
EXACT_PANS = 0.05
SHARED = 0.05
LEFT_AS_NOISE = 0.01
FAMILIAR = 0.13  # tuning mixtures of learned sources leave a smaller divergence than this
MOST_DOUBT = 0.75
UNFAMILIAR = (
    "the dictionary fits this mixture poorly, so one ear separates little; learn one from these sources"
)


def _channels(steering: np.ndarray) -> np.ndarray:
    """(channels, ears, bins): the ears themselves and, with two, a blend that cancels each position.

    The blends turn phase differences into the level differences that a dictionary of magnitudes can use.
    """
    ears = np.eye(steering.shape[1], dtype=np.complex64)[:, :, None].repeat(steering.shape[-1], axis=2)
    if len(ears) == 1:
        return ears
    nulls = np.stack([steering[:, 1], -steering[:, 0]], axis=1)
    return np.concatenate([ears, NULL_WEIGHT * nulls / np.linalg.norm(nulls, axis=1, keepdims=True)])


class SourceMagnitudes(NamedTuple):
    magnitudes: np.ndarray  # (positions + noise, frames, bands)
    mismatch: int  # the one that fits best


class BlockSearch(NamedTuple):
    """A block of sound, a sample of its frames, and what the search made of them."""

    sound: Prepared
    gains: np.ndarray  # (mismatches, positions + noise, channels, bands)
    kinds: list[np.ndarray]
    noise: np.ndarray
    likely: dict[Assignment, float]  # with their weights, the best first
    favourites: list[np.ndarray]
    misfits: tuple[float, ...] = ()  # with two ears, under each mismatch

    def atoms(self, assignment: Assignment) -> list[np.ndarray]:
        return [*(self.kinds[kind] for kind in assignment), self.noise]

    @property
    def best(self) -> Assignment:
        return next(iter(self.likely))

    def tag_evidence(self) -> TagEvidence:
        """With one ear."""
        sample = self.sound.sample * self.sound.weights
        gains = self.gains[0] * self.sound.weights
        return weigh_tags(sample, gains, self.atoms(self.best), gains[:-1])


def _with_one_ear(found: BlockSearch, iterations: int) -> SourceMagnitudes:
    """Where the evidence is weak, the rival assignments are averaged."""
    fits = [
        fit_magnitudes(found.sound.heard, found.gains[0], found.atoms(assignment), iterations)
        for assignment in found.likely
    ]
    shares = np.array(list(found.likely.values()), np.float32)
    sources = np.average([fit.sources for fit in fits], axis=0, weights=shares)
    # A dictionary that lacks these sounds misplaces them, and a wrong guess is worse than none.
    doubt = np.clip(fits[0].divergence / FAMILIAR - 1, 0, MOST_DOUBT)
    sources[:-1] += doubt * (sources[:-1].mean(axis=0) - sources[:-1])
    if doubt == MOST_DOUBT:
        warn(UNFAMILIAR)
    return SourceMagnitudes(sources, 0)


def _with_two_ears(found: BlockSearch, iterations: int) -> SourceMagnitudes:
    """Two ears place an atom reliably, so a position may also keep its favourites of other kinds."""
    mismatch = int(np.argmin(found.misfits))
    atoms = [np.vstack(pair) for pair in zip(found.atoms(found.best), found.favourites)]
    sources = fit_magnitudes(
        found.sound.heard, found.gains[mismatch], [*atoms, found.noise], iterations
    ).sources
    return SourceMagnitudes(sources, mismatch)


class Persistent:
    """`estimate` fits a block of frames, and `split` then shares out any of them.

    An assignment that is `fixed` saves it the search. `iterations` are those of the last fit. A `noiseless` mixture is
    all sources, so what the dictionary cannot explain is theirs too.
    """

    def __init__(
        self,
        dictionary: Dictionary,
        stft: Stft,
        steering: np.ndarray,
        fixed: Assignment = (),
        iterations: int | None = None,
        noiseless: bool = False,
    ) -> None:
        self.stft = stft
        self.fixed = fixed
        self.iterations = iterations or ITERATIONS
        self.noiseless = noiseless
        self.previewed: tuple[np.ndarray, BlockSearch] | None = None
        self.bands = Bands(EDGES_HZ, stft.frequencies_hz)
        self.steering = steering
        self.channels = _channels(steering)
        self.kinds = [kind.atoms[:, : self.bands.count].astype(np.float32) for kind in dictionary.values()]
        radians_s = 2 * np.pi * stft.frequencies_hz.astype(np.float32)
        self.two_ears = steering.shape[1] == 2
        self.mismatches = [
            1 - (1 - loss) * np.exp(-((radians_s * delay_s) ** 2) / 2) for loss, delay_s in MISMATCHES
        ]
        self.gains = np.stack([self._gains(mismatch) for mismatch in self.mismatches])
        if noiseless:  # for the filter alone
            self.mismatches[0] = self.mismatches[0] * EXACT_PANS

    def _gains(self, mismatch: np.ndarray) -> np.ndarray:
        """(positions + noise, channels, bands)."""
        coherent = np.abs(np.einsum("ceb,peb->pcb", self.channels, self.steering)) ** 2
        diffuse = np.einsum("ceb,peb->pcb", np.abs(self.channels) ** 2, np.abs(self.steering) ** 2)
        noise = np.linalg.norm(self.channels, axis=1)[None]
        return self.bands.pool(np.vstack([np.sqrt((1 - mismatch) * coherent + mismatch * diffuse), noise]))

    def search(self, mixture: np.ndarray) -> BlockSearch:
        heard = np.stack(
            [self.bands.pool(np.abs(np.sum(mixture * blend[:, None], axis=0))) for blend in self.channels]
        )
        sound = prepared(heard, self.kinds)
        count = len(sound.weights)
        kinds = [atoms[:, :count] for atoms in self.kinds]
        noise = np.ones((1, count), np.float32)
        gains = self.gains[..., :count]
        if self.fixed:
            return BlockSearch(sound, gains, kinds, noise, {self.fixed: 1}, [])
        likely, favourites = assign(sound.sample * sound.weights, gains[1] * sound.weights, kinds, noise)
        found = BlockSearch(sound, gains, kinds, noise, likely, favourites)
        if not self.two_ears:
            return found
        fits = [fit_magnitudes(sound.sample, gain, [*favourites, noise], SEARCH_ITERATIONS) for gain in gains]
        return found._replace(misfits=tuple(fit.divergence for fit in fits))

    def preview(self, block: np.ndarray) -> BlockSearch:
        """The search of one block of sound, which is kept for when that block's turn comes."""
        mixture = self.stft.at_unit_peak(block)
        self.previewed = mixture, self.search(mixture)
        return self.previewed[1]

    def estimate(self, mixture: np.ndarray) -> SourceMagnitudes:
        if self.previewed and np.array_equal(self.previewed[0], mixture):
            found = self.previewed[1]
        else:
            found = self.search(mixture)
        last_fit = _with_two_ears if self.two_ears else _with_one_ear
        magnitudes, mismatch = last_fit(found, self.iterations)
        if self.noiseless:
            magnitudes[:-1] += magnitudes[-1] + SHARED * magnitudes[:-1].mean(axis=0)
            magnitudes[-1] *= LEFT_AS_NOISE
            mismatch = 0
        return SourceMagnitudes(magnitudes * found.sound.levels, mismatch)

    def split(self, mixture: np.ndarray, estimate: SourceMagnitudes, frames: slice) -> np.ndarray:
        magnitudes = self.bands.spread(estimate.magnitudes[:, frames])
        if self.two_ears:
            return two_ear_wiener(
                mixture[:, frames], magnitudes**2, self.steering, self.mismatches[estimate.mismatch]
            )
        return masked(
            mixture[:, frames], (magnitudes[:-1, None] * np.abs(self.steering)[:, :, None]) ** MASK_POWER
        )
