"""Our method: find which kind of source is where over seconds of sound, then fit each frame with those alone."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sparse_hearing.errors import warn
from sparse_hearing.separator.dictionary import EDGES_HZ, Dictionary
from sparse_hearing.separator.magnitudes import fit
from sparse_hearing.separator.models.assignment import ITERATIONS, Assignment, assign
from sparse_hearing.separator.models.choice import Support
from sparse_hearing.separator.models.wiener import masked, two_ear_wiener
from sparse_hearing.separator.sample import Prepared, prepared
from sparse_hearing.separator.tags import support
from sparse_hearing.signals.stft import Bands, Stft

NULL_WEIGHT = 3
MASK_POWER = 1.5
# How far the real ears may be from the HRTF: a loss of coherence, and an error in the delay between them.
MISMATCHES = ((1e-3, 0.0), (3e-3, 20e-6), (1e-2, 60e-6), (1e-2, 150e-6))
# With no noise: the factor on the least mismatch, each source's floor against their mean, and the noise that stays.
EXACT_PANS = 0.05
SHARED = 0.05
LEFT_AS_NOISE = 0.01
FAMILIAR = 0.13
MOST_DOUBT = 0.75  # tuning mixtures of learned sources leave a smaller divergence than this
UNFAMILIAR = (
    "the dictionary fits this mixture poorly, so one ear separates little; learn one from these sources"
)
NO_EVIDENCE = (
    "one ear gives no evidence for a split of this sound, or of a stretch of it, so there each output is an equal "
    "share of the mixture; learn a dictionary from these sources, or record with two ears"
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


class Estimate(NamedTuple):
    magnitudes: np.ndarray  # (positions + noise, frames, bands)
    mismatch: int  # the one that fits best


class Evidence(NamedTuple):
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

    def support(self) -> Support:
        """With one ear."""
        sample = self.sound.sample * self.sound.weights
        gains = self.gains[0] * self.sound.weights
        return support(sample, gains, self.atoms(self.best), gains[:-1])


def _with_one_ear(found: Evidence, iterations: int) -> Estimate:
    """Where the evidence is weak, the rival assignments are averaged."""
    fits = [fit(found.sound.heard, found.gains[0], found.atoms(each), iterations) for each in found.likely]
    shares = np.array(list(found.likely.values()), np.float32)
    sources = np.average([each.sources for each in fits], axis=0, weights=shares)
    # A dictionary that lacks these sounds misplaces them, and a wrong guess is worse than none.
    doubt = np.clip(fits[0].divergence / FAMILIAR - 1, 0, MOST_DOUBT)
    sources[:-1] += doubt * (sources[:-1].mean(axis=0) - sources[:-1])
    if doubt == MOST_DOUBT:
        warn(UNFAMILIAR)
    return Estimate(sources, 0)


def _with_two_ears(found: Evidence, iterations: int) -> Estimate:
    """Two ears place an atom reliably, so a position may also keep its favourites of other kinds."""
    mismatch = int(np.argmin(found.misfits))
    atoms = [np.vstack(pair) for pair in zip(found.atoms(found.best), found.favourites)]
    sources = fit(found.sound.heard, found.gains[mismatch], [*atoms, found.noise], iterations).sources
    return Estimate(sources, mismatch)


class Persistent:
    """`estimate` fits a block of frames, and `split` then shares out any of them.

    One ear splits only the blocks whose support it `trusts`, if that is given. An assignment that is `fixed` saves
    it the search. `iterations` are those of the last fit. A `noiseless` mixture is all sources, so what the
    dictionary cannot explain is theirs too.
    """

    def __init__(
        self,
        dictionary: Dictionary,
        stft: Stft,
        steering: np.ndarray,
        trusts: Callable[[Support], bool] | None = None,
        fixed: Assignment = (),
        iterations: int = 24,
        noiseless: bool = False,
    ) -> None:
        self.stft = stft
        self.trusts = trusts
        self.fixed = fixed
        self.iterations = iterations
        self.noiseless = noiseless
        self.previewed: tuple[np.ndarray, Evidence] | None = None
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

    def search(self, mixture: np.ndarray) -> Evidence:
        heard = np.stack(
            [self.bands.pool(np.abs(np.sum(mixture * blend[:, None], axis=0))) for blend in self.channels]
        )
        sound = prepared(heard, self.kinds)
        count = len(sound.weights)
        kinds = [atoms[:, :count] for atoms in self.kinds]
        noise = np.ones((1, count), np.float32)
        gains = self.gains[..., :count]
        if self.fixed:
            return Evidence(sound, gains, kinds, noise, {self.fixed: 1}, [])
        likely, favourites = assign(sound.sample * sound.weights, gains[1] * sound.weights, kinds, noise)
        fits = (fit(sound.sample, each, [*favourites, noise], ITERATIONS) for each in gains if self.two_ears)
        return Evidence(
            sound, gains, kinds, noise, likely, favourites, tuple(each.divergence for each in fits)
        )

    def preview(self, block: np.ndarray) -> Evidence:
        """The search of one block of sound, which is kept for when that block's turn comes."""
        mixture = self.stft.at_unit_peak(block)
        self.previewed = mixture, self.search(mixture)
        return self.previewed[1]

    def estimate(self, mixture: np.ndarray) -> Estimate | None:
        seen = self.previewed
        found = seen[1] if seen and np.array_equal(seen[0], mixture) else self.search(mixture)
        if self.trusts and not self.trusts(found.support()):
            warn(NO_EVIDENCE)
            return None
        magnitudes, mismatch = (_with_two_ears if self.two_ears else _with_one_ear)(found, self.iterations)
        if self.noiseless:
            magnitudes[:-1] += magnitudes[-1] + SHARED * magnitudes[:-1].mean(axis=0)
            magnitudes[-1] *= LEFT_AS_NOISE
            mismatch = 0
        return Estimate(magnitudes * found.sound.levels, mismatch)

    def split(self, mixture: np.ndarray, estimate: Estimate, frames: slice) -> np.ndarray:
        magnitudes = self.bands.spread(estimate.magnitudes[:, frames])
        if self.two_ears:
            return two_ear_wiener(
                mixture[:, frames], magnitudes**2, self.steering, self.mismatches[estimate.mismatch]
            )
        return masked(
            mixture[:, frames], (magnitudes[:-1, None] * np.abs(self.steering)[:, :, None]) ** MASK_POWER
        )
