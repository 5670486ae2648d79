"""Our method: find which kind of source is where over seconds of sound, then fit each frame with those alone."""

import warnings
from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from sparse_hearing.models.listening.assignment import ITERATIONS, assign
from sparse_hearing.models.listening.dictionary import EDGES_HZ, Dictionary
from sparse_hearing.models.listening.fit import fit
from sparse_hearing.models.listening.wiener import masked, two_ear_wiener
from sparse_hearing.signals.stft import Bands, Stft

SEARCH_FRAMES, FINAL_ITERATIONS = 48, 24
WHITENING, NULL_WEIGHT, MASK_POWER = 0.75, 3, 1.5
# How far the real ears may be from the HRTF: a loss of coherence, and an error in the delay between them.
MISMATCHES = ((1e-3, 0.0), (3e-3, 20e-6), (1e-2, 60e-6), (1e-2, 150e-6))
AUDIBLE = 1e-4  # of the strongest band's magnitude
FAMILIAR, MOST_DOUBT = 0.13, 0.75  # tuning mixtures of learned sources leave a smaller divergence than this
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


class Estimate(NamedTuple):
    magnitudes: np.ndarray  # (positions + noise, frames, bands)
    mismatch: int  # the one that fits best


class Evidence(NamedTuple):
    """A block of sound, a sample of its frames, and what the search made of them."""

    heard: np.ndarray
    sample: np.ndarray
    gains: np.ndarray
    noise: np.ndarray
    likely: list[tuple[list[np.ndarray], float]]  # each position's atoms, and their weight; the best first
    favourites: list[np.ndarray]


def _with_one_ear(found: Evidence) -> Estimate:
    """Where the evidence is weak, the rival assignments are averaged."""
    fits = [
        fit(found.heard, found.gains[0], [*atoms, found.noise], FINAL_ITERATIONS) for atoms, _ in found.likely
    ]
    shares = np.array([weight for _, weight in found.likely], np.float32)
    sources = np.average([each.sources for each in fits], axis=0, weights=shares)
    # A dictionary that lacks these sounds misplaces them, and a wrong guess is worse than none.
    doubt = np.clip(fits[0].divergence / FAMILIAR - 1, 0, MOST_DOUBT)
    sources[:-1] += doubt * (sources[:-1].mean(axis=0) - sources[:-1])
    if doubt == MOST_DOUBT:
        warnings.warn(UNFAMILIAR, stacklevel=1)
    return Estimate(sources, 0)


def _with_two_ears(found: Evidence) -> Estimate:
    """Two ears place an atom reliably, so a position may also keep its favourites of other kinds."""
    misfits = [
        fit(found.sample, each, [*found.favourites, found.noise], ITERATIONS).divergence
        for each in found.gains
    ]
    mismatch = int(np.argmin(misfits))
    atoms = [np.vstack(pair) for pair in zip(found.likely[0][0], found.favourites)]
    return Estimate(
        fit(found.heard, found.gains[mismatch], [*atoms, found.noise], FINAL_ITERATIONS).sources, mismatch
    )


class Persistent:
    """`estimate` fits a block of frames, and `split` then shares out any of them."""

    def __init__(self, dictionary: Dictionary, stft: Stft, steering: np.ndarray) -> None:
        self.bands, self.steering, self.channels = (
            Bands(EDGES_HZ, stft.frequencies_hz),
            steering,
            _channels(steering),
        )
        self.kinds = [kind.atoms[:, : self.bands.count].astype(np.float32) for kind in dictionary.values()]
        self.known = np.flatnonzero(np.vstack(self.kinds).max(axis=0) > AUDIBLE).max(initial=9) + 1
        radians_s = 2 * np.pi * stft.frequencies_hz.astype(np.float32)
        self.two_ears = steering.shape[1] == 2
        self.mismatches = [
            1 - (1 - loss) * np.exp(-((radians_s * delay_s) ** 2) / 2) for loss, delay_s in MISMATCHES
        ]
        self.gains = np.stack([self._gains(mismatch) for mismatch in self.mismatches])

    def _gains(self, mismatch: np.ndarray) -> np.ndarray:
        """(positions + noise, channels, bands)."""
        coherent = np.abs(np.einsum("ceb,peb->pcb", self.channels, self.steering)) ** 2
        diffuse = np.einsum("ceb,peb->pcb", np.abs(self.channels) ** 2, np.abs(self.steering) ** 2)
        noise = np.linalg.norm(self.channels, axis=1)[None]
        return self.bands.pool(np.vstack([np.sqrt((1 - mismatch) * coherent + mismatch * diffuse), noise]))

    def estimate(self, mixture: np.ndarray) -> Estimate:
        heard = np.stack(
            [self.bands.pool(np.abs(np.sum(mixture * blend[:, None], axis=0))) for blend in self.channels]
        )
        spectrum = uniform_filter1d(heard.mean(axis=(0, 1)), 31)
        # Above the mixture's bandwidth, or the dictionary's, every position would look dull.
        count = min(np.flatnonzero(spectrum > AUDIBLE * spectrum.max()).max(initial=9) + 1, self.known)
        levels = heard[..., :count].mean(axis=(0, 2))[:, None] + np.float32(1e-20)
        heard = heard[..., :count] / levels + np.float32(1e-6)
        kinds, noise = [atoms[:, :count] for atoms in self.kinds], np.ones((1, count), np.float32)

        # The pinna's cues lie in weak high bands, so the search weighs all bands more alike.
        loud = np.flatnonzero(levels >= 0.1 * levels.mean())
        sample = heard[:, loud[np.unique(np.linspace(0, len(loud) - 1, SEARCH_FRAMES).astype(int))]]
        weights = (uniform_filter1d(sample.mean(axis=(0, 1)), 31) + np.float32(0.02)) ** -WHITENING
        gains = self.gains[..., :count]
        likely, favourites = assign(sample * weights, gains[1] * weights, kinds, noise)
        choices = [([kinds[k] for k in each], weight) for each, weight in likely.items()]
        finish = _with_two_ears if self.two_ears else _with_one_ear
        magnitudes, mismatch = finish(Evidence(heard, sample, gains, noise, choices, favourites))
        return Estimate(magnitudes * levels, mismatch)

    def split(self, mixture: np.ndarray, estimate: Estimate, frames: slice) -> np.ndarray:
        magnitudes = self.bands.spread(estimate.magnitudes[:, frames])
        if self.two_ears:
            return two_ear_wiener(
                mixture[:, frames], magnitudes**2, self.steering, self.mismatches[estimate.mismatch]
            )
        return masked(
            mixture[:, frames], (magnitudes[:-1, None] * np.abs(self.steering)[:, :, None]) ** MASK_POWER
        )
