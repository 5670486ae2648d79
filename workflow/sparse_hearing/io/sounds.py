"""Sources of sound, each a file or a folder, as one table of recordings."""

from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import audio_files, open_audio


def _opening(file: Path, rate_hz: int, count: int) -> np.ndarray:
    """Up to `count` samples, without the digital silence at either end of the file, which would use them up."""
    kept = np.empty(0)
    for piece in open_audio(file).pieces(rate_hz):
        kept = np.concatenate([kept, piece]) if len(kept) else np.trim_zeros(piece, "f")
        kept, beyond = kept[:count], kept[count:]
        if beyond.any():
            return kept
    return np.trim_zeros(kept)


def read_sources(paths: dict[str, str], rate_hz: int, max_source_s: float) -> pd.DataFrame:
    """Columns `source`, `path`, `recording`, `rate_hz` and `samples`: each source's first seconds, by file name."""
    rows: list[tuple] = []
    for source, path in paths.items():
        room = int(max_source_s * rate_hz)
        before = len(rows)
        for file in audio_files(Path(path)):
            samples = _opening(file, rate_hz, room)
            if len(samples) and np.ptp(samples) > 0:
                name = file.name if file == Path(path) else str(file.relative_to(path))
                rows.append((source, path, name, rate_hz, samples - samples.mean()))  # an offset is no sound
                room -= len(samples)
            if room <= 0:
                break
        if len(rows) == before:
            raise InputError(f"{path}: holds only silence, so {source} cannot be learned from it")
    return pd.DataFrame(rows, columns=["source", "path", "recording", "rate_hz", "samples"])
