"""The neurons of the recipe `exemplars`: whole frames as atoms, in a non-negative code with a relative error."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.given import MAX_KIND_S, training_pieces
from sparse_hearing.models.exemplars.atoms import audible, drawn
from sparse_hearing.models.exemplars.coding import Atoms, RelativeCoding, encode
from sparse_hearing.parallel import chunks
from sparse_hearing.population.fit import ADVICE, probed
from sparse_hearing.population.recipe import MAX_VALUES, ExemplarRecipe
from sparse_hearing.seeds import generator
from sparse_hearing.signals.spatial import at_the_ears

POOR_FIT = 0.7  # of a frame. A relative error fits peaks loosely, so even familiar sounds may lose half
ROWS_AT_ONCE = 4096
WEAKEST = 1e-12  # of the largest eigenvalue: what is weaker is the rounding of float32 atoms


@dataclass(frozen=True)
class ExemplarCoding(RelativeCoding):
    ears: str = ExemplarRecipe().ears


class ExemplarNeurons:
    """As `ThesisNeurons`, but in float32. There may be so many that no method forms all the features."""

    def __init__(self, atoms: np.ndarray, gains: np.ndarray, coding: ExemplarCoding) -> None:
        if min(atoms.min(), gains.min()) < 0:
            raise InputError(
                "atoms and gains: are magnitudes in the recipe exemplars, so none may be negative"
            )
        self._atoms = Atoms(atoms)
        self.atoms = self._atoms.spectra
        self.gains = gains.astype(np.float32)
        self.coding = coding
        self.lengths = np.ones((len(gains), len(atoms)), np.float32)

    @staticmethod
    def coding_of(recipe: ExemplarRecipe) -> ExemplarCoding:
        return ExemplarCoding(**recipe.model_dump(include={field.name for field in fields(ExemplarCoding)}))

    @staticmethod
    def atoms_of(kind: str, recordings: list[Audio], recipe: ExemplarRecipe, seed: int) -> np.ndarray:
        """Audible frames, drawn at random, in the order of the sounds."""
        front_end = recipe.front_end()
        pieces = [
            audible(front_end(piece - piece.mean()))
            for piece, _ in training_pieces(recordings, front_end.rate_hz)
        ]
        count = sum(map(len, pieces))
        if not count:
            raise InputError(
                f"{kind}: is silent or too short, with no audible frame of {1000 * front_end.length_s:.3g} ms"
            )
        if count < recipe.atoms:
            is_cut = sum(audio.seconds for audio in recordings) > MAX_KIND_S
            advice = (
                f"a kind gives up to {MAX_KIND_S} s, so split it into several"
                if is_cut
                else "give more sound"
            )
            warn(
                f"{kind}: has {count} audible frames, so it gets {count} atoms, not {recipe.atoms}; {advice}"
            )
        return drawn(np.vstack(pieces), recipe.atoms, generator(seed, "exemplars", kind))

    @cached_property
    def features(self) -> np.ndarray:
        self._check_size("features", self.lengths.size, "multiply `atoms` by the `gains` of one direction")
        return (self.atoms[:, None] * self.gains[:, None]).reshape(self.lengths.size, -1)

    def solve(self, heard: np.ndarray, code: str = "sparse") -> tuple[np.ndarray, np.ndarray]:
        """Rates (1, frames, neurons). There is no noise level, so no frame fails to meet it."""
        rates = np.zeros((len(heard), self.lengths.size), np.float32)
        if code == "sparse":
            for part in chunks(len(heard), ROWS_AT_ONCE):
                found = encode(heard[part], self._atoms, self.gains, self.coding)
                frames, places = np.nonzero(found.rates)
                neurons = found.directions * len(self.atoms) + found.atoms
                rates[part][frames, neurons[frames, places]] = found.rates[frames, places]
        else:
            whitened = heard @ self._inverse_gram
            for part in chunks(self.lengths.size, ROWS_AT_ONCE):
                rates[:, part] = whitened @ self._features_of(np.arange(part.start, part.stop)).T
        return rates[None], np.ones((1, len(heard)), bool)

    def decode(self, codes: np.ndarray) -> np.ndarray:
        """The sums are in float64, because the dense code's rates cancel."""
        rows = codes.reshape(-1, len(self.atoms))
        parts = chunks(len(self.atoms), ROWS_AT_ONCE)
        sources = sum(rows[:, part] @ self.atoms[part].astype(float) for part in parts)
        return np.reshape(sources, (*codes.shape[:-1], -1))

    def fields(
        self, context: np.ndarray, chosen: np.ndarray, spectrum: np.ndarray | None, code: str
    ) -> np.ndarray:
        self._check_size("receptive_fields", len(chosen), "choose some with neurons=")
        found = np.zeros((len(chosen), self.gains[0].size), np.float32)
        rows = np.flatnonzero(context[chosen])
        if code == "dense":
            for part in chunks(len(rows), ROWS_AT_ONCE):
                found[rows[part]] = self._features_of(chosen[rows[part]]) @ self._inverse_gram
            return found
        if context.min() < 0:
            raise InputError("context: has negative rates, so it is not the sparse code's; add code='dense'")
        if spectrum is None:
            raise InputError(
                "spectrum: the recipe exemplars weights each band by the frame itself, so give that row of `spectra`"
            )
        if len(rows):
            active = np.flatnonzero(context)
            slopes = self._slopes(self._features_of(active), context[active], spectrum)
            found[rows] = slopes[np.searchsorted(active, chosen[rows])]
        return found

    def note_fit(self, name: str, heard: np.ndarray, rates: np.ndarray, code: str) -> None:
        """Always by the sparse code, since the dense code of so many neurons fits any sound."""
        frames = probed(heard)
        sources = encode(frames, self._atoms, self.gains, self.coding).sources
        fitted = at_the_ears(sources, self.gains).sum(axis=1)
        share = np.median(np.abs(fitted - frames).sum(axis=1) / frames.sum(axis=1))
        if share > POOR_FIT:
            warn(f"{name}: the best fit misses {share:.0%} of it, {ADVICE}")

    def _slopes(self, features: np.ndarray, rates: np.ndarray, spectrum: np.ndarray) -> np.ndarray:
        """Eq 2.11 with weights V and a ridge: (F V Fᵀ + 2 l2 diag(lengths²))⁻¹ F V, for the active features F.

        The weights, the lengths and the level that scales the L1 cost all come from the frame, and are held still.
        """
        level = spectrum.mean()
        if level <= 0 or spectrum.min() < 0:
            raise InputError("spectrum: is silent or negative, so it is not the frame that gave these rates")
        frame = spectrum / level
        lengths = np.sqrt(features**2 @ self.coding.weights(frame, frame))
        units = features / lengths[:, None]
        weighted = units * self.coding.weights(frame, rates @ features / level)
        gram = weighted @ units.T + 2 * self.coding.l2 * np.eye(len(units))
        return np.linalg.lstsq(gram, weighted)[0] / lengths[:, None]

    def _features_of(self, neurons: np.ndarray) -> np.ndarray:
        directions, atoms = np.divmod(neurons, len(self.atoms))
        return (self.atoms[atoms, None].astype(float) * self.gains[directions]).reshape(len(neurons), -1)

    @cached_property
    def _inverse_gram(self) -> np.ndarray:
        """(FᵀF)⁺, so that F times it is the pseudoinverse of Eq 2.9. FᵀF is the atoms' own, times the gains' own."""
        parts = (self.atoms[part].astype(float) for part in chunks(len(self.atoms), ROWS_AT_ONCE))
        of_atoms = sum(part.T @ part for part in parts)
        directions, ears, _ = self.gains.shape
        gains = self.gains.reshape(directions, -1).astype(float)
        return np.linalg.pinv(np.tile(of_atoms, (ears, ears)) * (gains.T @ gains), WEAKEST, hermitian=True)

    def _check_size(self, name: str, neurons: int, advice: str) -> None:
        if neurons * self.gains[0].size > 2 * MAX_VALUES:  # of float32
            raise InputError(f"{name}: those of {neurons} neurons would take over 1 GB; {advice}")
