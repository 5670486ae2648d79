"""Which commit of the project a run has."""

import subprocess
from functools import cache

from sparse_hearing.io.bundled import PROJECT
from sparse_hearing.runner.sources import same_code

UNKNOWN = "unknown"


def _git(*words: str) -> bytes:
    return subprocess.run(["git", *words], cwd=PROJECT, capture_output=True, check=True).stdout


def _is_changed(name: str) -> bool:
    """A comment or a docstring changes no result."""
    file = PROJECT / name
    if file.suffix != ".py" or not file.is_file():
        return True
    return not same_code(file.read_bytes(), _git("show", f"HEAD:{name}"))


@cache
def commit() -> str:
    """The settings are recorded beside it, so a change to config.yaml does not count."""
    if not (PROJECT / ".git").exists():  # an installed copy may lie within another project's checkout
        return UNKNOWN
    try:
        head = _git("rev-parse", "HEAD").decode().strip()
        edited = _git("diff", "--name-only", "-z", "--diff-filter=a", "HEAD", "--", "Snakefile", "workflow")
        is_changed = any(map(_is_changed, filter(None, edited.decode(errors="replace").split("\0"))))
    except (OSError, subprocess.CalledProcessError):
        return UNKNOWN
    return f"{head} with changes" if is_changed else head
