"""Fig 1: is a mixture's cochleagram nearer to the maximum or to the sum of its parts'?"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.errors import InputError
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import Cochleagram, softer
from sparse_hearing.studies.masking.snippets import levelled, pause_level
from sparse_hearing.studies.measures import Values, measures

FILE_DB = -20  # the RMS of the samples in a typical sound file
LEAD = 2  # frames that are dropped, since cutting a sound makes a click
LOUD_DB = 120  # so far above the knee that the compression is a plain logarithm, in which level cancels
ATTEMPTS = 20  # for each mixture, since a draw may fall in a pause


def _mixed_pair(
    sources: list[pd.DataFrame], front_end: Cochleagram, length: int, random: np.random.Generator
) -> dict[str, Any] | None:
    """`length` samples of each of two sources, mixed. None if either is a pause."""
    recordings = []
    for index in random.permutation(len(sources))[:2]:
        source = sources[index]
        recordings.append(source.iloc[random.integers(len(source))])
    waves = []
    for recording in recordings:
        start = random.integers(len(recording.samples) - length + 1)
        waves.append(recording.samples[start : start + length])
    waves.append(waves[0] + waves[1])
    first, second, mixture = (front_end(wave)[LEAD:].T.ravel() for wave in waves)
    if min(first.max(), second.max()) <= pause_level(front_end):
        return None

    row: dict[str, Any] = {"first": first, "second": second, "mixture": mixture}
    for name, recording in zip(("first", "second"), recordings):
        row[f"{name}_source"] = recording.source
        row[f"{name}_recording"] = f"{recording.source}/{recording.recording}"
    for name, guess in {"max": np.maximum(first, second), "sum": first + second}.items():
        row[name] = guess
        row[f"{name}_error_db"] = np.sqrt(np.mean((guess - mixture) ** 2))
    for name, wave in zip(("first", "second", "mixture"), waves):
        row[f"{name}_wave"] = wave[LEAD * front_end.hop :]
    return row


def mix(sounds: pd.DataFrame, front_end: Cochleagram, frames: int, count: int, seed: int) -> pd.DataFrame:
    """Pairs of audible snippets from different sources: their cochleagrams, their mixture's, and both guesses."""
    length = front_end.window + (LEAD + frames - 1) * front_end.hop
    random = generator(seed, "log-max")
    long_enough = sounds[sounds.samples.map(len) >= length]
    sources = [recordings for _, recordings in long_enough.groupby("source")]
    attempts = ATTEMPTS * count if len(sources) > 1 else 0
    rows = []
    for _ in range(attempts):
        row = _mixed_pair(sources, front_end, length, random)
        if row is not None:
            rows.append(row)
        if len(rows) == count:
            break
    if not rows:
        raise InputError(
            f"sources: two of them need {length / front_end.rate_hz:g} s of audible sound to be mixed"
        )
    return pd.DataFrame(rows)


def gain_db(pairs: pd.DataFrame, drop_db: float) -> np.ndarray:
    """For each pair, the sum's RMS error less the maximum's, when it is played `drop_db` more softly."""
    first = softer(np.stack(pairs["first"]), drop_db)
    second = softer(np.stack(pairs["second"]), drop_db)
    mixture = softer(np.stack(pairs["mixture"]), drop_db)
    sum_error = np.sqrt(np.mean((first + second - mixture) ** 2, axis=1))
    max_error = np.sqrt(np.mean((np.maximum(first, second) - mixture) ** 2, axis=1))
    return sum_error - max_error


def _noise_pairs(front_end: Cochleagram, frames: int, seed: int) -> pd.DataFrame:
    """The control: white noises, which are not sparse."""
    length = 20 * (front_end.window + frames * front_end.hop)
    samples = generator(seed, "noises").normal(size=(2, length))
    noises = pd.DataFrame({"source": ["a", "b"], "recording": "noise", "samples": list(samples)})
    return mix(noises, front_end, frames, count=10, seed=seed)


def _loud_errors(pairs: pd.DataFrame, front_end: Cochleagram) -> np.ndarray:
    """For each pair, the maximum's RMS error at a level at which it no longer depends on the level."""
    first, second, mixture = (
        softer(np.stack(pairs[part]), front_end.level_db - LOUD_DB) for part in ("first", "second", "mixture")
    )
    return np.sqrt(np.mean((np.maximum(first, second) - mixture) ** 2, axis=1))


def _as_noises(pairs: pd.DataFrame, front_end: Cochleagram, seed: int) -> pd.DataFrame:
    """The same pairs, with a white noise of equal RMS in place of each sound."""
    random = generator(seed, "as noises")
    rows = []
    for pair in pairs.itertuples():
        length = LEAD * front_end.hop + len(pair.first_wave)
        first = random.normal(0, pair.first_wave.std(), length)
        second = random.normal(0, pair.second_wave.std(), length)
        rows.append([front_end(wave)[LEAD:].ravel() for wave in (first, second, first + second)])
    return pd.DataFrame(rows, columns=["first", "second", "mixture"])


def _sparsity_gain(
    pairs: pd.DataFrame, recordings: pd.DataFrame, noises: pd.DataFrame, front_end: Cochleagram
) -> Estimate:
    """The share of the maximum's error with two equal white noises that it does not make with these pairs."""
    return bootstrap(1 - _loud_errors(pairs, front_end) / _loud_errors(noises, front_end).mean(), recordings)


def log_max(
    sounds: pd.DataFrame,
    cochleagram: CochleagramSettings,
    frames: int,
    count: int,
    max_s: float,
    seed: int,
    labels: Mapping[str, str] | None = None,
) -> dict[str, pd.DataFrame]:
    """`labels` has what to call the user's sources."""
    front_end = cochleagram.analyser()
    pairs = mix(levelled(sounds, max_s), front_end, frames, count, seed)
    recordings = pairs[["first_recording", "second_recording"]]
    noises = _noise_pairs(front_end, frames, seed)
    as_noises = _as_noises(pairs, front_end, seed)
    values: Values = {
        "sparsity_gain": _sparsity_gain(pairs, recordings, noises, front_end),
        ("sparsity_gain", "levels"): _sparsity_gain(as_noises, recordings, noises, front_end),
        "loud_error_db": _loud_errors(pairs, front_end).mean(),
        ("loud_error_db", "noise"): _loud_errors(noises, front_end).mean(),
        ("gain_db", "noise"): gain_db(noises, drop_db=0),
        ("gain_db", "unscaled"): gain_db(pairs, drop_db=front_end.level_db - FILE_DB),
        "gain_db": bootstrap(pairs.sum_error_db - pairs.max_error_db, recordings),
        "error_db": pairs.max_error_db.mean(),
        ("error_db", "sum"): pairs.sum_error_db.mean(),
        "mixtures": len(pairs),
    }
    typical = pairs.sort_values("max_error_db").iloc[[len(pairs) // 2]]
    for part in ("first", "second"):
        source = typical[f"{part}_source"].iloc[0]
        label = (labels or {}).get(source, source.replace("_", " ").capitalize())
        typical = typical.assign(**{f"{part}_label": label})
    return {
        "example": typical.assign(centres_hz=[front_end.centres_hz], rate_hz=front_end.rate_hz),
        "mixtures": pairs[["first_recording", "second_recording", "max_error_db", "sum_error_db"]],
        "pairs": pairs[["first", "second", "mixture"]].assign(channels=front_end.channels),
        "measures": measures(values),
    }
