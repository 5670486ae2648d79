"""Recordings to the models' data: short cochleagrams of unit length."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.errors import InputError, warn
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import Cochleagram, bandwidth_hz

# Where, in hops, the first frame starts. A later one is used only while there are too few snippets.
SHIFTS = (0, 1 / 2, 1 / 4, 3 / 4)
# A snippet that stays this far below its source's RMS is a pause, and unit length would blow its noise up.
PAUSE_DB = 50
# Lossy formats cut the last two of the paper's channels, above 18 kHz, as a matter of course.
SPARE_CHANNELS = 2
# Neighbouring snippets overlap, so stretches of this many go to one `half` together.
STRETCH = 200


class Snippet(NamedTuple):
    source: str
    half: int  # 0 or 1: an STRF must repeat between the halves
    levels: np.ndarray  # (channels, frames), in dB


def levelled(sounds: pd.DataFrame, max_s: float) -> pd.DataFrame:
    """The first `max_s` of each source, scaled as a whole to RMS 1, which the cochleagram puts at its level."""
    rows = []
    for _, source in sounds.groupby("source", sort=False):
        starts = np.cumsum([0, *map(len, source.samples)])
        room = max(int(max_s * source.rate_hz.iloc[0]), 1)
        kept = [
            sound[: room - start].astype(float)
            for sound, start in zip(source.samples, starts)
            if start < room
        ]
        rms = np.sqrt(np.mean(np.concatenate(kept) ** 2)) or 1.0
        rows += [row | {"samples": sound / rms} for row, sound in zip(source.to_dict("records"), kept)]
    return pd.DataFrame(rows)


def check_bandwidth(
    sounds: pd.DataFrame,
    front_end: Cochleagram,
    keys: Mapping[str, str] | None = None,
    noted: Sequence[str] = (),
) -> pd.DataFrame:
    """Each source's length and bandwidth, with a warning for one that leaves the upper channels empty.

    `keys` has the setting that names a source. Those that are `noted` have had their warning.
    """
    rows = []
    for name, source in sounds.groupby("source", sort=False):
        sound = np.concatenate(list(source.samples))
        top_hz = bandwidth_hz(list(source.samples), front_end.rate_hz)
        empty = int((front_end.centres_hz > top_hz).sum())
        if empty > SPARE_CHANNELS and name not in noted:
            key = (keys or {}).get(str(name), f"sources.{name}")
            warn(
                f"{key}: {source.path.iloc[0]} has no sound above {top_hz:,.0f} Hz, so it cannot fill the "
                f"top {empty} of {front_end.channels} channels; "
                "use wide-band audio or lower masking.cochleagram.high_hz"
            )
        rows.append((name, len(sound) / front_end.rate_hz, top_hz, empty))
    return pd.DataFrame(rows, columns=["source", "seconds", "bandwidth_hz", "empty_channels"])


def pause_level(front_end: Cochleagram) -> float:
    """The value in the cochleagram that a snippet must pass somewhere, not to be a pause."""
    return float(10 * np.log10(1 + 10 ** ((front_end.level_db - PAUSE_DB) / 10)))


def audible_windows(levels: np.ndarray, frames: int, pause: float) -> list[np.ndarray]:
    """Views (channels, frames) of a cochleagram, one from each frame, without the pauses."""
    if len(levels) < frames:
        return []
    windows = np.lib.stride_tricks.sliding_window_view(levels, frames, axis=0)
    return [windows[start] for start in np.flatnonzero(windows.max(axis=(1, 2)) > pause)]


def _audible_snippets(sounds: pd.DataFrame, front_end: Cochleagram, frames: int, count: int) -> list[Snippet]:
    """All that start at a frame, and then between frames until there are at least `count`."""
    found = []
    for shift in SHIFTS:
        for recording, (source, samples) in enumerate(zip(sounds.source, sounds.samples)):
            levels = front_end(samples[round(shift * front_end.hop) :]).astype(np.float32)
            for place, window in enumerate(audible_windows(levels, frames, pause_level(front_end))):
                half = (recording + place // STRETCH) % 2
                found.append(Snippet(source, half, window))
        if len(found) >= count:
            break
    return found


def cut(
    sounds: pd.DataFrame,
    cochleagram: CochleagramSettings,
    frames: int,
    count: int,
    max_s: float,
    seed: int,
    keys: Mapping[str, str] | None = None,
    noted: Sequence[str] = (),
) -> dict[str, pd.DataFrame]:
    """`count` different snippets in random order, and what each source gave."""
    front_end = cochleagram.analyser()
    sounds = levelled(sounds, max_s)
    sources = check_bandwidth(sounds, front_end, keys, noted)
    found = _audible_snippets(sounds, front_end, frames, count)
    if len(found) < 2:
        raise InputError(
            f"sources: the recordings are too short or too quiet for snippets of {frames} frames"
        )
    if len(found) < count:
        warn(f"masking.snippets: the sources give only {len(found):,} of {count:,}")
    rows = []
    for index in generator(seed, "snippets").permutation(len(found))[:count]:
        snippet = found[index]
        norm = np.linalg.norm(snippet.levels)
        rows.append((snippet.source, snippet.levels.ravel() / norm, norm, snippet.half))
    snippets = pd.DataFrame(rows, columns=["source", "snippet", "norm", "half"])
    sources["snippets"] = [int((snippets.source == source).sum()) for source in sources.source]
    return {"snippets": snippets, "sources": sources}
