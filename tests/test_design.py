"""The user's own ensembles, directions and stimuli."""

import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import soundfile
import yaml

from sparse_hearing.config.design import design_of
from sparse_hearing.config.load import load_config, load_run
from sparse_hearing.errors import InputError, Note
from sparse_hearing.io.bundled import CORPUS, HRTF
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.io.reach import check_head, check_sounds
from sparse_hearing.io.sofa import unit_vectors
from sparse_hearing.runner.last_lines import answer
from sparse_hearing.runner.plan import Job
from sparse_hearing.studies.positions import sides
from sparse_hearing.studies.separation import placements
from sparse_hearing.studies.separation.claims import claims
from sparse_hearing.studies.separation.measures import of_examples
from sparse_hearing.studies.separation.settings import AngleSweepSettings, MixtureSettings, Settings
from sparse_hearing.studies.stimuli.names import stimulus_files

ROOT = Path(__file__).parent.parent
DUET = {"my $viol$ {x}": str(CORPUS / "violin"), "horn": str(CORPUS / "horn")}
GUIDE = (ROOT / "docs/guides/own-design.md").read_text()


def loaded(**flags):
    return load_config(Path("none"), flags=flags)


@pytest.mark.parametrize(
    "flags, message",
    [
        ({"ensembles": {"a/b": DUET}}, "ensembles.a/b: an ensemble's name becomes that of files"),
        ({"ensembles": {"examples": DUET}}, "ensembles.examples: the results already use this name"),
        ({"ensembles": {"a": DUET, "A": DUET}}, "ensembles: two names differ only in their capitals"),
        ({"ensembles": {"a": {"horn": DUET["horn"]}}}, "ensembles.a: should name two or more kinds"),
        ({"ensembles": {"a": ["x", "y"]}}, "ensembles.a: should name two or more kinds"),
        ({"ensembles": {"a": DUET | {"b": "nowhere"}}}, "ensembles.a.b: nowhere does not exist"),
        ({"ensembles": {"a": DUET | {"b": None}}}, "ensembles: a.b has no file or folder"),
        ({"ensembles": {}}, "ensembles: should name an ensemble"),
        ({"ensembles": {"a": DUET}, "examples": {"harp": "cello"}}, "examples.harp: cello is no kind of a"),
        ({"examples": {"ensemble": "jazz"}}, "examples.ensemble: jazz is none of music"),
        ({"sources": {"bach_violin": "x"}}, "give them as `ensembles`"),
        ({"separation": {"mixtures": {"sources": 7}}}, "separation.mixtures.sources: should be less than"),
        ({"separation": {"sweep": {"axis": "up"}}}, "separation.sweep.axis: should be 'azimuth'"),
        ({"separation": {"sweep": {"angles_deg": [150]}}}, "separation.sweep.angles_deg: 3 sources fit"),
        ({"population": {"elevations": [100]}}, "population.elevations: must be from -90"),
        ({"population": {"played_from": 3}}, "population.played_from: must count one of the directions"),
    ],
)
def test_a_bad_name_or_direction_is_one_line_that_names_the_key(flags, message):
    with pytest.raises(InputError, match=re.escape(message)) as error:
        loaded(**flags)
    assert "\n" not in str(error.value)


def test_names_that_yaml_would_read_as_numbers_stay_as_typed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("010").symlink_to(CORPUS / "horn")
    text = "{2024: {no: 010, 1.50: 010}}"
    Path("own.yaml").write_text(f"ensembles: {text}")
    merged = {"ensembles": yaml.safe_load(text)}
    from_a_file = load_run(Path("none"), merged, ["own.yaml"], {}, [])
    from_flags = load_run(Path("none"), {}, [], merged, [f"ensembles={text}"])
    assert from_a_file["ensembles"] == from_flags["ensembles"] == {"2024": {"no": "010", "1.50": "010"}}


def test_claims_name_the_sounds_that_they_used():
    design = design_of(loaded(sources={"trumpet": DUET["horn"], "harp": str(CORPUS / "guitar")}))
    declared = {claim.id: claim for claim in claims(Settings(), design)}
    assert "horn and two copies of guitar" in declared["two_harps.real"].statement
    assert "your music is cello, clarinet, horn, guitar, harpsichord" in declared["few_active"].departures
    assert not any("your" in words for words in declared["sparse_beats_dense.speech"].departures)


