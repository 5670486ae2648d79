"""Which learned kind a separated sound is most like."""

import numpy as np

from sparse_hearing.separator.dictionary import EDGES_HZ, Dictionary
from sparse_hearing.signals.stft import Bands, Stft

MAJORITY = 0.6  # of a sound; with less it gets no name


class Naming:
    """Each frame votes, by its level, for the kind of its nearest atom in the Hellinger distance."""

    def __init__(self, dictionary: Dictionary, sources: int, rate_hz: int) -> None:
        self.stft = Stft(rate_hz)
        self.names = list(dictionary)
        self.bands = Bands(EDGES_HZ, self.stft.frequencies_hz)
        atoms = np.vstack([kind.atoms[:, : self.bands.count] for kind in dictionary.values()]) + 1e-9
        self.atoms = np.sqrt(atoms / atoms.sum(axis=1, keepdims=True), dtype=np.float32)
        self.owners = np.repeat(range(len(dictionary)), [len(kind.atoms) for kind in dictionary.values()])
        self.votes = np.zeros((sources, len(dictionary)))

    def add(self, sources: np.ndarray) -> None:
        """A piece (sources, ears, samples)."""
        whole = sources[..., : sources.shape[-1] // self.stft.size * self.stft.size]
        frames = whole.reshape(*sources.shape[:2], -1, self.stft.size) * self.stft.window
        magnitudes = self.bands.pool(np.abs(np.fft.rfft(frames)).mean(axis=1))
        for votes, spectra in zip(self.votes, magnitudes):
            nearest = (np.sqrt(spectra) @ self.atoms.T).argmax(axis=1)
            np.add.at(votes, self.owners[nearest], spectra.sum(axis=1))

    def kinds(self) -> list[str | None]:
        sure = (self.votes.max(axis=1) > MAJORITY * self.votes.sum(axis=1)) & (len(self.names) > 1)
        return [
            self.names[best] if is_sure else None for best, is_sure in zip(self.votes.argmax(axis=1), sure)
        ]
