"""Files that take their names only once they are whole."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from sparse_hearing.errors import InputError


def _scratch(path: Path, number: int) -> Path:
    """Hidden, short enough for any name, and not shared with another run."""
    if not path.name:
        return path / ".part"
    return path.with_name(f".{path.name[:40]}.{os.getpid()}.{number}.part")


def _check_writable(path: Path) -> None:
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: cannot be written: it is a {'folder' if path.is_dir() else 'device'}")
    for parent in path.parents:
        if parent.is_file():
            raise InputError(f"{parent}: cannot be written into: it is a file, not a folder")


@contextmanager
def whole_files(paths: Sequence[Path]) -> Iterator[list[Path]]:
    """Scratch paths beside `paths`, which take their places only if the block ends well."""
    scratches = [_scratch(path, number) for number, path in enumerate(paths)]
    new_folders: list[Path] = []
    try:
        for path in paths:
            _check_writable(path)
            new_folders = [parent for parent in path.parents if not parent.exists()] + new_folders
            path.parent.mkdir(parents=True, exist_ok=True)
        path = paths[0]  # an error in the block names this one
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
