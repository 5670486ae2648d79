"""A first pass over a whole recording with two channels: origin many sources it has, and where."""

from itertools import islice

import numpy as np

from sparse_hearing.errors import warn
from sparse_hearing.separator import MAX_SOURCES
from sparse_hearing.separator.layouts import SOUND_M_S, Layout, Pair, lateral
from sparse_hearing.separator.locate import voting
from sparse_hearing.separator.locate.channels import pair_search
from sparse_hearing.separator.locate.counting import note_count, standing_out
from sparse_hearing.separator.locate.onsets import Onsets
from sparse_hearing.separator.locate.pairs import PairSearch
from sparse_hearing.separator.locate.pans import Pans
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.request import UNSTATED, StatedChannels
from sparse_hearing.separator.scene import BUSIEST, TwoChannelScene

TELLING = 12  # blocks, in which to find a pair's sources
NO_HEAD = "this does not sound as if a head had heard it, but as if it were "


def _busiest(evidence: list[np.ndarray]) -> list[int]:
    return np.argsort([-block.max(axis=0).sum() for block in evidence], kind="stable").tolist()


def _votes(recording: Recording, head: Layout) -> list[np.ndarray]:
    return recording.map(voting.Voting(head.ahead(), recording.rate_hz))


def _best_blocks(evidence: list[np.ndarray], head: Layout, lateral_deg: np.ndarray) -> list[int]:
    """For each lateral angle, the block in which it leads longest."""
    ahead = head.ahead()
    misses = np.abs(lateral_deg[:, None] - lateral(ahead.azimuths_deg, ahead.elevations_deg))
    near = misses <= np.maximum(misses.min(axis=1, keepdims=True), voting.APART_DEG)
    return (np.array([voting.seconds_led(block) for block in evidence]) @ near.T).argmax(axis=0).tolist()


def _directions(
    recording: Recording, evidence: list[np.ndarray], head: Layout, count: int | None
) -> list[float]:
    peaks = voting.peaks(evidence, head.ahead().azimuths_deg, 2 * MAX_SOURCES)
    most = count or MAX_SOURCES
    strengths = [peak.strength for peak in peaks]
    found = [peak.azimuth_deg for peak in peaks[: standing_out(strengths)]][:most]
    if 0 < len(found) < most:
        (block,) = recording.blocks([peaks[min(len(found), len(peaks) - 1)].block]).values()
        found += islice(
            voting.Voting(head.ahead(), recording.rate_hz).hidden(block, found), most - len(found)
        )
    note_count(len(found), strengths, count)
    guesses = [peak.azimuth_deg for peak in peaks] + head.ahead().azimuths_deg.tolist()
    while len(found) < (count or 0):
        gaps = [min((abs(guess - taken) for taken in found), default=np.inf) for guess in guesses]
        found.append(guesses[np.argmax(np.minimum(gaps, 2 * voting.APART_DEG))])
    return found


def _around_a_head(
    recording: Recording, head: Layout, evidence: list[np.ndarray], count: int | None
) -> TwoChannelScene:
    azimuths_deg = np.sort(_directions(recording, evidence, head, count))[::-1]
    side_known = np.zeros(len(azimuths_deg), bool)
    numbers = _best_blocks(evidence, head, lateral(azimuths_deg))
    shares = {
        number: voting.exact_shares(block, head, recording.rate_hz)
        for number, block in recording.blocks(numbers).items()
    }
    for i, number in enumerate(numbers):
        exact = voting.front_or_back(shares[number], head.azimuths_deg, azimuths_deg[i])
        if exact is not None and exact not in np.delete(azimuths_deg, i):
            azimuths_deg[i] = exact
            side_known[i] = True
    curve = head.ahead().azimuths_deg, np.sum([voting.seconds_led(block) for block in evidence], axis=0)
    return TwoChannelScene(
        head.nearest(azimuths_deg), azimuths_deg, side_known, curve, numbers, _busiest(evidence)
    )


def _telling_blocks(recording: Recording, search: PairSearch | Pans, busiest: list[int]) -> list[int]:
    """The block in which each direction is strongest, since the evidence of all would not fit in memory."""
    if len(busiest) <= BUSIEST:
        return sorted(busiest)
    peaks_by_block = recording.map(lambda block: search.peaks([search.hear(block, recording.rate_hz)], 1))
    strongest_first = sorted(
        (-peak.strength, search.positions[peak.direction], block)
        for block, peaks in enumerate(peaks_by_block)
        for peak in peaks
    )
    kept: dict[float, int] = {}
    for _, position, block in strongest_first:
        if len(kept) < TELLING and all(abs(position - other) > 1 for other in kept):
            kept[position] = block
    return sorted(set(kept.values()))