def test_an_example_takes_the_kinds_that_are_named_or_is_left_out():
    def two_harps(**examples):
        design = design_of(loaded(ensembles={"duet": DUET}, examples=examples))
        return next(claim for claim in claims(Settings(), design) if claim.id == "two_harps.real")

    assert "examples.trumpet and examples.harp" in two_harps().left_out
    named = two_harps(trumpet="horn", harp="my $viol$ {x}")
    assert not named.left_out and "horn and two copies of my $viol$ {x}" in named.statement


def test_an_ensemble_of_the_users_is_no_bundled_one_even_under_its_name():
    own, bundled = (design_of(loaded(ensembles={"music": kinds})) for kinds in (DUET, None))
    assert not own.ensembles["music"].has_single_notes and list(own.players) == list(DUET)
    assert bundled.ensembles["music"] == design_of(loaded()).ensembles["music"]


@pytest.mark.parametrize("sources", range(2, 7))
def test_any_count_of_sources_stands_in_different_directions(sources):
    angles_deg = [MixtureSettings(sources=sources).apart_deg]
    angles_deg += placements.azimuth_angles_deg(AngleSweepSettings(), sources)[1:]
    assert all(len(set(angle * sides(sources) % 360)) == sources for angle in angles_deg)


@pytest.mark.parametrize("sources", [2, 3, 6])
def test_sources_above_one_another_are_as_far_apart_as_was_asked(sources):
    head = read_hrtf(HRTF)
    angles_deg = placements.elevation_angles_deg(AngleSweepSettings(), sources, head)
    assert {0, 10, 30, 45} <= set(angles_deg)
    for angle_deg in angles_deg:
        for elevations_deg in placements.elevations_deg(head, 0, sources, angle_deg):
            measured_deg = placements.measured_angle_deg(head, unit_vectors(0, elevations_deg))
            assert measured_deg == pytest.approx(angle_deg, abs=0.01)


def test_an_angle_that_is_too_wide_for_the_example_is_named_with_its_true_cause():
    settings = AngleSweepSettings(angles_deg=[30, 150])
    with pytest.warns(Note, match="the example has three sources, .* leaves out 150°$"):
        placements.check_angles(read_hrtf(HRTF), settings, 2, has_example=True)
    row = {"fit": 0, "axis": "azimuth", "prior": "sparse", "separation_deg": 150, "snr_db": 1.0}
    random = pd.DataFrame([row])
    measures = of_examples(random[:0], random)["measures"].set_index("measure")
    assert "three sources" in measures.missing["example_slope"]


def test_angles_that_the_head_lacks_are_refused_or_left_out():
    head = read_hrtf(HRTF)
    for axis in ("azimuth", "elevation"):
        with pytest.raises(InputError, match=f"sweep.angles_deg: .* 2° apart in {axis}"):
            placements.check_angles(head, AngleSweepSettings(axis=axis, angles_deg=[0, 2, 30]), 3)
    flat = replace(head, directions=head.directions[np.abs(head.directions[:, 2]) < 1e-6])
    assert placements.elevation_angles_deg(AngleSweepSettings(), 3, flat) == []
    with pytest.raises(InputError, match=r"sweep\.axis: .* no directions above one another"):
        placements.check_angles(flat, AngleSweepSettings(axis="elevation"), 3)


@pytest.mark.filterwarnings("error")
def test_bands_above_the_sounds_or_the_head_are_refused_or_noted(tmp_path):
    soundfile.write(tmp_path / "low.wav", np.ones(100), 16000)
    both = {"low": str(tmp_path), "high": str(CORPUS / "horn")}
    check_sounds(both, "bands", 8000, refuse=True)
    with pytest.warns(Note, match=r"bands: the bands reach 9000 Hz.* low \(8000 Hz\)$"):
        check_sounds(both, "bands", 9000, refuse=True)
    with pytest.raises(InputError, match="bands: the bands reach 64000 Hz, and low, high hold nothing above"):
        check_sounds(both, "bands", 64000, refuse=True)
    with pytest.raises(InputError, match="holds nothing above 24000 Hz"):
        check_head(read_hrtf(HRTF), "bands", 24001, refuse=True)


