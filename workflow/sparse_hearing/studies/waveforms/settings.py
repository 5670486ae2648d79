"""The `waveforms` section of config.yaml, which explains each key."""

from typing import Annotated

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


class Material(Section):
    atoms: Several = 180
    train_s: Annotated[Positive, Field(ge=1)] = 30
    test_s: Annotated[Positive, Field(ge=1)] = 20


class Trials(Section):
    mixtures: Several = 15
    varied: Several = 3
    angles_deg: Annotated[list[Annotated[Whole, Field(le=120)]], Field(min_length=1)] = [
        0,
        15,
        30,
        60,
        90,
        120,
    ]
    jobs: Count = 2


class Peer(Section):
    window_s: Annotated[Positive, Field(ge=0.016, le=1)] = 0.256
    iterations: Count = 40
    components: Count = 16


class Rooms(Section):
    measured: Annotated[Location | None, Files(room_files)] = None
    measured_repair: Repair = None
    rt60_s: Annotated[list[Annotated[Real, Field(ge=0.15, le=1.2)]], Field(min_length=1)] = [0.2, 0.5, 0.8]
    rate_hz: Annotated[Count, Field(ge=8000, le=192000)] = 16000
    seconds: Annotated[Positive, Field(ge=0.25, le=60)] = 8
    talkers: Annotated[list[Annotated[Count, Field(ge=2, le=4)]], Field(min_length=1)] = [3]
    mixtures: Several = 2
    peer: Peer = Peer()


class Stereo(Section):
    rate_hz: Annotated[Count, Field(ge=8000, le=192000)] = 16000
    seconds: Annotated[Positive, Field(ge=0.5, le=60)] = 8
    mixtures: Several = 2
    peer: Peer = Peer(components=4)


class Settings(Section):
    rate_hz: Annotated[Count, Field(ge=8000, le=192000)] = 32000
    seconds: Annotated[Positive, Field(ge=0.25, le=60)] = 4
    other_hrtf: Annotated[Location | None, Files(one_file, OTHER_HRTF)] = None
    other_hrtf_repair: Repair = None
    material: Material = Material()
    refits: Count = 4
    trials: Trials = Trials()
    rooms: Rooms = Rooms()
    stereo: Stereo = Stereo()
