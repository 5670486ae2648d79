"""Each recorded unit, predicted on held-out stimuli by each model."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.analysis.needs import MIN_STIMULI, predictable
from sparse_hearing.analysis.responses import bin_responses, cochleagrams, regress
from sparse_hearing.analysis.ridge import correlation
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.masking.fits import restored
from sparse_hearing.studies.measures import NO_RECORDINGS, Missing, Values, measures
from sparse_hearing.studies.predictions.encoding import features, models

SPARSE = "mca", "bsc"
SHOWN_S = 120
SHOWN_TRIALS = 30  # of each unit's rasters
COLUMNS = {
    "scores": ["unit", "model", "r", "cc_norm"],
    "psths": ["unit", "stimulus", "model", "bin_s", "rate_hz"],
    "strfs": ["unit", "centres_hz", "strf"],
    "rasters": ["unit", "stimulus", "trials", "counts"],
}
# Each comparison's two sides. They have the same front end, and the same sparseness or rectification.
LEADS = {
    (f"over_{name}", model): (model + ours, rival.format(model))
    for model in SPARSE
    for name, ours, rival in (
        ("random", "", "random_as_{}"),
        ("dense", "_rectified", "random"),
        ("linear", "", "linear_same"),
    )
}


def cc_norm(predicted: np.ndarray, mean: np.ndarray, noise: np.ndarray) -> float:
    """Schoppe et al. 2016: cov(prediction, mean) / √(var(prediction) · signal power), over the repeated frames.

    NaN where the signal power is under three of its standard errors, as the ratio then means nothing.
    """
    known = ~np.isnan(noise)
    if not known.any():
        return np.nan
    predicted = predicted[known]
    mean = mean[known]
    noise_power = noise[known].mean()
    signal_power = mean.var() - noise_power
    if signal_power <= 3 * noise_power * np.sqrt(2 / len(mean)):
        return np.nan
    return float(correlation(predicted, mean) * np.sqrt(mean.var() / signal_power))


class Comparison:
    """The units' responses, and the sound as the sparse models hear it."""

    def __init__(
        self, recordings: Recordings, front_end: Cochleagram, theirs: Cochleagram, frames: int, folds: int
    ) -> None:
        self.units = np.flatnonzero(predictable(recordings))
        self.folds = folds
        self.responses = bin_responses(recordings, front_end)
        self.mean = self.responses.mean[:, self.units]
        self.noise = self.responses.noise[:, self.units]
        self.ends = np.cumsum([len(part) for part in self.responses.cochleagrams])[:-1]
        self.snippets, self.lengths = features.snippets(cochleagrams(recordings.sounds, theirs), frames)

    def read_out(self, activities: np.ndarray) -> np.ndarray:
        """A snippet's length gives back the level, which the models never see."""
        recent = features.history(np.split(activities * self.lengths, self.ends), features.RECENT)
        return regress(self.responses, recent, self.units, self.folds).predictions

    def read_outs(
        self, fits: pd.DataFrame, ridge_position: float | None, random: np.random.Generator
    ) -> dict[str, np.ndarray]:
        dense = features.random_features(self.snippets, fits.fields.max(), random)
        found = {"random": self.read_out(dense)}
        for fit in fits.itertuples():
            activities = restored(fit).transform(self.snippets)
            found[fit.model] = self.read_out(activities)
            found[f"random_as_{fit.model}"] = self.read_out(features.as_sparse(dense, activities))
            found[f"{fit.model}_rectified"] = self.read_out(
                features.rectified_strfs(self.snippets, activities, ridge_position)
            )
        return found

    def network(self, steps: int, seed: int) -> np.ndarray:
        sound = [np.hstack([levels, features.adapted(levels)]) for levels in self.responses.cochleagrams]
        folds = self.responses.folds(np.ones(len(self.mean), bool), self.folds)
        return models.network(features.history(sound, features.HISTORY), self.mean, folds, steps, seed)

    def scores(self, predictions: dict[str, np.ndarray]) -> pd.DataFrame:
        rows = [
            (unit, model, float(correlation(own[heard], mean[heard])), cc_norm(own, mean, noise))
            for model, predicted in predictions.items()
            for unit, own, mean, noise, heard in zip(
                self.units, predicted.T, self.mean.T, self.noise.T, ~np.isnan(self.mean.T)
            )
        ]
        return pd.DataFrame(rows, columns=COLUMNS["scores"])


