import os
import tracemalloc
from pathlib import Path

import h5py
import numpy as np
import pytest

from sparse_hearing.errors import InputError
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.io.sofa import unit_vectors

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*25 measurements at 0.2 to 3 m are left out")
AZIMUTHS = np.arange(0.0, 360, 15)


def gains(azimuths_deg):
    """A toy head, louder on the near side and in front."""
    angles = np.radians(azimuths_deg)[:, None]
    return 2 + np.sin(angles) * [1, -1] + 0.3 * np.cos(angles)


def spherical(azimuths_deg, distance=1.5):
    return np.stack(np.broadcast_arrays(azimuths_deg, 0, distance), axis=1)


@pytest.fixture
def sofa(tmp_path):
    def write(positions=None, levels=None, kind="spherical", pose=None, **variables):
        levels = gains(AZIMUTHS) if levels is None else levels
        # The impulse is at tap 0, so that any pre-ringing falls before the response.
        content = {"IR": levels[..., None] * np.eye(1, 32), "SamplingRate": [48000]} | variables
        with h5py.File(tmp_path / "head.sofa", "w") as file:
            for name, value in content.items():
                file[f"Data.{name}"] = value
            file.update(pose or {})
            file["SourcePosition"] = spherical(AZIMUTHS) if positions is None else positions
            file["SourcePosition"].attrs["Type"] = np.bytes_(kind)
        return tmp_path / "head.sofa"

    return write


def response_at(frequency_hz, responses, rate_hz):
    return responses @ np.exp(-2j * np.pi * frequency_hz * np.arange(responses.shape[-1]) / rate_hz)


@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"positions": spherical((AZIMUTHS + 180) % 360 - 180)},
        {"positions": [[np.cos(a), np.sin(a), 0] for a in np.radians(AZIMUTHS)], "kind": "cartesian"},
        {"positions": spherical(AZIMUTHS + 90), "pose": {"ListenerView": [[0, 2, 0]]}},
        {"positions": spherical(-AZIMUTHS), "pose": {"ListenerUp": [[0, 0, -1]]}},
        {"positions": [[0, 0, 1]], "pose": {"ListenerView": unit_vectors(-AZIMUTHS)}},
        {
            "positions": [[3, 2, 1]],
            "kind": "cartesian",
            "pose": {"ListenerPosition": [3, 2, 1] - unit_vectors(AZIMUTHS)},
        },
        {"positions": spherical(AZIMUTHS, np.linspace(1.48, 1.52, 24))},
        {
            "positions": np.vstack([spherical(AZIMUTHS, 0.2), spherical(AZIMUTHS), [[90, 0, 3]]]),
            "levels": np.vstack([9 * gains(AZIMUTHS), gains(AZIMUTHS), [[1, 0.1]]]),
        },
    ],
    ids=[
        "plain",
        "signed",
        "cartesian",
        "facing y",
        "upside down",
        "turning",
        "walking",
        "jitter",
        "three distances",
    ],
)
def test_every_layout_gives_the_same_head(sofa, layout):
    asked = [90, 0, -90, 270, 180, 375]
    responses = read_hrtf(sofa(**layout)).impulse_responses(asked, 48000)
    np.testing.assert_allclose(responses, gains(asked)[..., None] * np.eye(1, 32), atol=1e-12)


@pytest.mark.parametrize("rate_hz", [8000, 44100, 48000, 96000])
@pytest.mark.parametrize("delay", [0, 7, 12.5])
def test_keeps_gain_and_applies_delay_at_any_rate(sofa, rate_hz, delay):
    responses = read_hrtf(sofa(Delay=[[0, delay]])).impulse_responses([45], rate_hz)
    for frequency_hz in (100, 1000, 3600):
        left, right = response_at(frequency_hz, responses[0], rate_hz) / gains([45])[0]
        assert abs(left) == pytest.approx(1, abs=2e-3)
        assert right / left == pytest.approx(np.exp(-2j * np.pi * frequency_hz * delay / 48000), abs=2e-3)


def test_seats_at_different_distances_are_all_kept(sofa):
    seats = [-90, -60, -30, 0, 30, 60, 90]
    with pytest.warns(UserWarning, match="its directions lie 1 to 2.2 m away"):
        hrtf = read_hrtf(sofa(spherical(seats, np.linspace(1, 2.2, 7)), gains(seats)))
    np.testing.assert_allclose(hrtf.impulse_responses(seats, 48000)[..., 0], gains(seats))


def test_a_direction_at_a_second_distance_is_named_as_left_out(sofa):
    seats = [-90, 0, 90, 90]
    with pytest.warns(UserWarning, match="1 measurements at 0.5 m are left out, .* at 1.5 m"):
        hrtf = read_hrtf(sofa(spherical(seats, [1.5, 1.5, 1.5, 0.5]), gains(seats) * [[1], [1], [1], [3]]))
    np.testing.assert_allclose(hrtf.impulse_responses([90], 48000)[..., 0], gains([90]))


