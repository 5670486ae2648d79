"""Talkers in rooms, located and separated by a listener who knows neither the room nor the head."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, permutations, product
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.errors import InputError
from sparse_hearing.io.dictionaries import from_table
from sparse_hearing.io.horizon import horizon
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.seeds import generator
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.locate import two_channels
from sparse_hearing.separator.models.build import listen
from sparse_hearing.separator.models.wiener import ideal_mask
from sparse_hearing.separator.recording import Recording
from sparse_hearing.signals.spatial import convolved
from sparse_hearing.studies.waveforms.material import SOUNDS, playable, voices
from sparse_hearing.studies.waveforms.peer import fastmnmf2
from sparse_hearing.studies.waveforms.shoebox import in_a_room

APART_DEG = 45
COUNTS = (1, 2, 3, 4)
SIMULATED_DEG = np.arange(-75, 76, 25)
ROOM = ["room", "rt60_s"]


def rooms_to_hear(hrtf: Hrtf, measured: dict[str, Hrtf] | None, rt60_s: list[float]) -> dict[str, Any]:
    """Each is built when it is called."""
    if measured:
        return {name: lambda room=room: room for name, room in measured.items()}
    return {
        f"simulated, {time:g} s": lambda time=time: in_a_room(hrtf, SIMULATED_DEG, time) for time in rt60_s
    }


@dataclass
class Venue:
    """`room` makes the sound. The listener assumes `other_hrtf`."""

    dictionaries: pd.DataFrame
    pieces: pd.DataFrame
    room: Hrtf
    other_hrtf: Hrtf
    rate_hz: int
    seconds: float
    seed: int

    def __post_init__(self) -> None:
        self.known = from_table(self.dictionaries[self.dictionaries.material.isin(["speech", "instruments"])])
        self.head, self.seats = (
            horizon(self.other_hrtf, self.rate_hz),
            horizon(self.room, self.rate_hz).ahead(),
        )

    def reverberation_s(self) -> float:
        """From the first 20 dB of decay, as the median over the responses."""
        from pyroomacoustics.experimental import measure_rt60

        times_s = [measure_rt60(ear, self.rate_hz, decay_db=20) for ear in self.seats.responses[:, 0]]
        return round(float(np.median(times_s)), 2)

    def talkers(self, count: int, mixture: int) -> tuple[list[str], np.ndarray, np.ndarray]:
        """From left to right: names, azimuths, and each one's sound at the ears. The rooms hear the same speech."""
        random = generator(self.seed, "room", count, mixture)
        names, sounds = voices(self.pieces, count, self.seconds, self.rate_hz, random)
        azimuths_deg = self.seats.azimuths_deg
        seatings = np.array(list(combinations(np.flatnonzero(np.abs(azimuths_deg) <= 75), count)), int)
        seatings = seatings.reshape(-1, count)
        seatings = seatings[(np.diff(azimuths_deg[seatings]) >= APART_DEG).all(axis=1)]
        if not len(seatings):
            raise InputError(
                f"{self.room.path}: has no {count} directions {APART_DEG}° apart within 75° of the front"
            )
        seats = self.seats.only(random.choice(seatings)[::-1])
        return names, seats.azimuths_deg, np.stack(list(map(convolved, sounds, seats.responses)))

    def _recording(self, mixture: np.ndarray) -> Recording:
        return Recording.of(mixture, self.rate_hz)

    def directions(self, count: int, mixture: int) -> tuple[int, float]:
        """The number of talkers found, and the mean error in degrees when the number is given."""
        _, azimuths_deg, images = self.talkers(count, mixture)
        recording = self._recording(images.sum(axis=0))
        blind = told = two_channels.with_two_ears(recording, self.head, None)
        if len(blind.azimuths_deg) != count:
            told = two_channels.with_two_ears(recording, self.head, count)
        return len(blind.azimuths_deg), float(np.abs(told.azimuths_deg - azimuths_deg).mean())

    def estimates(
        self, names: list[str], azimuths_deg: np.ndarray, images: np.ndarray, peer: dict[str, Any]
    ) -> Iterator[tuple[int, str, np.ndarray]]:
        """The number of ears, the method, and its sounds in the talkers' order."""
        mixture = images.sum(axis=0)
        count = len(names)
        strangers = {name: kind for name, kind in self.known.items() if name not in names}
        scene = listen(self._recording(mixture), self.head, strangers, learned=False, count=count)
        yield 2, "ours", scene.splitter(mixture)
        blind = fastmnmf2(mixture, self.rate_hz, count, self.seed, **peer)
        yield (
            2,
            "fastmnmf2",
            max(map(np.array, permutations(blind)), key=lambda each: si_sdr(images, each).mean()),
        )
        yield 2, "ideal_mask", (ideal := ideal_mask(images, mixture, self.rate_hz))

        left = mixture[:1]
        ear = self.head._replace(responses=self.head.responses[:, :1])
        theirs = {name: self.known[name] for name in sorted(names)}
        scene = listen(self._recording(left), ear, theirs, learned=True, count=count)
        named = scene.kinds and set(scene.kinds) == set(names)
        order = [scene.kinds.index(name) for name in names] if scene.kinds and named else slice(None)
        yield 1, "ours", scene.splitter(left)[order]
        places = Layout(azimuths_deg, self.other_hrtf.impulse_responses(azimuths_deg, self.rate_hz)[:, :1])
        yield (
            1,
            "no_dictionary",
            listen(self._recording(left), ear, strangers, learned=False, places=places).splitter(left),
        )
        yield 1, "ideal_mask", ideal[:, :1]


