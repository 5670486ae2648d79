"""Each replicate's training frames, and the held-out sound that it is tested on."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.bundled import CORPUS
from sparse_hearing.io.files import some
from sparse_hearing.models.exemplars.atoms import audible
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.signals.fine_bands import EDGES_HZ, FineBands
from sparse_hearing.signals.stft import Stft
from sparse_hearing.studies.overcompleteness.settings import Settings
from sparse_hearing.studies.splits import BLOCK_S

ENOUGH_RECORDINGS = 3
SHARES = 4  # one in so many pieces is held out
FADE_S = 0.01
QUIETEST = 0.01  # of the mean power, for a stretch or an excerpt: 20 dB
Sounds = dict[str, pd.DataFrame]  # by ensemble, as `read_sources` gives them


def by_ensemble(names: list[str], **sounds: pd.DataFrame) -> Sounds:
    """One job takes all ensembles, and a rule can only give it their tables one by one."""
    return {name: sounds[f"sounds_{number}"] for number, name in enumerate(names)}


@cache
def fine_bands(rate_hz: int, top_hz: float = np.inf) -> FineBands:
    return FineBands(Stft(rate_hz), EDGES_HZ[top_hz >= EDGES_HZ])


@dataclass(eq=False)
class Piece:
    """A recording, or a stretch of one. Its frames are kept, since every replicate draws on them."""

    kind: str
    recording: str
    samples: np.ndarray
    is_note: bool  # or a part of one
    known: dict[FineBands, np.ndarray] = field(default_factory=dict)

    def analyse(self, *front_ends: FineBands) -> None:
        """They share one transform. A piece that is shorter than a window is put in the middle of one."""
        if new := [bands for bands in front_ends if bands not in self.known]:
            margin = max(new[0].stft.size - len(self.samples) + 1, 0) // 2
            spectra = new[0].stft.whole(np.pad(self.samples, margin))
            self.known |= {bands: audible(bands.magnitudes(spectra)) for bands in new}

    def frames(self, bands: FineBands) -> np.ndarray:
        self.analyse(bands)
        return self.known[bands]

    def cut(self, count: int) -> list["Piece"]:
        parts = np.array_split(self.samples, count)
        return [Piece(self.kind, self.recording, part, self.is_note) for part in parts]

    def blocks(self, rate_hz: int, fewest: int = 1) -> list["Piece"]:
        return loud_enough(self.cut(max(round(len(self.samples) / (BLOCK_S * rate_hz)), fewest)))


def frames_of(pieces: Iterable[Piece], bands: FineBands) -> np.ndarray:
    return np.concatenate([piece.frames(bands) for piece in pieces])


def of_kinds(pieces: Iterable[Piece], *kinds: str) -> list[Piece]:
    return [piece for piece in pieces if piece.kind in kinds]


def loud_enough(pieces: Sequence[Piece]) -> list[Piece]:
    powers = np.array([piece.samples @ piece.samples / max(len(piece.samples), 1) for piece in pieces])
    return [piece for piece, power in zip(pieces, powers) if power > QUIETEST * powers.mean()]


def _faded(samples: np.ndarray, rate_hz: int) -> np.ndarray:
    """With an RMS of 1, and no click at either end."""
    faded = samples / np.sqrt(samples @ samples / len(samples))
    ramp = np.linspace(0, 1, min(int(FADE_S * rate_hz), len(samples) // 2) + 2, dtype=np.float32)[1:]
    faded[: len(ramp)] *= ramp[: len(faded)]
    faded[-len(ramp) :] *= ramp[::-1][-len(faded) :]
    return faded


def _in_playing_order(pieces: list[Piece], rate_hz: int) -> list[Piece]:
    """Single notes last longer than a mixture, so their blocks are strung into a melody."""
    if not pieces[0].is_note:
        return pieces
    blocks = [block for piece in pieces for block in piece.blocks(rate_hz)]
    return [blocks[index] for index in generator(len(blocks), pieces[0].kind).permutation(len(blocks))]


class Player:
    """Excerpts of each kind's pieces, which are played one after another, round and round."""

    def __init__(self, pieces: Sequence[Piece], rate_hz: int, seconds: float) -> None:
        self.kinds = list(dict.fromkeys(piece.kind for piece in pieces))
        self.length = int(seconds * rate_hz)
        self.tapes = {}
        self.starts = {}
        step = self.length // 20
        for kind in self.kinds:
            played = _in_playing_order(of_kinds(pieces, kind), rate_hz)
            tape = np.concatenate([_faded(piece.samples, rate_hz) for piece in played])
            starts = np.arange(0, len(tape), step)
            self.tapes[kind] = np.concatenate([tape, np.resize(tape[: self.length], self.length)])
            parts = (self.tapes[kind][start : start + self.length] for start in starts)
            powers = np.array([part @ part for part in parts])
            self.starts[kind] = starts[powers > QUIETEST * powers.mean()]

    def excerpt(self, kind: str, random: np.random.Generator) -> np.ndarray:
        start = random.choice(self.starts[kind])
        return self.tapes[kind][start : start + self.length]

    def draw(self, sources: int, random: np.random.Generator) -> tuple[list[str], list[np.ndarray]]:
        """Kinds and their sounds. With too few kinds, one plays again with another excerpt."""
        kinds = [self.kinds[index] for index in np.resize(random.permutation(len(self.kinds)), sources)]
        return kinds, [self.excerpt(kind, random) for kind in kinds]


