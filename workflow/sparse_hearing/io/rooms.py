"""A head's responses in measured rooms: SOFA files, or folders with a stereo sound file for each azimuth."""

import re
from pathlib import Path

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import SOUND, read_audio
from sparse_hearing.io.files import Format
from sparse_hearing.io.hrtf import Hrtf, checked_head, read_hrtf
from sparse_hearing.io.sofa import SOFA, Measurements, unit_vectors

ROOM = Format(
    "SOFA or sound", " ".join(suffix[1:] for suffix in SOFA.suffixes | SOUND.suffixes), SOUND.is_namesake
)
DEGREES = r"([-+]?\d+(?:\.\d+)?)"
NAMINGS = rf"{DEGREES}[ _]?(?:deg|°)", rf"(?<![a-z])az(?:i|im|imuth)?[ _=]?{DEGREES}", rf"^{DEGREES}$"
LONGEST_S = 10


def room_files(path: Path) -> list[Path]:
    return ROOM.files(path)


def _azimuth_deg(file: Path) -> float:
    for naming in NAMINGS:
        found = re.findall(naming, file.stem.lower())
        if len(found) == 1:
            return float(found[0])
    raise InputError(
        f"{file}: its name gives no one azimuth; name it as in room_-30deg.wav, az_330.wav or 30.wav"
    )


def _from_sounds(folder: Path, files: list[Path], repair: str | None) -> Hrtf:
    by_azimuth: dict[float, Path] = {}
    for file in files:
        first = by_azimuth.setdefault(_azimuth_deg(file) % 360, file)
        if first != file:
            raise InputError(f"{file}: has the azimuth of {first.name}; give each room a folder of its own")
    rate_hz = read_audio(files[0], mono=False)[1]
    sounds = [read_audio(file, rate_hz, mono=False)[0].T for file in files]
    for file, sound in zip(files, sounds):
        if len(sound) != 2 or sound.shape[1] > LONGEST_S * rate_hz or not sound.any():
            raise InputError(
                f"{file}: a room response has two channels, is not silent, and lasts under {LONGEST_S} s"
            )
    taps = max(sound.shape[1] for sound in sounds)
    responses = np.array([np.pad(sound, ((0, 0), (0, taps - sound.shape[1]))) for sound in sounds])
    directions = unit_vectors(np.array(list(by_azimuth)))
    delays = np.zeros((len(files), 2))
    return checked_head(folder, Measurements(directions, responses, delays, rate_hz), repair)


def read_rooms(path: str, repair: str | None = None) -> dict[str, Hrtf]:
    """Each SOFA file is a room, and so is each folder of sounds."""
    top = Path(path)
    rooms = {}
    folders: dict[Path, list[Path]] = {}
    for file in ROOM.files(top, tell=True):
        if SOUND.names(file):
            folders.setdefault(file.parent, []).append(file)
        else:
            rooms[file] = read_hrtf(file, repair)
    rooms |= {folder: _from_sounds(folder, files, repair) for folder, files in folders.items()}
    return {
        str(place.relative_to(top)) if top in place.parents else place.name: room
        for place, room in rooms.items()
    }
