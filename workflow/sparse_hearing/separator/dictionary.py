"""What each kind of source sounds like: typical spectra, whole frames, and the thesis's atoms."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.models.exemplars.atoms import audible, drawn
from sparse_hearing.signals import fine_bands
from sparse_hearing.signals.stft import OVERLAP, Bands, Stft

# Stored dictionaries depend on both sets of bands. Ours are 8 Hz wide at 30 Hz, and 53 Hz at 16 kHz.
EDGES_HZ = np.geomspace(30 + 2750, 16000 + 2750, 681) - 2750
THESIS_EDGES_HZ = 55 * 2 ** ((np.arange(76) - 0.5) / 12)
THESIS_RANK = 15
ATOMS = 180
SEMITONES = (-4, -3, -2, -1, 1, 2, 3, 4)
NOVEL = 8  # times the usual distance from a training spectrum to its atom
MAX_FRAMES = 4000
KEPT_FRAMES = 4096  # for one ear's sparse code: 131 s
FLOOR_DB = -120


class Kind(NamedTuple):
    atoms: np.ndarray  # (atoms, 680 bands): magnitudes with a peak of 1
    thesis_atoms: np.ndarray  # (15, 75 bands): powers of length 1


class KindWithFrames(Kind):
    """A kind as `learn` makes it. It is still a pair, for programs that unpack one."""

    frames: np.ndarray  # (frames, 384 fine bands): training frames in their order, with a peak of 1


Dictionary = dict[str, Kind]


def with_frames(kind: Kind, frames: np.ndarray) -> KindWithFrames:
    whole = KindWithFrames(*kind)
    whole.frames = frames
    return whole


def frames_of(kind: Kind) -> np.ndarray:
    """A dictionary of an earlier release has no frames, so its typical spectra stand in."""
    if isinstance(kind, KindWithFrames):
        return kind.frames
    below_edges = np.cumsum(
        np.pad(kind.atoms.astype(float) ** 2 * np.diff(EDGES_HZ), ((0, 0), (1, 0))), axis=1
    )
    below_fine_edges = np.array([np.interp(fine_bands.EDGES_HZ, EDGES_HZ, row) for row in below_edges])
    magnitudes = np.sqrt(np.maximum(np.diff(below_fine_edges), 0) / np.diff(fine_bands.EDGES_HZ))
    return (magnitudes / magnitudes.max(axis=1, keepdims=True)).astype(np.float32)


def half_decibels(spectra: np.ndarray) -> np.ndarray:
    """Whole steps below each spectrum's peak. They lose nothing audible, and make a file four times smaller."""
    relative = np.maximum(spectra / spectra.max(axis=1, keepdims=True), 10 ** (FLOOR_DB / 20))
    return -np.round(40 * np.log10(relative))


def from_half_decibels(steps: np.ndarray) -> np.ndarray:
    return 10 ** (-steps.astype(np.float32) / 40)


def _typical(spectra: np.ndarray, count: int, random: np.random.Generator) -> np.ndarray:
    """Cluster centres by k-means in the Hellinger distance.

    NMF's atoms are parts, which combine into any timbre and so can mimic the wrong position's filter.
    Whole spectra cannot.
    """
    points = np.sqrt(spectra / spectra.sum(axis=1, keepdims=True))
    chosen = []
    distances = np.ones(len(points))
    for _ in range(min(count, len(points))):
        chosen.append(random.choice(len(points), p=distances**2 / np.sum(distances**2)))
        distances = np.clip(1 - points @ points[chosen[-1]], 1e-6, distances)
    centres = points[chosen]
    for _ in range(4):
        members = np.arange(len(centres))[:, None] == (points @ centres.T).argmax(axis=1)
        centres = members.astype(np.float32) @ points + 1e-6 * centres
        centres /= np.linalg.norm(centres, axis=1, keepdims=True)
    return centres**2


def _distances(spectra: np.ndarray, atoms: np.ndarray) -> np.ndarray:
    """From each spectrum to the nearest atom."""
    return 1 - (np.sqrt(spectra / spectra.sum(axis=1, keepdims=True)) @ np.sqrt(atoms).T).max(axis=1)


