"""Arguments that reach a rule's function as the content of the user's files."""

from collections.abc import Iterable
from typing import Any

from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.files import one_file
from sparse_hearing.io.lab.folder import recording_files
from sparse_hearing.io.rooms import room_files
from sparse_hearing.runner.calls import JSON, reading


def sounds(config: dict[str, Any], sources: Iterable[str], rate_hz: int) -> JSON:
    """A table of recordings."""
    paths = {name: config["sources"][name] for name in sources}
    places = [(audio_files, path) for path in paths.values()]
    limit_s = config["max_source_s"]
    return reading(places, "io.sounds.read_sources", paths=paths, rate_hz=rate_hz, max_source_s=limit_s)


def recordings(config: dict[str, Any], **arguments: Any) -> JSON | None:
    """The spikes and their stimuli, or None."""
    if (folder := config["recordings"]) is None:
        return None
    arguments |= config["recordings_options"]
    return reading([(recording_files, folder)], "io.spikes.read_recordings", folder=folder, **arguments)


def head(section: dict[str, Any], key: str = "hrtf") -> JSON:
    """An HRTF."""
    path = section[key]
    return reading([(one_file, path)], "io.hrtf.read_hrtf", path=path, repair=section[f"{key}_repair"])


def rooms(measured: str | None, repair: str | None) -> JSON | None:
    """Measured rooms by name, or None."""
    if measured is None:
        return None
    return reading([(room_files, measured)], "io.rooms.read_rooms", path=measured, repair=repair)