def _at_a_pair(
    recording: Recording,
    search: PairSearch | Pans,
    busiest: list[int],
    count: int | None,
    spacing_m: float | None,
) -> TwoChannelScene:
    blocks = recording.blocks(_telling_blocks(recording, search, busiest))
    evidence = [search.hear(block, recording.rate_hz) for block in blocks.values()]
    peaks = search.peaks(evidence, len(busiest))
    strengths = [peak.strength for peak in peaks]
    sure = min(standing_out(strengths), MAX_SOURCES)
    note_count(sure, strengths, count)
    peaks = sorted(peaks[: count or sure], reverse=True)
    numbers = [list(blocks)[peak.block] for peak in peaks]
    sounds = [blocks[number] for number in sorted(set(numbers) or blocks)]
    places = search.places([peak.direction for peak in peaks], sounds, recording.rate_hz)
    if spacing_m and np.any(np.abs(places.delays_s) * SOUND_M_S > 1.05 * spacing_m):
        warn("a delay is longer than --spacing allows; is it too small?")
    sines = np.clip(places.delays_s * SOUND_M_S / (spacing_m or np.nan), -1, 1)
    azimuths_deg = np.degrees(np.arcsin(sines)).round() + 0  # adding 0 turns -0 into 0
    side_known = np.zeros(len(peaks), bool)
    return TwoChannelScene(
        places, azimuths_deg, side_known, search.curve(evidence), numbers, busiest, search.is_dry
    )


def _loudest(recording: Recording) -> list[int]:
    return np.argsort(recording.map(lambda block: -block.var()), kind="stable").tolist()


def find_directions(
    recording: Recording, head: Layout | None, count: int | None, stated: StatedChannels = UNSTATED
) -> TwoChannelScene:
    """With no `head`, the channels are a pair of some other kind."""
    evidence = _votes(recording, head) if head and stated.layout in (None, "head") else []
    busiest = _busiest(evidence) if evidence else _loudest(recording)
    search = None
    if stated.layout != "head":
        sounds = list(recording.blocks(busiest[:BUSIEST]).values())
        search = pair_search(sounds, recording.rate_hz, head, stated, recording.lossy)
    if search is None:
        assert head is not None
        return _around_a_head(recording, head, evidence, count)
    if not any(stated):
        origin = (
            "from spaced microphones, whose azimuths take --spacing" if search.tried.widest_s else "panned"
        )
        warn(f"{NO_HEAD}{origin}; if it is otherwise, give --layout")
    return _at_a_pair(recording, search, busiest, count, stated.spacing_m)


def at_given_directions(
    recording: Recording, head: Layout, given: Layout, spacing_m: float | None
) -> TwoChannelScene:
    """Only the block in which each source is strongest is left to find."""
    azimuths_deg = given.azimuths_deg
    evidence = _votes(recording, head)
    places: Layout | Pair
    if spacing_m:
        places = Pair.at(azimuths_deg, spacing_m)
        wins = recording.map(lambda block: Onsets.of([block], recording.rate_hz).wins(places).sum(axis=1))
        numbers = np.argmax(wins, axis=0).tolist()
    else:
        places = given
        numbers = _best_blocks(evidence, head, lateral(azimuths_deg, given.elevations_deg))
    side_known = np.ones(len(azimuths_deg), bool)
    no_curve = np.empty(0), np.empty(0)
    return TwoChannelScene(places, azimuths_deg, side_known, no_curve, numbers, _busiest(evidence))


def cues(recording: Recording, scene: TwoChannelScene) -> tuple[np.ndarray, np.ndarray]:
    """Each source's delay in seconds and level in dB between the channels."""
    if isinstance(scene.places, Pair):
        return scene.places.delays_s, scene.places.levels_db
    if not scene.best_blocks:
        return np.empty(0), np.empty(0)
    onsets = Onsets.of(list(recording.blocks(scene.best_blocks).values()), recording.rate_hz, rise=1)
    places = scene.places.without_echoes(recording.rate_hz)
    return onsets.delays_s(places), onsets.levels_db(places)
