"""From what the user knows to the model that suits the sound. docs/studies/rooms.md has the table of choices."""

import warnings
from typing import NamedTuple

import numpy as np

from sparse_hearing.models.listening import survey
from sparse_hearing.models.listening.dictionary import Dictionary
from sparse_hearing.models.listening.kinds import Kinds
from sparse_hearing.models.listening.layouts import Layout
from sparse_hearing.models.listening.persistent import NO_EVIDENCE, Persistent
from sparse_hearing.models.listening.room import Room
from sparse_hearing.models.listening.separator import Model, Splitter
from sparse_hearing.models.listening.support import Support
from sparse_hearing.models.listening.survey import Recording
from sparse_hearing.models.listening.two_ears import echo_db
from sparse_hearing.parallel import serial_blas
from sparse_hearing.signals.stft import Stft

CLOSE_FIT = 0.11  # tuning mixtures in rooms left the direct paths a divergence of 0.116 or more
# Of `echo_db`. Tuning mixtures had under -25 with no echo, even in noise, and over -21.1 past an RT60 of 0.3 s.
LITTLE_ECHO_DB, NO_ECHO_DB = -22, -25
LEARNING_BLOCKS = 3  # at least, where there are as many
BY_KIND = (
    "one ear finds no usable directions here, as in a room or with another head, so it splits by kind of source; "
    "that means little unless the dictionary was learned from these sources"
)


class Plan(NamedTuple):
    model: Model | None  # None shares the mixture equally
    azimuths_deg: np.ndarray  # NaN where unknown
    kinds: list[int] | None = None  # where the model fixes them


class Scene(NamedTuple):
    splitter: Splitter
    azimuths_deg: np.ndarray
    kinds: list[str] | None


def _no_split(count: int | None, note: str) -> Plan:
    warnings.warn(note, stacklevel=1)
    return Plan(None, np.full(count or 1, np.nan))


def _with_two_ears(
    recording: Recording,
    head: Layout,
    dictionary: Dictionary,
    learned: bool,
    places: Layout | None,
    count: int | None,
) -> Plan:
    if places is None:
        found, evidence = survey.with_two_ears(recording, head, count)
        if not len(found.azimuths_deg):
            return _no_split(1, "no sound comes from one direction, so the one output is the whole mixture")
        head, places, azimuths_deg = found.layout, found.places(), found.azimuths_deg
    else:
        evidence, azimuths_deg = survey.votes(recording, head), places.azimuths_deg
    reported = azimuths_deg if head.is_head else np.full(len(azimuths_deg), np.nan)
    if len(azimuths_deg) == 1:
        return Plan(None, reported)

    numbers = survey.best_blocks(evidence, head, azimuths_deg)
    busiest = np.argsort([-block.max(axis=0).sum() for block in evidence])[:LEARNING_BLOCKS].tolist()
    blocks = recording.blocks(
        list(dict.fromkeys(numbers + busiest))[: max(len(set(numbers)), LEARNING_BLOCKS)]
    )
    stft = Stft(recording.rate_hz)
    direct = Persistent(dictionary, stft, places.steering(stft))
    spectra = stft(blocks[numbers[0]])
    misfits, echo = direct.search(spectra).misfits(), echo_db(spectra, stft)
    head_fits = np.argmin(misfits) == 0
    if min(misfits) < CLOSE_FIT or (head_fits and echo < LITTLE_ECHO_DB) or (learned and echo < NO_ECHO_DB):
        return Plan(direct, reported)
    room = Room(dictionary, recording.rate_hz, places, head)
    if len(evidence) > 1:
        room.learn(list(blocks.values()))
    return Plan(room, reported)


def _by_kind(dictionary: Dictionary, kinds: list[int], stft: Stft, support: Support) -> Plan:
    if support.is_foreign:
        return _no_split(len(kinds), NO_EVIDENCE)
    warnings.warn(BY_KIND, stacklevel=1)
    known = list(dictionary.values())
    return Plan(Kinds([known[kind] for kind in kinds], stft), np.full(len(kinds), np.nan), kinds)


def _one_ear_told(ear: survey.OneEar, dictionary: Dictionary, places: Layout) -> Plan:
    direct = Persistent(dictionary, ear.stft, places.steering(ear.stft))
    kinds = ear.kinds(len(places.azimuths_deg))
    found = direct.search(ear.stft(ear.best_blocks(kinds[:1])[0]))
    if (support := found.support()).is_fair or support.is_plain:
        return Plan(direct, places.azimuths_deg)
    # The weak evidence still beats none, so it orders the outputs.
    others = [kind for kind in kinds if kind not in found.best]
    ordered = [
        kind if (kind in kinds and kind not in found.best[:place]) or not others else others.pop(0)
        for place, kind in enumerate(found.best)
    ]
    return _by_kind(dictionary, ordered, ear.stft, support)


def _one_ear_blind(ear: survey.OneEar, dictionary: Dictionary, count: int | None) -> Plan:
    found = ear.find(count)
    if not (found.kinds and found.support):
        return _no_split(count, NO_EVIDENCE)
    if not found.support.is_clear or (not count and len(ear.kinds(least=survey.CERTAIN)) > len(found.kinds)):
        return _by_kind(dictionary, sorted(ear.kinds(count)), ear.stft, found.support)
    steering = found.places().steering(ear.stft)
    return Plan(
        Persistent(dictionary, ear.stft, steering, fixed=tuple(found.kinds)), found.azimuths_deg, found.kinds
    )


def listen(
    recording: Recording,
    head: Layout,
    dictionary: Dictionary,
    *,
    learned: bool,
    places: Layout | None = None,
    count: int | None = None,
) -> Scene:
    """`head` has one ear or two. `learned` says that the dictionary is of these very sources."""
    ears = head.responses.shape[1]
    with serial_blas():
        if ears == 2:
            plan = _with_two_ears(recording, head, dictionary, learned, places, count)
        elif learned:
            ear = survey.OneEar(recording, head, dictionary)
            plan = (
                _one_ear_blind(ear, dictionary, count)
                if places is None
                else _one_ear_told(ear, dictionary, places)
            )
        elif places is None:
            plan = _no_split(count, NO_EVIDENCE)
        else:
            stft = Stft(recording.rate_hz)
            plan = Plan(Persistent(dictionary, stft, places.steering(stft), wary=True), places.azimuths_deg)
    kinds = [list(dictionary)[kind] for kind in plan.kinds or []]
    return Scene(
        Splitter(plan.model, len(plan.azimuths_deg), ears, recording.rate_hz),
        plan.azimuths_deg,
        kinds or None,
    )
