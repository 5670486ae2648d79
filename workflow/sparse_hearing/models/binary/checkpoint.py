"""The state of a long fit, kept so that a killed one resumes."""

import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from sparse_hearing.atomic import whole_file
from sparse_hearing.errors import InputError, warn


class Checkpoint:
    """`fingerprint` identifies the data, settings and code. With no path, nothing is kept."""

    def __init__(self, path: str | Path | None, fingerprint: str) -> None:
        self.path = None if path is None else Path(path)
        self.fingerprint = fingerprint

    def load(self) -> dict[str, np.ndarray] | None:
        if self.path is None or not self.path.exists():
            return None
        try:
            with open(self.path, "rb") as file:
                arrays = dict(np.load(file))
            fingerprint = arrays.pop("fingerprint")
        except (OSError, ValueError, TypeError, KeyError, EOFError, zipfile.BadZipFile) as error:
            raise InputError(f"{self.path}: not a checkpoint; remove it, or name another file") from error
        if fingerprint != self.fingerprint:
            warn(f"{self.path}: is of other data or settings, or other code, so the fit starts afresh")
            return None
        return arrays

    def save(self, **arrays: Any) -> None:
        if self.path:
            with whole_file(self.path) as scratch, open(scratch, "wb") as file:
                np.savez(file, fingerprint=self.fingerprint, **arrays)

    def remove(self) -> None:
        if self.path:
            self.path.unlink(missing_ok=True)
