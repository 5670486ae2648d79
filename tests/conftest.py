"""The smoke workflow, run once in a copy of the checkout, as a user would run it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

ROOT = Path(__file__).parent.parent
ODD_NAME = "<b>my 'cello' $(x) {y} é.wav"


def add_own_sound(folder):
    time_s = np.arange(8 * 16000) / 16000
    (folder / "my sounds").mkdir()
    soundfile.write(
        folder / "my sounds" / ODD_NAME, np.sin(2000 * time_s + 50 * np.sin(3 * time_s)) / 2, 16000
    )
    (folder / "config.yaml").write_text("preset: smoke\nsources:\n  cello: my sounds\n")


@pytest.fixture(scope="session")
def checkout(tmp_path_factory):
    """A finished run on two cores, with a user's file as the cello. Tests leave it as they find it."""
    folder = tmp_path_factory.mktemp("a lab's folder") / "sparse hearing"
    shutil.copytree(ROOT / "workflow", folder / "workflow")
    shutil.copytree(ROOT / "envs", folder / "envs")
    shutil.copy(ROOT / "Snakefile", folder)
    add_own_sound(folder)
    run = subprocess.run(
        [sys.executable, "-m", "snakemake", "--cores", "2"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder / "workflow")},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr[-4000:]
    return folder