def score_part(
    hrtf: Hrtf,
    measured: dict[str, Hrtf] | None,
    rt60_s: list[float],
    mixtures: int,
    talkers: list[int],
    peer: dict[str, Any],
    part: int,
    jobs: int,
    **venue: Any,
) -> dict[str, pd.DataFrame]:
    """Every `jobs`-th pair of a room and a mixture."""
    rooms = rooms_to_hear(hrtf, measured, rt60_s)
    venues = {}
    scores = []
    directions = []
    for mixture, name in list(product(range(mixtures), rooms))[part::jobs]:
        if name not in venues:
            venues[name] = Venue(room=rooms[name](), **venue)
        here = venues[name]
        about = (name, venues[name].reverberation_s())
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # the scores say it better
            directions += [(*about, count, mixture, *here.directions(count, mixture)) for count in COUNTS]
            for count in talkers:
                names, azimuths_deg, images = here.talkers(count, mixture)
                floor = si_sdr(images, images.sum(axis=0))
                for ears, method, sounds in here.estimates(names, azimuths_deg, images, peer):
                    gain = si_sdr(images[:, :ears], sounds) - floor[:, :ears]
                    scores.append((*about, count, mixture, ears, method, gain.mean()))
    return {
        "scores": pd.DataFrame(
            scores, columns=[*ROOM, "talkers", "mixture", "ears", "method", "improvement_db"]
        ),
        "directions": pd.DataFrame(directions, columns=[*ROOM, "talkers", "mixture", "found", "error_deg"]),
    }


def summarise(scores: pd.DataFrame, directions: pd.DataFrame) -> dict[str, pd.DataFrame]:
    groups = [*ROOM, "talkers", "ears", "method"]
    scores = scores.sort_values([*groups, "mixture"])
    means = [(*key, len(own), *bootstrap(own)) for key, own in scores.groupby(groups).improvement_db]
    return {
        "scores": scores,
        "directions": directions.sort_values([*ROOM, "talkers", "mixture"]),
        "summary": pd.DataFrame(means, columns=[*groups, "mixtures", "improvement_db", "low_db", "high_db"]),
    }


def example(
    hrtf: Hrtf, measured: dict[str, Hrtf] | None, rt60_s: list[float], peer: dict[str, Any], **venue: Any
) -> pd.DataFrame:
    """The first mixture of three in the middle room, as `trials.examples` has its sounds."""
    rooms = list(rooms_to_hear(hrtf, measured, rt60_s).items())
    name, room = rooms[(len(rooms) - 1) // 2]
    here = Venue(room=room(), **venue)
    names, azimuths_deg, images = here.talkers(3, 0)
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        found = {
            method: x for ears, method, x in here.estimates(names, azimuths_deg, images, peer) if ears == 2
        }
    roles = {"original": images, "persistent": found["ours"], "fastmnmf2": found["fastmnmf2"]}
    seats = [f"{who} at {azimuth:g}°" for who, azimuth in zip(names, azimuths_deg)]
    rows = playable(f"speech in a room ({name})", images.sum(axis=0), roles, seats, here.rate_hz)
    return pd.DataFrame(rows, columns=SOUNDS)
