"""Arguments that reach a rule's function as the content of the user's files."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from sparse_hearing.config.design import Kind, sources
from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.io.audio import MIN_RATE_HZ, audio_files
from sparse_hearing.io.bundled import CORPUS
from sparse_hearing.io.files import one_file
from sparse_hearing.io.lab.folder import recording_files
from sparse_hearing.io.rooms import room_files
from sparse_hearing.runner.calls import JSON, checked, reading, step


class Reach(NamedTuple):
    """How high a rule's bands go. Before any job starts, its sounds and its head are checked against that."""

    key: str  # of the setting, or the study, that has the bands
    top_hz: float
    refuse: bool = (
        True  # false where the bands were not the user's choice, or suit the bundled sounds as they are
    )


def spectrogram_reach(key: str, spectrogram: dict[str, Any]) -> Reach:
    return Reach(key, float(SpectrogramSettings(**spectrogram).analyser().centres_hz[-1]))


def _needs_a_check(reach: Reach | None, paths: Iterable[str]) -> bool:
    """Every sound holds half of `MIN_RATE_HZ`, and opening files would slow every start."""
    if reach is None or reach.top_hz <= MIN_RATE_HZ / 2:
        return False
    return reach.refuse or not all(path.startswith(str(CORPUS)) for path in paths)


def sounds(
    config: dict[str, Any],
    kinds: Mapping[str, Kind] | Iterable[str],
    rate_hz: int,
    reach: Reach | None = None,
) -> JSON:
    """A table of recordings, of an ensemble's kinds or of `sources` by their names."""
    named = kinds if isinstance(kinds, Mapping) else sources(config, kinds)
    paths = {name: kind.path for name, kind in named.items()}
    call = reading(
        [(audio_files, path) for path in paths.values()],
        "io.sounds.read_sources",
        paths=paths,
        rate_hz=rate_hz,
        max_source_s=config["max_source_s"],
        single_notes=[name for name, kind in named.items() if kind.single_notes],
    )
    if reach and _needs_a_check(reach, paths.values()):
        return checked(call, step("io.reach.check_sounds", paths=paths, **reach._asdict()))
    return call


def recordings(config: dict[str, Any], **arguments: Any) -> JSON | None:
    """The spikes and their stimuli, or None."""
    if (folder := config["recordings"]) is None:
        return None
    arguments |= {key: value for key, value in config["recordings_options"].items() if key != "group_by"}
    return reading([(recording_files, folder)], "io.spikes.read_recordings", folder=folder, **arguments)


def head(section: dict[str, Any], key: str = "hrtf", reach: Reach | None = None) -> JSON:
    """An HRTF."""
    path = section[key]
    call = reading([(one_file, path)], "io.hrtf.read_hrtf", path=path, repair=section[f"{key}_repair"])
    if reach and _needs_a_check(reach, [path]):
        return checked(call, step("io.reach.check_head", hrtf=call, **reach._asdict()))
    return call


def rooms(measured: str | None, repair: str | None) -> JSON | None:
    """Measured rooms by name, or None."""
    if measured is None:
        return None
    return reading([(room_files, measured)], "io.rooms.read_rooms", path=measured, repair=repair)
