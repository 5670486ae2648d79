# The checked config, and the wiring that all rules share.

import json
import os
import sys
import time
from pathlib import Path

from sparse_hearing.cli.calls import call, docstring, reading
from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.bundled import ENSEMBLES, OTHER_INSTRUMENTS, WORKFLOW
from sparse_hearing.io.config import load_config
from sparse_hearing.io.provenance import input_files
from sparse_hearing.io.spikes import recording_files

try:
    CONFIG_FILE = (
        Path("config.yaml") if Path("config.yaml").exists() else Path(workflow.basedir, "config.yaml")
    )
    SETTINGS = load_config(CONFIG_FILE, config, workflow.config_settings.config)
except InputError as error:
    sys.exit(f"error: {error}")

RESULTS, SEED = SETTINGS["results_dir"], SETTINGS["seed"]
# In the command itself, another spelling of the same Python would count as changed code.
os.environ.update(SPARSE_HEARING_PYTHON=sys.executable)
CONDA = str(WORKFLOW.parent / "envs" / "environment.yaml")
RUN = '"$SPARSE_HEARING_PYTHON" -m sparse_hearing.cli.step {params.call:q} {params.files:q} {log:q}'
STUDIES = ["separation", "predictions", "masking", "vision", "waveforms"]
FIGURES = {}
STARTED = time.time()


wildcard_constraints:
    ensemble="|".join(ENSEMBLES),
    part=r"\d+",


onerror:
    # Snakemake's own account of a failed job is long, so the cause is said again at the end.
    logs = [path for path in Path(RESULTS, "logs").glob("*.log") if path.stat().st_mtime > STARTED]
    lines = {line for path in logs for line in path.read_text(encoding="utf-8").splitlines()}
    print(*sorted(line for line in lines if line.startswith("error: ")), sep="\n", file=sys.stderr)


def step(function, /, **arguments):
    """The function that a rule runs, with its own slice of the settings."""
    return json.dumps(call(function, **arguments))


def files(wildcards, input, output):
    """A rule's named inputs reach its function as tables. Unnamed ones only trigger it."""
    inputs = {name: [paths] if isinstance(paths, str) else list(paths) for name, paths in input.items()}
    return json.dumps({"inputs": inputs, "outputs": dict(output.items()), "seed": SEED})


def table(name):
    return f"{RESULTS}/{name}.parquet"


def log_file(job):
    return f"{RESULTS}/logs/{job}.log"


def timing_file(job):
    return f"{RESULTS}/benchmarks/{job}.tsv"


def sounds(sources, rate_hz):
    """An argument that reaches the function as a table of recordings."""
    paths = {name: SETTINGS["sources"][name] for name in sources}
    found = [file for path in paths.values() for file in audio_files(Path(path))]
    return reading(
        found, "io.sounds.read_sources", paths=paths, rate_hz=rate_hz, max_source_s=SETTINGS["max_source_s"]
    )


def recordings(**arguments):
    """An argument that reaches the function as the user's recordings, or as None."""
    folder = SETTINGS["recordings"]
    return folder and reading(
        recording_files(folder), "io.spikes.read_recordings", folder=folder, **arguments
    )


def head(path):
    return reading([Path(path)], "io.hrtf.read_hrtf", path=path)


def add_figure(name, study, function, /, **tables):
    FIGURES[name] = {"study": study, "function": function, "tables": tables}


def vision_figure(name, function, *tables):
    inputs = {each: table(f"vision/{each}") for each in tables}
    add_figure(f"olshausen_{name}", "vision", f"figures.vision.{function}", **inputs)


def study_results(study):
    figures = [name for name, figure in FIGURES.items() if figure["study"] == study]
    drawn = [f"{RESULTS}/figures/{name}.{kind}" for name in figures for kind in ("png", "pdf")]
    return [table(f"{study}/claims"), *drawn, *rules.provenance.output]
