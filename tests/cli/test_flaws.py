"""What a recorder does to a mixture: offsets, hum, an inverted channel and a late one."""

import os
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import soundfile

from sparse_hearing import InputError, locate, mix, separate
from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.cli.main import run
from sparse_hearing.commands import mixing
from sparse_hearing.io import bundled
from sparse_hearing.io.audio import audio_files, read_audio
from sparse_hearing.separator.stream import Splitter
from sparse_hearing.studies.waveforms.microphones import Setup, staged

RATE = 8000
SETUPS = {"spaced": Setup(), "wide": Setup(spacings_m=(1.1, 1.1)), "panned": Setup(pans_db=(3, -3))}
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@cache
def sound(source):
    parts = [read_audio(file, RATE)[0] for file in audio_files(bundled.CORPUS / source)[:5]]
    return np.concatenate(parts)[: 2 * RATE]


@cache
def images(layout):
    """(sources, samples, 2), whose sum has an RMS of 0.02. The second talker has an offset of their own."""
    voices = np.array([sound("speaker_2"), sound("speaker_4")])
    if layout == "head":
        heard = np.array([mix([(voice, RATE)], [azimuth])[0] for voice, azimuth in zip(voices, [45, -45])])
    else:
        heard = staged(SETUPS[layout], voices, RATE, np.random.default_rng(0))[1].swapaxes(1, 2)
    return heard.astype(float) * 0.02 / heard.sum(axis=0).std()


def mixture(layout):
    return images(layout).sum(axis=0)


def centred(sounds):
    return sounds - sounds.mean(axis=1, keepdims=True)


def late(sound, right_ms):
    lag = round(abs(right_ms) * RATE / 1000)
    if right_ms > 0:
        return np.column_stack([sound[lag:, 0], sound[:-lag, 1]])
    return np.column_stack([sound[:-lag, 0], sound[lag:, 1]])


@pytest.mark.parametrize(
    "layout, options",
    [
        ("head", {}),
        ("spaced", {"iterations": 10}),
        ("panned", {}),
        ("head", {"ears": "right", "azimuths": [45, -45], "model": "persistent"}),
    ],
)
def test_an_offset_changes_only_the_means_of_the_parts(caplog, layout, options):
    clean = separate((mixture(layout), RATE), **options)
    assert "DC offset" not in caplog.text
    shifted = mixture(layout) + np.array([0.05, -0.025])
    parts = separate((shifted, RATE), **options)
    np.testing.assert_allclose(centred(parts), centred(clean), atol=1e-4)
    np.testing.assert_allclose(parts.sum(axis=0), shifted[:, 1] if "ears" in options else shifted, atol=1e-6)
    np.testing.assert_allclose(parts[0].mean(axis=0), parts[1].mean(axis=0), atol=5e-4)
    assert "DC offset" in caplog.text and "shared equally" in caplog.text


def test_a_source_keeps_its_own_offset():
    parts = separate((mixture("panned"), RATE))
    assert si_sdr(images("panned").swapaxes(1, 2), parts.swapaxes(1, 2)).min() > 35


def test_locate_names_an_offset_and_ignores_it(caplog):
    shifted = locate((centred(images("head")).sum(axis=0) + np.array([0.5, -0.25]), RATE))
    assert "DC offset of +0.5 and -0.25" in caplog.text
    assert shifted.equals(locate((mixture("head"), RATE)))


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs the file with offsets")
def test_opposite_offsets_at_close_microphones_give_two_parts():
    file = Path(os.environ["SPARSE_HEARING_TEST_DATA"], "misread/dc_offsets.flac")
    parts = separate(file)
    assert len(parts) == 2
    np.testing.assert_allclose(parts.sum(axis=0), soundfile.read(file)[0], atol=1e-5)


@pytest.mark.parametrize("layout", ["head", *SETUPS])
def test_only_an_inverted_channel_is_called_one(caplog, layout):
    hum = 0.05 * np.outer(np.sin(2 * np.pi * 50 * np.arange(2 * RATE) / RATE), [1, -1])
    locate((mixture(layout) + hum, RATE))
    assert "channels" not in caplog.text
    locate((mixture(layout) * [1, -1], RATE))
    assert "inverted" in caplog.text and "out of step" not in caplog.text


@pytest.mark.parametrize(
    "layout, right_ms, options",
    [("head", 5, {}), ("spaced", -20, {}), ("panned", 400, {}), ("panned", -1, {"layout": "panned"})],
)
def test_a_late_channel_is_named_with_its_lag(caplog, layout, right_ms, options):
    locate((late(mixture(layout), right_ms), RATE), **options)
    side, lag_ms = re.search(r"out of step: the (\w+) is about (\S+) ms late", caplog.text).groups()
    assert side == ("right" if right_ms > 0 else "left")
    assert float(lag_ms) == pytest.approx(abs(right_ms), abs=0.6)
    assert "inverted" not in caplog.text


def test_separate_names_both_faults_at_once(caplog):
    separate((late(mixture("head"), 2) * [-1, 1], RATE), [45, -45], model="equal_shares")
    assert "out of step" in caplog.text and "inverted" in caplog.text


def test_a_pluck_in_each_channel_is_not_one_sound_that_came_late(caplog):
    locate((np.column_stack([sound("guitar"), np.roll(sound("harp"), RATE // 4)]), RATE))
    assert "channels" not in caplog.text


def nan_in_the_second_piece(*_):
    yield np.zeros((2, 2, RATE), np.float32)
    yield np.full((2, 2, RATE), np.nan, np.float32)


@pytest.mark.parametrize(
    "words, owner, name",
    [
        ("separate mix.wav --azimuths=45,-45 --model equal_shares -o out", Splitter, "stream"),
        ("mix mix.wav --azimuths=45 -o out/mix.wav", mixing, "_heard"),
    ],
)
def test_samples_that_are_not_finite_replace_no_file(tmp_path, monkeypatch, capsys, words, owner, name):
    monkeypatch.chdir(tmp_path)
    soundfile.write("mix.wav", mixture("head"), RATE)
    assert run(words.split()) == 0
    earlier = {file: file.read_bytes() for file in Path("out").iterdir()}
    monkeypatch.setattr(owner, name, nan_in_the_second_piece)
    assert run(words.split()) == 1
    assert re.match("error: .*not finite", capsys.readouterr().err.splitlines()[-1])
    assert {file: file.read_bytes() for file in Path("out").iterdir()} == earlier


def test_samples_that_are_not_finite_are_not_returned(monkeypatch):
    monkeypatch.setattr(Splitter, "stream", nan_in_the_second_piece)
    with pytest.raises(InputError, match="not finite"):
        separate((mixture("head"), RATE), [45, -45], model="equal_shares")
