"""Choosing one or two channels of a sound that has more."""

import os
from pathlib import Path

import av
import numpy as np
import pytest
import soundfile

from sparse_hearing import InputError, learn, locate, mix, separate
from sparse_hearing.cli.main import run
from sparse_hearing.commands.channels import opened_mixture
from sparse_hearing.errors import Note
from sparse_hearing.io import audio

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
RATE = 16000
SIX = np.float32(np.random.default_rng(0).normal(size=(RATE, 6)) / 20)
QUICK = {"azimuths": [60, -60], "model": "equal_shares"}
NAMES = "1 front left, 2 front right, 3 front center, 4 low frequency, 5 "


def encode(name, codec):
    with av.open(name, "w") as file:
        track = file.add_stream(codec, rate=RATE, layout="5.1")
        frame = av.AudioFrame.from_ndarray(SIX.reshape(1, -1), "flt", "5.1")
        frame.rate = RATE
        frame.pts = 0
        file.mux([*track.encode(frame), *track.encode(None)])


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(audio, "PIECE_SAMPLES", 6000)  # so that a second comes in several pieces
    soundfile.write("six.wav", SIX, RATE, "FLOAT")
    soundfile.write("mono.wav", SIX[:, 0], RATE, "FLOAT")


@pytest.mark.parametrize(
    "name, codec",
    [
        ("a.wav", "pcm_s24le"),
        ("a.caf", "pcm_s16le"),
        ("a.aiff", "pcm_s16be"),
        ("a.flac", "flac"),
        ("a.mp4", "aac"),
    ],
)
def test_a_file_lists_its_channels_and_gives_those_chosen(name, codec, capsys):
    encode(name, codec)
    assert run(["locate", name]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert f"{name}: has 6 channels ({NAMES}" in line and "--channels" in line
    parts = separate(name, channels=[5, 2], **QUICK)
    np.testing.assert_allclose(parts.sum(axis=0), audio.read_audio(name, mono=False)[0][:, [4, 1]], atol=1e-5)


def test_names_are_the_files_and_never_guessed():
    soundfile.write("six.ogg", SIX, RATE)
    with pytest.raises(InputError, match="1 front left, 2 front center, 3 front right"):
        locate("six.ogg")
    for sound in ("six.wav", (SIX, RATE)):
        with pytest.raises(InputError, match=r"1 to 6, with no names.*channels="):
            separate(sound)


@pytest.mark.parametrize("options", [{}, {"layout": "panned"}, {"ears": "right"}])
def test_chosen_channels_are_as_a_file_of_them(options):
    stereo = SIX[:, [3, 0]]
    expected = locate(stereo, rate_hz=RATE, **options)
    assert locate("six.wav", channels=(4, 1), **options).equals(expected)
    assert locate(SIX, rate_hz=RATE, channels=np.array([4, 1]), **options).equals(expected)


@pytest.mark.parametrize("words, kept", [("4,1", [3, 0]), ("4 1", [3, 0]), ("3", 2), ("4,1 --ears right", 0)])
def test_the_outputs_add_up_to_the_chosen_channels(words, kept):
    assert (
        run(f"separate six.wav --azimuths 60 -60 --model equal_shares --channels {words} -o out".split()) == 0
    )
    total = sum(soundfile.read(path)[0] for path in Path("out").glob("*.wav"))
    np.testing.assert_allclose(total, SIX[:, kept], atol=1e-5)


def test_a_fault_in_another_channel_does_no_harm():
    sound = np.c_[SIX, np.full(RATE, np.nan)]
    assert np.isfinite(separate((sound, RATE), channels=3, **QUICK)).all()


def test_mix_and_learn_average_the_chosen_channels_or_say_that_they_take_all():
    assert run(["mix", "six.wav", "mono.wav", "--azimuths=30,0", "--channels", "3", "-o", "mix.wav"]) == 0
    expected, _ = mix([SIX[:, 2], SIX[:, 0]], [30, 0], rate_hz=RATE)
    np.testing.assert_allclose(soundfile.read("mix.wav")[0], expected, atol=1e-6)
    chosen = learn({"a": "mono.wav", "b": "six.wav"}, channels=[2, 5])
    np.testing.assert_array_equal(chosen["b"].atoms, learn({"b": (SIX[:, [1, 4]], RATE)})["b"].atoms)
    with pytest.warns(Note, match=r"six\.wav: its 6 channels .* are averaged; --channels"):
        mix(["six.wav"], [0])


@pytest.mark.parametrize(
    "command", ["separate -o out", "locate", "mix --azimuths=0 -o out.wav", "learn -o out"]
)
@pytest.mark.parametrize(
    "words, cause",
    [
        ("six.wav --channels 0,1", "counted from 1"),
        ("six.wav --channels -1", "counted from 1"),
        ("six.wav --channels 2,2", "2 is given twice"),
        ("six.wav --channels 1,7", "no channel 7 in six.wav, which has 6 channels"),
        ("mono.wav --channels 2", "no channel 2 in mono.wav, which has 1 channel"),
        ("six.wav --channels 1 2 3", "one or two, not 3"),
        ("six.wav --channels 1.5", "whole numbers"),
        ("six.wav --channels 1-2", "whole numbers"),
        ("six.wav --channels left", "whole numbers"),
        ("six.wav --channels=", "whole numbers"),
    ],
)
def test_a_bad_value_gets_one_line(command, words, cause, capsys):
    assert run(f"{command} {words}".split()) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "channels: " in line and cause in line


@pytest.mark.parametrize("channels", [True, 1.5, "1,2", [], [[1, 2]], {1, 2}, [1, None], [1j], np.eye(2)])
def test_a_bad_value_in_python_is_named(channels):
    with pytest.raises(InputError, match=r"^channels: [^\n]*$"):
        locate("six.wav", channels=channels)


def test_one_channel_is_not_two_ears():
    with pytest.raises(InputError, match="channels: one is mono"):
        locate("six.wav", channels=1, layout="spaced")


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs files from other programs")
def test_a_film_in_surround_sound():
    path = Path(os.environ["SPARSE_HEARING_TEST_DATA"], "misread/five_one.mp4")
    with pytest.raises(InputError, match=NAMES):
        separate(path)
    chosen = np.concatenate(list(opened_mixture(path, None, [2, 1], None).pieces(mono=False)))
    np.testing.assert_array_equal(chosen, audio.read_audio(path, mono=False)[0][:, [1, 0]])
