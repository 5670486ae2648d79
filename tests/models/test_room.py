import os
from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy.linalg import sqrtm

from sparse_hearing import mix, separate
from sparse_hearing.errors import InputError
from sparse_hearing.io.bundled import CORPUS, DICTIONARY, HRTF
from sparse_hearing.io.dictionaries import read_dictionary
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.io.rooms import read_rooms
from sparse_hearing.separator import covariances as cov
from sparse_hearing.separator.models import room
from sparse_hearing.separator.models.choice import LITTLE_ECHO_DB, NO_ECHO_DB
from sparse_hearing.separator.models.echo import echo_db
from sparse_hearing.signals.spatial import convolved
from sparse_hearing.signals.stft import Stft
from sparse_hearing.studies.waveforms.shoebox import in_a_room


def complex_normal(random, *shape):
    return (random.normal(size=shape) + 1j * random.normal(size=shape)) / np.sqrt(2)


def packed(*matrices):
    return np.array([[m[0, 0].real, m[1, 1].real, m[0, 1].real, m[0, 1].imag] for m in matrices]).T[None]


@pytest.fixture
def roots():
    return complex_normal(np.random.default_rng(0), 2, 2, 2)


def test_the_algebra_is_that_of_matrices(roots):
    a, b = roots @ roots.conj().mT
    root = sqrtm(a)
    under = np.linalg.inv(sqrtm(a))
    assert cov.inverse(packed(a)) == pytest.approx(packed(np.linalg.inv(a)))
    assert cov.sandwich(packed(a), packed(b)) == pytest.approx(packed(a @ b @ a))
    assert cov.traces(packed(a), packed(b)).item() == pytest.approx(np.trace(a @ b).real)
    assert cov.geometric_mean(packed(a), packed(b)) == pytest.approx(
        packed(root @ sqrtm(under @ b @ under) @ root)
    )


def test_the_filter_is_the_gaussian_posterior_mean(roots):
    tags = roots @ roots.conj().mT
    x = np.array([1 + 2j, -1j])
    powers = np.array([2.0, 5.0])
    expected = [v * tag @ np.linalg.solve(np.tensordot(powers, tags, 1), x) for v, tag in zip(powers, tags)]
    actual = room.posterior_mean(x[:, None, None], powers[None, :, None], packed(*tags))
    assert actual[..., 0, 0] == pytest.approx(np.array(expected), abs=1e-3)


def test_the_tags_reach_planted_covariances(roots):
    random = np.random.default_rng(1)
    powers = np.exp(random.normal(0, 2, (1, 2, 20000)))
    x = np.sum(np.sqrt(powers[0, :, None]) * (roots @ complex_normal(random, 2, 2, 20000)), axis=0)[:, None]
    tags = start = packed(np.eye(2), np.eye(2))
    for _ in range(60):
        tags = room._adapted(tags, room._slopes(x, powers, tags), powers, start, 0.5)
    assert tags == pytest.approx(packed(*(roots @ roots.conj().mT)), abs=0.06)


def test_bins_that_hear_one_direction_keep_positive_tags():
    """As under loud hum in opposite phase. In float32, about half of such sums have a negative determinant."""
    random = np.random.default_rng(2)
    x = (complex_normal(random, 2, 200, 1) * complex_normal(random, 200, 50) * 100).astype(np.complex64)
    start = np.tile(packed(np.eye(2), np.eye(2)).astype(np.float32), (200, 1, 1))
    powers = np.full((200, 2, 50), 0.01, np.float32)
    tags = room._adapted(start, room._slopes(x, powers, start), powers, start, room.PULL)
    assert (cov.determinant(tags) > 0).all()


def test_a_simulated_room_starts_with_the_head_and_decays_as_asked():
    head = read_hrtf(HRTF)
    (response,) = in_a_room(head, np.array([30]), 0.3).responses
    assert response[:, :100] == pytest.approx(
        head.impulse_responses([30], head.rate_hz)[0, :, :100], abs=1e-6
    )
    left_db = 10 * np.log10(np.cumsum(response[0, ::-1] ** 2)[::-1])
    assert left_db[int(0.03 * head.rate_hz)] - left_db[int(0.13 * head.rate_hz)] == pytest.approx(20, abs=5)


@pytest.mark.parametrize("name", ["r_0_3s_{}deg_16k.wav", "az{}.flac", "{}.wav"])
def test_a_folder_of_responses_with_clockwise_names_is_a_room(tmp_path, name):
    responses = read_hrtf(HRTF).impulse_responses([-60, 0, 60], 48000) / 4
    (tmp_path / "hall").mkdir()
    for azimuth, response in zip((60, 0, -60), responses):
        soundfile.write(tmp_path / "hall" / name.format(azimuth), response.T, 48000, "PCM_24")
    hall = read_rooms(str(tmp_path), "mirror")["hall"]
    assert hall.impulse_responses([-60, 0, 60], 48000) == pytest.approx(responses, abs=1e-6)
    soundfile.write(tmp_path / "hall/sweep.wav", responses[0].T, 48000)
    with pytest.raises(InputError, match=r"sweep\.wav: its name gives no one azimuth"):
        read_rooms(str(tmp_path))


def test_an_echo_is_told_from_none():
    head = read_hrtf(HRTF)
    azimuth = np.array([40])
    stft = Stft(8000)
    sound = np.random.default_rng(0).normal(size=16000)
    dry, wet = (
        echo_db(stft(convolved(sound, listener.impulse_responses(azimuth, 8000)[0])), stft)
        for listener in (head, in_a_room(head, azimuth, 0.5))
    )
    assert dry < NO_ECHO_DB and wet > LITTLE_ECHO_DB


def test_the_order_of_the_dictionary_does_not_choose_the_atoms():
    """In a short sound most atoms tie at no use."""
    voices = [CORPUS / "speaker_2/menorah_desc_bg.ogg", CORPUS / "speaker_4/menorah_desc_fr.ogg"]
    mixture, rate_hz = mix(voices, [45, -30])
    kinds = list(read_dictionary(DICTIONARY).items())
    first, second = (
        separate(
            mixture[:rate_hz], [45, -30], rate_hz=rate_hz, dictionary=dict(order), model="room", iterations=5
        )
        for order in (kinds, kinds[::-1])
    )
    assert np.abs(first - second).max() < 1e-3 * np.abs(first).max()


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs the Surrey rooms")
def test_room_a_is_the_same_as_published_and_as_sound_files():
    folder = Path(os.environ["SPARSE_HEARING_TEST_DATA"], "rooms")
    rooms = [read_rooms(str(folder / name), "mirror")[name] for name in ("UniS_Room_A_BRIR_16k.sofa", "A")]
    sofa, sounds = (listener.impulse_responses(np.arange(-90, 91, 5), 16000) for listener in rooms)
    assert sofa == pytest.approx(sounds, abs=1e-4)
