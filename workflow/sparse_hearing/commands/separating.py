"""From a mixture to its sources."""

from collections.abc import Iterator, Sequence
from numbers import Integral
from pathlib import Path

import numpy as np

from sparse_hearing.atomic import whole_files
from sparse_hearing.commands import arguments, flaws, inputs
from sparse_hearing.commands.arguments import Progress
from sparse_hearing.commands.channels import Channels, opened_mixture
from sparse_hearing.commands.ears import ears_and_channels
from sparse_hearing.commands.outputs import (
    ListedSource,
    finite,
    gathered,
    list_path,
    remove_stale,
    source_files,
    spare_recordings,
    tell_peak,
    write_list,
    write_sounds,
)
from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.directions import Directions
from sparse_hearing.io.files import spare_inputs
from sparse_hearing.io.given import File, Sound
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.parallel import chunks
from sparse_hearing.separator import pipeline
from sparse_hearing.separator.dictionary import Dictionary
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.models.choice import MODELS, check_possible
from sparse_hearing.separator.naming import Naming
from sparse_hearing.separator.request import Request, StatedChannels
from sparse_hearing.signals.offset import Offset, shares
from sparse_hearing.signals.overview import Overview

METHODS = ("persistent", "thesis")
PLOT = "spectrograms.png"
OFFSET_FATE = (
    "is kept out of the split and shared equally among the outputs, so that they add up to the mixture; "
    "take off each one's mean before you score it"
)


def _checked_count(azimuths: object, sources: object, method: str) -> int | None:
    if method not in METHODS:
        raise InputError(f"method must be {' or '.join(METHODS)}, not {method!r}")
    if azimuths is not None and sources is not None:
        raise InputError("sources: the azimuths already count them; give one or the other")
    if azimuths is None and method == "thesis":
        raise InputError("method: the thesis's must be told the azimuths; `locate` finds them")
    return inputs.checked_count(sources)


def _checked_model(model: str | None, method: str, iterations: object, stated: StatedChannels) -> str | None:
    if model is not None and model not in MODELS:
        raise InputError(f"model: must be one of {', '.join(MODELS)}, not {model!r}")
    if method == "thesis" and model not in (None, method):
        raise InputError(f"model: is {model}, and the method is the thesis's; give one or the other")
    model = method if method == "thesis" else model
    if model == "thesis" and stated.spacing_m:
        raise InputError("model: thesis needs a head, not spaced microphones")
    if iterations is not None:
        if isinstance(iterations, bool) or not (
            isinstance(iterations, Integral) and 2 <= int(iterations) <= 1000
        ):
            raise InputError(f"iterations: must be a whole number from 2 to 1000, not {iterations!r}")
        if model in ("thesis", "equal_shares"):
            raise InputError(f"iterations: the model {model} has none")
    return model


def _given_directions(
    azimuths: Sequence[float] | None, elevations: Sequence[float] | None, stated: StatedChannels
) -> Directions | None:
    if azimuths is None and elevations is None:
        return None
    if stated.layout in ("spaced", "panned"):
        if elevations is not None:
            raise InputError(f"elevations: need a head, as {stated.layout} channels do not tell up from down")
        if not stated.spacing_m:
            raise InputError(
                "azimuths: need a head, or the spacing of the microphones; or give the number of sources"
            )
    return arguments.source_directions(azimuths, elevations, fewest=2)


def _given_places(given: Directions, head: Hrtf, stated: StatedChannels, rate_hz: int) -> Layout:
    """At both ears."""
    azimuths_deg, elevations_deg = map(np.array, given)
    if not stated.spacing_m:
        responses = arguments.impulse_responses(head, given, "both", rate_hz)
        return Layout(azimuths_deg, responses, elevations_deg if elevations_deg.any() else None)
    if len(set(np.sin(np.radians(azimuths_deg)).round(6))) < len(azimuths_deg):
        raise InputError(
            "azimuths: two mirror each other, ahead and behind, and two microphones hear them alike"
        )
    return Layout(azimuths_deg, np.empty((len(azimuths_deg), 2, 0)))  # no head heard them


def _surroundings(head: Hrtf, places: Layout, ears: str, rate_hz: int) -> Layout:
    """The directions that stand for sound from anywhere, such as echoes: the horizon, if the head has one."""
    try:
        return inputs.searchable_directions(head, ears, rate_hz, None)
    except InputError as no_horizon:
        if places.elevations_deg is None:
            raise
        arguments.log.warning(f"{no_horizon}, so any echoes are taken to come from the sources' directions")
        return places


def _output_pieces(
    separation: pipeline.Separation, audio: Audio, offset: Offset, naming: Naming | None, progress: Progress
) -> Iterator[np.ndarray]:
    """The separated pieces with their shares of the offset. On the way, `naming` hears them."""
    done = 0
    progress(done, audio.seconds)
    offsets = None
    for piece in finite(separation.pieces, f"{audio.name}: the model {separation.plan.name}"):
        if naming:
            naming.add(piece)
        if offsets is None:  # once, so that each part's stays constant
            offsets = shares(offset, piece, audio.rate_hz)[..., None].astype(np.float32)
        # Small copies, so that whoever holds the last one does not keep a whole block in memory.
        yield from (piece[..., part] + offsets for part in chunks(piece.shape[-1], 2**16))
        done += piece.shape[-1]
        progress(done / audio.rate_hz, audio.seconds)


