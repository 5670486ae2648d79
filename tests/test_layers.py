"""Imports point one way, as docs/guides/extending.md says."""

import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "workflow/sparse_hearing"
ABOVE_THE_DATA = {"studies", "figures", "report", "runner", "config", "commands", "cli"}
FORBIDDEN = {
    "signals": ABOVE_THE_DATA | {"io", "models", "analysis"},
    "models": ABOVE_THE_DATA | {"io"},
    "analysis": ABOVE_THE_DATA,
    "io": ABOVE_THE_DATA,
    "studies": {"report", "runner", "cli"},
    "commands": {"studies", "report", "runner", "config", "cli"},
    "cli": {"studies", "report", "runner"},
}


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_a_layer_imports_none_above_it(layer):
    source = "".join(file.read_text() for file in (PACKAGE / layer).rglob("*.py"))
    imported = set(re.findall(r"(?:from|import) sparse_hearing\.(\w+)", source))
    assert imported
    assert imported & FORBIDDEN[layer] == set()
