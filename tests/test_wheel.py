"""The package as it is installed, away from the checkout."""

import ast
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pyarrow.parquet as pq

from sparse_hearing.io.tables import read_table

ROOT = Path(__file__).parent.parent


def tables(folder):
    return {path.relative_to(folder) for path in folder.glob("results/**/*.parquet")}


def test_the_wheel_on_one_core_gives_the_tables_of_the_checkout_on_two(checkout, installed):
    names = tables(checkout)
    assert len(names) > 100
    assert tables(installed.folder) == names
    differing = []
    for name in sorted(names):
        ours, theirs = (pq.read_table(folder / name) for folder in (checkout, installed.folder))
        if name.name == "inputs.parquet":  # the user's file is named by its whole path
            ours = ours.drop_columns("file")
            theirs = theirs.drop_columns("file")
        # Arrow holds that NaN differs from itself, and pandas does not.
        if not (ours.equals(theirs) or ours.to_pandas().equals(theirs.to_pandas())):
            differing.append(str(name))
    assert differing == []


def test_the_installed_run_uses_the_wheels_own_files(installed):
    about = read_table(installed.folder / "results/corpus/hrtf_gains.parquet").attrs
    assert Path(about["parameters"]["arguments"]["hrtf"]["arguments"]["path"]).is_relative_to(installed.top)


def test_the_wheel_draws_a_figure_and_writes_the_report(checkout, installed):
    figures = installed.folder / "results/figures"
    (drawn,) = figures.glob("*.png")
    assert drawn.read_bytes() == (checkout / "results/figures" / drawn.name).read_bytes()
    shutil.copytree(checkout / "results/figures", figures, dirs_exist_ok=True)
    run = subprocess.run(
        [*installed.command, "--allowed-rules", "all", "report", "units_page"],
        cwd=installed.folder,
        env=installed.environment,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr[-4000:]
    assert (installed.folder / "results/report.html").exists()


def test_the_wheel_carries_the_whole_workflow(installed):
    (wheel,) = installed.top.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        carried = {name.removeprefix("sparse_hearing/project/") for name in archive.namelist()}
    files = [path.relative_to(ROOT) for path in ROOT.glob("workflow/**/*") if path.is_file()]
    wanted = {
        str(path)
        for path in files
        if not {"sparse_hearing", "snakemake_logger_plugin_compact", "__pycache__"} & set(path.parts)
    }
    assert carried >= wanted | {"Snakefile", "config.yaml", "envs/environment.yaml", "envs/requirements.txt"}
    assert not [name for name in carried if "__pycache__" in name]


def test_every_import_is_a_declared_dependency():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    # cycler comes with matplotlib, and scikit-learn is imported only once the user's program has done so.
    allowed = {re.match(r"[\w-]+", line)[0] for line in declared} | {"cycler", "scikit-learn"}
    imported = set()
    for file in ROOT.glob("workflow/sparse_hearing/**/*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names]
                imported |= {name.partition(".")[0] for name in names}
    homes = packages_distributions()
    foreign = imported - sys.stdlib_module_names - {"sparse_hearing"}
    assert {homes[name][0].lower().replace("_", "-") for name in foreign} <= allowed
