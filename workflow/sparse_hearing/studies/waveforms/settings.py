"""The `waveforms` section of config.yaml. The docstring under a key is its comment there."""

from typing import Annotated, Literal

from pydantic import Field

from sparse_hearing.config.schema import (
    Count,
    Files,
    Location,
    Positive,
    Real,
    Repair,
    Section,
    Several,
    Whole,
)
from sparse_hearing.io.bundled import OTHER_HRTF
from sparse_hearing.io.files import one_file
from sparse_hearing.io.rooms import room_files

Scene = Literal[
    "a phone",
    "a phone, talkers in turn",
    "a phone in noise",
    "a phone with hum",
    "microphones far apart",
    "a panned mix",
]


class MaterialSettings(Section):
    atoms: Several = 180
    """typical spectra of each source; an instrument gets as many again, transposed"""
    train_s: Annotated[Positive, Field(ge=1)] = 30
    """of each kind; only the material `instruments` and its `unseen_notes` use all of theirs"""
    test_s: Annotated[Positive, Field(ge=1)] = 20
    """of each source"""


class TrialSettings(Section):
    mixtures: Several = 10
    """of each material, 90 degrees apart"""
    varied: Several = 2
    """for each angle, position error, noise level and other hardship"""
    angles_deg: Annotated[list[Annotated[Whole, Field(le=120)]], Field(min_length=1)] = [0, 15]
    """the figure adds 90, and an error of 0, from the plain mixtures"""
    position_errors_deg: Annotated[list[Annotated[Whole, Field(le=90)]], Field(min_length=1)] = [20]
    noise_snr_db: Annotated[list[Whole], Field(min_length=1)] = [30, 10]
    jobs: Count = 1
    """share the trials, and those of rooms and stereo"""


class PeerSettings(Section):
    window_s: Annotated[Positive, Field(ge=0.016, le=1)] = 0.256
    iterations: Count = 40
    components: Count = 16


class RoomSettings(Section):
    measured: Annotated[Location | None, Files(room_files)] = None
    """a SOFA file or a folder of room responses; null simulates rooms around hrtf"""
    measured_repair: Repair = None
    """as hrtf_repair"""
    rt60_s: Annotated[list[Annotated[Real, Field(ge=0.15, le=1.2)]], Field(min_length=1)] = [0.4, 0.8]
    """of the simulated rooms, by Sabine's formula"""
    rate_hz: Annotated[Count, Field(ge=8000, le=192000)] = 16000
    seconds: Annotated[Positive, Field(ge=0.25, le=60)] = 4
    talkers: Annotated[list[Annotated[Count, Field(ge=2, le=4)]], Field(min_length=1)] = [3]
    mixtures: Several = 2
    """in each room, for each number of talkers"""
    peer: PeerSettings = PeerSettings()
    """FastMNMF2"""


class StereoSettings(Section):
    rate_hz: Annotated[Count, Field(ge=8000, le=192000)] = 16000
    seconds: Annotated[Positive, Field(ge=0.5, le=60)] = 4
    scenes: Annotated[list[Scene], Field(min_length=1)] = ["a phone", "a panned mix"]
    """docs/studies/stereo.md names all six"""
    mixtures: Several = 2
    """of each scene"""
    peer: PeerSettings = PeerSettings(components=4)
    """FastMNMF2; AuxIVA takes the first two"""


class Settings(Section):
    """past the papers: real mixtures, separated into sounds"""

    rate_hz: Annotated[Count, Field(ge=8000, le=192000)] = 32000
    seconds: Annotated[Positive, Field(ge=0.25, le=60)] = 4
    """of each mixture"""
    other_hrtf: Annotated[Location | None, Files(one_file, OTHER_HRTF)] = None
    """a second listener's SOFA file; null is the other bundled head"""
    other_hrtf_repair: Repair = None
    material: MaterialSettings = MaterialSettings()
    refits: Count = 4
    """further splits and dictionaries, which the mixtures take in turn"""
    trials: TrialSettings = TrialSettings()
    rooms: RoomSettings = RoomSettings()
    """talkers in rooms (docs/studies/rooms.md); the listener assumes other_hrtf"""
    stereo: StereoSettings = StereoSettings()
    """two talkers on a phone, at microphones far apart, and panned (docs/studies/stereo.md)"""
