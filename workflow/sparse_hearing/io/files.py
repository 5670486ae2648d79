"""Finding files, writing them whole or not at all, and their checksums."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from sparse_hearing.errors import InputError


@contextmanager
def whole_files(paths: Sequence[Path]) -> Iterator[list[Path]]:
    """Scratch paths beside `paths`, which take their places only if the block ends well."""
    # Hidden, short enough for any name, and not shared with another run.
    scratches = [
        path.with_name(f".{path.name[:40]}.{os.getpid()}.{i}.part") if path.name else path / ".part"
        for i, path in enumerate(paths)
    ]
    new_folders: list[Path] = []
    try:
        for path in paths:
            if path.exists() and not path.is_file():
                raise InputError(
                    f"{path}: cannot be written: it is a {'folder' if path.is_dir() else 'device'}"
                )
            if blocking := next((parent for parent in path.parents if parent.is_file()), None):
                raise InputError(f"{blocking}: cannot be written into: it is a file, not a folder")
            new_folders = [parent for parent in path.parents if not parent.exists()] + new_folders
            path.parent.mkdir(parents=True, exist_ok=True)
        path = paths[0]
        yield scratches
        for scratch, path in zip(scratches, paths):
            os.replace(scratch, path)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(f"{path}: cannot be written: {cause}") from error
    finally:
        for scratch in scratches:
            with suppress(OSError):
                scratch.unlink()
        for folder in new_folders:
            with suppress(OSError):
                folder.rmdir()  # only if it is empty


@contextmanager
def whole_file(path: str | Path) -> Iterator[Path]:
    with whole_files([Path(path)]) as (scratch,):
        yield scratch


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