def _measures(scores: pd.DataFrame, smaller: list[pd.DataFrame]) -> pd.DataFrame:
    main, *others = (
        each.pivot(index="unit", columns="model", values="cc_norm").dropna() for each in (scores, *smaller)
    )
    if main.empty:
        return _missing("No unit responds repeatably to the stimuli.")
    values: Values = {key: bootstrap(main[ours] - main[rival]) for key, (ours, rival) in LEADS.items()}
    values |= {("cc_norm", model): main[model].mean() for model in main}
    tables = [measures(values | {"units": len(main)})]
    for fit, each in enumerate(others, 1):
        each = each.assign(linear_same=main.linear_same)  # the linear STRF is the same in every fit
        values = {key: (each[ours] - each[rival]).mean() for key, (ours, rival) in LEADS.items()}
        tables.append(measures(values, fit, smaller=True))
    return pd.concat(tables)


def _missing(reason: str) -> pd.DataFrame:
    return measures(dict.fromkeys(LEADS, Missing(reason)))


def _nothing(reason: str) -> dict[str, pd.DataFrame]:
    tables = {name: pd.DataFrame(columns=columns) for name, columns in COLUMNS.items()}
    return tables | {"measures": _missing(reason)}


def _rasters(recordings: Recordings, units: np.ndarray, bin_s: float, bins: list[int]) -> Iterator[tuple]:
    for unit in units:
        left = round(SHOWN_S / bin_s)
        for stimulus, counts in zip(recordings.stimuli, recordings.counts(unit, bin_s, bins)):
            if (shown := np.nan_to_num(counts[:SHOWN_TRIALS, :left]).clip(max=255).astype(np.uint8)).size:
                yield recordings.units[unit], stimulus, len(shown), shown.ravel()
                left -= shown.shape[1]


def encoding(
    recordings: Recordings | None,
    cochleagram: dict[str, Any],
    frames: int,
    folds: int,
    steps: int,
    seed: int,
    learned: pd.DataFrame | None = None,
    refits: pd.DataFrame | None = None,
    ridge_position: float | None = None,
    **filterbank: Any,
) -> dict[str, pd.DataFrame]:
    """`learned` has MCA and BSC, fitted to `frames` of this `cochleagram`; `refits` has smaller fits."""
    if recordings is None or learned is None or refits is None:
        return _nothing(NO_RECORDINGS)
    if not predictable(recordings).any():
        return _nothing(f"This needs a unit that fired, and heard {MIN_STIMULI} stimuli and 1 s of sound.")
    theirs = Cochleagram(**cochleagram)
    filterbank["high_hz"] = min(filterbank["high_hz"], theirs.rate_hz / 2)
    front_end = Cochleagram(theirs.rate_hz, window_ms=theirs.hop_ms, hop_ms=theirs.hop_ms, **filterbank)
    test = Comparison(recordings, front_end, theirs, frames, folds)
    past = features.history(test.responses.cochleagrams, features.HISTORY)
    linear = regress(test.responses, past, test.units, folds)
    predictions = {
        "linear": linear.predictions,
        "linear_nonlinear": regress(test.responses, past, test.units, folds, models.nonlinearity).predictions,
        **test.read_outs(learned, ridge_position, generator(seed, "random features")),
        "linear_same": test.read_out(test.snippets),
        "network": test.network(steps, seed),
    }
    scores = test.scores(predictions)
    smaller = [
        test.scores(test.read_outs(own, ridge_position, generator(seed, "random features", fit)))
        for fit, own in refits.groupby("fit")
    ]

    names = np.array(recordings.units)
    bin_s = front_end.hop / front_end.rate_hz
    widths = np.diff(features.HISTORY)
    psths = [
        (name, stimulus, model, bin_s, np.float32(part / bin_s))
        for model, responses in ({"measured": test.mean} | predictions).items()
        for name, own in zip(names[test.units], responses.T)
        for stimulus, part in zip(recordings.stimuli, np.split(own, test.ends))
        if not np.isnan(part).all()
    ]
    strfs = [
        (
            name,
            front_end.centres_hz,
            np.repeat(own.reshape(len(widths), -1).T / widths, widths, axis=1).ravel(),
        )
        for name, own in zip(names[test.units], linear.weights.T)
    ]
    bins = [len(part) for part in test.responses.cochleagrams]
    rows = {"psths": psths, "strfs": strfs, "rasters": _rasters(recordings, test.units, bin_s, bins)}
    return {name: pd.DataFrame(own, columns=COLUMNS[name]) for name, own in rows.items()} | {
        "scores": scores.assign(unit=names[scores.unit]),
        "measures": _measures(scores, smaller),
    }
