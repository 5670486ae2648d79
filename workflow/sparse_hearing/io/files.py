"""Finding files, and their checksums."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

from sparse_hearing.errors import InputError


def spare_inputs(outputs: Iterable[Path], inputs: Iterable[object]) -> None:
    """Refuse an output that is, by any name or link, one of the inputs that are paths."""
    files = [file for file in inputs if isinstance(file, str | os.PathLike) and os.path.exists(file)]
    for output in outputs:
        # A folder that is yet to be made may lead back, as in new/../input.wav.
        if os.path.exists(real := os.path.realpath(output)) and any(
            os.path.samefile(real, file) for file in files
        ):
            raise InputError(f"{output}: is an input, and would be overwritten; choose another output")


def checksum(path: str | Path) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def one_file(path: Path) -> list[Path]:
    if path.is_dir():
        raise InputError(f"{path}: should be a file, not a folder")
    return [path]


def files_at(path: Path | str, suffixes: set[str], kinds: str) -> list[Path]:
    """The file itself, or the files with these suffixes in a folder and its subfolders, sorted, not hidden."""
    path = Path(path)
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    if not path.is_dir():
        return [path]
    files = sorted(
        file
        for file in path.rglob("*")
        if file.suffix.lower() in suffixes
        and file.is_file()
        and not any(part.startswith(".") for part in file.relative_to(path).parts)
    )
    if not files:
        raise InputError(f"{path}: the folder holds no {kinds} file")
    return files
