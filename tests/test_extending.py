"""What docs/guides/extending.md teaches, and what the guides of earlier releases taught."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

from sparse_hearing.cli.main import run
from sparse_hearing.config.readings import READINGS
from sparse_hearing.errors import InputError
from sparse_hearing.io.tables import read_table
from sparse_hearing.runner import adapter, sources
from sparse_hearing.runner.outputs import write

ROOT = Path(__file__).parent.parent
GUIDE = "docs/guides/extending.md"
TRIALS = "results/predictions/hromadka/trials.parquet"
RULES = """
rule with_run:
    input:
        "<results>/predictions/hromadka/trials.parquet",
    output:
        "<results>/x.parquet",
    run:
        import pandas as pd
        pd.read_parquet(input[0]).head(3).to_parquet(output[0])

rule with_script:
    input:
        "<results>/x.parquet",
    output:
        "<results>/x.txt",
    script:
        "count.py"

use rule job as as_in_earlier_releases with:
    output:
        **tables("mine", "trials"),
    pathvars:
        step="mine",
    params:
        call=step("predictions.hromadka.hromadka", seed=SEED, **config["predictions"]["hromadka"]),
"""

pytestmark = pytest.mark.slow


def snakemake(folder, *words):
    command = [sys.executable, "-m", "snakemake", "--cores", "1", *words]
    environment = os.environ | {"PYTHONPATH": f"{folder / 'workflow'}{os.pathsep}{ROOT / 'workflow'}"}
    finished = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert finished.returncode == 0, (finished.stdout + finished.stderr)[-3000:]
    return finished.stdout + finished.stderr


def write_files_of(page, folder):
    for name, text in re.findall(r"```python\n# (\S+/\S+)\n(.*?)```", (ROOT / page).read_text(), re.DOTALL):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.fixture
def folder(tmp_path):
    assert run(["init", str(tmp_path / "my study")]) == 0
    readings = "{" + ", ".join(f"{name}: false" for name in READINGS) + "}"
    (tmp_path / "my study/config.yaml").write_text(
        f"preset: smoke\nrobustness: {{seeds: 1, readings: {readings}}}"
    )
    return tmp_path / "my study"


def check_the_coins(folder):
    said = snakemake(folder, "coins", "--config", "preset=smoke", "coins={tosses: 900}")
    assert len(read_table(folder / "results/coins/tosses.parquet")) == 900
    assert "Verdicts in results/coins/claims.parquet: of the papers' 1 finding, 1 reproduced" in said
    assert f"Figure: {folder / 'results/figures/coins_share.png'}" in said
    assert list(read_table(folder / "results/coins/claims.parquet").support) == ["specific"]


def test_a_study_of_ones_own_works_in_an_init_project(folder):
    write_files_of(GUIDE, folder)
    check_the_coins(folder)
    with open(folder / "studies/coins/tossing.py", "a") as file:
        file.write("EDITED = True\n")
    plan = snakemake(folder, "--dry-run", "all", "robustness", "--config", "coins={tosses: 900}")
    assert "rule toss:" in plan and "rule robustness_0_toss:" in plan
    assert re.search(r"rule claims:\n +input: .*results/coins/claims.parquet", plan)


@pytest.mark.parametrize("page", ["tests/release_2/study.md", "tests/release_3/study.md"])
def test_a_study_that_was_written_for_an_earlier_release_works(project, tmp_path, page):
    for name in ("workflow", "envs", "profiles"):
        shutil.copytree(project / name, tmp_path / name)
    write_files_of(page, tmp_path)
    names = (project / "Snakefile").read_text().replace("STUDIES = [", 'STUDIES = ["coins", ')
    (tmp_path / "Snakefile").write_text(names)
    check_the_coins(tmp_path)


def test_rules_of_ones_own_write_under_results_and_run_again(folder):
    with open(folder / "Snakefile", "a") as file:
        file.write(RULES)
    script = "import pandas as pd\nprint(len(pd.read_parquet(snakemake.input[0])), file=open(snakemake.output[0], 'w'))"
    (folder / "count.py").write_text(script)
    snakemake(folder, "results/x.txt", "results/mine/trials.parquet")
    assert read_table(folder / "results/mine/trials.parquet").equals(read_table(folder / TRIALS))
    assert "running with_script" in snakemake(folder, "results/x.txt", "--forcerun", "with_run")
    assert (folder / "results/x.txt").read_text() == "3\n"


def test_the_guides_own_rules_keep_their_wildcard_and_their_index(folder):
    write_files_of(GUIDE, folder)
    with open(folder / "Snakefile", "a") as file:
        file.writelines(
            re.findall(r"# at the end of the Snakefile(.*?)```", (ROOT / GUIDE).read_text(), re.DOTALL)
        )
    snakemake(folder, "results/peaks.csv", "results/mine/music.parquet")
    table = read_table(folder / "results/mine/music.parquet")
    assert set(table.ensemble) == {"music"} and "cello" in set(table.source)
    assert "cello" in (folder / "results/peaks.csv").read_text()


def test_a_table_can_be_a_csv_file_and_a_wrong_result_is_named(tmp_path):
    write(pd.Series([2], pd.Index(["=a"], name="unit"), name="rate"), tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == "unit,rate\n'=a,2\n"
    with pytest.raises(InputError, match="cannot hold the list"):
        write([1], tmp_path / "a.parquet")


@pytest.mark.parametrize(
    "field, cause", [("Cuont = 1", ", line 3: NameError"), ("Count = -5", ": the default of tosses")]
)
def test_a_slip_in_ones_own_settings_is_one_line_that_names_the_file(folder, field, cause):
    (folder / "studies/coins").mkdir(parents=True)
    code = f"from sparse_hearing.config.schema import Count, Section\nclass Settings(Section):\n    tosses: {field}"
    (folder / "studies/coins/settings.py").write_text(code)
    with pytest.raises(AssertionError, match=f"error: studies/coins/settings.py{cause}"):
        snakemake(folder, "--dry-run")


def test_the_printed_command_runs_when_pasted_and_in_the_debugger(folder):
    (command,) = re.findall(
        r"^Shell command: (.*)", snakemake(folder, "--dry-run", "-p", TRIALS), re.MULTILINE
    )
    bare = {"PATH": os.defpath}
    debugged = subprocess.run(
        ["sh", "-c", f"{command} --debug"],
        cwd=folder,
        env=bare,
        input="p settings\nc\n",
        capture_output=True,
        text=True,
    )
    assert debugged.returncode == 0, debugged.stderr
    assert "hromadka.py" in debugged.stdout and "HromadkaSettings(pairs=10," in debugged.stdout
    assert not (folder / TRIALS).exists()
    subprocess.run(["sh", "-c", command], cwd=folder, env=bare, check=True)
    assert len(read_table(folder / TRIALS)) == 20


def test_the_adapter_falls_back_where_snakemake_lacks_an_attribute(monkeypatch, capsys):
    bare = SimpleNamespace()
    assert adapter.command_line(bare) == ([], {}, [])
    assert adapter.jobs(bare) == []
    assert adapter.compares_parameters(bare)
    assert not (adapter.runs_here(bare) or adapter.uses_conda(bare))
    adapter.stop_polling(bare)
    monkeypatch.setitem(sys.modules, "snakemake.dag", SimpleNamespace(DAG=bare))
    adapter.once_jobs_are_known(bool, bool)
    assert "warning: with this Snakemake, results may be stale" in capsys.readouterr().err


def test_only_the_adapter_touches_the_workflows_attributes():
    files = [ROOT / "Snakefile", *ROOT.glob("workflow/rules/**/*.smk"), *ROOT.glob("workflow/**/*.py")]
    assert [file.name for file in files if re.search(r"\bworkflow\.[a-z_]{3}", file.read_text())] == [
        "adapter.py"
    ]


@pytest.mark.parametrize(
    "before, after, is_the_same",
    [
        ("def f():\n    return 1", 'def f():  # why\n    """What."""\n\n    return (1)', True),
        ("x = 1", "x = 1.0", False),
        ("x = 'a # b'", "x = 'a # c'", False),
        ("if a:\n    b\nc", "if a:\n    b\n    c", False),
        ("x = {None: 1, **a}", "x = {**a, None: 1}", False),
        ('"""A"""\nTITLE = __doc__', '"""B"""\nTITLE = __doc__', False),
    ],
)
def test_the_digest_of_code_follows_what_it_does(tmp_path, monkeypatch, before, after, is_the_same):
    monkeypatch.chdir(tmp_path)
    sources.module_file.cache_clear()
    (tmp_path / "before.py").write_text(before)
    (tmp_path / "after.py").write_text(after)
    assert (sources.digest(["before"]) == sources.digest(["after"])) == is_the_same
