"""Talkers in rooms, located and separated by a listener who knows neither the room nor the head."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.errors import InputError
from sparse_hearing.io.dictionaries import from_table
from sparse_hearing.io.horizon import horizon
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.seeds import generator
from sparse_hearing.separator.dictionary import Dictionary
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.locate.two_channels import find_directions
from sparse_hearing.separator.models.wiener import ideal_mask
from sparse_hearing.separator.pipeline import separate
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.request import Request
from sparse_hearing.signals.spatial import convolved
from sparse_hearing.studies.waveforms.choice import FOR_TALKERS
from sparse_hearing.studies.waveforms.material import SOUNDS, labelled, playable, voices
from sparse_hearing.studies.waveforms.peer import fastmnmf2
from sparse_hearing.studies.waveforms.settings import PeerSettings
from sparse_hearing.studies.waveforms.shoebox import in_a_room

APART_DEG = 45
COUNTS = (1, 2, 3, 4)
SIMULATED_DEG = np.arange(-75, 76, 25)
LEFT = slice(1)  # of the ears
ROOM = ["room", "rt60_s"]


def _as_measured(room: Hrtf) -> Hrtf:
    return room


def rooms_to_hear(
    hrtf: Hrtf, measured: dict[str, Hrtf] | None, rt60_s: list[float]
) -> dict[str, Callable[[], Hrtf]]:
    """Each is built when it is called."""
    if measured:
        return {name: partial(_as_measured, room) for name, room in measured.items()}
    return {f"simulated, {time_s:g} s": partial(in_a_room, hrtf, SIMULATED_DEG, time_s) for time_s in rt60_s}


class Talkers(NamedTuple):
    """From left to right."""

    names: list[str]
    azimuths_deg: np.ndarray
    images: np.ndarray  # (talkers, ears, samples): each one's sound at the ears

    @property
    def mixture(self) -> np.ndarray:
        return self.images.sum(axis=0)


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
        self.known = from_table(self.dictionaries[self.dictionaries.material.isin(FOR_TALKERS)])
        self.head = horizon(self.other_hrtf, self.rate_hz)
        self.seats = horizon(self.room, self.rate_hz).ahead()

    def reverberation_s(self) -> float:
        """From the first 20 dB of decay, as the median over the responses."""
        from pyroomacoustics.experimental import measure_rt60

        times_s = [measure_rt60(ear, self.rate_hz, decay_db=20) for ear in self.seats.responses[:, 0]]
        return round(float(np.median(times_s)), 2)

    def talkers(self, count: int, mixture: int) -> Talkers:
        """The mixture's number decides the speech, so all rooms hear the same."""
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
        return Talkers(names, seats.azimuths_deg, np.stack(list(map(convolved, sounds, seats.responses))))

    def directions(self, talkers: Talkers) -> dict[str, float]:
        """The number of talkers found, and the mean error in degrees when the number is given."""
        recording = Recording.of(talkers.mixture, self.rate_hz)
        azimuths_deg = find_directions(recording, self.head, None).azimuths_deg
        found = len(azimuths_deg)
        if found != len(talkers.names):
            azimuths_deg = find_directions(recording, self.head, len(talkers.names)).azimuths_deg
        return {"found": found, "error_deg": float(np.abs(azimuths_deg - talkers.azimuths_deg).mean())}

    def _strangers(self, talkers: Talkers) -> Dictionary:
        return {name: kind for name, kind in self.known.items() if name not in talkers.names}

    def with_two_ears(self, talkers: Talkers, peer: PeerSettings) -> dict[str, np.ndarray]:
        """Each method's sounds, in the talkers' order. Both are told only the count."""
        count = len(talkers.names)
        request = Request(self.head, self._strangers(talkers), learned=False, source_count=count)
        ours = separate(Recording.of(talkers.mixture, self.rate_hz), request).sounds()
        orders = map(np.array, permutations(fastmnmf2(talkers.mixture, self.rate_hz, count, self.seed, peer)))
        return {
            "ours": ours,
            "fastmnmf2": max(orders, key=lambda sounds: si_sdr(talkers.images, sounds).mean()),
        }

    def with_one_ear(self, talkers: Talkers) -> dict[str, np.ndarray]:
        """With a dictionary of the talkers and their count, and with one of strangers and the directions."""
        names = talkers.names
        recording = Recording.of(talkers.mixture[LEFT], self.rate_hz)
        ear = self.head.at_ears(LEFT)

        dictionary = {name: self.known[name] for name in sorted(names)}
        separation = separate(recording, Request(ear, dictionary, learned=True, source_count=len(names)))
        ours = separation.sounds()
        kinds = separation.plan.kinds
        if kinds and set(kinds) == set(names):
            ours = ours[[kinds.index(name) for name in names]]

        responses = self.other_hrtf.impulse_responses(talkers.azimuths_deg, self.rate_hz)
        places = Layout(talkers.azimuths_deg, responses).at_ears(LEFT)
        request = Request(ear, self._strangers(talkers), learned=False, places=places)
        return {"ours": ours, "no_dictionary": separate(recording, request).sounds()}

    def scores(self, talkers: Talkers, two_ears: dict[str, np.ndarray]) -> list[dict[str, object]]:
        """A row for each number of ears and method. `two_ears` is what `with_two_ears` gave."""
        images = talkers.images
        floor_db = si_sdr(images, talkers.mixture)
        ideal = ideal_mask(images, talkers.mixture, self.rate_hz)
        by_ears = {
            2: two_ears | {"ideal_mask": ideal},
            1: self.with_one_ear(talkers) | {"ideal_mask": ideal[:, LEFT]},
        }
        rows: list[dict[str, object]] = []
        for ears, estimates in by_ears.items():
            for method, sounds in estimates.items():
                gain_db = si_sdr(images[:, :ears], sounds) - floor_db[:, :ears]
                rows.append({"ears": ears, "method": method, "improvement_db": gain_db.mean()})
        return rows

    def playable(self, name: str, talkers: Talkers, two_ears: dict[str, np.ndarray]) -> list[tuple]:
        """Sounds for the report, of the room of this name."""
        roles = {
            "original": talkers.images,
            "persistent": two_ears["ours"],
            "fastmnmf2": two_ears["fastmnmf2"],
        }
        labels = labelled(self.pieces, "speech", talkers.names)
        seats = [f"{talker} at {azimuth:g}°" for talker, azimuth in zip(labels, talkers.azimuths_deg)]
        return playable(f"speech in a room ({name})", talkers.mixture, roles, seats, self.rate_hz)


