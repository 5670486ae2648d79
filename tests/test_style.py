"""What the formatter and the linter cannot see. The solver's kernels are written for the compiler, and are exempt."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
KERNELS = {
    ROOT / f"workflow/sparse_hearing/models/pursuit/{name}.py"
    for name in ["basis", "homotopy", "lanes", "leap", "ratio", "simplex"]
}
SOURCES = sorted({*ROOT.glob("workflow/**/*.py"), *ROOT.glob("benchmarks/*.py")} - KERNELS)
EMPTY_NAMES = {"each", "own"}


def is_text(node):
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))


def is_condition(node):
    is_negation = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
    is_cast = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "bool"
    return isinstance(node, ast.Compare | ast.BoolOp) or is_negation or is_cast


def are_several(target, value):
    """A swap is one statement."""
    if not (isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)):
        return False
    return set(map(ast.unparse, target.elts)) != set(map(ast.unparse, value.elts))


def fault(node):
    if isinstance(node, ast.Assign) and are_several(node.targets[0], node.value):
        return "several assignments in one line"
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
        for repeated, times in ((node.left, node.right), (node.right, node.left)):
            if is_text(repeated) and not isinstance(times, ast.Constant) and "len(" not in ast.unparse(times):
                return "text multiplied by a condition"
            if isinstance(repeated, ast.List | ast.Tuple) and is_condition(times):
                return "a list multiplied by a condition"
    is_bound = isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    if (is_bound and node.id in EMPTY_NAMES) or (isinstance(node, ast.arg) and node.arg in EMPTY_NAMES):
        return "a name that says nothing"
    return None


def faults(code):
    return [f"line {node.lineno}: {fault(node)}" for node in ast.walk(ast.parse(code)) if fault(node)]


@pytest.mark.parametrize("code", ["a, b = 1, 2", "'s' * plural", "[a] * (b > 1)", "[each for each in a]"])
def test_each_fault_is_seen(code):
    assert faults(code)


def test_the_source_is_plain():
    found = [f"{file.relative_to(ROOT)}, {line}" for file in SOURCES for line in faults(file.read_bytes())]
    assert not found, "\n".join(found)


def test_the_formatter_is_on_everywhere():
    files = [
        *ROOT.glob("workflow/**/*.py"),
        *ROOT.glob("workflow/rules/**/*.smk"),
        *ROOT.glob("tests/**/*.py"),
    ]
    assert [file for file in files if re.search(r"# fmt: (off|skip)", file.read_text())] == []


def test_our_rules_are_plain():
    assert [
        file
        for file in ROOT.glob("workflow/rules/**/*.smk")
        if re.search(r"^use rule job", file.read_text(), re.M)
    ] == []
