"""Sources of sound, each a file or a folder, as one table of recordings."""

from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import audio_files, read_audio


def read_sources(paths: dict[str, str], rate_hz: int, max_source_s: float) -> pd.DataFrame:
    """Columns `source`, `path`, `recording`, `rate_hz` and `samples`: each source's first seconds, by file name."""
    rows: list[tuple] = []
    for source, path in paths.items():
        room = int(max_source_s * rate_hz)
        before = len(rows)
        for file in audio_files(Path(path)):
            samples = read_audio(file, rate_hz)[0]
            if np.ptp(samples) > 0:
                # An offset is no sound, and digital silence before a recording would use up the room.
                samples = np.trim_zeros(samples)[:room]
                name = file.name if file == Path(path) else str(file.relative_to(path))
                rows.append((source, path, name, rate_hz, samples - samples.mean()))
                room -= len(samples)
            if room <= 0:
                break
        if len(rows) == before:
            raise InputError(f"{path}: holds only silence, so {source} cannot be learned from it")
    return pd.DataFrame(rows, columns=["source", "path", "recording", "rate_hz", "samples"])
