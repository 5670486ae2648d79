import os
import signal
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
import soundfile
from scipy.io import wavfile
from scipy.signal import fftconvolve

import sparse_hearing
from sparse_hearing.cli.main import run
from sparse_hearing.commands import learning
from sparse_hearing.io import audio, bundled
from sparse_hearing.io.dictionaries import read_dictionary
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.io.tables import read_table
from sparse_hearing.signals.overview import Overview

RATE = 16000
SEPARATE = ["separate", "--dictionary", "d.parquet", "-o", "out"]


def note(pitch_hz, rate_hz=RATE, seconds=1.5):
    time_s = np.arange(int(seconds * rate_hz)) / rate_hz
    return 0.05 * sum(np.sin(2 * np.pi * pitch_hz * k * time_s) / k for k in range(1, 8))


def save(name, sound, rate_hz=RATE):
    soundfile.write(name, sound, rate_hz, "FLOAT")


def sources(folder="out", count=2):
    return np.array([soundfile.read(f"{folder}/source_{i + 1}.wav")[0] for i in range(count)])


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture(scope="module")
def dictionary(tmp_path_factory):
    path = tmp_path_factory.mktemp("learned") / "d.parquet"
    sparse_hearing.learn([note(200), note(470)], path, rate_hz=RATE)
    return path


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch, dictionary):
    monkeypatch.chdir(tmp_path)
    os.symlink(dictionary, "d.parquet")
    save("a.wav", note(200))
    save("b.wav", note(470))
    sparse_hearing.mix(["a.wav", "b.wav"], [90, -90], "mix.wav", hrtf=bundled.HRTF, keep_sources="true")
    return tmp_path


@pytest.mark.parametrize("ears, channels", [("both", [0, 1]), ("left", 0), ("right", 1)])
def test_finds_the_planted_sources_and_they_add_up(ears, channels):
    assert run([*SEPARATE, "mix.wav", "--azimuths=90,-90", "--ears", ears]) == 0
    found = sources()
    true = sources("true")[..., channels]
    np.testing.assert_allclose(found.sum(axis=0), soundfile.read("mix.wav")[0][:, channels], atol=1e-6)
    assert np.sum((found - true) ** 2) < 0.1 * np.sum(true**2)
    assert soundfile.info("out/source_1.wav").subtype == "FLOAT"


@pytest.mark.parametrize("method", ["persistent", "thesis"])
def test_arrays_give_what_files_give(method):
    assert run([*SEPARATE, "mix.wav", "--azimuths", "-90,", "90", "--method", method]) == 0
    mixed = sparse_hearing.mix([note(200).astype("f4"), "b.wav"], [90, 270], rate_hz=RATE)
    found = sparse_hearing.separate(mixed, [-90, 90], dictionary=read_dictionary("d.parquet"), method=method)
    np.testing.assert_array_equal(found, sources())


def test_mix_is_a_true_convolution_at_the_highest_rate_and_longest_length(capsys):
    noise = np.random.default_rng(0).normal(0, 30, (250_000, 2)).astype("f4")
    save("noise.wav", noise, 48000)
    assert run(["mix", "noise.wav", "a.wav", "--azimuths=30 0", "-o", "m.wav", "--keep-sources", "k"]) == 0
    first, second = read_hrtf(bundled.HRTF).impulse_responses([30, 0], 48000)
    kept = sources("k")
    np.testing.assert_allclose(kept[0], fftconvolve(noise.mean(axis=1)[None], first).T[:250_000], atol=1e-4)
    expected = fftconvolve(note(200, 48000)[None], second).T
    np.testing.assert_allclose(kept[1, 2000:70000], expected[2000:70000], atol=1e-4)
    np.testing.assert_allclose(soundfile.read("m.wav")[0], kept.sum(axis=0), atol=1e-4)
    assert "over full scale" in capsys.readouterr().err


def test_learn_keeps_namesakes_apart_and_stores_no_path(here):
    os.mkdir("other")
    save("other/a.wav", note(470))
    assert run(["learn", str(here / "a.wav"), "other/a.wav", "-o", "new.parquet"]) == 0
    assert list(read_dictionary("new.parquet")) == ["a", "a (2)"]
    assert "/" not in str(read_table("new.parquet").attrs)


