"""What the releases (commits 08a03fb, e25fa2d and 3d7a763) named still exists, and what they stored still opens."""

import inspect
import io
import os
import re
import shutil
import subprocess
import sys
import tarfile
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
import typer
import yaml

import sparse_hearing
from sparse_hearing.cli.main import app
from sparse_hearing.config.load import load_config
from sparse_hearing.config.readings import READINGS
from sparse_hearing.io.tables import read_table
from sparse_hearing.runner.calls import step

ROOT = Path(__file__).parent.parent
COMMITS = ["08a03fb", "e25fa2d", "3d7a763"]
RELEASES = [ROOT / f"tests/release_{number}" for number in (1, 2, 3)]
NAMES = [yaml.safe_load((release / "names.yaml").read_text()) for release in RELEASES]
each_release = pytest.mark.parametrize("release", RELEASES, ids=COMMITS)
DOCUMENTED = {
    "": "BinarySparseCoding InputError MaximalCauses SparseNet basis_pursuit closest_codes dense_codes learn mix "
    "nmf separate check locate",
    ".io.tables": "read_table",
    ".models.nmf": "nmf",
    ".models.pursuit": "InfeasibleError UncertifiedWarning basis_pursuit closest_codes dense_codes",
    ".models.sparsenet": "SparseNet",
    ".seeds": "generator",
    ".signals.bars": "bars",
    ".studies.claims": "Claim Control Topic claims_table",
    ".analysis.bootstrap": "bootstrap",
    ".config.load": "changed",
    ".figures.style": "panels",
    ".studies.declarations": "Claim When at_least near",
    ".studies.measures": "measures",
    ".config.schema": "Section",
}


def flat(settings, prefix=""):
    pairs = (
        flat(v, f"{prefix}{k}.") if isinstance(v, dict) else {prefix + k: v} for k, v in settings.items()
    )
    return {key: value for pair in pairs for key, value in pair.items()}


@pytest.mark.parametrize("module", DOCUMENTED)
def test_documented_imports_work(module):
    assert all(
        callable(getattr(import_module(f"sparse_hearing{module}"), n)) for n in DOCUMENTED[module].split()
    )


@pytest.mark.parametrize("name, released", NAMES[-1]["arguments"].items())
def test_every_argument_keeps_its_name_and_its_place(name, released):
    positional, _, keywords = (words.split() for words in released.partition("|"))
    parameters = inspect.signature(getattr(sparse_hearing, name)).parameters
    by_place = [key for key, parameter in parameters.items() if parameter.kind != parameter.KEYWORD_ONLY]
    assert by_place[: len(positional)] == positional
    assert parameters.keys() >= set(keywords)


@pytest.mark.parametrize("name, released", NAMES[-1]["flags"].items())
def test_every_flag_keeps_its_name(name, released):
    command = typer.main.get_command(app).commands[name]
    assert {flag for parameter in command.params for flag in parameter.opts} >= set(released.split())


def test_a_dictionary_that_the_last_release_learned_still_separates():
    time_s = np.arange(8000) / 8000
    low, high = (np.sin(2 * np.pi * hz * time_s * (1 + time_s / 9)) for hz in (300, 1700))
    parts = sparse_hearing.separate(
        (low + high, 8000), sources=2, dictionary=RELEASES[-1] / "learned.parquet"
    )
    for source in (low, high):
        assert max(np.corrcoef(part, source)[0, 1] for part in parts) > 0.95


@each_release
def test_the_released_config_keeps_each_of_its_values(release):
    written = flat(yaml.safe_load((release / "config.yaml").read_text()))
    loaded = flat(load_config(release / "config.yaml"))
    assert loaded.keys() >= written.keys()
    assert [key for key, value in written.items() if value is not None and loaded[key] != value] == []


@pytest.mark.parametrize("preset", ["paper", "smoke"])
@each_release
def test_a_preset_gives_its_sizes_on_the_released_config(release, preset):
    sizes = flat(yaml.safe_load((ROOT / f"workflow/presets/{preset}.yaml").read_text()))
    with pytest.warns(UserWarning, match=f"the preset {preset} replaces the sizes"):
        loaded = flat(load_config(release / "config.yaml", flags={"preset": preset}))
    assert {key: loaded[key] for key in sizes} == sizes


@each_release
def test_released_tables_open_whole(release):
    dictionary, claims = (read_table(release / f"{name}.parquet") for name in ("dictionary", "claims"))
    assert np.stack(dictionary.power).shape == (20, 21)
    assert dictionary.attrs["parameters"]["arguments"]["rank"] == 4
    assert claims.equals(pd.read_parquet(release / "claims.parquet"))


@pytest.mark.parametrize("names", NAMES, ids=COMMITS)
def test_every_table_column_claim_and_figure_is_still_made(checkout, names):
    results = checkout / "results"
    for name, columns in names["tables"].items():
        assert set(pq.read_schema(results / name).names) >= set(columns.split()), name
    assert set(pd.read_parquet(results / "claims.parquet").id) >= set(names["claims"].split())
    assert {file.stem for file in results.glob("figures/*.png")} >= set(names["figures"].split())


def snakemake(folder, code, *words):
    command = [sys.executable, "-m", "snakemake", "--snakefile", code / "Snakefile", "--cores", "2", *words]
    environment = os.environ | {"PYTHONPATH": str(code / "workflow")}
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr[-4000:]
    return run.stdout


def test_every_rule_keeps_its_name_and_no_copy_is_listed(project):
    listed = re.findall(r"^\w+", snakemake(project, project, "--list-rules"), re.MULTILINE)
    assert not [rule for rule in listed if re.match(r"robustness_\d", rule)]
    assert "rule robustness_0_snippets" in snakemake(project, project, "--dry-run", "robustness_0_snippets")
    assert set(listed) >= {rule for names in NAMES for rule in names["rules"].split()}


@pytest.mark.slow
@pytest.mark.parametrize(
    "commit", [*(pytest.param(commit, marks=pytest.mark.exhaustive) for commit in COMMITS[:-1]), COMMITS[-1]]
)
def test_a_run_in_a_releases_results_folder_renews_it_and_keeps_the_users_files(tmp_path, commit):
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("needs the git history")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(tmp_path / "old", filter="data")
    # An editable install would lend a release today's logger, which needs today's package.
    hide = f"import sys\nsys.path[:] = [path for path in sys.path if path != {str(ROOT / 'workflow')!r}]\n"
    (tmp_path / "old/workflow/sitecustomize.py").write_text(hide)
    results = tmp_path / "results"
    tables = ["predictions/hromadka/claims", "corpus/frames/music", "inputs"]
    words = [*(f"results/{name}.parquet" for name in tables), "--config", "preset=smoke"]
    snakemake(tmp_path, tmp_path / "old", *words)
    shutil.rmtree(tmp_path / ".snakemake")  # as when only the results were copied
    own = [results / "notes.txt", results / "corpus/mine.parquet"]
    for file in own:
        file.write_text("mine")
    readings = dict.fromkeys(READINGS, False)  # they slow the start
    (tmp_path / "config.yaml").write_text(yaml.safe_dump({"robustness": {"seeds": 0, "readings": readings}}))
    snakemake(tmp_path, ROOT, *words)
    assert [file.read_text() for file in own] == ["mine", "mine"]
    assert "support" in read_table(results / f"{tables[0]}.parquet")
    call = read_table(results / f"{tables[1]}.parquet").attrs["parameters"]
    assert call["code"] == step(call["function"])["code"]