def _listed_sources(
    paths: list[Path], separation: pipeline.Separation, naming: Naming, elevations_deg: list[float] | None
) -> list[ListedSource]:
    plan = separation.plan
    model = plan.name if separation.splitter.has_split else "equal_shares"
    kinds = plan.kinds or naming.kinds()
    rows = []
    for place, (path, azimuth_deg, kind) in enumerate(zip(paths, plan.azimuths_deg, kinds)):
        elevation_deg = None
        if elevations_deg is not None:  # an output that the model gave no direction has neither angle
            elevation_deg = elevations_deg[place] if np.isfinite(azimuth_deg) else np.nan
        rows.append(ListedSource(path.name, azimuth_deg, kind, model, elevation_deg))
    return rows


def _title(source: ListedSource) -> str:
    parts = [source.file]
    if source.kind:
        parts.append(source.kind)
    if np.isfinite(source.azimuth_deg):
        parts.append(f"at {source.azimuth_deg:g}°")
        if source.elevation_deg is not None:
            parts.append(f"elevation {source.elevation_deg:g}°")
    return ", ".join(parts)


def _possible_outputs(folder: Path) -> list[Path]:
    return [*source_files(folder), folder / PLOT]


def _write_folder(
    folder: Path,
    pieces: Iterator[np.ndarray],
    separation: pipeline.Separation,
    naming: Naming,
    audio: Audio,
    elevations_deg: list[float] | None,
    plot: bool,
) -> None:
    """The sounds, their list and the plot: all of them, or none."""
    count, ears = separation.splitter.shape
    sound_paths = source_files(folder)[:count]
    spare_recordings(sound_paths)
    list_paths = list_path(folder)
    paths = sound_paths + list_paths
    overview = Overview(1 + count, ears, audio.samples, audio.rate_hz)

    def drawn(sources: np.ndarray) -> np.ndarray:
        return overview.add(np.concatenate([sources.sum(axis=0, keepdims=True), sources]))[1:]

    if plot:
        paths.append(folder / PLOT)
        pieces = map(drawn, pieces)
    with whole_files(paths) as scratches:
        peak = write_sounds(pieces, scratches[:count], audio.rate_hz, audio.samples, ears)
        rows = _listed_sources(sound_paths, separation, naming, elevations_deg)
        if list_paths:
            write_list(scratches[count], rows)
        if plot:
            from sparse_hearing.figures.spectrograms import save_spectrograms  # matplotlib is slow to import

            titles = [Path(audio.name).name, *map(_title, rows)]
            save_spectrograms(scratches[-1], overview.levels_db(), overview.edges_hz, audio.seconds, titles)
    remove_stale(path for path in _possible_outputs(folder) if path not in paths)
    tell_peak(folder, peak)


