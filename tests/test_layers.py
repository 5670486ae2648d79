"""Imports point one way, as docs/guides/extending.md says."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "workflow/sparse_hearing"
ABOVE_THE_DATA = {"studies", "figures", "report", "runner", "config", "commands", "cli", "population"}
FORBIDDEN = {
    "signals": ABOVE_THE_DATA | {"io", "models", "separator", "analysis"},
    "models": ABOVE_THE_DATA | {"io", "separator"},
    "separator": ABOVE_THE_DATA | {"io", "analysis"},
    "analysis": ABOVE_THE_DATA,
    "io": ABOVE_THE_DATA,
    "population": (ABOVE_THE_DATA - {"config", "population"}) | {"separator", "analysis"},
    "studies": {"report", "runner", "commands", "cli"},
    "commands": {"studies", "report", "runner", "config", "cli"},
    "cli": {"studies", "report", "runner"},
}
STAGES = {"locate", "models", "stream"}
SEPARATOR = sorted((PACKAGE / "separator").rglob("*.py"))


def imports(file):
    """The full name of all that a file imports from the package, anywhere in it."""
    names = set()
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return {name.removeprefix("sparse_hearing.") for name in names if name.startswith("sparse_hearing.")}


def module_name(file):
    return ".".join(file.relative_to(PACKAGE).with_suffix("").parts)


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_a_layer_imports_none_above_it(layer):
    imported = {name.split(".")[0] for file in (PACKAGE / layer).rglob("*.py") for name in imports(file)}
    assert imported
    assert imported & FORBIDDEN[layer] == set()


def test_the_population_takes_from_the_config_only_what_its_sections_share():
    imported = {name for file in (PACKAGE / "population").rglob("*.py") for name in imports(file)}
    modules = {name.split(".")[1] for name in imported if name.startswith("config.")}
    assert modules <= {"schema", "front_ends"}


def test_only_the_pipeline_joins_the_separators_stages():
    for file in SEPARATOR:
        home = module_name(file).split(".")[1]
        imported = {name.split(".")[1] for name in imports(file) if name.startswith("separator.")}
        if home == "pipeline":
            assert imported >= STAGES
        else:
            assert imported & {*STAGES, "pipeline"} <= {home}, file


def test_the_separators_modules_import_in_no_cycle():
    needs = {}
    for file in SEPARATOR:
        names = imports(file)
        needs[module_name(file)] = names | {name.rpartition(".")[0] for name in names}
    TopologicalSorter(needs).prepare()
