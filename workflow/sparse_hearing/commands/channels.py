"""Choosing one or two channels of a sound."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.files import some
from sparse_hearing.io.given import Sound, opened

Channels = int | Sequence[int] | None  # counted from 1, as in sound editors
OPTION = "--channels (channels= in Python)"


def checked_numbers(channels: Any) -> list[int] | None:
    if channels is None:
        return None
    given = channels.tolist() if isinstance(channels, np.ndarray) else channels
    numbers = list(given) if isinstance(given, list | tuple | range) else [given]
    if any(isinstance(number, bool) or not isinstance(number, Integral) for number in numbers):
        raise InputError(f"channels: must be one or two whole numbers, not {given!r}")
    if not 1 <= len(numbers) <= 2:
        raise InputError(f"channels: give one or two, not {len(numbers)}")
    if min(numbers) < 1:
        raise InputError(f"channels: are counted from 1, so there is no channel {min(numbers)}")
    if len(set(numbers)) < len(numbers):
        raise InputError(f"channels: {numbers[0]} is given twice; for one channel, give it once")
    return [int(number) for number in numbers]


def _described(audio: Audio) -> str:
    if audio.channels == 1:
        return "1 channel"
    names = [f"{number} {name}" for number, name in enumerate(audio.channel_names(), 1)]
    listed = some(names, 24) if len(names) == audio.channels else f"1 to {audio.channels}, with no names"
    return f"{audio.channels} channels ({listed})"


def _chosen(audio: Audio, numbers: list[int]) -> Audio:
    if max(numbers) > audio.channels:
        raise InputError(
            f"channels: there is no channel {max(numbers)} in {audio.name}, which has {_described(audio)}"
        )
    return audio.only([number - 1 for number in numbers])


def opened_mixture(mixture: Sound, rate_hz: int | None, channels: Channels, ears: str | None) -> Audio:
    """Mono or stereo. What follows treats the chosen channels as if the file had no others."""
    numbers = checked_numbers(channels)
    if numbers and len(numbers) == 1 and ears == "both":
        raise InputError("channels: one is mono, and both ears, a layout or a spacing need two")
    audio = opened(mixture, rate_hz, "mixture")
    if numbers:
        return _chosen(audio, numbers)
    if audio.channels > 2:
        raise InputError(
            f"{audio.name}: has {_described(audio)}, and a mixture has one for each ear; "
            f"choose one or two with {OPTION}, left first"
        )
    return audio


def chosen_in_sources(sources: list[Audio], channels: Channels) -> list[Audio]:
    """One choice serves all the sources, so a mono one, with nothing to choose from, may stand among others."""
    numbers = checked_numbers(channels)
    if numbers:
        all_mono = all(audio.channels == 1 for audio in sources)
        return [_chosen(audio, numbers) if all_mono or audio.channels > 1 else audio for audio in sources]
    wide = [audio for audio in sources if audio.channels > 2]
    if wide:
        others = f", as are those of {some([audio.name for audio in wide[1:]], 3)}" if wide[1:] else ""
        warn(f"{wide[0].name}: its {_described(wide[0])} are averaged{others}; {OPTION} chooses one or two")
    return sources
