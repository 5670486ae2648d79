"""What a recorder or its wiring did to a mixture: an offset, an inverted channel, or channels out of step."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sparse_hearing.commands.arguments import log
from sparse_hearing.commands.inputs import SPACINGS_M
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.decoding.stream import regrouped
from sparse_hearing.separator.layouts import SOUND_M_S
from sparse_hearing.separator.request import StatedChannels
from sparse_hearing.signals.alignment import BLOCK_S, alignment
from sparse_hearing.signals.offset import Offset, find_offset

PATHS_M = {"head": 0.3, "panned": 0}  # the farthest that sound goes from one channel to the other
SLACK_S = 0.25e-3


def _blocks(audio: Audio) -> Iterator[np.ndarray]:
    return (block.T for block in regrouped(audio.pieces(mono=False), BLOCK_S * audio.rate_hz))


def without_offset(audio: Audio, fate: str) -> tuple[Audio, Offset]:
    """An offset has no direction, and misleads every model. `fate` tells the user what becomes of a recorder's."""
    offset = find_offset(_blocks(audio), audio.rate_hz)
    if offset.is_the_recorders:
        levels = " and ".join(f"{level:+.3g}" for level in offset.levels)
        log.warning(f"{audio.name}: has a DC offset of {levels}, which {fate}")
    return replace(audio, decode=lambda: (piece - offset.levels for piece in audio.decode())), offset


def note_misalignment(audio: Audio, stated: StatedChannels) -> None:
    """Of a sound with two channels. Nothing is mended, as only the user knows the true lag."""
    path_m = stated.spacing_m or PATHS_M.get(stated.layout or "", SPACINGS_M[1])
    found = alignment(_blocks(audio), audio.rate_hz, path_m / SOUND_M_S + SLACK_S)
    if found.right_late_s:
        late = "right" if found.right_late_s > 0 else "left"
        log.warning(
            f"{audio.name}: its channels seem out of step: the {late} is about {1000 * abs(found.right_late_s):.1f} ms "
            "late, which is more than a direction explains; align them first"
        )
    if found.inverted:
        log.warning(f"{audio.name}: its channels are out of phase, so one seems inverted; turn it back first")
