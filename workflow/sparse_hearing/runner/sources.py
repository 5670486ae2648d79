"""The source files that a module runs, found by reading its imports, and a digest of them.

Nothing is imported here: importing every study would slow each start of the workflow.
"""

import ast
import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from sparse_hearing import HOMES
from sparse_hearing.atomic import whole_file
from sparse_hearing.errors import InputError
from sparse_hearing.io.bundled import PACKAGE

Version = tuple[int, int, int] | None
# Besides a file's own text, what is found in it depends on these.
READER = Path(__file__).read_bytes() + repr(HOMES).encode()


class Source(NamedTuple):
    digest: str
    imported: list[str]  # names that may be modules
    docstrings: dict[str, str]  # of each function
    arguments: dict[str, list[str]]


def version(file: Path) -> Version:
    """Changes with each write, even one that is undone and whose time is set back."""
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_ctime_ns


@cache
def module_file(module: str) -> Path | None:
    """Of the package, or of the user's working folder. A library has none."""
    parts = module.split(".")
    if not all(part.isidentifier() for part in parts):
        return None
    root = PACKAGE.parent if parts[0] == PACKAGE.name else Path.cwd()
    path = root.joinpath(*parts)
    return next((file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()), None)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """`ast.walk` without the expressions, which are most of the nodes."""
    yield node
    for block in ("body", "orelse", "finalbody", "handlers", "cases"):
        for child in getattr(node, block, []):
            yield from _statements(child)


def _exported(names: Iterable[str]) -> set[str]:
    """The modules behind names of the top of the package, which imports them on first use."""
    return {f"{PACKAGE.name}.{HOMES[name]}" for name in names if name in HOMES}


def _named_by(statement: ast.AST, package: list[str]) -> set[str]:
    """`package` is where a relative import starts."""
    names = set()
    if isinstance(statement, ast.Import):
        for alias in statement.names:
            names.add(alias.name)
            bound = alias.name if alias.asname else alias.name.partition(".")[0]
            if bound == PACKAGE.name:
                names |= _exported(HOMES)
    elif isinstance(statement, ast.ImportFrom):
        start = package[: len(package) - statement.level + 1] if statement.level else []
        origin = ".".join(filter(None, [*start, statement.module]))
        taken = [alias.name for alias in statement.names]
        names = {origin, *(f"{origin}.{name}" for name in taken)}
        if origin == PACKAGE.name:
            names |= _exported(HOMES if taken == ["*"] else taken)
    return names


def _is_docstring(node: object) -> bool:
    return (
        isinstance(node, ast.Expr)
        and isinstance(node.value, ast.Constant)
        and isinstance(node.value.value, str)
    )


def _words(node: Any, keep_docstrings: bool, words: list[str]) -> None:
    """As `ast.dump`, but alike in every Python, since under conda a job has another than Snakemake."""
    if isinstance(node, ast.AST):
        words.append(type(node).__name__)
        for name in node._fields:
            value = getattr(node, name, None)
            if isinstance(node, ast.JoinedStr):  # some Pythons leave empty text in an f-string
                value = [part for part in node.values if getattr(part, "value", None) != ""]
            if value is not None and value != []:
                words.append(name)
                _words(value, keep_docstrings, words)
        words.append(")")
    elif isinstance(node, list):
        for item in node:
            if keep_docstrings or not _is_docstring(item):
                _words(item, keep_docstrings, words)
    else:
        words.append(ascii(node))


def _digest_of(syntax: ast.Module, keep_docstrings: bool) -> str:
    """Comments, layout and docstrings change no result, unless the module reads its docstrings."""
    words: list[str] = []
    _words(syntax, keep_docstrings, words)
    return hashlib.sha256(" ".join(words).encode()).hexdigest()


def same_code(first: bytes, second: bytes) -> bool:
    try:
        return _digest_of(ast.parse(first), False) == _digest_of(ast.parse(second), False)
    except SyntaxError:
        return False


def _parsed(module: str, file: Path, content: bytes) -> Source:
    try:
        syntax = ast.parse(content)
    except SyntaxError as error:
        raise InputError(f"{file}, line {error.lineno}: {error.msg}") from None
    package = module.split(".") if file.name == "__init__.py" else module.split(".")[:-1]
    names = {name for statement in _statements(syntax) for name in _named_by(statement, package)}
    if "importlib" in names and module != PACKAGE.name:  # any text may then name a module
        constants = (node.value for node in ast.walk(syntax) if isinstance(node, ast.Constant))
        names |= {value for value in constants if isinstance(value, str) and len(value) < 200}
    names.add(module.rpartition(".")[0])  # a module's packages are imported before it
    reads_docstrings = (
        re.search(rb"__doc_[_]|getdo[c]", content) is not None
    )  # brackets, or it would find itself
    functions = [node for node in syntax.body if isinstance(node, ast.FunctionDef)]
    return Source(
        digest=_digest_of(syntax, reads_docstrings),
        imported=sorted(names),
        docstrings={node.name: ast.get_docstring(node) or "" for node in functions},
        arguments={node.name: [argument.arg for argument in node.args.args] for node in functions},
    )


@cache
def _read(module: str, file: Path, _: Version) -> Source:
    """Parsing every file would slow each start, so what was found is kept on disk, under a hash of the text."""
    content = file.read_bytes()
    key = hashlib.sha256(READER + module.encode() + b"\0" + content).hexdigest()
    kept = file.parent / "__pycache__" / f"{file.stem}.source.json"
    with suppress(OSError, ValueError, LookupError, TypeError):  # missing, damaged, or of another text
        return Source(**json.loads(kept.read_bytes())[key])
    found = _parsed(module, file, content)
    with suppress(OSError, InputError), whole_file(kept) as scratch:  # the folder may be read-only
        scratch.write_text(json.dumps({key: found._asdict()}), encoding="ascii")
    return found


def source(module: str) -> Source:
    """As it is on disk now."""
    file = module_file(module)
    if file is None:
        raise ModuleNotFoundError(module)
    return _read(module, file, version(file))


def reached(*modules: str) -> dict[str, Path]:
    """These modules and all that they import, however indirectly, with their files."""
    found: dict[str, Path] = {}
    waiting = set(modules)
    while waiting:
        module = waiting.pop()
        if module not in found and (file := module_file(module)):
            found[module] = file
            waiting.update(source(module).imported)
    return found


def digest(modules: Iterable[str]) -> str:
    digests = "".join(source(module).digest for module in sorted(modules))
    return hashlib.sha256(digests.encode()).hexdigest()[:16]
