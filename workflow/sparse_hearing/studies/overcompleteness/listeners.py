"""The systems that are compared. All take atoms (atoms, bands) and the head's gains (directions, bands)."""

import numpy as np

from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.models.exemplars.atoms import drawn
from sparse_hearing.models.exemplars.coding import Atoms, RelativeCoding, at_one_ear, encode
from sparse_hearing.models.pursuit import closest_codes
from sparse_hearing.models.tagged import tagged
from sparse_hearing.parallel import chunks, serial_blas
from sparse_hearing.separator.models.thesis import NOISE
from sparse_hearing.signals.fine_bands import FineBands, shares
from sparse_hearing.studies.overcompleteness.material import (
    Player,
    Replicate,
    fine_bands,
    frames_of,
    tuning_split,
)
from sparse_hearing.studies.overcompleteness.mixtures import Listener, mixed
from sparse_hearing.studies.overcompleteness.settings import Settings

OURS = RelativeCoding()
RIDGES = 10.0 ** np.arange(-4, 3)  # times the mean eigenvalue of the features' Gram matrix


def sparse(atoms: Atoms, gains: np.ndarray, coding: RelativeCoding = OURS) -> Listener:
    def listen(frames: np.ndarray) -> np.ndarray:
        with serial_blas():
            return at_one_ear(encode(frames, atoms, gains[:, None], coding), gains[:, None])

    return listen


def pursuit(atoms: np.ndarray, gains: np.ndarray, nonnegative: bool) -> Listener:
    """The thesis's Eq 2.8, as `separator.models.thesis` solves it."""
    features = tagged(atoms.astype(float), gains[:, None])

    def listen(frames: np.ndarray) -> np.ndarray:
        codes, _ = closest_codes(frames, np.concatenate(features), NOISE, p=1, nonnegative=nonnegative)
        return np.maximum(codes.reshape(len(frames), len(gains), -1).swapaxes(0, 1) @ features, 0)

    return listen


def fixed_filter(atoms: np.ndarray, gains: np.ndarray, bands: FineBands) -> Listener:
    """One mask for all frames: the Wiener filter for equally loud sources with the atoms' mean spectrum."""
    powers = np.einsum("jn,jn->n", atoms, atoms) * np.gradient(bands.centres_hz)
    levelled = gains / np.sqrt(np.maximum(gains**2 @ powers, 1e-30))[:, None]
    return lambda frames: np.repeat(levelled[:, None], len(frames), axis=1)


class DenseCode:
    """The signed code of least norm: minimise ‖y - Fᵀc‖² + ridge ‖c‖², for features F of length 1.

    Direction i then gets Gᵢ (Σ G + ridge)⁻¹ y, with Gᵢ = Fᵢᵀ Fᵢ, so nothing larger than bands × bands is solved.
    Each band is divided by its mean over the features, so that weak bands count, as they do in the sparse code.
    """

    def __init__(self, atoms: np.ndarray, gains: np.ndarray) -> None:
        means = atoms.mean(axis=0, dtype=float) * gains.mean(axis=0)
        self.scales = means + OURS.floor * means.mean()  # or empty bands would count too
        self.grams = np.zeros((len(gains), atoms.shape[1], atoms.shape[1]))
        with serial_blas():
            for gram, gain in zip(self.grams, (gains / self.scales).astype(np.float32)):
                for part in chunks(len(atoms), 4096):
                    features = atoms[part] * gain
                    features /= np.maximum(np.linalg.norm(features, axis=1, keepdims=True), 1e-30)
                    gram += features.T @ features
            values, self.vectors = np.linalg.eigh(self.grams.sum(axis=0))
        self.values = np.maximum(values, 0)

    def signed(self, frames: np.ndarray, ridge: float) -> np.ndarray:
        with serial_blas():
            weights = (frames / self.scales) @ self.vectors / (self.values + ridge * self.values.mean())
            return weights @ self.vectors.T @ self.grams * self.scales

    def listener(self, ridge: float) -> Listener:
        return lambda frames: np.maximum(self.signed(frames, ridge), 0)


class Tuning:
    """Chooses the dense code's ridge on some training recordings, with atoms of the others.

    It goes by the SI-SDR of masked magnitudes, which is far cheaper than that of waveforms.
    """

    STEP = 4  # frames apart
    MOST_ATOMS = 1024  # the Gram matrix hardly changes with more

    def __init__(self, replicate: Replicate, responses: np.ndarray, settings: Settings) -> None:
        bands = fine_bands(settings.rate_hz)
        learned, played = tuning_split(replicate)
        self.replicate = replicate
        self.frames = frames_of(learned, bands)
        self.gains = bands.gains(responses)
        player = Player(played, settings.rate_hz, settings.seconds)
        mixtures = mixed(player, settings.tuning, responses, bands.stft, replicate.random("tuning"))
        self.heard = np.stack([bands.magnitudes(mixture.spectra[:: self.STEP]) for mixture in mixtures])
        sources = [bands.magnitudes(bands.stft(mixture.sources)[:, :: self.STEP]) for mixture in mixtures]
        self.sources = np.stack(sources, axis=1)
        self.root_widths = np.sqrt(np.gradient(bands.centres_hz))
        self.ridges: dict[int, float] = {}

    def _score_db(self, listener: Listener) -> float:
        masks = shares(listener(np.concatenate(self.heard)) ** 2).reshape(self.sources.shape)
        pair = np.stack([self.sources, masks * self.heard]) * self.root_widths
        return float(si_sdr(*pair.reshape(*pair.shape[:3], -1)).mean())

    def dense(self, atoms: np.ndarray) -> Listener:
        count = min(len(atoms), self.MOST_ATOMS)
        if count not in self.ridges:
            code = DenseCode(drawn(self.frames, count, self.replicate.random("atoms")), self.gains)
            self.ridges[count] = max(RIDGES, key=lambda ridge: self._score_db(code.listener(ridge)))
        return DenseCode(atoms, self.gains).listener(self.ridges[count])
