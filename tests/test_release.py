"""What release 1 (commit 08a03fb) named still exists, and what it stored still opens."""

import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
import yaml

from sparse_hearing.config.load import load_config
from sparse_hearing.io.tables import read_table

RELEASE = Path(__file__).parent / "release_1"
NAMES = yaml.safe_load((RELEASE / "names.yaml").read_text())
DOCUMENTED = {
    "": "BinarySparseCoding InputError MaximalCauses SparseNet basis_pursuit closest_codes dense_codes learn mix "
    "nmf separate",
    ".io.tables": "read_table",
    ".models.nmf": "nmf",
    ".models.pursuit": "InfeasibleError UncertifiedWarning basis_pursuit closest_codes dense_codes",
    ".models.sparsenet": "SparseNet",
    ".seeds": "generator",
    ".signals.bars": "bars",
    ".studies.claims": "Topic",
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


def test_the_released_config_keeps_each_of_its_values():
    written = flat(yaml.safe_load((RELEASE / "config.yaml").read_text()))
    loaded = flat(load_config(RELEASE / "config.yaml"))
    assert loaded.keys() >= written.keys()
    assert [key for key, value in written.items() if value is not None and loaded[key] != value] == []


@pytest.mark.parametrize("preset", ["paper", "smoke"])
def test_a_preset_gives_its_sizes_on_the_released_config(preset):
    sizes = flat(yaml.safe_load((RELEASE / f"../../workflow/presets/{preset}.yaml").read_text()))
    loaded = flat(load_config(RELEASE / "config.yaml", flags={"preset": preset}))
    assert {key: loaded[key] for key in sizes} == sizes


def test_released_tables_open_whole():
    dictionary, claims = (read_table(RELEASE / f"{name}.parquet") for name in ("dictionary", "claims"))
    assert np.stack(dictionary.power).shape == (20, 21)
    assert dictionary.attrs["parameters"]["arguments"]["rank"] == 4
    assert claims.equals(pd.read_parquet(RELEASE / "claims.parquet"))


def test_every_table_column_claim_and_figure_is_still_made(checkout):
    results = checkout / "results"
    for name, columns in NAMES["tables"].items():
        assert set(pq.read_schema(results / name).names) >= set(columns.split()), name
    assert set(pd.read_parquet(results / "claims.parquet").id) >= set(NAMES["claims"].split())
    assert {file.stem for file in results.glob("figures/*.png")} >= set(NAMES["figures"].split())


def test_every_rule_keeps_its_name(checkout):
    command = [sys.executable, "-m", "snakemake", "--list-rules"]
    listed = subprocess.run(command, cwd=checkout, capture_output=True, text=True, check=True).stdout
    assert set(re.findall(r"^\w+", listed, re.MULTILINE)) >= set(NAMES["rules"].split())