def test_each_stimulus_gets_a_name_of_its_own(tmp_path):
    (tmp_path / "calls").mkdir()
    for name in ("a.wav", "a.flac", "A.ogg", "{x} y.wav", "calls/é.wav"):
        (tmp_path / name).touch()
    assert list(stimulus_files(str(tmp_path))) == ["A", "a_2", "a_3", "calls_é", "_x__y"]


def test_a_stimulus_that_is_gone_is_named_as_left_over(tmp_path):
    folder = tmp_path / "stimuli/responses"
    folder.mkdir(parents=True)
    for name in ("kept.png", "gone.png"):
        (folder / name).touch()
    outputs = [str(folder / "kept.png"), str(tmp_path / "stimuli/mean_responses.parquet")]
    (note,) = [line for line in answer([Job([], outputs, [], None, "")], str(tmp_path)) if "note" in line]
    assert note == f"note: from an earlier run, and no part of this one: {folder / 'gone.png'}"


def snakemake(folder, *words):
    command = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", "--cores", "1", *words]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "workflow")}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.fixture
def lab(tmp_path):
    """The guide's folder, as a toy."""
    (tmp_path / "design.yaml").write_text(re.findall(r"```yaml\n(.*?)```", GUIDE, re.DOTALL)[0])
    readings = dict.fromkeys(loaded()["robustness"]["readings"], False)  # they slow every start
    toy = {"preset": "smoke", "robustness": {"seeds": 0, "readings": readings}}
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(toy))
    (tmp_path / "sounds").symlink_to(CORPUS)
    (tmp_path / "head.sofa").symlink_to(HRTF)
    (tmp_path / "stimuli").mkdir()
    (tmp_path / "stimuli/probe.ogg").symlink_to(min((CORPUS / "bassoon").glob("*.ogg")))
    return tmp_path


@pytest.mark.slow
def test_the_guide_gives_a_sweep_and_responses_and_runs_nothing_else(lab, monkeypatch):
    results = lab / "results/quartet"
    run = snakemake(lab, "results/quartet/figures/asari_2_05.png", "stimuli", "--configfile", "design.yaml")
    assert run.returncode == 0, run.stderr[-3000:]
    assert "nothing that this run makes uses" not in run.stderr
    sweep = pd.read_parquet(results / "separation/angle_sweep_random.parquet")
    assert set(zip(sweep.axis, sweep.ensemble, sweep.sources)) == {("elevation", "quartet", 2)}
    assert sorted(set(sweep.separation_deg)) == sorted(set(sweep.measured_deg)) == [0, 15, 30, 45, 60]
    together = sweep.query("separation_deg == 0 and prior == 'dense'")
    apart = sweep.query("separation_deg == 60 and prior == 'dense'")
    assert together.snr_db.std() > 0 and not np.allclose(apart.floor_snr_db, together.floor_snr_db)
    frames = pd.read_parquet(results / "corpus/frames/quartet.parquet")
    assert list(frames.source.unique()) == ["violin", "clarinet", "saxophone", "bassoon"]
    assert not {"mixtures", "choices", "sparseness"} & {
        path.name for path in (results / "separation").iterdir()
    }

    monkeypatch.chdir(lab)
    names = {}
    exec(re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL)[0], names)
    assert names["means"].groupby("kind").mean_rate.sum().idxmax() == "bassoon"
    np.testing.assert_allclose(names["rates"], names["model"].respond("stimuli/probe.ogg", played_from=0))
    assert (results / "stimuli/responses/probe.png").exists()


@pytest.mark.slow
def test_a_dry_run_of_every_study_says_what_is_unused_and_refuses_empty_bands(lab):
    words = ["--dry-run", "--configfile", "design.yaml", "--config"]
    run = snakemake(lab, *words, "sources={flute: sounds/horn}")
    assert run.returncode == 0, run.stderr[-3000:]
    assert "config: sources.flute: given, but nothing that this run makes uses these sounds" in run.stderr
    assert not re.search(r"/(music|natural|speech)\.parquet", run.stdout)
    run = snakemake(lab, *words, "separation={spectrogram: {rate_hz: 192000, bands: 37}}")
    assert run.returncode != 0 and "Traceback" not in run.stderr
    assert "error: config: separation.spectrogram: the bands reach 56320 Hz" in run.stderr
