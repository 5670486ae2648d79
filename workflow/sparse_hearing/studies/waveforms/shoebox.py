"""A head in a simulated room: image sources (Allen and Berkley 1979), each heard from its spectrum direction."""

from dataclasses import replace

import numpy as np
from scipy import fft

from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.io.sofa import unit_vectors

SIZE_M = np.array([8, 6, 3.2])
LISTENER_M = np.array([3.3, 2.7, 1.5])
DISTANCE_M = 1.3
ECHO_DIRECTIONS = 128


def _images(place_m: np.ndarray, rt60_s: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each image's offset from the listener, its delay after the direct sound, and its gain against it."""
    import pyroomacoustics as pra

    absorption, order = pra.inverse_sabine(rt60_s, SIZE_M)
    room = pra.ShoeBox(SIZE_M, materials=pra.Material(absorption), max_order=min(order, 60))
    room.add_source(LISTENER_M + place_m).add_microphone(LISTENER_M).image_source_model()
    source = room.sources[0]
    offsets_m = source.images.T - LISTENER_M
    distances_m = np.linalg.norm(offsets_m, axis=1)
    # A cardioid that faces the listener. Each wall turns its image about.
    facing = (place_m / DISTANCE_M) * (-1.0) ** source.orders_xyz.T
    cardioid = (1 + np.sum(facing * offsets_m, axis=1) / distances_m) / 2
    # Dense echoes of one sign would pile up into a rumble, which no real room has.
    signs = np.where(source.orders > 2, np.random.default_rng(0).choice([-1, 1], len(cardioid)), 1)
    gains = source.damping[0] * cardioid * signs * DISTANCE_M / distances_m
    delays_s = (distances_m - DISTANCE_M) / room.c
    echoes = (source.orders > 0) & (delays_s < rt60_s)
    return offsets_m[echoes], delays_s[echoes], gains[echoes]


def in_a_room(head: Hrtf, azimuths_deg: np.ndarray, rt60_s: float) -> Hrtf:
    """The head's responses to talkers at these azimuths, with walls that give `rt60_s` by Sabine's formula."""
    direct = head.impulse_responses(azimuths_deg, head.rate_hz)
    taps = round(rt60_s * head.rate_hz) + direct.shape[-1]
    size = fft.next_fast_len(taps, real=True)
    few = slice(None, None, len(head.directions) // ECHO_DIRECTIONS or 1)
    filters = fft.rfft(head.responses[few], size)
    filters *= np.exp(-2j * np.pi * head.delays[few, :, None] * fft.rfftfreq(size))
    spectra = fft.rfft(direct, size)
    for spectrum, direction in zip(spectra, unit_vectors(azimuths_deg)):
        offsets_m, delays_s, gains = _images(DISTANCE_M * direction, rt60_s)
        trains = np.zeros((len(filters), size), np.float32)
        nearest = (offsets_m.astype(np.float32) @ head.directions[few].T.astype(np.float32)).argmax(axis=1)
        np.add.at(trains, (nearest, np.round(delays_s * head.rate_hz).astype(int)), gains)
        spectrum += np.einsum("df,def->ef", fft.rfft(trains), filters)
    return replace(
        head,
        directions=unit_vectors(azimuths_deg),
        responses=fft.irfft(spectra, size)[..., :taps],
        delays=np.zeros((len(azimuths_deg), 2)),
    )
