"""`mix` and `separate` with sources above and below the ears."""

import os
import re
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
import soundfile

import sparse_hearing
from sparse_hearing.cli.main import run
from sparse_hearing.io import bundled
from sparse_hearing.io.sofa import unit_vectors
from sparse_hearing.separator.layouts import lateral

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
RATE = 16000
AHEAD = [0, 0, 0]
ELEVATIONS = [-30, 20, 60]
SEPARATE = "separate mix.wav --dictionary d.parquet -o out"
GIVEN = "--azimuths 0 0 0 --elevations -30 20 60"


def outside(pattern):
    if "SPARSE_HEARING_TEST_DATA" not in os.environ:
        pytest.skip("needs measured heads and performances")
    return sorted(Path(os.environ["SPARSE_HEARING_TEST_DATA"]).glob(pattern))


def head_file(name):
    return bundled.HRTF if name == "bundled" else outside(f"sofa/{name}*")[0]


def note(pitch_hz):
    time_s = np.arange(RATE) / RATE
    harmonics = np.arange(1, 7500 // pitch_hz)[:, None]
    return 0.02 * np.sum(np.sin(2 * np.pi * pitch_hz * harmonics * time_s) / np.sqrt(harmonics), axis=0)


NOTES = [(note(pitch_hz), RATE) for pitch_hz in (211, 347, 563)]


def images(sounds, **options):
    """Each source as it reaches the ears."""
    alone = [sparse_hearing.mix([x], [0], elevations=[up], **options) for x, up in zip(sounds, ELEVATIONS)]
    return np.array([sound for sound, _ in alone])


def snr_db(true, found):
    return np.mean([10 * np.log10(np.sum(x**2) / np.sum((x - y) ** 2)) for x, y in zip(true, found)])


def header():
    return Path("out/sources.csv").read_text().splitlines()[0]


@pytest.fixture(scope="module")
def dictionary(tmp_path_factory):
    path = tmp_path_factory.mktemp("learned") / "d.parquet"
    sparse_hearing.learn(dict(zip("abc", NOTES)), path)
    return path


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch, dictionary):
    monkeypatch.chdir(tmp_path)
    os.symlink(dictionary, "d.parquet")
    sparse_hearing.mix(NOTES, AHEAD, "mix.wav", elevations=ELEVATIONS)


@pytest.mark.parametrize(
    "name, azimuths, elevations",
    [
        ("bundled", [0, 0, 90], [-30, 60, 20]),
        ("CIPIC", [0, 0, 180], [-45, 22.5, 45]),
        ("LISTEN", [0, 0, 270], [-30, 60, 15]),
    ],
)
def test_mix_convolves_with_the_files_own_responses(name, azimuths, elevations):
    noises = np.random.default_rng(0).normal(0, 0.1, (3, 8000)).astype("f4")
    expected = np.zeros((2, 8000))
    with h5py.File(head_file(name)) as file:
        rate_hz = int(file["Data.SamplingRate"][0])
        for number, (noise, *direction) in enumerate(zip(noises, azimuths, elevations)):
            (row,) = np.flatnonzero(np.abs(file["SourcePosition"][:, :2] - direction).max(axis=1) < 0.01)
            expected += [np.convolve(noise, response)[:8000] for response in file["Data.IR"][row]]
            soundfile.write(f"{number}.wav", noise, rate_hz, "FLOAT")
    words = ["mix", "--azimuths", *azimuths, "--elevations", *elevations, "0.wav", "1.wav", "2.wav"]
    assert run([*map(str, words), "--hrtf", str(head_file(name)), "-o", "m.wav"]) == 0
    np.testing.assert_allclose(soundfile.read("m.wav")[0].T, expected, atol=1e-6)


@pytest.mark.parametrize(
    "model, ears",
    [
        ("persistent", "left"),
        ("persistent", "both"),
        ("room", "both"),
        ("thesis", "left"),
        ("thesis", "both"),
    ],
)
def test_each_model_follows_the_elevations(model, ears):
    true = images(NOTES, ears=ears)
    options = {"dictionary": "d.parquet", "model": model, "ears": ears}
    found = sparse_hearing.separate("mix.wav", AHEAD, elevations=ELEVATIONS, **options)
    misled = sparse_hearing.separate("mix.wav", AHEAD, elevations=np.roll(ELEVATIONS, 1), **options)
    assert snr_db(true, found) > snr_db(true, [true.mean(axis=0)] * 3) > snr_db(true, misled)


@pytest.mark.parametrize("name, ears", [("bundled", "left"), ("LISTEN", None)])
def test_instruments_that_differ_only_in_elevation_are_separated(name, ears):
    """Straight ahead, the ears of LISTEN are so alike that they could pass for mono."""
    chorales = {kind: outside(f"performances/{kind}/*.flac") for kind in ("violin", "clarinet", "bassoon")}
    excerpts = {kind: [soundfile.read(file, 4 * 44100) for file in files] for kind, files in chorales.items()}
    learned = sparse_hearing.learn({kind: sounds[:3] for kind, sounds in excerpts.items()})
    tested = [(0.05 * (x - x.mean()) / x.std(), rate_hz) for *_, (x, rate_hz) in excerpts.values()]
    true = images(tested, hrtf=head_file(name), ears=ears or "both")
    options = {"dictionary": learned, "hrtf": head_file(name), "ears": ears, "rate_hz": 44100}
    found = sparse_hearing.separate(true.sum(axis=0), AHEAD, elevations=ELEVATIONS, **options)
    assert found.shape == true.shape
    assert snr_db(true, found) > snr_db(true, [true.mean(axis=0)] * 3) + 3


