"""From what the user knows to the facts that choose a model, and from that choice to the model itself."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from sparse_hearing.errors import warn
from sparse_hearing.parallel import serial_blas
from sparse_hearing.separator.dictionary import Dictionary
from sparse_hearing.separator.layouts import Layout, Pair
from sparse_hearing.separator.locate import two_channels
from sparse_hearing.separator.locate.channels import UNSTATED, Stated
from sparse_hearing.separator.locate.one_ear import CERTAIN, OneEar
from sparse_hearing.separator.locate.voting import echo_db
from sparse_hearing.separator.models.by_kind import Kinds
from sparse_hearing.separator.models.choice import Facts, choose
from sparse_hearing.separator.models.persistent import NO_EVIDENCE, Persistent
from sparse_hearing.separator.models.room import Room
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.stream import Model, Splitter
from sparse_hearing.signals.stft import Stft

BY_KIND = (
    "one ear finds no usable directions here, as in a room or with another head, so it splits by kind of source; "
    "that means little unless the dictionary was learned from these sources"
)


class Plan(NamedTuple):
    name: str
    model: Model | None  # None shares the mixture equally
    azimuths_deg: np.ndarray  # NaN where unknown
    kinds: list[int] | None = None  # where the model fixes them


class Scene(NamedTuple):
    splitter: Splitter
    azimuths_deg: np.ndarray
    kinds: list[str] | None
    model: str


class Request(NamedTuple):
    recording: Recording
    head: Layout
    dictionary: Dictionary
    learned: bool
    places: Layout | None
    sources: int | None
    model: str | None
    effort: dict[str, Any]  # the model's `iterations`, if they were given

    def facts(self, sources: int) -> Facts:
        return Facts(self.head.responses.shape[1], sources, self.learned, self.places is not None)

    def persistent(self, places: Layout | Pair, **more: Any) -> Persistent:
        stft = Stft(self.recording.rate_hz)
        return Persistent(self.dictionary, stft, places.steering(stft), **self.effort, **more)


def _room(request: Request, found: two_channels.Found, blocks: Callable[[], dict[int, np.ndarray]]) -> Room:
    around = found.places if isinstance(found.places, Pair) else request.head
    room = Room(request.dictionary, request.recording.rate_hz, found.places, around, **request.effort)
    if len(found.busiest) > 1:
        room.learn(list(blocks().values()))
    return room


def _with_two_ears(request: Request, stated: Stated) -> Plan:
    recording = request.recording
    head = request.head
    told = request.places
    if told is None:
        found = two_channels.with_two_ears(recording, head, request.sources, stated)
    else:
        places = Pair.at(told.azimuths_deg, stated.spacing_m) if stated.spacing_m else told
        found = two_channels.as_told(recording, head, places, told.azimuths_deg)
    facts = request.facts(len(found.azimuths_deg))._replace(dry_pans=found.dry_pans)
    if facts.sources < 2:
        return Plan(choose(facts), None, found.azimuths_deg if facts.sources else np.full(1, np.nan))

    telling = list(dict.fromkeys(found.blocks + found.busiest))[
        : max(len(set(found.blocks)), two_channels.BUSIEST)
    ]
    blocks = cache(lambda: recording.blocks(telling))
    direct = cache(lambda: request.persistent(found.places, noiseless=found.dry_pans))
    # A close pair's bins agree on a direction even in a room, so only a head's echo is measured.
    if isinstance(found.places, Layout) and not request.model:
        block = blocks()[found.blocks[0]]
        stft = direct().stft
        misfits = direct().preview(block).misfits
        echo = echo_db(stft(block), stft)
        facts = facts._replace(misfit=min(misfits), head_fits=bool(np.argmin(misfits) == 0), echo_db=echo)
    name = request.model or choose(facts)
    model = _room(request, found, blocks) if name == "room" else direct() if name == "persistent" else None
    return Plan(name, model, found.azimuths_deg)


def _without_directions(request: Request, name: str, kinds: list[int], count: int) -> Plan:
    if not request.model:
        warn(BY_KIND if name == "by_kind" else NO_EVIDENCE)
    if name != "by_kind" or not kinds:
        return Plan("equal_shares", None, np.full(count or 1, np.nan))
    known = list(request.dictionary.values())
    model = Kinds([known[kind] for kind in kinds], Stft(request.recording.rate_hz), **request.effort)
    return Plan(name, model, np.full(len(kinds), np.nan), kinds)


def _one_ear_told(request: Request, ear: OneEar, places: Layout) -> Plan:
    direct = request.persistent(places)
    kinds = ear.kinds(len(places.azimuths_deg))
    found = direct.preview(ear.best_blocks(kinds[:1])[0])
    name = request.model or choose(request.facts(len(kinds))._replace(support=found.support()))
    if name == "persistent":
        return Plan(name, direct, places.azimuths_deg)
    # The weak evidence still beats none, so it orders the outputs.
    others = [kind for kind in kinds if kind not in found.best]
    ordered = [
        kind if (kind in kinds and kind not in found.best[:place]) or not others else others.pop(0)
        for place, kind in enumerate(found.best)
    ]
    return _without_directions(request, name, ordered, len(kinds))


def _one_ear_blind(request: Request, ear: OneEar) -> Plan:
    heard = ear.find(request.sources)
    kinds = sorted(ear.kinds(request.sources))
    unplaced = not request.sources and len(ear.kinds(least=CERTAIN)) > len(heard.kinds)
    name = request.model or choose(
        request.facts(len(kinds))._replace(support=heard.support, unplaced=unplaced)
    )
    if name == "persistent" and heard.kinds:
        model = request.persistent(request.head.nearest(heard.azimuths_deg), fixed=tuple(heard.kinds))
        return Plan(name, model, heard.azimuths_deg, heard.kinds)
    return _without_directions(request, name, kinds, len(kinds))


def _one_ear_among_strangers(request: Request) -> Plan:
    places = request.places
    facts = request.facts((request.sources or 1) if places is None else len(places.azimuths_deg))
    name = request.model or choose(facts)
    if name != "persistent" or places is None:
        return _without_directions(request, name, [], facts.sources)
    trusts = None if request.model else lambda support: choose(facts._replace(support=support)) == name
    return Plan(name, request.persistent(places, trusts=trusts), places.azimuths_deg)


def listen(
    recording: Recording,
    head: Layout,
    dictionary: Dictionary,
    *,
    learned: bool,
    places: Layout | None = None,
    count: int | None = None,
    stated: Stated = UNSTATED,
    model: str | None = None,
    iterations: int | None = None,
) -> Scene:
    """`head` has one ear or two. `learned` says that the dictionary is of these very sources."""
    effort = {"iterations": iterations} if iterations else {}
    ears = head.responses.shape[1]
    request = Request(recording, head, dictionary, learned, places, count, model, effort)
    with serial_blas():
        if ears == 2:
            plan = _with_two_ears(request, stated)
        elif learned:
            ear = OneEar(recording, head, dictionary)
            plan = _one_ear_blind(request, ear) if places is None else _one_ear_told(request, ear, places)
        else:
            plan = _one_ear_among_strangers(request)
    if model not in (None, plan.name):
        warn(f"there is nothing for the model {model} to split")
    kinds = [list(dictionary)[kind] for kind in plan.kinds or []]
    splitter = Splitter(plan.model, len(plan.azimuths_deg), ears, recording.rate_hz)
    return Scene(splitter, plan.azimuths_deg, kinds or None, plan.name)
