"""From a scene to the facts that choose a model, and from that choice to the model itself."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from sparse_hearing.errors import warn
from sparse_hearing.separator.layouts import Layout, Pair
from sparse_hearing.separator.models.assignment import Assignment
from sparse_hearing.separator.models.by_kind import ByKind
from sparse_hearing.separator.models.choice import NO_EVIDENCE, Facts, choose
from sparse_hearing.separator.models.echo import echo_db
from sparse_hearing.separator.models.persistent import Persistent
from sparse_hearing.separator.models.room import Room
from sparse_hearing.separator.plan import Plan
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.request import Request
from sparse_hearing.separator.scene import (
    OneEarGivenScene,
    OneEarSearchedScene,
    Scene,
    TwoChannelScene,
    UnsearchedScene,
)
from sparse_hearing.signals.stft import Stft

if TYPE_CHECKING:
    from sparse_hearing.separator.models.exemplars import Exemplars

BY_KIND = (
    "one ear finds no usable directions here, as in a room or with another head, so it splits by kind of source; "
    "that means little unless the dictionary was learned from these sources"
)


def build_model(recording: Recording, request: Request, scene: Scene) -> Plan:
    """The model that the user asked for, or else the one that `choose` names."""
    rate_hz = recording.rate_hz
    if request.model == "thesis":
        plan = _thesis(request, rate_hz)
    elif isinstance(scene, TwoChannelScene):
        plan = _for_two_channels(request, scene, recording)
    elif isinstance(scene, OneEarSearchedScene):
        plan = _for_one_ear_searched(request, scene, rate_hz)
    elif isinstance(scene, OneEarGivenScene):
        plan = _for_one_ear_given(request, scene, rate_hz)
    else:
        plan = _for_one_ear_among_strangers(request, scene, rate_hz)
    if request.model not in (None, plan.name):
        warn(f"there is nothing for the model {request.model} to split")
    return plan


def _facts(request: Request, sources: int) -> Facts:
    return Facts(request.ears, sources, request.learned, directions_given=request.places is not None)


def _names(request: Request, kinds: list[int]) -> list[str]:
    return [list(request.dictionary)[kind] for kind in kinds]


def _persistent(
    request: Request,
    places: Layout | Pair,
    rate_hz: int,
    fixed: Assignment = (),
    noiseless: bool = False,
) -> Persistent:
    stft = Stft(rate_hz)
    return Persistent(request.dictionary, stft, places.steering(stft), fixed, request.iterations, noiseless)


def _exemplars(
    request: Request,
    places: Layout,
    rate_hz: int,
    fixed: Assignment = (),
    knows: Callable[[np.ndarray], bool] | None = None,
) -> "Exemplars":
    from sparse_hearing.separator.models.exemplars import Exemplars  # numba is slow to import

    stft = Stft(rate_hz)
    return Exemplars(request.dictionary, stft, places.steering(stft), fixed, knows, request.iterations)


def _thesis(request: Request, rate_hz: int) -> Plan:
    from sparse_hearing.separator.models.thesis import Thesis  # numba is slow to import

    assert request.places is not None
    stft = Stft(rate_hz)
    model = Thesis(request.dictionary, stft, request.places.steering(stft))
    return Plan("thesis", model, request.places.azimuths_deg)


def _for_two_channels(request: Request, scene: TwoChannelScene, recording: Recording) -> Plan:
    rate_hz = recording.rate_hz
    facts = _facts(request, len(scene.azimuths_deg))._replace(dry_pans=scene.dry_pans)
    if facts.sources < 2:
        return Plan(choose(facts), None, scene.azimuths_deg if facts.sources else np.full(1, np.nan))

    persistent = None
    blocks = None
    # A close pair's bins agree on a direction even in a room, so only a head's echo is measured.
    if isinstance(scene.places, Layout) and not request.model:
        persistent = _persistent(request, scene.places, rate_hz, noiseless=scene.dry_pans)
        blocks = recording.blocks(scene.telling_blocks())
        facts = _with_direct_paths(facts, persistent, blocks[scene.best_blocks[0]])

    name = request.model or choose(facts)
    if name == "persistent":
        persistent = persistent or _persistent(request, scene.places, rate_hz, noiseless=scene.dry_pans)
        return Plan(name, persistent, scene.azimuths_deg)
    if name == "room":
        around = scene.places if isinstance(scene.places, Pair) else request.head
        room = Room(request.dictionary, rate_hz, scene.places, around, request.iterations)
        if len(scene.busiest) > 1:
            blocks = blocks or recording.blocks(scene.telling_blocks())
            room.learn(list(blocks.values()))
        return Plan(name, room, scene.azimuths_deg)
    return Plan(name, None, scene.azimuths_deg)


def _with_direct_paths(facts: Facts, persistent: Persistent, block: np.ndarray) -> Facts:
    """With how well the head's direct paths explain a block, and how much echo it has."""
    misfits = persistent.preview(block).misfits
    return facts._replace(
        misfit=min(misfits),
        head_fits=bool(np.argmin(misfits) == 0),
        echo_db=echo_db(persistent.stft(block), persistent.stft),
    )


