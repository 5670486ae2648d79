import os
import runpy
import shlex
import subprocess
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml

from sparse_hearing.io.bundled import PACKAGE, PROJECT
from sparse_hearing.runner import commit
from sparse_hearing.runner.environment import prepare, start_command


@pytest.fixture
def script(tmp_path, monkeypatch):
    main = runpy.run_path(str(Path(__file__).parents[1] / "envs/run"))["main"]
    monkeypatch.setattr("sys.argv", ["envs/run", "python"])
    main.__globals__["ROOT"] = tmp_path
    return main


def test_windows_is_told_what_to_do(script):
    script.__globals__["os"] = SimpleNamespace(name="nt")
    with pytest.raises(SystemExit, match=r"(?s)WSL.*pip install"):
        script()


def test_a_python_without_wheels_is_told_what_to_do(script):
    def no_wheels():
        raise subprocess.CalledProcessError(1, "pip")

    script.__globals__["build"] = no_wheels
    with pytest.raises(SystemExit, match=r"(?s)no wheels for this Python.*pip install"):
        script()


def test_the_conda_environment_has_every_library_that_a_job_needs():
    declared = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]["dependencies"]
    *packages, pip = yaml.safe_load((PROJECT / "envs/environment.yaml").read_text())["dependencies"]
    named = {
        each.replace("-base", "").replace("-python", "").replace("pysound", "sound") for each in packages
    }
    assert {each for each in declared if not each.startswith(("snakemake", "typer"))} <= named | set(
        pip["pip"]
    )


def test_under_conda_a_job_gets_condas_python_and_our_package_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", {})
    prepare(conda=True)
    path, python, *_ = shlex.split(start_command())
    assert python == "python"
    assert [link.resolve() for link in Path(path.removeprefix("PYTHONPATH=")).iterdir()] == [PACKAGE]


def test_a_run_records_its_commit_and_whether_its_code_was_edited(tmp_path, monkeypatch):
    def git(*words):
        identity = ["-c", "user.name=a", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]
        return subprocess.check_output(["git", *identity, *words], cwd=tmp_path, text=True).strip()

    monkeypatch.setattr(commit, "PROJECT", tmp_path)
    recorded = commit.commit.__wrapped__
    assert recorded() == "unknown"
    (tmp_path / "workflow").mkdir()
    code = tmp_path / "workflow/model.py"
    code.write_text("x = 1\n")
    git("init", "-q")
    git("add", ".")
    git("commit", "-qm", "Start")
    code.write_text("x = 1  # a comment\n")
    assert recorded() == git("rev-parse", "HEAD")
    code.write_text("x = 2\n")
    assert recorded() == git("rev-parse", "HEAD") + " with changes"