def test_a_long_kind_is_sampled_from_start_to_end(monkeypatch):
    monkeypatch.setattr("sparse_hearing.io.given.MAX_KIND_S", 30)
    monkeypatch.setattr(learning, "learn_kind", lambda _, pieces, **__: [x.max() // 80000 for x, _ in pieces])
    assert sparse_hearing.learn({"ramp": (np.arange(90 * 8000.0), 8000)}) == {"ramp": [0, 3, 6]}


def test_says_what_it_substitutes(capsys):
    assert run(["separate", "a.wav", "--azimuths=91,0", "-o", "out"]) == 0
    head, direction, atoms, *progress = capsys.readouterr().err.splitlines()
    assert "bundled head" in head and "nearest measured" in direction and "no dictionary" in atoms
    assert any("100%" in line for line in progress)


def test_silence_gives_silence_and_an_earlier_run_leaves_nothing(here):
    save(name := "é $\\frac{$ 音.wav", np.zeros(RATE))
    assert run([*SEPARATE, name, "--azimuths=0,60,120,180,240,300", "--plot"]) == 0
    assert not sources(count=6).any() and (here / "out/spectrograms.png").read_bytes()[1:4] == b"PNG"
    assert run([*SEPARATE, "mix.wav", "--azimuths=90,-90"]) == 0
    assert sorted(os.listdir("out")) == ["source_1.wav", "source_2.wav", "sources.csv"]


@pytest.mark.parametrize(
    "words, cause",
    [
        ("separate mix.wav --azimuths=270,-90", "repeated azimuth"),
        ("separate mix.wav --azimuths=90,91", "same measured direction"),
        ("separate mix.wav --azimuths=90", "2 to 6"),
        ("separate mix.wav --azimuths=0,10,20,30,40,50,60", "2 to 6"),
        ("separate mix.wav --azimuths=left,0", "expected degrees"),
        ("separate mix.wav --azimuths=nan,0", "finite"),
        ("separate mix.wav --sources 7", "from 1 to 6"),
        ("separate mix.wav --sources 2 --azimuths=90,0", "one or the other"),
        ("separate mix.wav --method thesis", "must be told the azimuths"),
        ("mix a.wav", "Missing option"),
        ("separate a.wav --azimuths=90,0 --ears both", "a.wav: is mono"),
        ("separate a.wav --azimuths=90,0 --ears top", "left, right or both"),
        ("separate a.wav --azimuths=90,0 --method best", "persistent or thesis"),
        ("separate a.wav --azimuths=90,0 --hrtf gone.sofa", "gone.sofa: no such file"),
        ("separate a.wav --azimuths=90,0 --hrtf=", "name is empty"),
        ("separate a.wav --azimuths=90,0 --dictionary b.wav", "b.wav: not a Parquet"),
        ("separate three.wav --azimuths=90,0", "three.wav: has 3 channels"),
        ("separate nan.wav --azimuths=90,0 -o true", "nan.wav: holds non-finite"),
        ("separate short.wav --azimuths=90,0", "short.wav: too short"),
        ("separate slow.wav --azimuths=90,0", "slow.wav: its sampling rate"),
        ("separate true/source_2.wav --azimuths=90,0 -o true", "is an input"),
        ("separate a.wav --azimuths=90,0 -o b.wav", "b.wav: cannot be written into"),
        ("mix a.wav b.wav --azimuths=90,0 -o new/../b.wav", "is an input"),
        ("mix a.wav nan.wav --azimuths=90,0 -o mix.wav", "nan.wav: holds non-finite"),
        ("mix a.wav b.wav --azimuths=90,0,-90", "3 given for 2"),
        ("mix a.wav b.wav --azimuths=90,0 -o true", "true: cannot be written"),
        ("mix a.wav b.wav --azimuths=90,0 -o m.mp3", "name it .wav"),
        ("learn true -o true/source_1.wav", "is an input"),
        ("learn short.wav", "short.wav: is silent or too short"),
        ("learn d.parquet", "d.parquet: not WAV"),
    ],
)
def test_a_refusal_is_one_line_and_changes_nothing(here, capsys, words, cause):
    save("three.wav", np.zeros((RATE, 3)))
    save("nan.wav", np.r_[np.zeros(audio.PIECE_SAMPLES + 9), np.nan])
    save("short.wav", note(200)[:100])
    save("slow.wav", note(200), 4000)
    before = contents(here)
    (command, *rest) = words.split()
    assert run([*(SEPARATE if command == "separate" else [command, "-o", "out"]), *rest]) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line and contents(here) == before


@pytest.mark.parametrize("stop, folder", [(signal.SIGINT, "true"), (signal.SIGTERM, "new/folder")])
def test_an_interrupted_run_changes_nothing(here, stop, folder, program):
    save("long.wav", note(200, 8000, 300), 8000)
    before = contents(here)
    words = [*program, *SEPARATE, "long.wav", "--azimuths=90,0", "-o", folder]
    # A shell's background job ignores Ctrl-C, and passes that on.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True, preexec_fn=listen) as process:
        next(line for line in process.stderr if line == "\n")  # the bar's carriage return
        process.send_signal(stop)
        assert process.stderr.read().endswith("error: interrupted\n")
    assert process.returncode == 130 and contents(here) == before


def test_a_file_past_4_gib_is_rf64(monkeypatch):
    monkeypatch.setattr(audio, "MAX_WAV_BYTES", 1000)
    sparse_hearing.mix(["a.wav", "b.wav"], [90, -90], "big.wav")
    assert soundfile.info("big.wav").format == "RF64"
    np.testing.assert_array_equal(audio.read_audio("big.wav")[0], audio.read_audio("mix.wav")[0])


def test_the_overview_places_a_tone_however_it_is_cut():
    time_s = np.arange(60 * 8000) / 8000
    sound = (np.sin(2 * np.pi * 1000 * time_s) * (time_s > 45))[None, None]
    whole, cut = (Overview(1, 1, len(time_s), 8000) for _ in range(2))
    whole.add(sound)
    for piece in np.split(sound, [7, 100, 400_001], axis=-1):
        cut.add(piece)
    np.testing.assert_allclose(cut.levels_db(), whole.levels_db(), atol=1e-6)
    bands, columns = np.nonzero(cut.levels_db()[0] > -3)
    assert cut.edges_hz[bands] == pytest.approx(1000, rel=0.03) and columns.min() == pytest.approx(900, abs=2)


def test_help_loads_no_numerics():
    check = "import sys; from sparse_hearing.cli.main import run; exit(run(['mix', '-h']) or 'numpy' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", check], capture_output=True, text=True)
    assert done.returncode == 0 and "--azimuths" in done.stdout


