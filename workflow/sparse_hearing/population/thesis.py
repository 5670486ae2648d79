"""The neurons of the recipe `thesis`: atoms by NMF, and the codes of Eq 2.8 and 2.9."""

import warnings
from dataclasses import replace

import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.given import training_pieces
from sparse_hearing.models.nmf import nmf
from sparse_hearing.models.pursuit import UncertifiedWarning
from sparse_hearing.models.tagged import Coding, tagged
from sparse_hearing.population.fit import ADVICE, probed
from sparse_hearing.population.recipe import Recipe
from sparse_hearing.seeds import generator, reseeded

POOR_FIT = 0.3  # of the sound, beyond the error that the code may leave
MOST_CANCELLING = 30  # times the sound's size
PROBED_NOISE = 0.1


def _training_frames(kind: str, recordings: list[Audio], recipe: Recipe, seed: int) -> np.ndarray:
    """Up to `train` audible frames, at random, with a mean length of 1."""
    front_end = recipe.front_end()
    pieces = [
        front_end.unflattened(piece - piece.mean())
        for piece, _ in training_pieces(recordings, front_end.rate_hz)
    ]
    energy = np.concatenate([[], *(piece.sum(axis=(1, 2)) for piece in pieces)])
    audible = np.flatnonzero(energy > energy.sum() / max(len(energy), 1) * 10 ** (-recipe.silence_db / 10))
    if len(audible) < max(recipe.atoms, 2):
        raise InputError(
            f"{kind}: is silent or too short, with {len(audible)} audible frames of "
            f"{1000 * front_end.length_s:.3g} ms for {recipe.atoms} atoms; give more sound, or fewer atoms"
        )
    is_chosen = np.zeros(len(energy), bool)
    is_chosen[generator(seed, "frames", kind).permutation(audible)[: recipe.train]] = True
    by_piece = np.split(is_chosen, np.cumsum([len(piece) for piece in pieces])[:-1])
    frames = np.concatenate([piece[chosen] for piece, chosen in zip(pieces, by_piece)])
    frames = frames.reshape(len(frames), -1)
    return frames / np.linalg.norm(frames, axis=1).mean()


def _misfit(heard: np.ndarray, fitted: np.ndarray, p: float) -> float:
    """The error of all frames, as a share of their norms."""
    size = np.linalg.norm(heard, p, axis=1).sum()
    return np.linalg.norm(fitted - heard, p, axis=1).sum() / size if size else 0


class ThesisNeurons:
    """Atoms (atoms, dimensions) at each direction, for the gains (directions, ears, dimensions) of the ears that hear.

    `ExemplarNeurons` has the same methods.
    """

    def __init__(self, atoms: np.ndarray, gains: np.ndarray, coding: Coding) -> None:
        self.atoms = atoms
        self.coding = coding
        features = tagged(atoms, gains)  # Eq 2.6
        # Without equal lengths, the L1 norm favours whichever direction is loudest at the ear.
        if coding.renormalise:
            self.lengths = np.linalg.norm(features, axis=-1)
            self.lengths[self.lengths == 0] = 1
        else:
            self.lengths = np.ones(features.shape[:2])
        self.features = (features / self.lengths[..., None]).reshape(-1, features.shape[-1])  # D̃ of Eq 2.7

    @staticmethod
    def coding_of(recipe: Recipe) -> Coding:
        return Coding(
            prior="sparse",
            p=recipe.p,
            nonnegative=recipe.nonnegative,
            ears=recipe.ears,
            renormalise=recipe.renormalise,
            noise_levels=[recipe.noise],
            solver="path",
        )

    @staticmethod
    def atoms_of(kind: str, recordings: list[Audio], recipe: Recipe, seed: int) -> np.ndarray:
        """d_j of Eq 2.5, by NMF, in the order of their peaks."""
        factors = nmf(
            _training_frames(kind, recordings, recipe, seed),
            recipe.atoms,
            iterations=recipe.iterations,
            restarts=recipe.restarts,
            seed=reseeded(seed, "nmf", kind),
        )
        atoms = factors.atoms.astype(float)
        return atoms[np.argsort(atoms.argmax(axis=1), kind="stable")]

    def solve(self, heard: np.ndarray, code: str = "sparse") -> tuple[np.ndarray, np.ndarray]:
        """Rates (levels, frames, neurons), and whether each frame could meet each noise level."""
        return self._coding_named(code).solve(heard, self.features)

    def decode(self, codes: np.ndarray) -> np.ndarray:
        return (codes / self.lengths) @ self.atoms

    def fields(
        self, context: np.ndarray, chosen: np.ndarray, spectrum: np.ndarray | None, code: str
    ) -> np.ndarray:
        """Eq 2.11, which is the same for any spectrum and either code."""
        active = np.flatnonzero(context)
        # The shortest field that gives 1 for the neuron's own feature, and 0 for each other active one.
        is_own = active[:, None] == chosen
        return np.linalg.lstsq(self.features[active], is_own.astype(float))[0].T

    def note_fit(self, name: str, heard: np.ndarray, rates: np.ndarray, code: str) -> None:
        """With signed rates, as many neurons as dimensions fit any sound, so a good fit is not enough."""
        coding = self._coding_named(code)
        share = _misfit(heard, rates @ self.features, coding.p)
        if share > coding.noise_levels[0] + POOR_FIT:
            warn(f"{name}: the best fit misses {share:.0%} of it, {ADVICE}")
            return
        ratio = self._cancelling(probed(heard), coding)
        if ratio > MOST_CANCELLING:
            warn(f"{name}: is fitted only by rates that cancel, of {ratio:.0f} times its size, {ADVICE}")

    def _coding_named(self, code: str) -> Coding:
        return self.coding if code == "sparse" else self.coding.pseudoinverse().with_norm(2)

    def _cancelling(self, frames: np.ndarray, coding: Coding) -> float:
        """Σ |rate| ‖feature‖ / ‖y‖ in the median frame.

        It is about 1 where a few features add up to the sound. The rates are always the sparse code's at one noise
        level, because the dense code, and any code that must be exact, cancels for familiar sounds too.
        """
        sparse = replace(coding, prior="sparse", noise_levels=[PROBED_NOISE])
        with warnings.catch_warnings(action="ignore", category=UncertifiedWarning):  # nobody gets these rates
            (rates,), _ = sparse.solve(frames, self.features)
        sizes = np.abs(rates) @ np.linalg.norm(self.features, axis=1)
        return float(np.median(sizes / np.linalg.norm(frames, axis=1)))