def test_mono_in_two_channels_is_still_one_ear():
    left = soundfile.read("mix.wav")[0][:, 0]
    twice = left[:, None] + np.random.default_rng(0).normal(0, 1e-3, (RATE, 2))
    found = sparse_hearing.separate((twice, RATE), AHEAD, elevations=ELEVATIONS, dictionary="d.parquet")
    assert found.shape == (3, RATE)


@pytest.mark.parametrize("model, ears", [("persistent", "left"), ("room", "both")])
def test_a_head_needs_no_horizon(model, ears, caplog):
    with h5py.File(bundled.HRTF) as whole, h5py.File("part.sofa", "w") as part:
        kept = np.abs(whole["SourcePosition"][:, 1]) > 15
        part["Data.SamplingRate"] = whole["Data.SamplingRate"][:]
        for name in ("Data.IR", "SourcePosition"):
            part[name] = whole[name][:][kept]
        part["SourcePosition"].attrs["Type"] = np.bytes_("spherical")
    options = {"dictionary": "d.parquet", "hrtf": "part.sofa", "model": model, "ears": ears}
    found = sparse_hearing.separate("mix.wav", AHEAD, elevations=ELEVATIONS, **options)
    assert snr_db(images(NOTES, ears=ears), found) > 5
    assert "echoes are taken to come from the sources' directions" in caplog.text


def test_the_lateral_angle_is_that_from_the_median_plane():
    azimuths = np.array([90, 90, -135, 0])
    elevations = np.array([60, 90, -30, 45])
    leftward = unit_vectors(azimuths, elevations)[:, 1]
    np.testing.assert_allclose(np.sin(np.radians(lateral(azimuths, elevations))), leftward, atol=1e-12)


def test_the_list_and_the_plot_have_elevations_only_if_they_were_given(monkeypatch):
    titles = []

    def draw(path, *arguments):
        titles.append(arguments[-1][1])
        path.touch()

    monkeypatch.setattr("sparse_hearing.figures.spectrograms.save_spectrograms", draw)
    assert run(f"{SEPARATE} {GIVEN} --plot".split()) == 0
    assert header() == "file,azimuth_deg,kind,model,elevation_deg"
    assert pd.read_csv("out/sources.csv").elevation_deg.tolist() == ELEVATIONS
    assert run(f"{SEPARATE} --azimuths 30 -30 --plot".split()) == 0
    assert header() == "file,azimuth_deg,kind,model"
    assert titles[0] == "source_1.wav, a, at 0°, elevation -30°"
    assert titles[1].endswith("at 30°")


def test_an_output_with_no_direction_has_no_elevation():
    assert run(f"{SEPARATE} {GIVEN} --ears left --model by_kind".split()) == 0
    assert pd.read_csv("out/sources.csv")[["azimuth_deg", "elevation_deg"]].isna().all(axis=None)


def test_elevations_of_0_change_no_sample():
    mixed = sparse_hearing.mix(NOTES, [60, 0, -60])
    np.testing.assert_array_equal(sparse_hearing.mix(NOTES, [60, 0, -60], elevations=[0, 0, 0])[0], mixed[0])
    np.testing.assert_array_equal(
        sparse_hearing.separate(mixed, [60, 0, -60], elevations=[0, 0, 0], dictionary="d.parquet"),
        sparse_hearing.separate(mixed, [60, 0, -60], dictionary="d.parquet"),
    )


@pytest.mark.parametrize(
    "words, cause",
    [
        (f"{SEPARATE} --elevations 0 30", "elevations: need azimuths"),
        (f"{SEPARATE} --elevations 0 30 --sources 2", "elevations: need azimuths"),
        (f"{SEPARATE} --azimuths 0 0 --elevations 30", "elevations: 1 given for 2 azimuths"),
        (f"{SEPARATE} --azimuths 0 30 --elevations=", "elevations: 0 given for 2 azimuths"),
        (f"{SEPARATE} --azimuths 0 0 --elevations 0 91", "elevations: must be from -90"),
        (f"{SEPARATE} --azimuths 0 0 --elevations 0,nan", "elevations: must be finite"),
        (f"{SEPARATE} --azimuths 0 0 --elevations up,down", "--elevations: expected degrees"),
        (f"{SEPARATE} --azimuths 0 0 --elevations -80 0", "elevations: .*nothing was measured"),
        (f"{SEPARATE} --azimuths 0 0 --elevations 20 21", "elevations: .*same measured direction"),
        (f"{SEPARATE} --azimuths 0 90 --elevations 90 90", "azimuths.*are one direction"),
        (f"{SEPARATE} {GIVEN} --layout panned", "elevations: need a head"),
        (f"{SEPARATE} {GIVEN} --layout spaced", "elevations: need a head"),
        (f"{SEPARATE} {GIVEN} --spacing 0.2", "elevations: need a head"),
        ("mix mix.wav -o out --elevations 30", "Missing option '--azimuths'"),
        ("mix mix.wav -o out --azimuths 0 --elevations 30 60", "elevations: 2 given for 1"),
        ("mix mix.wav -o out --azimuths 0 --elevations -80", "elevations: .*nothing was measured"),
    ],
)
def test_a_refusal_is_one_line_that_names_the_argument(capsys, words, cause):
    assert run(words.split()) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert re.search(cause, line) and not os.path.exists("out")