def _transposed(spectra: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Each spectrum a few semitones away, for the notes that training lacks."""
    centres_hz = (EDGES_HZ[1:] + EDGES_HZ[:-1]) / 2
    ratios = 2 ** (random.choice(SEMITONES, len(spectra)) / 12)
    return np.array(
        [np.interp(centres_hz / r, centres_hz, row) for r, row in zip(ratios, spectra)], np.float32
    )


def _spectra(recordings: Iterable[tuple[np.ndarray, int]]) -> tuple[np.ndarray, np.ndarray]:
    """Rows of our bands' magnitudes, then the roots of the thesis's bands' powers; and frames in the fine bands."""
    rows = [np.empty((0, len(EDGES_HZ) + len(THESIS_EDGES_HZ) - 2))]
    frames = [np.empty((0, len(fine_bands.EDGES_HZ) - 1), np.float32)]
    for sound, rate_hz in recordings:
        stft = Stft(rate_hz)
        peak = np.abs(sound).max(initial=0)
        if peak == 0 or len(sound) < stft.size:
            continue
        whole_windows = stft((sound - sound.mean()) / peak)[OVERLAP - 1 : len(sound) // stft.hop]
        fine = audible(fine_bands.FineBands(stft).magnitudes(whole_windows))
        frames.append(np.pad(fine, ((0, 0), (0, frames[0].shape[1] - fine.shape[1]))))
        bins = np.abs(whole_windows[::2])  # neighbours are much alike
        parts = []
        for edges_hz, power in ((EDGES_HZ, 1), (THESIS_EDGES_HZ, 2)):
            part = Bands(edges_hz, stft.frequencies_hz).pool(bins**power) ** (1 / power)
            parts.append(np.pad(part, ((0, 0), (0, len(edges_hz) - 1 - part.shape[1]))))
        rows.append(np.hstack(parts) * np.float64(peak / stft.size))
    return np.vstack(rows), np.vstack(frames)


def learn_kind(
    name: str,
    recordings: Iterable[tuple[np.ndarray, int]],
    atoms: int = ATOMS,
    seed: int = 0,
    kept_frames: int = KEPT_FRAMES,
) -> Kind:
    """From (mono sound, rate) pairs. Frames 20 dB below the mean are left out."""
    from sparse_hearing.models.nmf import nmf  # numba is slow to import, and separating does not need it

    random = np.random.default_rng(seed)
    spectra, frames = _spectra(recordings)
    levels = spectra[:, : len(EDGES_HZ) - 1].sum(axis=1)
    loud = np.flatnonzero(levels > 0.1 * levels.sum() / max(len(levels), 1))
    if len(loud) < 4:
        raise InputError(
            f"{name}: is silent or too short to learn from; give at least half a second of sound"
        )
    rows = random.permutation(loud)[:MAX_FRAMES]
    magnitudes, thesis_magnitudes = np.hsplit(
        (spectra[rows] / levels[rows, None]).astype(np.float32), [len(EDGES_HZ) - 1]
    )
    magnitudes += 1e-12  # so that no spectrum is transposed into nothing

    typical = _typical(magnitudes, atoms, random)
    transposed = _transposed(magnitudes, random)
    # A voice glides through its pitches anyway, and transposing it would only make it like other voices.
    novel = transposed[_distances(transposed, typical) > NOVEL * np.median(_distances(magnitudes, typical))]
    if len(novel) > len(transposed) / 2:
        typical = np.vstack([typical, _typical(novel, atoms, random)])
    powers = thesis_magnitudes.astype(float) ** 2
    powers /= np.maximum(np.linalg.norm(powers, axis=1, keepdims=True), 1e-300)
    thesis_atoms = nmf(powers, THESIS_RANK, restarts=3, seed=seed).atoms
    kind = Kind(from_half_decibels(half_decibels(typical)), thesis_atoms)
    return with_frames(kind, from_half_decibels(half_decibels(drawn(frames, kept_frames, random))))
