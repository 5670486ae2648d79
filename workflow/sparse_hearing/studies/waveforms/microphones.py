"""Simulated scenes of ordinary stereo: two microphones on a table, and panned mixes."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from sparse_hearing.separator.layouts import SOUND_M_S
from sparse_hearing.signals.spatial import convolved

ROOMS_M = (4.5, 4, 2.5), (8, 6, 3.2)  # the smallest and the largest
DISTANCES_M = (1, 1.6)
MISMATCH_DB = 1
WIDEST_DEG = 65
TURN_S = 2


class Setup(NamedTuple):
    """Each scene draws its spacing between these two."""

    spacings_m: tuple[float, float] = (0.08, 0.15)
    talkers: int = 2
    apart_deg: float = 40
    rt60_s: float = 0.3
    in_turn: bool = False
    snr_db: float | None = None  # of diffuse noise
    hum_db: float | None = None  # below the talkers
    pans_db: tuple[float, ...] = ()  # in place of a room: how much louder each talker is on the left


def _in_a_room(setup: Setup, spacing_m: float, rate_hz: int, random: np.random.Generator) -> list[np.ndarray]:
    """Each talker's responses (2, taps), from left to right."""
    import pyroomacoustics as pra

    size_m = random.uniform(*ROOMS_M)
    absorption, order = pra.inverse_sabine(setup.rt60_s, size_m)
    room = pra.ShoeBox(size_m, rate_hz, materials=pra.Material(absorption), max_order=min(order, 40))
    table_m = np.r_[size_m[:2] / 2 + random.uniform(-0.3, 0.3, 2), 1.0]
    room.add_microphone_array((table_m + np.outer([1, -1], [0, spacing_m / 2, 0])).T)
    gaps_deg = setup.apart_deg * np.arange(setup.talkers)
    spare_deg = np.sort(random.uniform(0, 2 * WIDEST_DEG - gaps_deg[-1], setup.talkers))
    for angle in np.radians(WIDEST_DEG - gaps_deg - spare_deg):
        room.add_source(
            table_m + random.uniform(*DISTANCES_M) * np.array([np.cos(angle), np.sin(angle), 0.15])
        )
    room.compute_rir()
    gains = 10 ** (np.array([[0], [random.uniform(-MISMATCH_DB, MISMATCH_DB)]]) / 20)
    return [gains * np.stack([ear[: min(map(len, pair))] for ear in pair]) for pair in zip(*room.rir)]


def diffuse_noise(samples: int, spacing_m: float, rate_hz: int, random: np.random.Generator) -> np.ndarray:
    """Pink noise from all directions, whose coherence between the microphones is sinc(2 f d / c)."""
    hz = fft.rfftfreq(samples, 1 / rate_hz)
    shared, unshared = fft.rfft(random.normal(size=(2, samples))) / np.sqrt(np.maximum(hz, 100))
    coherence = np.sinc(2 * hz * spacing_m / SOUND_M_S)
    return fft.irfft([shared, coherence * shared + np.sqrt(1 - coherence**2) * unshared], samples)


def _hum(samples: int, rate_hz: int) -> np.ndarray:
    harmonics = np.arange(1, 11)[:, None]
    hum = np.sum(np.sin(2 * np.pi * 50 * harmonics * np.arange(samples) / rate_hz) / harmonics, axis=0)
    return np.tile(hum, (2, 1))


def staged(
    setup: Setup, voices: np.ndarray, rate_hz: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The mixture (2, samples), and each of the `voices` as it reached the channels. They are equally loud there."""
    samples = voices.shape[1]
    spacing_m = random.uniform(*setup.spacings_m)
    if setup.in_turn:
        turn = min(TURN_S * rate_hz, samples // len(voices))
        voices = voices * (np.arange(samples) // turn % len(voices) == np.arange(len(voices))[:, None])
    pans = [10 ** (np.array([[level_db], [-level_db]]) / 40) for level_db in setup.pans_db]
    responses = pans or _in_a_room(setup, spacing_m, rate_hz, random)
    images = np.stack(list(map(convolved, voices, responses)))
    images /= images.std(axis=(1, 2), keepdims=True)
    mixture = images.sum(axis=0)
    for below_db, sound in (
        (setup.snr_db, diffuse_noise(samples, spacing_m, rate_hz, random)),
        (setup.hum_db, _hum(samples, rate_hz)),
    ):
        if below_db is not None:
            mixture = mixture + sound * mixture.std() / sound.std() * 10 ** (-below_db / 20)
    return mixture, images
