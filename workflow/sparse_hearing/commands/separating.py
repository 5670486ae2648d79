"""From a mixture and its sources' positions to the sources."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from sparse_hearing.atomic import whole_files
from sparse_hearing.commands import arguments
from sparse_hearing.commands.arguments import File, Progress, Sound, log
from sparse_hearing.commands.ears import ears_and_channels
from sparse_hearing.commands.outputs import (
    gathered,
    remove_stale,
    source_files,
    spare_recordings,
    tell_peak,
    write_sounds,
)
from sparse_hearing.errors import InputError
from sparse_hearing.io import bundled
from sparse_hearing.io.dictionaries import read_dictionary
from sparse_hearing.io.files import spare_inputs
from sparse_hearing.models.listening.dictionary import Dictionary
from sparse_hearing.models.listening.separator import Separator
from sparse_hearing.parallel import chunks
from sparse_hearing.signals.overview import Overview

PLOT = "spectrograms.png"


def _dictionary(given: File | Dictionary | None) -> Dictionary:
    if given is None:
        log.warning("no dictionary given, so the bundled one is used")
        return read_dictionary(bundled.DICTIONARY)
    if arguments.is_file(given):
        if not os.fspath(given):
            raise InputError("dictionary: the file's name is empty")
        return read_dictionary(Path(given))
    if not (isinstance(given, Mapping) and given):
        raise InputError("dictionary: must be a path, or what `learn` returns")
    return dict(given)


def separate(
    mixture: Sound,
    azimuths: Sequence[float],
    output: File | None = None,
    *,
    rate_hz: int | None = None,
    dictionary: File | Dictionary | None = None,
    hrtf: File | None = None,
    hrtf_repair: str | None = None,
    ears: str | None = None,
    method: str = "persistent",
    plot: bool = False,
    threads: int | None = None,
    progress: Progress = arguments.unseen,
) -> np.ndarray | None:
    """Each source as it reached the ear or ears, in the order of `azimuths`. They add up to the mixture.

    Returns (sources, samples) for one ear and (sources, samples, 2) for both or, in bounded memory, writes
    source_1.wav, … in the folder `output` and returns nothing. `rate_hz` is that of a bare array.
    """
    azimuths_deg = arguments.checked_azimuths(azimuths, fewest=2)
    audio = arguments.opened(mixture, rate_hz, "mixture")
    ears, channels = ears_and_channels(audio, ears)
    responses = arguments.impulse_responses(
        arguments.head(hrtf, hrtf_repair), azimuths_deg, ears, audio.rate_hz
    )
    separator = Separator(_dictionary(dictionary), responses, audio.rate_hz, method)
    arguments.check_length(audio := audio.checked())

    def pieces() -> Iterator[np.ndarray]:
        progress(done := 0, audio.seconds)
        for piece in separator.stream((part.T[channels] for part in audio.pieces(mono=False)), threads):
            # Small copies, so that whoever holds the last one does not keep a whole block in memory.
            yield from (piece[..., part].copy() for part in chunks(piece.shape[-1], 2**16))
            progress((done := done + piece.shape[-1]) / audio.rate_hz, audio.seconds)

    if output is None:
        if plot:
            raise InputError("plot: needs an output folder")
        return gathered(pieces())

    folder, count = Path(output), len(azimuths_deg)
    ours = [*source_files(folder), folder / PLOT]
    spare_inputs(ours, [mixture, dictionary, hrtf])
    spare_recordings(ours[:count])
    paths = ours[:count] + ours[-1:] * plot
    overview = Overview(1 + count, len(channels), audio.samples, audio.rate_hz)

    def drawn(sources: np.ndarray) -> np.ndarray:
        return overview.add(np.concatenate([sources.sum(axis=0, keepdims=True), sources]))[1:]

    with whole_files(paths) as scratches:
        sources = map(drawn, pieces()) if plot else pieces()
        peak = write_sounds(sources, scratches[:count], audio.rate_hz, audio.samples, len(channels))
        if plot:
            from sparse_hearing.figures.spectrograms import save_spectrograms  # matplotlib is slow to import

            titles = [
                Path(audio.name).name,
                *(f"{path.name}, at {a:g}°" for path, a in zip(paths, azimuths_deg)),
            ]
            save_spectrograms(scratches[-1], overview.levels_db(), overview.edges_hz, audio.seconds, titles)
    remove_stale(path for path in ours if path not in paths)
    tell_peak(folder, peak)
    return None
