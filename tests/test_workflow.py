"""What the smoke run in a copy of the checkout leaves, and what makes it run again."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

import pandas as pd
import pyarrow.parquet as pq

from sparse_hearing.io.tables import read_table

ODD_NAME = "<b>my 'cello' $(x) {y} é.wav"
CLAIMS = """sparseness_index reconstruction_snr sparse_beats_dense sparser_separates_better
combined_dictionary angle_dependence activity_adds norms_agree optimal_stimulus single_cell_symmetry
population_asymmetry context_dependence spatial_expectation subadditivity evoked_rates coding_cost
noise_susceptibility coactive_growth population_variability feature_estimation discriminability
hebbian_learning log_max localised_fields inhibitory_subfields posterior_mass modulation_match
tuning_widths gabor_like effective_overcompleteness sparser_code sharper_tuning suppression robust_to_prior
ica_equivalence any_sparse_basis waveform_separation"""


def snakemake(folder, *arguments, config=(), cores=2):
    command = [sys.executable, "-m", "snakemake", "--cores", str(cores), *arguments, "--config", *config]
    environment = os.environ | {"PYTHONPATH": str(folder / "workflow")}
    return subprocess.run(
        [*command, "preset=smoke"], cwd=folder, env=environment, capture_output=True, text=True
    )


def planned(folder, *config):
    run = snakemake(folder, "--dry-run", config=config)
    assert run.returncode == 0, run.stderr
    return set(re.findall(r"^(?:local)?rule (\w+):", run.stdout + run.stderr, re.MULTILINE)) - {
        "all",
        "report",
    }


@contextmanager
def edited(path, extra):
    content, stat = path.read_bytes(), path.stat()
    path.write_bytes(content + extra)
    yield
    path.write_bytes(content)
    os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))


def test_every_claim_has_a_verdict_a_figure_and_a_table(checkout):
    claims = pd.read_parquet(checkout / "results/claims.parquet")
    assert set(claims.id.str.split(".").str[0]) >= set(CLAIMS.split())
    assert claims.id.is_unique
    assert set(claims.verdict) <= {"reproduced", "differs", "needs data"}
    assert set(claims.preset) == {"smoke"}
    assert claims.measured.notna().equals(claims.verdict != "needs data")
    for row in claims.itertuples():
        assert (checkout / "results" / row.table).exists(), row.id
        assert (checkout / "results/figures" / f"{row.figure}.pdf").exists(), row.id


def test_tables_say_how_they_were_made(checkout):
    path = checkout / "results/separation/dictionaries/music.parquet"
    assert pq.read_schema(path).field("power").type.list_size == 21
    about = read_table(path).attrs
    assert about["seed"] == 0
    assert about["parameters"]["arguments"]["rank"] == 4
    assert list(about["input_sha256"]) == ["results/corpus/frames/music.parquet"]


def test_a_users_folder_replaces_a_source_and_its_name_stays_text(checkout):
    frames = pd.read_parquet(checkout / "results/corpus/frames/music.parquet")
    assert set(frames.recording[frames.source == "cello"]) == {ODD_NAME}
    page = (checkout / "results/report.html").read_text()
    assert "&lt;b&gt;my" in page
    assert "<b>my" not in page


def test_a_second_run_has_nothing_to_do(checkout):
    assert planned(checkout) == set()


def test_restyling_recomputes_nothing(checkout):
    with edited(checkout / "workflow/sparse_hearing/figures/style.py", b"\nWIDTH_IN = 6\n"):
        assert planned(checkout) == {"figure"}


def test_a_parameter_reruns_only_what_depends_on_it(checkout):
    assert planned(checkout, "separation={sweep: {frames: 3}}") == {
        *("angle_sweep_part", "angle_sweep", "separation_summary", "separation_claims"),
        *("figure", "claims", "provenance"),
    }


def test_an_input_reruns_only_what_depends_on_it(checkout):
    with edited(checkout / "my sounds" / ODD_NAME, b"\0\0"):
        rules = planned(checkout)
    assert "frames" in rules
    assert not rules & {"hrtf_gains", "example_frames"}


def test_imported_code_is_a_trigger(checkout):
    with edited(checkout / "workflow/sparse_hearing/models/nmf.py", b"\n"):
        rules = planned(checkout)
    assert "dictionary" in rules
    assert not rules & {"frames", "hrtf_gains"}


def test_a_bad_key_stops_the_run_with_one_line(checkout):
    run = snakemake(checkout, config=["separation={dictionary: {rnak: 3}}"])
    assert run.returncode != 0
    assert "the nearest valid key is separation.dictionary.rank" in run.stderr
    assert "Traceback" not in run.stderr


def test_a_bad_sound_is_named_and_leaves_no_table(checkout, tmp_path):
    (tmp_path / "broken.wav").write_text("not a sound")
    target = tmp_path / "out/corpus/frames/music.parquet"
    config = [f"results_dir={tmp_path / 'out'}", f"sources={{cello: {tmp_path / 'broken.wav'}}}"]
    run = snakemake(checkout, str(target), config=config)
    assert run.returncode != 0
    assert f"error: {tmp_path / 'broken.wav'}" in run.stderr
    assert "Traceback" not in run.stderr
    assert not target.exists()
