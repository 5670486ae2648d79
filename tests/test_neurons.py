"""The target `neurons`, on spikes that the workflow simulates itself."""

import os
import subprocess
import sys

import pandas as pd

from sparse_hearing.io.spikes import read_recordings


def snakemake(folder, *words):
    command = [sys.executable, "-m", "snakemake", "--cores", "1", *words]
    environment = os.environ | {"PYTHONPATH": str(folder / "workflow")}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_simulated_spikes_go_through_to_one_page(own_project):
    run = snakemake(own_project, "simulated_spikes")
    assert run.returncode == 0, run.stderr
    lab = (own_project / "results/simulated/sparse").rename(own_project / "my <lab>")
    names = read_recordings(lab).units
    pd.DataFrame({"unit": names, "area": ["A1", "<b>AAF"] * 3}).to_csv(lab / "units.csv", index=False)

    settings = ["--config", f"recordings={lab.name}"]
    run = snakemake(own_project, "neurons", *settings, "recordings_options={group_by: layer}")
    assert run.returncode and "group_by: the units have no column layer; they have area" in run.stderr
    assert not (own_project / "results/masking/learned").exists()

    run = snakemake(own_project, "neurons", *settings, "recordings_options={group_by: area}")
    assert run.returncode == 0, run.stderr
    assert run.stderr.rstrip().endswith("neurons.html")
    page = (own_project / "results/neurons.html").read_text()
    assert "&lt;b&gt;AAF" in page and "my &lt;lab&gt;" in page and "<b>AAF" not in page
    assert "This is a toy run" in page and 'id="recorded_fields"' in page
    claims = pd.read_parquet(own_project / "results/neurons/claims.parquet")
    assert len(claims) == 24 and all(f'id="{id}"' in page for id in claims.id)
    scores = pd.read_parquet(own_project / "results/predictions/encoding/scores.parquet")
    assert set(scores.model) > {"l1", "l1_rectified", "l1_random"}
