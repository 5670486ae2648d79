"""From recordings of each kind of source to a dictionary."""

import os
from numbers import Integral
from pathlib import Path

from sparse_hearing.commands.arguments import Progress, unseen
from sparse_hearing.commands.channels import Channels, chosen_in_sources
from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import SOUND
from sparse_hearing.io.dictionaries import write_dictionary
from sparse_hearing.io.files import spare_inputs
from sparse_hearing.io.given import File, Kinds, is_file, named_kinds, recordings_of, training_pieces
from sparse_hearing.parallel import serial_blas
from sparse_hearing.separator.dictionary import KEPT_FRAMES, Dictionary, learn_kind


def learn(
    sources: Kinds,
    output: File | None = None,
    *,
    rate_hz: int | None = None,
    channels: Channels = None,
    seed: int = 0,
    frames: int = KEPT_FRAMES,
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
    channels : int or sequence of 1 or 2 ints, optional
        The channels to average, counted from 1, of every sound that has several. By default all.
    seed : int, default=0
        Of the choice of frames.
    frames : int, default=4096
        The most whole frames to keep of each kind, for separating with one ear. Fewer make a smaller file.
    progress : callable, optional
        Is called with the seconds of sound done, and the seconds in all.

    Returns
    -------
    dict
        For each kind, its typical spectra (``atoms``) and the 15 NMF atoms of the thesis's method (``thesis_atoms``).
        These two unpack as a pair. Its whole frames are the attribute ``frames``.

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
    named = named_kinds(sources)
    if seed < 0:
        raise InputError(f"seed: must not be negative, as {seed} is")
    if not isinstance(frames, Integral) or frames < 1:
        raise InputError(f"frames: must be a whole number, 1 or more, not {frames!r}")
    kinds = {name: recordings_of(sounds, rate_hz, name) for name, sounds in named.items()}
    chosen = iter(chosen_in_sources([audio for kind in kinds.values() for audio in kind], channels))
    kinds = {name: [next(chosen) for _ in kind] for name, kind in kinds.items()}
    if output is not None:
        spare_inputs([Path(output)], (audio.name for kind in kinds.values() for audio in kind))
        if SOUND.names(Path(output)):
            raise InputError(f"{output}: a dictionary is a table, not a sound; name it .parquet")
    seconds = {name: sum(audio.seconds for audio in kind) for name, kind in kinds.items()}
    done_s = 0.0
    total_s = sum(seconds.values())

    def passed(piece_s: float) -> None:
        nonlocal done_s
        done_s += piece_s
        progress(done_s, total_s)

    dictionary = {}
    with serial_blas():
        for name, given in named.items():
            pieces = training_pieces(kinds[name], passed=passed)
            dictionary[name] = learn_kind(
                os.fspath(given) if is_file(given) else name, pieces, seed=seed, kept_frames=frames
            )
    if output is not None:
        lengths = {name: round(length, 2) for name, length in seconds.items()}
        write_dictionary(dictionary, Path(output), parameters={"training_s": lengths}, seed=seed)
    return dictionary
