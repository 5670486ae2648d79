"""The thesis's method on waveforms: basis pursuit of each frame in 75 semitone bands, turned into masks."""

import numpy as np

from sparse_hearing.models.tagged import Coding, tagged
from sparse_hearing.separator.dictionary import THESIS_EDGES_HZ, Dictionary
from sparse_hearing.separator.models.wiener import masked
from sparse_hearing.signals.stft import Bands, Stft

NOISE = 0.01  # β / ‖y‖₁, one of the thesis's four levels; docs/studies/waveforms.md compares them


class Thesis:
    """Eq 2.8 with p = 1. As in Eq 2.6, a feature is an atom times a gain, and is not rescaled."""

    def __init__(self, dictionary: Dictionary, stft: Stft, steering: np.ndarray) -> None:
        self.stft = stft
        self.bands = Bands(THESIS_EDGES_HZ, stft.frequencies_hz)
        atoms = np.vstack([kind.thesis_atoms[:, : self.bands.count] for kind in dictionary.values()])
        self.coding = Coding(
            prior="sparse",
            p=1,
            nonnegative=False,
            ears="both" if steering.shape[1] == 2 else "left",  # "left" is the first, and only, ear
            renormalise=False,
            noise_levels=(NOISE,),
            solver="path",
        )
        self.features = tagged(atoms.astype(float), self.bands.pool(np.abs(steering) ** 2))

    def estimate(self, mixture: np.ndarray) -> np.ndarray:
        """Masks (positions, ears, frames, bands)."""
        powers = np.hstack(list(self.bands.pool(np.abs(mixture) ** 2)))
        (codes,), _ = self.coding.solve(powers, np.concatenate(self.features))
        heard = np.einsum("tpr,prn->tpn", codes.reshape(len(codes), len(self.features), -1), self.features)
        heard = np.maximum(heard, 0).reshape(*heard.shape[:2], len(mixture), -1).transpose(1, 2, 0, 3)
        return masked(np.ones(1, np.float32), heard.astype(np.float32))

    def split(self, mixture: np.ndarray, estimate: np.ndarray, frames: slice) -> np.ndarray:
        return masked(mixture[:, frames], self.bands.spread(estimate[:, :, frames]))
