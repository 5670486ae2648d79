"""Each stimulus's name among the results."""

import re
from pathlib import Path

from sparse_hearing.io.audio import audio_files

LONGEST = 60  # letters, of up to 4 bytes each


def stimulus_files(folder: str | None) -> dict[str, Path]:
    """By name: a file's path in the folder, with no suffix, and _ for what Snakemake or a file system would misread.

    Names that would be alike are numbered.
    """
    if folder is None:
        return {}
    top = Path(folder)
    named = {}
    taken = set()
    for file in audio_files(top):
        inner = file.relative_to(top) if top.is_dir() else Path(file.name)
        stem = re.sub(r"[^\w+,=@()-]", "_", str(inner.with_suffix("")))[-LONGEST:]
        name = stem
        number = 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem}_{number}"
        taken.add(name.casefold())
        named[name] = file
    return named