@dataclass(frozen=True)
class Replicate:
    ensemble: str
    number: int
    seed: int
    train: list[Piece]
    test: list[Piece]
    in_stretches: bool  # some kind is tested on other stretches of its training recordings

    @property
    def kinds(self) -> list[str]:
        return list(dict.fromkeys(piece.kind for piece in self.train))

    @property
    def labels(self) -> dict[str, object]:
        return {"ensemble": self.ensemble, "fit": self.number, "in_stretches": self.in_stretches}

    def random(self, *purpose: object) -> np.random.Generator:
        return generator(self.seed, *purpose)


def _recordings(rows: pd.DataFrame) -> list[Piece]:
    """At a peak of 1, so that no level overflows float32. `read_sources` has removed each one's mean."""
    return [
        Piece(
            row.source,
            row.recording,
            np.asarray(row.samples / np.abs(row.samples).max(), np.float32),
            row.single_note,
        )
        for row in rows.itertuples()
    ]


def _stretches(recordings: list[Piece], path: str) -> list[Piece]:
    stretches = loud_enough([stretch for piece in recordings for stretch in piece.cut(SHARES)])
    if len(stretches) < 2:  # one short sound amid near silence
        stretches = loud_enough(stretches[0].cut(SHARES))
    if len(stretches) < 2:
        raise InputError(f"{path}: too little sound to hold some out; give {recordings[0].kind} 5 s or more")
    return stretches


def _named(pieces: list[Piece], name: str, path: str) -> list[Piece]:
    chosen = [piece for piece in pieces if name in (piece.recording, Path(piece.recording).stem)]
    key = "config: overcompleteness.test_recordings"
    if not chosen:
        raise InputError(f"{key}: {name} is none of {some([piece.recording for piece in pieces])}, in {path}")
    if len(chosen) == len(pieces):
        raise InputError(f"{key}: {path} has nothing but {name}, which leaves nothing to learn from")
    return chosen


def _at_random(pieces: list[Piece], seed: int) -> list[Piece]:
    """Kinds with as many pieces hold out the same ones, so the parts of one piece of music stay together."""
    order = generator(seed, "split").permutation(len(pieces))
    return [pieces[index] for index in order[: max(round(len(pieces) / SHARES), 1)]]


def tuning_split(replicate: Replicate) -> tuple[list[Piece], list[Piece]]:
    """The training pieces, split again as for the test. A kind of one piece is on both sides."""
    learned = []
    played = []
    for kind in replicate.kinds:
        pieces = of_kinds(replicate.train, kind)
        held_out = _at_random(pieces, replicate.seed)
        played += held_out
        learned += [piece for piece in pieces if piece not in held_out] or pieces
    return learned, played


def replicates_of(ensemble: str, sounds: pd.DataFrame, settings: Settings, seed: int) -> list[Replicate]:
    names = settings.test_recordings
    paths = dict(zip(sounds.source, sounds.path))
    pieces = {kind: _recordings(rows) for kind, rows in sounds.groupby("source", sort=False)}
    few = [kind for kind in pieces if len(pieces[kind]) < ENOUGH_RECORDINGS and not names]
    pieces |= {kind: _stretches(pieces[kind], paths[kind]) for kind in few}
    if noted := [kind for kind in few if not Path(paths[kind]).is_relative_to(CORPUS)]:
        warn(
            f"overcompleteness: with under {ENOUGH_RECORDINGS} recordings, the test is on other stretches of the "
            f"training recordings, for {some(noted, 4)}"
        )
    replicates = []
    for number in range(settings.refits):
        replicate_seed = reseeded(seed, "overcompleteness", ensemble, number)
        test = []
        for kind, whole in pieces.items():
            if names:
                test += _named(whole, names[number % len(names)], paths[kind])
            else:
                test += _at_random(whole, replicate_seed)
        train = [piece for whole in pieces.values() for piece in whole if piece not in test]
        replicates.append(Replicate(ensemble, number, replicate_seed, train, test, bool(few)))
    return replicates


def all_replicates(sounds: Sounds, settings: Settings, seed: int) -> Iterator[Replicate]:
    for ensemble, recordings in sounds.items():
        yield from replicates_of(ensemble, recordings, settings, seed)
