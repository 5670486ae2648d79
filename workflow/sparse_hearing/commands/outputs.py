"""Where streamed sounds go: into an array, or into numbered files."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sparse_hearing.commands.arguments import MAX_SOURCES, log
from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import wav_writer
from sparse_hearing.io.csv_text import csv_text

LIST = "sources.csv"
COLUMNS = ["file", "azimuth_deg", "kind", "model", "elevation_deg"]
# Earlier releases wrote no model, and only a run that was given elevations writes them.
HEADERS = [b"", *(",".join(COLUMNS[:count]).encode() for count in (3, 4, 5))]


class ListedSource(NamedTuple):
    """A row of the list. An angle is NaN where it is unknown."""

    file: str
    azimuth_deg: float
    kind: str | None
    model: str
    elevation_deg: float | None  # None if no elevations were given


def source_files(folder: Path) -> list[Path]:
    """Every name that a run may have left there."""
    return [folder / f"source_{number + 1}.wav" for number in range(MAX_SOURCES)]


def finite(pieces: Iterable[np.ndarray], maker: str) -> Iterator[np.ndarray]:
    """The same pieces in float32, or an error before any reaches an array or replaces a file."""
    for piece in pieces:
        with np.errstate(over="ignore"):
            piece = piece.astype(np.float32, copy=False)
        if not np.isfinite(piece).all():
            raise InputError(
                f"{maker} gave samples that are not finite (NaN or infinity), so nothing is written"
            )
        yield piece


def gathered(pieces: Iterable[np.ndarray]) -> np.ndarray:
    """Pieces (sounds, ears, samples) as (sounds, samples, 2), or (sounds, samples) for one ear."""
    sounds = np.concatenate(list(pieces), axis=-1, dtype=np.float32)
    return sounds[:, 0] if sounds.shape[1] == 1 else np.ascontiguousarray(sounds.swapaxes(1, 2))


def write_sounds(
    pieces: Iterable[np.ndarray], paths: Sequence[Path], rate_hz: int, samples: int, ears: int
) -> float:
    """The first sounds of pieces (sounds, ears, samples), one to a path. Returns their peak."""
    peak = 0.0
    with ExitStack() as stack:
        writers = [stack.enter_context(wav_writer(path, rate_hz, samples, ears)) for path in paths]
        for piece in pieces:
            for write, sound in zip(writers, piece):
                write(sound.T)
                peak = max(peak, float(np.abs(sound).max(initial=0)))
    return peak


def list_path(folder: Path) -> list[Path]:
    """The list's path, unless a file of the user's has it."""
    path = folder / LIST
    if path.is_file():
        with open(path, "rb") as file:
            if file.readline(100).strip() not in HEADERS:
                log.warning(f"{path}: is a file of yours and is kept, so the sources are not listed")
                return []
    return [path]


def write_list(path: Path, rows: Sequence[ListedSource]) -> None:
    columns = COLUMNS[:-1] if rows[0].elevation_deg is None else COLUMNS
    with open(path, "w", newline="", encoding="utf-8", errors="replace") as file:
        file.write(csv_text(columns, [row[: len(columns)] for row in rows]))


def tell_peak(output: Path, peak: float) -> None:
    if peak > 1:
        log.warning(
            f"{output}: peaks {20 * np.log10(peak):.1f} dB over full scale, unclipped; a player may clip it"
        )


def _is_the_users(path: Path) -> bool:
    """A sound that we did not write, as ours are float WAV."""
    import soundfile

    try:
        return path.is_file() and soundfile.info(os.fsencode(path)).subtype != "FLOAT"
    except soundfile.SoundFileError:
        return False


def spare_recordings(paths: Iterable[Path]) -> None:
    for path in filter(_is_the_users, paths):
        raise InputError(f"{path}: is a sound of yours, and would be overwritten; choose another folder")


def remove_stale(paths: Iterable[Path]) -> None:
    """An earlier run's files must not pass for this run's."""
    for path in filter(Path.is_file, paths):
        if _is_the_users(path):
            log.warning(f"{path}: is not from this run, and is kept")
            continue
        try:
            path.unlink()
        except OSError as error:
            raise InputError(
                f"{path}: is from an earlier run, and cannot be removed: {error.strerror}"
            ) from error
        log.warning(f"{path}: removed, as it is from an earlier run")
