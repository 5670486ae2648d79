import runpy
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest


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