def separate(
    mixture: Sound,
    azimuths: Sequence[float] | None = None,
    output: File | None = None,
    *,
    elevations: Sequence[float] | None = None,
    sources: int | None = None,
    rate_hz: int | None = None,
    channels: Channels = None,
    dictionary: File | Dictionary | None = None,
    hrtf: File | None = None,
    hrtf_repair: str | None = None,
    ears: str | None = None,
    layout: str | None = None,
    spacing_m: float | None = None,
    method: str = "persistent",
    model: str | None = None,
    iterations: int | None = None,
    plot: bool = False,
    threads: int | None = None,
    progress: Progress = arguments.unseen,
) -> np.ndarray | None:
    """Split a recording into its sources, by where they are.

    Parameters
    ----------
    mixture : sound
        A sound is a path, an array of shape (samples,) or (samples, channels), or a pair of an array and its rate.
    azimuths : sequence of 2 to 6 floats, optional
        The sources' directions in degrees: 0 is ahead, and +90 is on the left. By default they are found.
    output : str or Path, optional
        A folder for source_1.wav, … and sources.csv, which are written in bounded memory instead of being returned.
    elevations : sequence of float, optional
        One for each of `azimuths`, in degrees from -90 (below) to 90 (overhead). By default 0, the height of the
        ears. They need a head, and are never found from the sound.
    sources : int, optional
        How many sources there are, if the azimuths are unknown. By default they are counted.
    rate_hz : int, optional
        The sampling rate of sounds that are bare arrays.
    channels : int or sequence of 1 or 2 ints, optional
        The channels to keep, counted from 1, left first. A sound with more than two needs it. `ears` and `layout` then
        speak of these.
    dictionary : str, Path or dict, optional
        From `learn`. By default the bundled one. One ear needs a dictionary of the same sources, or else `azimuths`
        and sounds that hold their notes.
    hrtf : str or Path, optional
        A SOFA file of the listener's head. By default the bundled one.
    hrtf_repair : {"swap", "mirror", "none"}, optional
        For a head whose ears are swapped, whose azimuths run clockwise, or that is right although it seems not to be.
    ears : {"left", "right", "both"}, optional
        Which channels to use. By default the only one of mono, and both of stereo.
    layout : {"head", "spaced", "panned"}, optional
        What made the two channels: a head, two microphones or a mixing desk. By default it is found from the sound.
    spacing_m : float, optional
        The distance between two microphones, from 0.01 to 1.1. It turns their delays into azimuths.
    method : {"persistent", "thesis"}, default="persistent"
        "thesis" is the same as ``model="thesis"``. The default leaves the choice to `model`.
    model : {"exemplars", "room", "persistent", "by_kind", "thesis", "equal_shares"}, optional
        The algorithm. By default it is chosen from the sound, as docs/studies/rooms.md says. "thesis" needs `azimuths`.
    iterations : int, optional
        Of the model's fit, from 2 to 1000. By default 4, 50, 24 and 40 for the first four models; the rest have none.
    plot : bool, default=False
        Also draw spectrograms.png. It needs `output`.
    threads : int, optional
        By default ``OMP_NUM_THREADS``, or else every core. It never changes the result.
    progress : callable, optional
        Is called with the seconds of sound done, and the seconds in all.

    Returns
    -------
    ndarray of shape (sources, samples, 2) or (sources, samples)
        Each source as it reached the ears, or the ear. They add up to the mixture, and come in the order of
        `azimuths`, or else from left to right. A recorder's DC offset is shared equally among them. With `output`,
        nothing is returned.

    References
    ----------
    Asari, Pearlmutter and Zador (2006), "Sparse representations for the cocktail party problem", J Neurosci 26: 7477.
    Equation numbers are those of Asari's thesis (2007), chapter 2.
    Duong, Vincent and Gribonval (2010) is the source of the room model; docs/studies/rooms.md has its equations.

    Examples
    --------
    >>> import numpy as np
    >>> from sparse_hearing import mix, separate
    >>> from sparse_hearing.io.bundled import CORPUS
    >>> voices = [CORPUS / "speaker_1/002_desc_be.ogg", CORPUS / "speaker_4/stop_desc_fr.ogg"]
    >>> mixture = mix(voices, [45, -30])
    >>> parts = separate(mixture)
    >>> len(parts), np.allclose(parts.sum(axis=0), mixture[0], atol=1e-4)
    (2, True)
    """
    stated, ears = inputs.checked_channels(layout, spacing_m, ears)
    count = _checked_count(azimuths, sources, method)
    given = _given_directions(azimuths, elevations, stated)
    model = _checked_model(model, method, iterations, stated)
    if plot and output is None:
        raise InputError("plot: needs an output folder")
    audio = opened_mixture(mixture, rate_hz, channels, ears)
    audio, offset = flaws.without_offset(audio, OFFSET_FATE)
    if audio.channels == 2 and ears in (None, "both"):
        flaws.note_misalignment(audio, StatedChannels("head") if given and not stated.layout else stated)
    head = arguments.head(hrtf, hrtf_repair, stated.layout)
    places = _given_places(given, head, stated, audio.rate_hz) if given else None
    ears, heard = ears_and_channels(audio, ears, threads, places)
    if places is not None:
        places = places.at_ears(arguments.ear_indices(ears))
    if model:
        check_possible(model, len(heard), dictionary is not None, given is not None)
    known = inputs.opened_dictionary(dictionary)
    if output is not None:
        spare_inputs(_possible_outputs(Path(output)), [mixture, dictionary, hrtf])
    audio = audio.checked()
    arguments.check_length(audio)
    if audio.lossy:
        arguments.log.warning(
            f"{audio.name}: is lossy, and its encoder may have delayed it by 20 to 50 ms; the outputs keep that delay, "
            "so align them before you score them against the sources"
        )
    if places is None:
        directions = inputs.searchable_directions(head, ears, audio.rate_hz, count or 1)
    elif model == "thesis":
        directions = places  # it searches nothing, so the head need not have been measured elsewhere
    else:
        directions = _surroundings(head, places, ears, audio.rate_hz)

    request = Request(
        head=directions,
        dictionary=known,
        learned=dictionary is not None,
        places=places,
        source_count=count,
        stated=stated,
        model=model,
        iterations=iterations,
    )
    separation = pipeline.separate(inputs.as_recording(audio, heard, threads), request)

    count = len(separation.plan.azimuths_deg)
    naming = Naming(known, count, audio.rate_hz)
    can_be_named = request.learned and (separation.plan.model is not None or count == 1)
    offset = offset._replace(levels=offset.levels[heard])
    pieces = _output_pieces(separation, audio, offset, naming if can_be_named else None, progress)
    if output is None:
        return gathered(pieces)
    elevations_deg = given.elevations_deg if given and elevations is not None else None
    _write_folder(Path(output), pieces, separation, naming, audio, elevations_deg, plot)
    return None
