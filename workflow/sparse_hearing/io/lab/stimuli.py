"""From a stimulus's name in a table to its file."""

import difflib
import re
import unicodedata
from pathlib import Path, PurePosixPath

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import SOUND
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.session import option
from sparse_hearing.io.spreadsheet import column_key

NO_SOUND = {"silence", "silent", "catch", "blank", "none", "no_sound", "no_stim", "no_stimulus", "nostim"}


def is_catch(name: str) -> bool:
    return column_key(name) in NO_SOUND


def _loosely(name: str) -> str:
    """Equal for names that a spreadsheet would confuse: `Clip` and `clip`, or 07, 7 and 7.0."""
    text = " ".join(name.casefold().split())
    whole = re.fullmatch(r"([0-9]+)([.,]0+)?", text)
    return (whole[1].lstrip("0") or "0") if whole else text


def _keys(name: str) -> list[str]:
    """From the most exact to the loosest."""
    path = PurePosixPath(unicodedata.normalize("NFC", name).replace("\\", "/"))
    stem = path.stem if SOUND.names(Path(path.name)) else path.name
    return [f"{path.parent.name}/{path.name}", f"{path.parent.name}/{stem}", path.name, stem, _loosely(stem)]


class Stimuli:
    def __init__(self, folder: Path, files: list[Path]) -> None:
        self.folder = folder
        self.files = files
        self.known: dict[tuple[int, str], list[int]] = {}
        for index, file in enumerate(self.files):
            for key in enumerate(_keys(file.as_posix())):
                self.known.setdefault(key, []).append(index)

    def matches(self, name: str) -> list[int]:
        keys = list(enumerate(_keys(name)))
        keys.insert(3, (3, keys[2][1]))  # what looks like a suffix may be part of a stem, as in tone.mod.wav
        return next((self.known[key] for key in keys if key in self.known), [])

    def paths(self, indices: list[int]) -> list[str]:
        return [self.files[index].relative_to(self.folder).as_posix() for index in indices]

    def names(self, indices: list[int]) -> list[str]:
        stems = [self.files[index].stem for index in indices]
        return stems if len(set(stems)) == len(stems) else self.paths(indices)

    def indices(self, column: pd.Series, path: Path) -> np.ndarray:
        """Of the files that a column of categories names."""
        column = column.cat.remove_unused_categories()
        found = []
        for name in column.cat.categories:
            matches = self.matches(name)
            if len(matches) != 1:
                where = f"{path}, row {(column == name).idxmax()}"
                if matches:
                    raise InputError(
                        f"{where}: stimulus {name!r} could be {some(self.paths(matches))}; say which"
                    )
                files = {_keys(file.name)[-1]: file.name for file in self.files}
                nearest = files[difflib.get_close_matches(_keys(name)[-1], files, 1, 0)[0]]
                raise InputError(
                    f"{where}: unknown stimulus {name!r}; the nearest in stimuli/ is {nearest}. "
                    f"To leave its trials out, name it with {option('skip')}"
                )
            found += matches
        return np.array(found, int)[column.cat.codes]