def test_warns_once_when_near_and_refuses_when_far(sofa):
    hrtf = read_hrtf(sofa(spherical(AZIMUTHS[:7]), gains(AZIMUTHS[:7])))
    with pytest.warns(UserWarning, match=r"nearest .* 20° \(azimuth 15°") as caught:
        responses = hrtf.impulse_responses([20, 100], 48000)
    assert len(caught) == 1
    np.testing.assert_allclose(responses[..., 0], gains([15, 90]))
    with pytest.raises(InputError, match=r"head\.sofa: .*10° of azimuth 101°"):
        hrtf.impulse_responses([101], 48000)


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"IR": np.ones((24, 1, 8))}, "2 ears"),
        ({"IR": np.full((24, 2, 8), np.nan)}, "non-finite"),
        ({"IR": np.zeros((24, 2, 8))}, "zero"),
        ({"SamplingRate": [0]}, "positive"),
        ({"Delay": np.zeros((5, 2))}, "shape"),
    ],
)
def test_refuses_a_malformed_file(sofa, change, cause):
    with pytest.raises(InputError, match=rf"head\.sofa: .*{cause}"):
        read_hrtf(sofa(**change))


def test_refuses_other_kinds_of_file(tmp_path, sofa):
    (tmp_path / "text").write_text("not HDF5")
    (tmp_path / "cipic.mat").write_text("MATLAB 5.0")
    (tmp_path / "cut.sofa").write_bytes(sofa().read_bytes()[:3000])
    h5py.File(tmp_path / "other", "w").close()
    for name, cause in {
        "text": "not a SOFA",
        "cut.sofa": "truncated",
        "cipic.mat": "a .mat file is a format that we do not read",
        "other": "Data.IR",
        "gone": "no such",
    }.items():
        with pytest.raises(InputError, match=f"{name}: .*{cause}"):
            read_hrtf(tmp_path / name)


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs measured HRTFs")
@pytest.mark.parametrize("name, nearest", [("CIPIC", "azimuth 80°, elevation 0°"), ("LISTEN", "azimuth 90°")])
def test_measured_heads_are_louder_and_earlier_on_the_near_side(name, nearest):
    (path,) = Path(os.environ["SPARSE_HEARING_TEST_DATA"], "sofa").glob(f"{name}*")
    with pytest.warns(UserWarning, match=nearest):
        responses = read_hrtf(path).impulse_responses([90, -90, 88], 16000)
    energy = (responses**2).sum(axis=2)
    arrival = np.abs(responses).argmax(axis=2)
    assert energy[0, 0] > 4 * energy[0, 1] and energy[1, 1] > 4 * energy[1, 0]
    assert arrival[0, 0] < arrival[0, 1] and arrival[1, 1] < arrival[1, 0]


def test_a_contradiction_is_told_and_the_user_chooses_the_repair(sofa):
    true = gains(AZIMUTHS) * [1, 1.5]  # unlike ears, so that the two repairs differ
    for repair, layout in {
        "swap": {"levels": true[:, ::-1]},
        "mirror": {"levels": true, "positions": spherical(-AZIMUTHS)},
    }.items():
        with pytest.warns(UserWarning, match="contradict .* swap .* mirror"):
            read_hrtf(sofa(**layout))
        np.testing.assert_allclose(
            read_hrtf(sofa(**layout), repair).impulse_responses(AZIMUTHS, 48000)[..., 0], true
        )
    np.testing.assert_allclose(read_hrtf(sofa(levels=true[:, ::-1]), "none").responses[..., 0], true[:, ::-1])
    with pytest.warns(UserWarning, match="contradict them after the mirror"):
        read_hrtf(sofa(), "mirror")
    with pytest.warns(UserWarning, match="do not follow"):
        read_hrtf(sofa(spherical(AZIMUTHS + 90)))


def test_an_all_zero_response_is_noted(sofa):
    with pytest.warns(UserWarning, match="all zero.* azimuth 30°"):
        read_hrtf(sofa(levels=gains(AZIMUTHS) * (AZIMUTHS != 30)[:, None]))


def test_a_long_response_resamples_in_little_memory(sofa):
    head = read_hrtf(sofa(IR=gains(AZIMUTHS)[..., None] * np.eye(1, 48000, 40000)))
    tracemalloc.start()
    responses = head.impulse_responses([90], 44100)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3e7
    np.testing.assert_allclose(np.abs(response_at(1000, responses, 44100)), gains([90]), rtol=1e-3)


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs measured HRTFs")
@pytest.mark.parametrize(
    "name, repair",
    [("files/view_plus_y", None), ("files/turning_head", None), ("rooms/UniS_Anechoic_BRIR_16k", "mirror")],
)
def test_a_measured_head_is_the_same_however_it_is_described(name, repair):
    data = Path(os.environ["SPARSE_HEARING_TEST_DATA"])
    asked = range(-90, 91, 5)
    np.testing.assert_array_equal(
        read_hrtf(data / f"{name}.sofa", repair).impulse_responses(asked, 16000),
        read_hrtf(data / "files/plain_head.sofa").impulse_responses(asked, 16000),
    )