@pytest.mark.parametrize(
    "gains, hiss", [([1, 1], 0), ([1, 0], 0), ([1, -0.7], 0), ([1, 1], 1e-3), ([1, 0], 1e-5)]
)
def test_mono_in_two_channels_is_one_ear(capsys, gains, hiss):
    left = soundfile.read("mix.wav")[0][:, 0]
    save(
        "twice.wav", np.outer(left, gains) + np.random.default_rng(0).normal(0, hiss, (len(left), 2)) * [0, 1]
    )
    assert run([*SEPARATE, "twice.wav", "--azimuths=90,-90"]) == 0
    assert "taken as mono, from the left ear" in capsys.readouterr().err
    np.testing.assert_array_equal(
        sources(), sparse_hearing.separate((left, RATE), [90, -90], dictionary="d.parquet")
    )


def test_a_lone_right_channel_is_the_right_ear():
    sound = soundfile.read("mix.wav")[0]
    separate = partial(sparse_hearing.separate, azimuths=[90, -90], dictionary="d.parquet", rate_hz=RATE)
    np.testing.assert_array_equal(separate(sound * [0, 1]), separate(sound, ears="right"))


@pytest.mark.parametrize("azimuths", [[5, -5], [0, 180]])
def test_sources_near_the_middle_still_make_two_ears(azimuths):
    mixed = sparse_hearing.mix(["a.wav", "b.wav"], azimuths)
    assert sparse_hearing.separate(mixed, azimuths, dictionary="d.parquet").ndim == 3


@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "PCM_32"])
def test_scipys_order_gives_what_the_file_gives(subtype):
    soundfile.write("c.wav", note(200), RATE, subtype)
    np.testing.assert_allclose(
        sparse_hearing.mix(wavfile.read("c.wav"), [30])[0], sparse_hearing.mix("c.wav", [30])[0], atol=1e-7
    )


def test_a_recording_that_has_one_of_our_names_is_kept(here):
    soundfile.write("true/source_3.wav", note(200), RATE, "PCM_16")
    before = (here / "true/source_3.wav").read_bytes()
    assert run([*SEPARATE, "mix.wav", "--azimuths=90,0,-90", "-o", "true"]) == 1
    assert run([*SEPARATE, "mix.wav", "--azimuths=90,-90", "-o", "true"]) == 0
    assert (here / "true/source_3.wav").read_bytes() == before
