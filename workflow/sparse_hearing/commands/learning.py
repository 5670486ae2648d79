"""From recordings of each kind of source to a dictionary."""

import math
import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from sparse_hearing.commands.arguments import File, Progress, Sound, is_file, listed, opened, unseen
from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import SOUND, Audio, open_all
from sparse_hearing.io.decoding.stream import regrouped
from sparse_hearing.io.dictionaries import write_dictionary
from sparse_hearing.io.files import spare_inputs
from sparse_hearing.parallel import serial_blas
from sparse_hearing.separator.dictionary import Dictionary, learn_kind

PIECE_S = 10
MAX_KIND_S = 900  # more than a kind's atoms draw on; it bounds the memory


def _named(sounds: list[Sound]) -> dict[str, Sound]:
    """By the last part of each path, with a number where two are alike."""
    named: dict[str, Sound] = {}
    for place, sound in enumerate(sounds, 1):
        name = f"source {place}"
        if is_file(sound):
            path = Path(os.path.abspath(sound))
            name = os.fsencode(path.name if path.is_dir() else path.stem).decode(errors="replace")
        while name in named:
            name += f" ({place})"
        named[name] = sound
    return named


def _recordings(sounds: Sound | Sequence[Sound], rate_hz: int | None, name: str) -> list[Audio]:
    if any(is_file(sound) and not os.fspath(sound) for sound in listed(sounds)):
        raise InputError("sources: a file's name is empty")
    recordings: list[Audio] = []
    for sound in listed(sounds):
        if is_file(sound):
            recordings += open_all(Path(sound))
        else:
            recordings.append(opened(sound, rate_hz, name))
    return recordings


def learn(
    sources: Sequence[Sound] | Mapping[str, Sound | Sequence[Sound]],
    output: File | None = None,
    *,
    rate_hz: int | None = None,
    seed: int = 0,
    progress: Progress = unseen,
) -> Dictionary:
    """Learn what each kind of source sounds like, for `separate` and `locate`.

    Parameters
    ----------
    sources : sequence or mapping
        A sound or folder for each kind, of at least half a second. A mapping names the kinds, and may give each a list.
        A sound is a path, an array of shape (samples,) or (samples, channels), or a pair of an array and its rate.
        Channels are averaged.
    output : str or Path, optional
        A Parquet file in which to save the dictionary.
    rate_hz : int, optional
        The sampling rate of sounds that are bare arrays.
    seed : int, default=0
        Of the choice of frames.
    progress : callable, optional
        Is called with the seconds of sound done, and the seconds in all.

    Returns
    -------
    dict
        For each kind, its typical spectra (``atoms``) and the 15 NMF atoms of the thesis's method (``thesis_atoms``).

    References
    ----------
    Asari, Pearlmutter and Zador (2006), "Sparse representations for the cocktail party problem", J Neurosci 26: 7477.
    Equation numbers are those of Asari's thesis (2007), chapter 2.
    docs/studies/waveforms.md has our own method.

    Examples
    --------
    >>> from sparse_hearing import learn
    >>> from sparse_hearing.io.bundled import CORPUS
    >>> list(learn({"low": CORPUS / "cello/C3.ogg", "high": CORPUS / "flute/C5.ogg"}))
    ['low', 'high']
    """
    named = sources if isinstance(sources, Mapping) else _named(listed(sources))
    if not named:
        raise InputError("sources: give at least one file, folder or array to learn from")
    if seed < 0:
        raise InputError(f"seed: must not be negative, as {seed} is")
    kinds = {name: _recordings(sounds, rate_hz, name) for name, sounds in named.items()}
    if output is not None:
        spare_inputs([Path(output)], (audio.name for kind in kinds.values() for audio in kind))
        if SOUND.names(Path(output)):
            raise InputError(f"{output}: a dictionary is a table, not a sound; name it .parquet")
    seconds = {name: sum(audio.seconds for audio in kind) for name, kind in kinds.items()}
    done_s = 0.0
    total_s = sum(seconds.values())

    def pieces(name: str) -> Iterator[tuple[np.ndarray, int]]:
        """Evenly spread over the pieces that hold sound."""
        nonlocal done_s
        step = math.ceil(seconds[name] / MAX_KIND_S)
        count = 0
        for audio in kinds[name]:
            for piece in regrouped(audio.pieces(), PIECE_S * audio.rate_hz):
                if np.ptp(piece) > 0:
                    if count % step == 0:
                        yield piece, audio.rate_hz
                    count += 1
                done_s += len(piece) / audio.rate_hz
                progress(done_s, total_s)

    with serial_blas():
        dictionary = {
            name: learn_kind(os.fspath(given) if is_file(given) else name, pieces(name), seed=seed)
            for name, given in named.items()
        }
    if output is not None:
        lengths = {name: round(length, 2) for name, length in seconds.items()}
        write_dictionary(dictionary, Path(output), parameters={"training_s": lengths}, seed=seed)
    return dictionary
