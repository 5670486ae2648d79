"""Planted sources, with nothing or little told."""

import io
from functools import cache

import numpy as np
import pandas as pd
import pytest
import soundfile

import sparse_hearing
from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.cli.main import run
from sparse_hearing.io import bundled
from sparse_hearing.io.audio import audio_files, read_audio
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.separator import recording
from sparse_hearing.signals.spatial import convolved
from sparse_hearing.studies.waveforms.shoebox import in_a_room

RATE = 8000
AZIMUTHS = [50, 0, -50]
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@cache
def sound(source, rate=RATE):
    parts = [read_audio(file, rate)[0] for file in audio_files(bundled.CORPUS / source)[:10]]
    return np.concatenate([part / part.std() for part in parts])


@cache
def room():
    return in_a_room(read_hrtf(bundled.OTHER_HRTF), np.array(AZIMUTHS), 0.3).impulse_responses(AZIMUTHS, RATE)


def voices(seconds):
    return np.array([sound(f"speaker_{n}")[: seconds * RATE] for n in (1, 2, 4)]) / 30


def heard(sounds, responses):
    return np.array(list(map(convolved, sounds, responses)))


def written(folder):
    table = pd.read_csv(folder / "sources.csv", keep_default_na=False, dtype=str)
    return table, np.array([soundfile.read(folder / file, always_2d=True)[0].T for file in table.file])


def gain_db(images, estimates):
    return (si_sdr(images, estimates) - si_sdr(images, images.sum(axis=0))).mean()


@pytest.fixture
def save(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda images, rate=RATE: soundfile.write("mix.wav", images.sum(axis=0).T, rate, "FLOAT")


def test_a_room_is_separated_with_nothing_given(save, tmp_path):
    save(images := heard(voices(4), room()))
    assert run(["separate", "mix.wav", "-o", "parts"]) == 0
    table, sounds = written(tmp_path / "parts")
    assert table.azimuth_deg.astype(float).tolist() == pytest.approx(AZIMUTHS, abs=8) and set(table.kind) == {
        ""
    }
    assert gain_db(images, sounds) > 7 > 0 > gain_db(images, sounds[::-1])
    np.testing.assert_allclose(sounds.sum(axis=0), images.sum(axis=0), atol=1e-5)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_locate_counts_and_admits_that_front_and_back_are_alike(save, tmp_path, capsys, count):
    save(heard(voices(4), room())[:count])
    assert run(["locate", "mix.wav", *["--plot", "new/$a$.png"] * (count == 3)]) == 0
    out, notes = capsys.readouterr()
    table = pd.read_csv(io.StringIO(out))
    assert table.azimuth_deg.tolist() == pytest.approx(AZIMUTHS[:count], abs=8)
    assert "front and back" in notes and table.mirror_deg[0] == 180 - table.azimuth_deg[0]
    assert "a head had heard" not in notes and (tmp_path / "new/$a$.png").exists() == (count == 3)


def test_the_right_head_with_no_echo_tells_back_from_front():
    talkers = [sound(f"speaker_{n}", 32000)[:96000] for n in (1, 2)]
    table = sparse_hearing.locate(sparse_hearing.mix(talkers, [150, -20], rate_hz=32000))
    assert table.azimuth_deg.tolist() == [150, -20] and table.mirror_deg.isna().all()


def test_a_panned_mix_is_named_as_such_and_still_separated(save, tmp_path, capsys):
    save(images := voices(3)[:2, None] * np.array([[1, 0.3], [0.2, 1]])[..., None])
    assert run(["separate", "mix.wav", "-o", "parts"]) == 0
    table, sounds = written(tmp_path / "parts")
    assert "as if it were panned" in capsys.readouterr().err and set(table.azimuth_deg) == {""}
    assert gain_db(images, sounds) > 8


@pytest.mark.parametrize("level", [0, 0.1])
def test_silence_and_diffuse_noise_have_no_source(level):
    noise = np.random.default_rng(0).normal(0, level, (2 * RATE, 2))
    assert sparse_hearing.locate((noise, RATE)).empty
    np.testing.assert_allclose(sparse_hearing.separate((noise, RATE)), noise[None], atol=1e-6)
    assert sparse_hearing.separate((noise, RATE), sources=2).sum(axis=0) == pytest.approx(noise, abs=1e-5)


def test_a_source_keeps_its_output_across_a_pause_and_a_late_start(monkeypatch):
    monkeypatch.setattr(recording, "BLOCK_S", 3)
    sounds = voices(12)
    sounds[0, 3 * RATE : 9 * RATE] = sounds[1, : 9 * RATE] = 0
    images = heard(sounds, room())
    found = sparse_hearing.separate((images.sum(axis=0).T, RATE), threads=2).swapaxes(1, 2)
    first, pause, last = (slice(start * RATE, (start + 2) * RATE) for start in (0, 5, 10))
    assert gain_db(images[[0, 2], :, first], found[[0, 2], :, first]) > 5
    assert gain_db(images[..., last], found[..., last]) > 5
    assert found[:2, :, pause].var() < 0.05 * images[2, :, pause].var()


@pytest.mark.parametrize("told", [{"azimuths": AZIMUTHS}, {"sources": 3}])
def test_one_ear_does_not_guess(told):
    left = heard(voices(3), room()).sum(axis=0)[0]
    with pytest.warns(UserWarning, match="no evidence for a split"):
        found = sparse_hearing.separate((left, RATE), **told)
    np.testing.assert_allclose(found, np.tile(left / 3, (3, 1)), atol=1e-6)


def test_one_ear_in_a_room_splits_by_kind(save, tmp_path, capsys):
    kinds = {"010, a cello": sound("cello"), "trumpet": sound("trumpet")}
    sparse_hearing.learn(kinds, "d.parquet", rate_hz=RATE)
    save(images := heard([samples[: 3 * RATE] / 30 for samples in kinds.values()], room())[:, :1])
    assert run(["separate", "mix.wav", "--dictionary", "d.parquet", "-o", "parts"]) == 0
    table, sounds = written(tmp_path / "parts")
    assert table.kind.tolist() == list(kinds) and set(table.azimuth_deg) == {""}
    assert gain_db(images, sounds) > 6 and "by kind" in capsys.readouterr().err


def test_one_ear_finds_a_known_instrument():
    cello = sound("cello", 32000)
    dictionary = sparse_hearing.learn({"cello": cello, "harp": sound("harp", 32000)}, rate_hz=32000)
    mixture = sparse_hearing.mix([cello[:96000]], [115], rate_hz=32000, ears="left")
    table = sparse_hearing.locate(mixture, dictionary=dictionary)
    assert table.kind.tolist() == ["cello"] and table.azimuth_deg[0] == pytest.approx(115, abs=5)
    assert sparse_hearing.locate(mixture).empty


def test_a_list_of_the_users_is_kept(save, tmp_path, capsys):
    save(heard(voices(1), room())[:1])
    (tmp_path / "sources.csv").write_text("mine")
    assert run(["separate", "mix.wav", "-o", "."]) == 0
    assert (tmp_path / "sources.csv").read_text() == "mine" and "is kept" in capsys.readouterr().err
    assert run(["locate", "mix.wav", "--plot", "mix.wav"]) == 1
