"""Two ears in a room: sparse sources, each tagged by a covariance that starts at its direction and adapts.

    x_ft ~ N(0, Σ_ft),    Σ_ft = Σ_n v_nft R_nf    (Duong, Vincent and Gribonval 2010)
    v_n = W_n H_n,        W_n starts as a few of the dictionary's atoms

R_nf has an inverse-Wishart prior about its start. Each update is a majorise-minimise step (Sawada et al. 2013).
Arrays are (bins, sources or a covariance's four numbers, frames).
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from sparse_hearing.parallel import chunks
from sparse_hearing.separator import covariances as cov
from sparse_hearing.separator.dictionary import EDGES_HZ, Dictionary
from sparse_hearing.separator.layouts import Layout, Pair
from sparse_hearing.signals.stft import Bands, Stft

# Chosen on the tuning rooms and voices; docs/studies/rooms.md has what else was tried.
WINDOW_S = 0.256  # holds most of a room's echo in one frame
DIFFUSE = 0.35  # of a source's starting covariance; with less, EM clings to the head's errors
# The prior's weight in frames: about the head, and about what a room has shown.
PULL = 0.25
LEARNED_PULL = 20
ATOMS = 48
ITERATIONS = 50
# Shares of the iterations with free powers: at first, and once the tags are learned.
FREE = 0.6
LEARNED = 0.2
TOP_HZ = 8000  # higher bins hold little of a sound's power, and most of the work
TOP_STEPS = 5
# Of a bin's mean power, and of a covariance: as low as float32 allows.
NOISE = 1e-5
LEAST_RANK = 1e-5


class Slopes(NamedTuple):
    """The log-likelihood's slope in Σ is `heard` − `expected`."""

    z: tuple[np.ndarray, np.ndarray]  # Σ⁻¹ x
    heard: np.ndarray  # z zᴴ
    expected: np.ndarray  # Σ⁻¹


def _slopes(x: np.ndarray, powers: np.ndarray, tags: np.ndarray) -> Slopes:
    total = tags @ powers
    total[:, :2] += np.float32(NOISE)
    precision = cov.inverse(total)
    z = cov.times(precision, *x)
    return Slopes(z, cov.outer(*z), precision)