def _for_one_ear_searched(request: Request, scene: OneEarSearchedScene, rate_hz: int) -> Plan:
    placed = scene.placed
    facts = _facts(request, len(scene.kinds))._replace(
        tag_evidence=placed.tag_evidence, unplaced=scene.unplaced
    )
    name = request.model or choose(facts)
    if name in ("exemplars", "persistent") and placed.kinds:
        build = _exemplars if name == "exemplars" else _persistent
        model = build(request, request.head.nearest(placed.azimuths_deg), rate_hz, fixed=tuple(placed.kinds))
        return Plan(name, model, placed.azimuths_deg, _names(request, placed.kinds))
    return _without_directions(request, name, scene.kinds, facts.sources, rate_hz)


def _for_one_ear_given(request: Request, scene: OneEarGivenScene, rate_hz: int) -> Plan:
    assert request.places is not None
    persistent = _persistent(request, request.places, rate_hz)
    search = persistent.preview(scene.best_block)
    facts = _facts(request, len(scene.kinds))._replace(tag_evidence=search.tag_evidence())
    exemplars = _exemplars(request, request.places, rate_hz)
    name = request.model or choose(facts._replace(foreign=exemplars.finds_foreign(scene.best_block)))
    if name in ("exemplars", "persistent"):
        return Plan(name, exemplars if name == "exemplars" else persistent, request.places.azimuths_deg)
    # The weak evidence still beats none, so it orders the outputs.
    return _without_directions(request, name, _in_order_of(search.best, scene.kinds), facts.sources, rate_hz)


def _in_order_of(assignment: Assignment, needed: list[int]) -> list[int]:
    """The assignment, in which kinds that are repeated or not needed give way to needed ones that it lacks."""
    lacking = [kind for kind in needed if kind not in assignment]
    ordered = []
    for place, kind in enumerate(assignment):
        is_spare = kind not in needed or kind in assignment[:place]
        if is_spare and lacking:
            ordered.append(lacking.pop(0))
        else:
            ordered.append(kind)
    return ordered


def _for_one_ear_among_strangers(request: Request, scene: UnsearchedScene, rate_hz: int) -> Plan:
    """The dictionary is of other sources, so a block counts as known only if it plainly bears the head's tags."""
    name = request.model or choose(_facts(request, scene.source_count))
    if name not in ("exemplars", "persistent") or request.places is None:
        return _without_directions(request, name, [], scene.source_count, rate_hz)
    persistent = _persistent(request, request.places, rate_hz)
    if name == "persistent":
        return Plan(name, persistent, request.places.azimuths_deg)

    def knows(mixture: np.ndarray) -> bool:
        return persistent.search(mixture).tag_evidence().is_strong

    model = _exemplars(request, request.places, rate_hz, knows=None if request.model else knows)
    return Plan(name, model, request.places.azimuths_deg)


def _without_directions(request: Request, name: str, kinds: list[int], count: int, rate_hz: int) -> Plan:
    if not request.model:
        warn(BY_KIND if name == "by_kind" else NO_EVIDENCE)
    if name != "by_kind" or not kinds:
        return Plan("equal_shares", None, np.full(count or 1, np.nan))
    names = _names(request, kinds)
    model = ByKind([request.dictionary[kind] for kind in names], Stft(rate_hz), request.iterations)
    return Plan(name, model, np.full(len(kinds), np.nan), names)