def _to_play(rooms: list[str], talkers: list[int]) -> tuple[int, str, int]:
    """The first mixture, the middle room, and the count of talkers that is nearest to three."""
    return 0, rooms[(len(rooms) - 1) // 2], min(talkers, key=lambda count: abs(count - 3))


def score_part(
    dictionaries: pd.DataFrame,
    pieces: pd.DataFrame,
    hrtf: Hrtf,
    other_hrtf: Hrtf,
    measured: dict[str, Hrtf] | None,
    rt60_s: list[float],
    rate_hz: int,
    seconds: float,
    peer: PeerSettings,
    mixtures: int,
    talkers: list[int],
    part: int,
    jobs: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Every `jobs`-th pair of a room and a mixture."""
    rooms = rooms_to_hear(hrtf, measured, rt60_s)
    venues = {}
    scores = []
    directions = []
    played = []
    for mixture, name in list(product(range(mixtures), rooms))[part::jobs]:
        if name not in venues:
            venues[name] = Venue(dictionaries, pieces, rooms[name](), other_hrtf, rate_hz, seconds, seed)
        venue = venues[name]
        labels = {"room": name, "rt60_s": venue.reverberation_s(), "mixture": mixture}
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # the scores say it better
            for count in COUNTS:
                directions.append(
                    {**labels, "talkers": count, **venue.directions(venue.talkers(count, mixture))}
                )
            for count in talkers:
                seated = venue.talkers(count, mixture)
                two_ears = venue.with_two_ears(seated, peer)
                scores += [{**labels, "talkers": count, **row} for row in venue.scores(seated, two_ears)]
                if (mixture, name, count) == _to_play(list(rooms), talkers):
                    played = venue.playable(name, seated, two_ears)
    return {
        "scores": pd.DataFrame(
            scores, columns=[*ROOM, "talkers", "mixture", "ears", "method", "improvement_db"]
        ),
        "directions": pd.DataFrame(directions, columns=[*ROOM, "talkers", "mixture", "found", "error_deg"]),
        "sounds": pd.DataFrame(played, columns=SOUNDS),
    }


def summarise(scores: pd.DataFrame, directions: pd.DataFrame) -> dict[str, pd.DataFrame]:
    groups = [*ROOM, "talkers", "ears", "method"]
    scores = scores.sort_values([*groups, "mixture"])
    means = [(*key, len(values), *bootstrap(values)) for key, values in scores.groupby(groups).improvement_db]
    return {
        "scores": scores,
        "directions": directions.sort_values([*ROOM, "talkers", "mixture"]),
        "summary": pd.DataFrame(means, columns=[*groups, "mixtures", "improvement_db", "low_db", "high_db"]),
    }