def _of_powers(slopes: Slopes, tags: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The two parts of the slope in v."""
    return np.maximum(cov.traces(tags, slopes.heard), 1e-12), cov.traces(tags, slopes.expected)


def _adapted(
    tags: np.ndarray, slopes: Slopes, powers: np.ndarray, start: np.ndarray, pull: float
) -> np.ndarray:
    """Solves R A R = B, the Riccati equation of Sawada et al."""
    heard, expected = ((part @ powers.swapaxes(1, 2)).astype(float) for part in slopes[1:])
    # A bin that only ever hears one direction, as under hum, sums to rank 1. In float32 its other eigenvalue can
    # round to below 0, and the geometric mean would take the root of that.
    heard = cov.semidefinite(heard)
    tags = tags.astype(float)
    tags = cov.geometric_mean(
        cov.inverse(expected + pull * cov.inverse(tags)), cov.sandwich(tags, heard) + pull * start
    )
    return (tags + LEAST_RANK * cov.trace(tags) * cov.IDENTITY).astype(np.float32)


def posterior_mean(x: np.ndarray, powers: np.ndarray, tags: np.ndarray) -> np.ndarray:
    """v_n R_n Σ⁻¹ x as (sources, ears, bins, frames). What the noise would take is shared out."""
    z = _slopes(x, powers, tags).z
    powers = powers.swapaxes(0, 1)[:, None]
    images = powers * np.array([cov.times(tags[..., n, None], *z) for n in range(len(powers))])
    return images + (x - images.sum(axis=0)) * (powers / powers.sum(axis=0))


def _smoothed(powers: np.ndarray) -> np.ndarray:
    """Free powers would fit any covariance, so neighbours share them: a triangle of ±30 Hz, and a little in time."""
    powers = np.pad(powers, ((7, 7), (0, 0), (0, 0)), mode="symmetric")
    for apart in (1, 1, 2, 2, 4, 4):  # shifted sums are four times as quick as SciPy's filters
        powers = powers[apart:] + powers[:-apart]
    flow = 0.04 * np.diff(powers)
    powers[..., :-1] += flow
    powers[..., 1:] -= flow
    return powers / 64


def _colourless(atoms: np.ndarray) -> np.ndarray:
    """A kind's atoms lose their mean spectrum, as the mixture does, and with it the microphone's colour."""
    atoms = atoms + 1e-9
    mean = np.mean(atoms**2 / np.sum(atoms**2, axis=1, keepdims=True), axis=0)
    atoms = atoms / np.sqrt(gaussian_filter1d(mean, 5))
    atoms = atoms / atoms.mean(axis=1, keepdims=True) + 3e-3
    return (atoms / atoms.sum(axis=1, keepdims=True)).astype(np.float32)


class Room:
    """For sources in these `places`, whose echoes come from all `around`. The two fits share the `iterations`."""

    def __init__(
        self,
        dictionary: Dictionary,
        rate_hz: int,
        places: Layout | Pair,
        around: Layout | Pair,
        iterations: int | None = None,
    ) -> None:
        stft = Stft(rate_hz, WINDOW_S)
        self.stft = stft
        self.step_hz = stft.frequencies_hz[1]
        self.top = np.searchsorted(stft.frequencies_hz, TOP_HZ) + 1
        direct = places.direct(stft)
        diffuse = around.diffuse(stft)
        self.start = ((1 - DIFFUSE) * direct + DIFFUSE * diffuse).astype(np.float32)
        self.pull = PULL
        self.iterations = iterations or ITERATIONS
        self.steps = round(FREE * self.iterations)
        self.bands = Bands(EDGES_HZ, stft.frequencies_hz[: self.top])
        self.atoms = np.vstack(
            [_colourless(kind.atoms[:, : self.bands.count]) for kind in dictionary.values()]
        )

    def _levelled(self, mixture: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(2, bins, frames) with a power near 1 at each frequency, and what it was divided by."""
        level = np.sqrt(gaussian_filter1d(np.mean(np.abs(mixture) ** 2, axis=(0, 1)), 50 / self.step_hz))
        level = level[:, None] + 1e-3 * level.mean() + np.float32(1e-20)
        return np.ascontiguousarray(mixture.swapaxes(1, 2)) / level, level

    def _free_fit(
        self, x: np.ndarray, start: np.ndarray, steps: int, shares: np.ndarray | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Powers that are only smooth. Direction tells the sources apart, and so do their first `shares` of a frame."""
        tags = start
        count = start.shape[-1]
        power = np.mean(np.abs(x) ** 2, axis=0)[:, None]
        powers = np.repeat(power / count, count, axis=1) if shares is None else _smoothed(power * shares)
        powers += np.float32(NOISE)
        for _ in range(steps):
            slopes = _slopes(x, powers, tags)
            heard, expected = _of_powers(slopes, tags)
            tags = _adapted(tags, slopes, powers, start, self.pull)
            powers = _smoothed(powers * np.sqrt(heard / expected) + np.float32(1e-6))
        return powers, tags

    def _nearest_atoms(self, magnitudes: np.ndarray) -> np.ndarray:
        """Those to which most of a source (bins, frames) lies nearest, in the Hellinger distance."""
        frames = self.bands.pool(magnitudes.T)
        likeness = np.sqrt(frames) @ np.sqrt(self.atoms).T
        usage = np.bincount(likeness.argmax(axis=1), frames.sum(axis=1), len(self.atoms))
        # In a short sound many atoms tie at no use, and how a sort breaks ties depends on the processor.
        return self.atoms[np.lexsort([-likeness.sum(axis=0), -usage])[:ATOMS]]

    def _coded(self, powers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """W and H for one source's powers (bins, frames), from the atoms that explain most of it."""
        magnitudes = np.sqrt(powers)
        atoms = np.ascontiguousarray(self.bands.spread(self._nearest_atoms(magnitudes)).T)
        atoms = atoms / atoms.sum(axis=0)
        codes = np.ones((atoms.shape[1], powers.shape[1]), np.float32)
        for _ in range(15):
            codes *= atoms.T @ (magnitudes / (atoms @ codes))
        codes = (codes / len(atoms)) ** 2 + 1e-8
        atoms = (atoms * len(atoms)) ** 2 + 1e-8
        return atoms, codes * (atoms.T @ (powers / (atoms @ codes))) / atoms.sum(axis=0)[:, None]

    def _sparse_fit(self, x: np.ndarray, images: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Powers made of a few whole spectra. They tie the frequencies together, and adapt to each voice."""
        start = self.start[: self.top]
        first_powers = np.mean(np.abs(images) ** 2, axis=1) + np.float32(1e-3)
        seen = [
            cov.outer(*image / np.sqrt(power + 0.01)).sum(axis=-1)
            for image, power in zip(images, first_powers)
        ]
        tags = cov.unit(np.stack(seen, axis=-1) + self.pull * start)
        tags += LEAST_RANK * cov.IDENTITY
        atoms, codes = map(np.array, zip(*map(self._coded, first_powers)))
        for step in range(round((1 - FREE) * self.iterations)):
            powers = (atoms @ codes).swapaxes(0, 1)
            slopes = _slopes(x, powers, tags)
            heard, expected = (part.swapaxes(0, 1) for part in _of_powers(slopes, tags))
            tags = _adapted(tags, slopes, powers, start, self.pull)
            if step % 2:
                atoms = atoms * np.sqrt((heard @ codes.mT) / (expected @ codes.mT)) + 1e-9
            else:
                codes = codes * np.sqrt((atoms.mT @ heard) / (atoms.mT @ expected)) + 1e-9
        # Half a free step gives back the detail that a few atoms cannot hold.
        powers = (atoms @ codes).swapaxes(0, 1)
        heard, expected = _of_powers(_slopes(x, powers, tags), tags)
        return powers * (heard / expected + 1e-4) ** 0.25, tags

    def learn(self, blocks: list[np.ndarray]) -> None:
        """Start every block from the tags of these, so that a silent source cannot take another's echo."""
        frames = [self.stft.at_unit_peak(block)[:, ::2, : self.top].copy() for block in blocks]
        x = self._levelled(np.concatenate(frames, axis=1))[0]
        self.start[: self.top] = self._free_fit(x, self.start[: self.top], self.steps)[1]
        self.pull = LEARNED_PULL
        self.steps = max(round(LEARNED * self.iterations), 1)

    def estimate(self, mixture: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The powers, the tags and the level of each bin, from frames (2, frames, bins)."""
        x, level = self._levelled(mixture)
        low = x[:, : self.top]
        first = posterior_mean(low, *self._free_fit(low, self.start[: self.top], self.steps))
        powers, tags = self._sparse_fit(low, first)
        # High up, direction is a poor guide. But whoever sounds below is likely to sound there too.
        below = np.einsum("fnt,fn->nt", powers, cov.trace(tags)[:, 0]) + np.float32(1e-9)
        shares = below / below.sum(axis=0)
        high = x[:, self.top :]
        fits = [(powers, tags)]
        for part in chunks(high.shape[1], 2048):
            fits.append(self._free_fit(high[:, part], self.start[self.top :][part], TOP_STEPS, shares))
        powers, tags = map(np.concatenate, zip(*fits))
        return powers, tags, level

    def split(self, mixture: np.ndarray, estimate: tuple[np.ndarray, ...], frames: slice) -> np.ndarray:
        powers, tags, level = estimate
        x = mixture[:, frames].swapaxes(1, 2) / level
        return (posterior_mean(x, powers[..., frames], tags) * level).swapaxes(2, 3)
