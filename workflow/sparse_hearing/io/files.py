"""Finding files, and their checksums."""

import hashlib
import os
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from sparse_hearing.errors import InputError, warn

# What lies in any folder, and holds neither sound nor picture.
CLUTTER = re.compile(
    r"^(\._|\.git|\.DS_Store$|Thumbs\.db$|desktop\.ini$|README|LICEN[CS]E)|\.(txt|md|csv|tsv|json|pdf|ya?ml)$",
    re.IGNORECASE,
)


def _identity(path: str | os.PathLike[str]) -> tuple[int, int] | None:
    try:
        # A folder that is yet to be made may lead back: new/../input.wav
        status = os.stat(os.path.realpath(path))
    except OSError:
        return None
    return status.st_dev, status.st_ino


def spare_inputs(outputs: Iterable[Path], inputs: Iterable[object]) -> None:
    """Refuse an output that is, by any name or link, one of the inputs that are paths."""
    files = {_identity(file) for file in inputs if isinstance(file, str | os.PathLike)} - {None}
    for output in outputs:
        if _identity(output) in files:
            raise InputError(f"{output}: is an input, and would be overwritten; choose another output")


def checksum(path: str | Path) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def as_path(name: str) -> Path:
    """For a rule whose function opens the file itself."""
    return Path(name)


def one_file(path: Path) -> list[Path]:
    if path.is_dir():
        raise InputError(f"{path}: should be a file, not a folder")
    return [path]


def _walk(top: Path) -> Iterator[Path]:
    """Files, and hidden or locked folders. Links are followed, each folder once, and never to above `top`."""
    seen = {top.resolve(), *top.resolve().parents}
    waiting = deque([top])
    while waiting:
        folder = waiting.popleft()
        try:
            entries = sorted(folder.iterdir())
        except OSError as error:
            raise InputError(f"{folder}: cannot be listed ({error.strerror})") from error
        for entry in entries:
            is_open_folder = os.path.isdir(entry) and os.access(entry, os.R_OK | os.X_OK)
            if not is_open_folder or entry.name.startswith("."):
                yield entry
            elif entry.resolve() not in seen:
                seen.add(entry.resolve())
                waiting.append(entry)


def some(names: Sequence[object], most: int = 20) -> str:
    """The first names, for a message, and how many more there are."""
    listed = ", ".join(map(str, names[:most]))
    if len(names) > most:
        return f"{listed} and {len(names) - most} more"
    return listed


class Format:
    """A family of files: its name in messages, and its suffixes.

    `is_namesake` tells a file of another family that has one of these suffixes, which a folder may hold.
    """

    def __init__(
        self, name: str, suffixes: str, is_namesake: Callable[[Path], bool] = lambda path: False
    ) -> None:
        self.is_namesake = is_namesake
        self.name = name
        self.suffixes = {f".{suffix}" for suffix in suffixes.split()}

    def names(self, path: Path) -> bool:
        return path.suffix.lower() in self.suffixes

    def files(self, path: Path | str, tell: bool = False) -> list[Path]:
        """The file itself, or ours in a folder and its subfolders, sorted. `tell` names the others in a note."""
        path = Path(path)
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
        if not path.is_dir():
            return [path]
        found = [file for file in sorted(_walk(path)) if not CLUTTER.search(file.name)]
        files = [file for file in found if self.names(file) and file.name[0] != "." and os.path.isfile(file)]
        files = [file for file in files if not self.is_namesake(file)]
        others = [file.relative_to(path) for file in sorted(set(found) - set(files))]
        if not files:
            only = f", only {some(others, 3)}, which we do not read" if others else ""
            raise InputError(f"{path}: the folder holds no {self.name} file{only}")
        if tell and others:
            warn(f"{path}: passed over as hidden, out of reach, or not named as {self.name}: {some(others)}")
        return files

    def unreadable(self, path: Path) -> InputError:
        """A file is called damaged only if its name says that it is one of ours."""
        if self.names(path):
            return InputError(f"{path}: not {self.name} inside, or truncated or damaged")
        kind = f"a {path.suffix} file is" if path.suffix else "it is in"
        return InputError(f"{path}: not {self.name}; {kind} a format that we do not read, so convert it")
