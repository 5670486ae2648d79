"""A run that ends well has results that match its settings, its inputs and its code."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.bundled import CORPUS, PACKAGE
from sparse_hearing.io.tables import read_table
from sparse_hearing.runner import calls, sources

CAUSES = {
    "damaged": "truncated or damaged",
    "killed": "was stopped from outside (SIGKILL)",
    "full": "cannot be written: No space left on device",
}
# Every Python of a run loads this. It acts just before the file that ends in TARGET takes its name.
MISHAP = """
import os
def replace(source, target, replace=os.replace):
    if str(target).endswith(os.environ["TARGET"]):
        exec(os.environ["MISHAP"])
    replace(source, target)
os.replace = replace
"""
MISHAPS = {"killed": "os.kill(os.getpid(), 9)", "full": "raise OSError(28, '')", "damaged": "pass"}


def snakemake(folder, *words, target="nothing", mishap="pass", cwd=None):
    hooks = folder / "hooks"
    hooks.mkdir(exist_ok=True)
    (hooks / "sitecustomize.py").write_text(MISHAP)
    path = os.pathsep.join([str(folder / "workflow"), str(hooks)])
    return subprocess.run(
        [sys.executable, "-m", "snakemake", "--cores", "2", "--snakefile", folder / "Snakefile", *words],
        cwd=cwd or folder,
        env=os.environ | {"PYTHONPATH": path, "TARGET": target, "MISHAP": mishap},
        capture_output=True,
        text=True,
    )


def succeeds(folder, *words, **options):
    run = snakemake(folder, *words, **options)
    assert run.returncode == 0, run.stderr[-3000:]
    return run.stderr


def keeps_failing(folder, words, sound, table):
    """Each failure is followed, here or in the test, by the same command on the same sound, which must try again."""
    for cause in ("damaged", "damaged", "killed", "full"):
        sound.write_bytes(b"junk" if cause == "damaged" else (CORPUS / "cello/C3.ogg").read_bytes())
        run = snakemake(folder, *words, target=table, mishap=MISHAPS[cause])
        assert run.returncode != 0, cause
        assert CAUSES[cause] in run.stderr
        assert "memory" not in run.stderr


@contextmanager
def restored(folder, *names):
    for name in names:
        shutil.copytree(folder / name, folder / "saved" / name)
    try:
        yield
    finally:
        for name in names:
            shutil.rmtree(folder / name)
            (folder / "saved" / name).rename(folder / name)


@pytest.fixture(scope="module")
def finished(own_project):
    """A run of `limits`, and what it said."""
    return own_project, succeeds(own_project, "limits")


@pytest.fixture
def study(finished):
    with restored(finished[0], "results", ".snakemake"):
        yield finished[0]


def curves(folder):
    return read_table(folder / "results/limits/curves.parquet")


def test_a_study_ends_with_its_figure(finished):
    folder, said = finished
    assert said.splitlines()[-2:] == [
        "Verdicts in results/limits/claims.parquet: 5 claims of our own, and none of a paper's",
        f"Figure: {folder / 'results/figures/limits.png'}",
    ]


def test_a_study_fails_while_the_cause_lasts_and_then_gives_the_new_results(study, tmp_path):
    before = curves(study)
    words = ["limits", "--config", f"sources={{cello: {tmp_path / 'new.ogg'}}}"]
    keeps_failing(study, words, tmp_path / "new.ogg", "conditions/music.parquet")
    succeeds(study, *words)
    assert not curves(study).equals(before)


@pytest.mark.exhaustive
def test_so_does_the_whole_workflow(checkout, tmp_path):
    words = ["--config", f"sources={{water: {tmp_path / 'new.ogg'}}}"]
    before = read_table(checkout / "results/claims.parquet").set_index("id").measured
    with restored(checkout, "results", ".snakemake"):
        keeps_failing(checkout, words, tmp_path / "new.ogg", "masking/snippets.parquet")
        succeeds(checkout, *words)
        after = read_table(checkout / "results/claims.parquet").set_index("id").measured
        assert after["posterior_mass"] != before["posterior_mass"]
        assert "new.ogg" in (checkout / "results/report.html").read_text()


def test_a_failure_under_one_target_is_not_hidden_from_another(study, tmp_path):
    (tmp_path / "junk.ogg").write_text("junk")
    config = ["--config", f"sources={{cello: {tmp_path / 'junk.ogg'}}}"]
    assert snakemake(study, "results/limits/conditions/music.parquet", *config).returncode != 0
    assert snakemake(study, "results/figures/limits.png", *config).returncode != 0


def test_results_are_known_without_snakemakes_own_records(study):
    shutil.rmtree(study / ".snakemake")
    assert "Nothing to be done" in succeeds(study, "limits")
    assert "rule limit_conditions" in snakemake(study, "-n", "limits", "--config", "seed=1").stdout


@pytest.mark.exhaustive
def test_results_that_a_run_in_another_folder_replaced_are_made_again(study, tmp_path):
    table = study / "results/limits/conditions/music.parquet"
    shutil.copy(study / "config.yaml", tmp_path)
    shutil.copytree(study / "my sounds", tmp_path / "my sounds")
    succeeds(study, table, "--config", f"results_dir={study / 'results'}", "seed=1", cwd=tmp_path)
    assert "rule limit_conditions" in snakemake(study, "-n", "limits").stdout


def test_code_that_is_edited_during_a_run_leaves_nothing_stale(study):
    before = curves(study)
    music = "results/limits/conditions/music.parquet"
    for name, words in [
        ("studies/limits/conditions.py", [music]),  # after its only job
        ("studies/limits/summary.py", ["results/limits/curves.parquet"]),  # before its job
        ("io/tables.py", ["limits", "--forceall"]),  # which the server has loaded
    ]:
        file = study / "workflow/sparse_hearing" / name
        content = file.read_bytes()
        edit = f"open({str(file)!r}, 'a').write('\\nsummarise = None\\n')"
        try:
            run = snakemake(study, *words, "--forcerun", music, target=music, mishap=edit)
        finally:
            file.write_bytes(content)
        assert run.returncode != 0, name
        assert file.name in run.stderr and "changed during the run" in run.stderr
    succeeds(study, "limits")
    assert curves(study).equals(before)


@pytest.mark.parametrize("edited", ["sound", "code"])
def test_an_edit_that_is_undone_while_its_job_runs_is_noticed(own_project, tmp_path, edited):
    sound = Path(shutil.copy(CORPUS / "cello/C3.ogg", tmp_path))
    file = sound if edited == "sound" else own_project / "workflow/sparse_hearing/io/sounds.py"
    code = """
