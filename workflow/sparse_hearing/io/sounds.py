"""Sources of sound, each a file or a folder, as one table of recordings."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.audio import Audio, audio_files, open_all
from sparse_hearing.io.bundled import CORPUS
from sparse_hearing.io.files import some


def _opening(audio: Audio, rate_hz: int, count: int) -> tuple[np.ndarray, bool]:
    """Up to `count` samples, and whether sound follows. Digital silence at either end would use them up."""
    kept = np.empty(0)
    for piece in audio.pieces(rate_hz):
        kept = np.concatenate([kept, piece]) if len(kept) else np.trim_zeros(piece, "f")
        kept, beyond = np.split(kept, [count])
        if beyond.any():
            return kept, True
    return np.trim_zeros(kept), False


def _recordings(path: Path, rate_hz: int, max_source_s: float) -> Iterator[tuple[str, np.ndarray]]:
    allowance = int(max_source_s * rate_hz)
    files = audio_files(path)
    names = {str(file): file.name if file == path else str(file.relative_to(path)) for file in files}
    for audio in open_all(path):
        samples, is_cut = _opening(audio, rate_hz, allowance)
        if len(samples) and np.ptp(samples) > 0:
            yield names[audio.name], samples - samples.mean()  # an offset is no sound
            allowance -= len(samples)
        else:
            warn(f"{audio.name}: is silent, and is passed over")
        if allowance <= 0:
            position = list(names).index(audio.name)
            unused = list(names.values())[position + 1 :]
            if is_cut:
                unused.insert(0, f"the rest of {names[audio.name]}")
            if unused and not path.is_relative_to(CORPUS):
                warn(f"{path}: max_source_s is {max_source_s:g}, which leaves out {some(unused)}")
            return


def read_sources(
    paths: dict[str, str], rate_hz: int, max_source_s: float, single_notes: Sequence[str] = ()
) -> pd.DataFrame:
    """Each source's first seconds, by file name: `source`, `path`, `recording`, `rate_hz`, `samples` and `single_note`.

    `single_notes` names the sources whose every recording is one note.
    """
    rows: list[tuple] = []
    for source, path in paths.items():
        found = list(_recordings(Path(path), rate_hz, max_source_s))
        if not found:
            raise InputError(f"{path}: holds only silence, so {source} cannot be learned from it")
        rows += [(source, path, name, rate_hz, samples) for name, samples in found]
    table = pd.DataFrame(rows, columns=["source", "path", "recording", "rate_hz", "samples"])
    return table.assign(single_note=table.source.isin(single_notes))
