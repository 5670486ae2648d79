"""Fig 1: is a mixture's cochleagram nearer to the maximum or to the sum of its parts'?"""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.errors import InputError
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import Cochleagram, softer
from sparse_hearing.studies.masking.snippets import levelled, pause_level
from sparse_hearing.studies.measures import Values, measures

FILE_DB = -20  # the RMS of the samples in a typical sound file
LEAD = 2  # frames that are dropped, since cutting a sound makes a click
ATTEMPTS = 20  # for each mixture, since a draw may fall in a pause


def mix(sounds: pd.DataFrame, front: Cochleagram, frames: int, count: int, seed: int) -> pd.DataFrame:
    """Pairs of audible snippets from different sources: their cochleagrams, their mixture's, and both guesses."""
    length = front.window + (LEAD + frames - 1) * front.hop
    random = generator(seed, "log-max")
    sources = [group for _, group in sounds[sounds.samples.map(len) >= length].groupby("source")]
    rows: list[dict[str, Any]] = []
    for _ in range(ATTEMPTS * count if len(sources) > 1 else 0):
        pair = [
            sources[i].iloc[random.integers(len(sources[i]))] for i in random.permutation(len(sources))[:2]
        ]
        a, b = (sound.samples[random.integers(len(sound.samples) - length + 1) :][:length] for sound in pair)
        first, second, mixture = (front(sound)[LEAD:].T.ravel() for sound in (a, b, a + b))
        if min(first.max(), second.max()) <= pause_level(front):
            continue
        row: dict[str, Any] = {"first": first, "second": second, "mixture": mixture}
        for name, sound in zip(("first", "second"), pair):
            row |= {f"{name}_source": sound.source, f"{name}_recording": f"{sound.source}/{sound.recording}"}
        for name, guess in (("max", np.maximum(first, second)), ("sum", first + second)):
            row |= {name: guess, f"{name}_error_db": np.sqrt(np.mean((guess - mixture) ** 2))}
        a = a[LEAD * front.hop :]
        b = b[LEAD * front.hop :]
        rows.append(row | {"first_wave": a, "second_wave": b, "mixture_wave": a + b})
        if len(rows) == count:
            break
    if not rows:
        raise InputError(
            f"sources: two of them need {length / front.rate_hz:g} s of audible sound to be mixed"
        )
    return pd.DataFrame(rows)


def _gain_db(pairs: pd.DataFrame, drop_db: float = 0) -> np.ndarray:
    """The sum's RMS error less the maximum's, for the same pairs played more softly."""
    first, second, mixture = (
        softer(np.stack(pairs[name]), drop_db) for name in ("first", "second", "mixture")
    )
    by_sum, by_max = (
        np.sqrt(np.mean((guess - mixture) ** 2, axis=1))
        for guess in (first + second, np.maximum(first, second))
    )
    return by_sum - by_max


def log_max(
    sounds: pd.DataFrame, cochleagram: dict[str, Any], frames: int, count: int, max_s: float, seed: int
) -> dict[str, pd.DataFrame]:
    front = Cochleagram(**cochleagram)
    pairs = mix(levelled(sounds, max_s), front, frames, count, seed)
    mixtures = pairs[["first_recording", "second_recording", "max_error_db", "sum_error_db"]]
    noises = generator(seed, "noises").normal(size=(2, 20 * (front.window + frames * front.hop)))
    noises = pd.DataFrame({"source": ["a", "b"], "recording": "noise", "samples": list(noises)})
    values: Values = {
        ("gain_db", "noise"): _gain_db(mix(noises, front, frames, 10, seed)),
        ("gain_db", "unscaled"): _gain_db(pairs, front.level_db - FILE_DB),
        "gain_db": bootstrap(mixtures.sum_error_db - mixtures.max_error_db, mixtures.iloc[:, :2]),
        "error_db": mixtures.max_error_db.mean(),
        ("error_db", "sum"): mixtures.sum_error_db.mean(),
        "mixtures": len(mixtures),
    }
    typical = pairs.sort_values("max_error_db").iloc[[len(pairs) // 2]]
    return {
        "example": typical.assign(centres_hz=[front.centres_hz], rate_hz=front.rate_hz),
        "mixtures": mixtures,
        "pairs": pairs[["first", "second", "mixture"]].assign(channels=front.channels),
        "measures": measures(values),
    }
