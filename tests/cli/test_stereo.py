"""Two microphones and panned mixes, with planted delays and levels."""

import io
import os
from functools import cache
from pathlib import Path

import av
import numpy as np
import pandas as pd
import pytest
import soundfile
from fast_bss_eval.numpy import sdr
from scipy.signal import butter, coherence, hilbert, resample_poly, sosfiltfilt

import sparse_hearing
from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.cli.main import run
from sparse_hearing.io import bundled
from sparse_hearing.io.audio import audio_files, read_audio
from sparse_hearing.separator import recording
from sparse_hearing.separator.locate.counting import note_count
from sparse_hearing.separator.models.choice import Facts, choose
from sparse_hearing.separator.tags import TagEvidence
from sparse_hearing.studies.waveforms.microphones import Setup, diffuse_noise, staged

RATE = 16000
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@cache
def voices(seconds=4):
    talkers = [
        np.concatenate(
            [read_audio(file, RATE)[0] for file in audio_files(bundled.CORPUS / f"speaker_{n}")[:10]]
        )
        for n in (2, 4)
    ]
    return np.array([talker[: seconds * RATE] / talker.std() / 30 for talker in talkers])


def delayed(sounds, delays_us, levels_db=(0, 0)):
    """(sources, 2, samples), each earlier and louder on the left by these."""
    hz = np.fft.rfftfreq(sounds.shape[1], 1 / RATE)
    half = np.exp(1j * np.pi * np.outer(delays_us, hz) * 1e-6) * 10 ** (np.array(levels_db)[:, None] / 40)
    return np.fft.irfft(np.fft.rfft(sounds)[:, None] * np.stack([half, 1 / half], axis=1))


def gain_db(images, estimates, mixture):
    return (si_sdr(images, estimates) - si_sdr(images, mixture)).mean()