import sys, pathlib
from sparse_hearing.runner import command, evaluate, inputs
call = inputs.sounds({"sources": {"a": sys.argv[1]}, "max_source_s": 1}, ["a"], 8000)
file = pathlib.Path(sys.argv[2])
evaluate.bound = lambda *_: lambda: file.write_bytes(file.read_bytes())
sys.exit(command.main([str(call), sys.argv[3], "job.log"]))
"""
    files = {"inputs": {}, "all_inputs": [], "outputs": {"a": "a.parquet"}, "seed": 0, "results_dir": "."}
    run = subprocess.run(
        [sys.executable, "-c", code, sound, file, json.dumps(files)],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(own_project / "workflow")},
        capture_output=True,
        text=True,
    )
    assert run.stderr == f"error: {file} changed during the run; type the same command again\n"
    assert not (tmp_path / "a.parquet").exists()


def test_a_large_input_that_keeps_its_size_and_its_time_is_still_seen_to_change(tmp_path):
    sound = tmp_path / "long.wav"
    digests = set()
    for byte in (b"a", b"b"):
        sound.write_bytes(byte * calls.LARGE_BYTES)
        os.utime(sound, (0, 0))
        digests.add(calls.files_digest(audio_files(sound)))
    assert len(digests) == 2


@pytest.mark.parametrize(
    "code",
    [
        "from sparse_hearing import nmf",
        "from sparse_hearing import nmf as factorise",
        "from sparse_hearing import *",
        "import sparse_hearing",
        "import sparse_hearing as sh",
        "import sparse_hearing.seeds",
        "from sparse_hearing.models import nmf",
        "def f():\n    from sparse_hearing.models.nmf import nmf",
        "from importlib import import_module\nimport_module('sparse_hearing.models.nmf')",
        "from . import helper",
        "from .helper import nmf",
        "import mine.helper",
    ],
)
def test_every_way_to_import_a_model_is_followed(tmp_path, monkeypatch, code):
    monkeypatch.chdir(tmp_path)
    sources.module_file.cache_clear()
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/helper.py").write_text("from sparse_hearing import nmf")
    (tmp_path / "mine/study.py").write_text(code)
    assert PACKAGE / "models/nmf.py" in sources.reached("mine.study").values()


def test_what_is_kept_of_a_source_file_serves_only_for_the_same_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file = tmp_path / "kept.py"

    def digest_of(text):
        file.write_text(text)
        os.utime(file, (0, 0))
        code = "from sparse_hearing.runner import sources; print(sources.digest(['kept']))"
        return subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout

    first = digest_of("x = 1")
    second = digest_of("x = 2")
    assert first != second == digest_of("x = 2")
    kept = tmp_path / "__pycache__/kept.source.json"
    kept.write_bytes(kept.read_bytes()[:-9])
    assert digest_of("x = 2") == second
    shutil.rmtree(kept.parent)
    kept.parent.touch()  # so that nothing can be kept
    assert digest_of("x = 1") == first


def test_a_model_that_is_not_imported_is_not_followed():
    assert "sparse_hearing.models.nmf" not in calls.code_of("studies.predictions.hromadka.hromadka")