@pytest.fixture
def save(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda mixture: soundfile.write("mix.wav", mixture.T, RATE, "FLOAT")


@pytest.mark.parametrize(
    "delays_us, levels_db",
    [
        ([40, -30], [0, 0]),
        ([250, -180], [1, 1]),
        ([2400, -700], [3, -1]),
        ([0, 0], [3, -3]),
        ([0, 0], [1, -1]),
    ],
)
def test_planted_delays_and_levels_come_back_with_no_azimuth(delays_us, levels_db):
    table = sparse_hearing.locate((delayed(voices(), delays_us, levels_db).sum(axis=0).T, RATE))
    assert table.delay_us.tolist() == pytest.approx(delays_us, abs=6)
    assert table.level_db.tolist() == pytest.approx(levels_db, abs=0.4)
    assert table.azimuth_deg.isna().all() and table.mirror_deg.isna().all()


@pytest.mark.parametrize("levels_db", [[3, -3], [25, 15], [38, -38]])
def test_panned_notes_that_never_stop_are_split(levels_db):
    time_s = np.arange(2 * RATE) / RATE
    harmonics = np.arange(1, 8)[:, None]
    notes = np.array(
        [np.sum(np.sin(2 * np.pi * hz * harmonics * time_s) / harmonics, 0) for hz in (220, 311)]
    )
    mixture = (images := delayed(notes, [0, 0], levels_db)).sum(axis=0)
    assert si_sdr(images, sparse_hearing.separate((mixture.T, RATE)).swapaxes(1, 2)).max(axis=1).min() > 15


def test_mono_with_an_inverted_channel_and_hiss_is_mono():
    sound = np.outer(voices(2)[0], [1, -1]) + np.random.default_rng(0).normal(0, 3e-4, (2 * RATE, 2))
    assert sparse_hearing.separate((sound, RATE)).shape == (1, 2 * RATE)


def test_a_stated_spacing_gives_azimuths(save, capsys):
    save(delayed(voices(), 0.12 / 343e-6 * np.sin(np.radians([45, -30]))).sum(axis=0))
    assert run(["locate", "mix.wav", "--spacing", "0.12", "--plot", "where.png"]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert table.azimuth_deg.tolist() == pytest.approx([45, -30], abs=2) and Path("where.png").exists()
    assert list(table) == ["azimuth_deg", "mirror_deg", "kind", "delay_us", "level_db"]


def test_a_head_has_its_delay_and_level_too():
    table = sparse_hearing.locate(sparse_hearing.mix(list(voices()), [45, -30], rate_hz=RATE))
    woodworth_us = 0.0875 / 343e-6 * (np.radians([45, -30]) + np.sin(np.radians([45, -30])))
    assert table.azimuth_deg.tolist() == pytest.approx([45, -30], abs=3)
    assert table.delay_us.tolist() == pytest.approx(woodworth_us, rel=0.25)
    assert table.level_db[0] > 3 and table.level_db[1] < -3


@pytest.mark.parametrize(
    "setup, model, least_db",
    [
        (Setup(), "room", 5),
        (Setup(in_turn=True, snr_db=10), "room", 5),
        (Setup(pans_db=(3, -3)), "persistent", 20),
    ],
)
def test_a_scene_is_separated_with_nothing_given(save, capsys, setup, model, least_db):
    mixture, images = staged(setup, voices(), RATE, np.random.default_rng(0))
    save(mixture / 30)
    Path("sources.csv").write_text("file,azimuth_deg,kind\nsource_1.wav,90,\n")  # as the releases wrote it
    assert run(["separate", "mix.wav", "-o", "."]) == 0
    table = pd.read_csv("sources.csv")
    sounds = np.array([soundfile.read(file)[0].T for file in table.file])
    assert table.model.tolist() == [model] * 2 and "a head had heard" in capsys.readouterr().err
    assert gain_db(images, sounds, mixture) > least_db > 0 > gain_db(images, sounds[::-1], mixture)
    np.testing.assert_allclose(sounds.sum(axis=0), mixture / 30, atol=1e-5)


@pytest.mark.parametrize("talkers", [1, 2])
def test_hum_is_no_source(talkers):
    mixture, _ = staged(Setup(talkers=talkers, hum_db=0), voices()[:talkers], RATE, np.random.default_rng(1))
    assert len(sparse_hearing.locate((mixture.T, RATE))) == talkers


def test_diffuse_noise_has_its_coherence_and_no_source():
    noise = diffuse_noise(4 * RATE, 0.1, RATE, np.random.default_rng(0))
    hz, squared = coherence(*noise, RATE, nperseg=128)
    assert squared[2:] == pytest.approx(np.sinc(2 * hz[2:] * 0.1 / 343) ** 2, abs=0.06)
    with pytest.warns(UserWarning, match="no sound comes from one direction.*--sources"):
        assert sparse_hearing.locate((noise.T, RATE)).empty


@pytest.mark.parametrize("cues", [([200, -200], [0, 0]), ([0, 0], [3, -3])])
def test_talkers_who_never_share_a_block_are_both_found(monkeypatch, cues):
    monkeypatch.setattr(recording, "BLOCK_S", 2)
    sounds = voices(12) * (np.arange(12 * RATE) // (10 * RATE) == [[0], [1]])
    table = sparse_hearing.locate((delayed(sounds, *cues).sum(axis=0).T, RATE))
    assert table.delay_us.tolist() == pytest.approx(cues[0], abs=6)


@pytest.mark.parametrize("setup", [Setup(), Setup(pans_db=(3, -3))])
def test_the_band_above_8_khz_is_separated(setup):
    low = resample_poly(voices(3), 2, 1, axis=1)
    wide = low + 0.05 * (hilbert(low) * 1j ** np.arange(low.shape[1])).real  # a copy, 8 kHz higher
    mixture, images = staged(setup, wide, 2 * RATE, np.random.default_rng(0))
    sounds = sparse_hearing.separate((mixture.T, 2 * RATE)).swapaxes(1, 2)
    high = butter(8, 8200, "high", fs=2 * RATE, output="sos")
    assert gain_db(*(sosfiltfilt(high, x) for x in (images, sounds, mixture))) > 3


@pytest.mark.parametrize("levels_db, found_db", [((3, -3), [3, -3]), ((3, 3), [])])
def test_a_codec_makes_no_source_in_the_middle(tmp_path, levels_db, found_db):
    mixture = resample_poly(delayed(voices(), [0, 0], levels_db).sum(axis=0), 3, 1, axis=1)
    frame = av.AudioFrame.from_ndarray(np.ascontiguousarray(mixture, "f4"), "fltp", "stereo")
    frame.sample_rate = 3 * RATE
    with av.open(tmp_path / "mix.m4a", "w") as file:
        track = file.add_stream("aac", 3 * RATE, layout="stereo", bit_rate=128_000)
        file.mux([*track.encode(frame), *track.encode(None)])
    assert sparse_hearing.locate(tmp_path / "mix.m4a").level_db.tolist() == pytest.approx(found_db, abs=0.4)


def test_only_a_lossy_file_is_said_to_be_delayed(tmp_path, capsys):
    for name in ("mix.mp3", "mix.flac"):
        soundfile.write(tmp_path / name, voices(1)[0], RATE)
        assert run(["separate", str(tmp_path / name), "-o", str(tmp_path / "parts")]) == 0
        assert ("align them before you score" in capsys.readouterr().err) == (name == "mix.mp3")


def test_a_doubtful_count_names_the_option(recwarn):
    note_count(2, [9, 5, 0.2], None)
    assert not recwarn
    with pytest.warns(UserWarning, match="in doubt, as there may be 2 to 3.*--sources"):
        note_count(2, [9, 5, 0.8], None)


FAIR = TagEvidence(0.1, 0.05, 0.05)
COLOURED = TagEvidence(0.3, 0.01, 0.2)
FOREIGN = TagEvidence(0.6, 0.01, 0.2)


@pytest.mark.parametrize(
    "facts, model",
    [
        (Facts(2, 1, False, False), "equal_shares"),
        (Facts(2, 2, False, False), "room"),
        (Facts(2, 2, False, False, dry_pans=True), "persistent"),
        (Facts(2, 2, False, True, misfit=0.05), "persistent"),
        (Facts(2, 2, False, True, misfit=0.2, echo_db=-30), "room"),
        (Facts(2, 2, True, True, misfit=0.2, echo_db=-30), "persistent"),
        (Facts(1, 2, False, False), "equal_shares"),
        (Facts(1, 2, False, True), "exemplars"),
        (Facts(1, 2, True, False, tag_evidence=FAIR), "exemplars"),
        (Facts(1, 2, True, True, tag_evidence=FAIR, foreign=True), "persistent"),
        (Facts(1, 2, True, True, tag_evidence=FOREIGN, foreign=True), "exemplars"),
        (Facts(1, 2, True, False, tag_evidence=FAIR, unplaced=True), "by_kind"),
        (Facts(1, 2, True, True, tag_evidence=COLOURED), "by_kind"),
        (Facts(1, 2, True, True, tag_evidence=FOREIGN), "equal_shares"),
    ],
)
def test_the_choice_of_model(facts, model):
    assert choose(facts) == model


def test_a_model_and_its_iterations_can_be_asked_for(save):
    images = delayed(voices(2), 0.1 / 343e-6 * np.sin(np.radians([-40, 40])))
    save(mixture := images.sum(axis=0))
    told = ["separate", "mix.wav", "-o", ".", "--azimuths=-40,40", "--spacing", "0.1", "--model"]
    gains = {}
    for words in (["room", "--iterations", "2"], ["room"], ["persistent"], ["equal_shares"]):
        assert run([*told, *words]) == 0
        table = pd.read_csv("sources.csv")
        assert table.model.tolist() == [words[0]] * 2
        gains[words[-1]] = gain_db(
            images, np.array([soundfile.read(file)[0].T for file in table.file]), mixture
        )
    assert gains["room"] > gains["2"] + 3 and gains["persistent"] > 10 and abs(gains["equal_shares"]) < 0.01


@pytest.mark.parametrize(
    "words, cause",
    [
        ("--model best", "model: must be one of"),
        ("--model by_kind", "needs a dictionary of the sources"),
        ("--model room --ears left", "needs two channels"),
        ("--model thesis", "needs the azimuths"),
        ("--iterations 0", "iterations: must be"),
        ("--spacing 12", "spacing: must be in metres"),
        ("--spacing nan", "spacing: must be in metres"),
        ("--spacing 0.1 --layout head", "spacing: is for spaced microphones"),
        ("--layout panned --azimuths=9,-9", "azimuths: need a head"),
        ("--spacing 0.1 --azimuths=30,150", "two mirror each other"),
        ("--layout phone", "layout: must be head, spaced or panned"),
    ],
)
def test_an_impossible_request_is_refused(save, capsys, words, cause):
    save(delayed(voices(1), [200, -200]).sum(axis=0))
    assert run(["separate", "mix.wav", "-o", "parts", *words.split()]) == 1
    assert cause in capsys.readouterr().err and not Path("parts").exists()


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs the live recordings")
def test_three_live_talkers_are_counted_and_separated():
    folder = Path(os.environ["SPARSE_HEARING_TEST_DATA"], "stereo/three_250ms")
    dry = np.array([soundfile.read(file)[0] for file in sorted(folder.glob("dry_*"))])
    sounds = sparse_hearing.separate(folder / "mix.flac")[:, : dry.shape[1], 0]
    assert len(sounds) == 3 and sdr(dry, sounds.astype(float), 512).mean() > 6
