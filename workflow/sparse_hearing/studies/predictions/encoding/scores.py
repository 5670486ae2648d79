"""Each recorded unit, predicted on held-out stimuli by each model."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.analysis.needs import MIN_STIMULI, predictable
from sparse_hearing.analysis.responses import bin_responses, cochleagrams, regress
from sparse_hearing.analysis.ridge import correlation
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.seeds import generator
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.masking.fits import restored
from sparse_hearing.studies.measures import NO_RECORDINGS, Missing, Values, measures
from sparse_hearing.studies.predictions.encoding import features, models
from sparse_hearing.studies.predictions.settings import EncodingSettings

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
    ("over_random", "mca"): ("mca", "random_as_mca"),
    ("over_dense", "mca"): ("mca_rectified", "random"),
    ("over_linear", "mca"): ("mca", "linear_same"),
    ("over_random", "bsc"): ("bsc", "random_as_bsc"),
    ("over_dense", "bsc"): ("bsc_rectified", "random"),
    ("over_linear", "bsc"): ("bsc", "linear_same"),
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


class EncoderComparison:
    """The units' responses, and the sound as the sparse models hear it."""

    def __init__(
        self,
        recordings: Recordings,
        front_end: Cochleagram,
        sparse_front_end: Cochleagram,
        frames: int,
        folds: int,
    ) -> None:
        self.units = np.flatnonzero(predictable(recordings))
        self.folds = folds
        self.responses = bin_responses(recordings, front_end)
        self.mean = self.responses.mean[:, self.units]
        self.noise = self.responses.noise[:, self.units]
        self.ends = np.cumsum([len(part) for part in self.responses.cochleagrams])[:-1]
        heard = cochleagrams(recordings.sounds, sparse_front_end)
        self.snippets, self.lengths = features.snippets(heard, frames)

    def read_out(self, activities: np.ndarray) -> np.ndarray:
        """A snippet's length gives back the level, which the models never see."""
        recent = features.history(np.split(activities * self.lengths, self.ends), features.RECENT)
        return regress(self.responses, recent, self.units, self.folds).predictions

    def read_outs(
        self, fits: pd.DataFrame, ridge_position: float | None, random: np.random.Generator
    ) -> dict[str, np.ndarray]:
        """The predictions from each fitted model, and from its rivals."""
        dense = features.random_features(self.snippets, fits.fields.max(), random)
        predictions = {"random": self.read_out(dense)}
        for fit in fits.itertuples():
            activities = restored(fit).transform(self.snippets)
            predictions[fit.model] = self.read_out(activities)
            predictions[f"random_as_{fit.model}"] = self.read_out(features.as_sparse(dense, activities))
            predictions[f"{fit.model}_rectified"] = self.read_out(
                features.rectified_strfs(self.snippets, activities, ridge_position)
            )
        return predictions

    def network(self, steps: int, seed: int) -> np.ndarray:
        sound = [np.hstack([levels, features.adapted(levels)]) for levels in self.responses.cochleagrams]
        folds = self.responses.folds(np.ones(len(self.mean), bool), self.folds)
        return models.network(features.history(sound, features.HISTORY), self.mean, folds, steps, seed)

    def scores(self, predictions: dict[str, np.ndarray]) -> pd.DataFrame:
        rows = []
        for model, by_unit in predictions.items():
            for unit, predicted, mean, noise in zip(self.units, by_unit.T, self.mean.T, self.noise.T):
                heard = ~np.isnan(mean)
                r = float(correlation(predicted[heard], mean[heard]))
                rows.append((unit, model, r, cc_norm(predicted, mean, noise)))
        return pd.DataFrame(rows, columns=COLUMNS["scores"])


def _cc_norms(scores: pd.DataFrame) -> pd.DataFrame:
    """A row for each unit that has one, and a column for each model."""
    return scores.pivot(index="unit", columns="model", values="cc_norm").dropna()


def _measures(scores: pd.DataFrame, replicates: list[pd.DataFrame]) -> pd.DataFrame:
    main = _cc_norms(scores)
    if main.empty:
        return _missing("No unit responds repeatably to the stimuli.")
    values: Values = {key: bootstrap(main[ours] - main[rival]) for key, (ours, rival) in LEADS.items()}
    values |= {("cc_norm", model): main[model].mean() for model in main}
    values["units"] = len(main)
    tables = [measures(values)]
    for replicate, replicate_scores in enumerate(replicates, 1):
        small = _cc_norms(replicate_scores)
        small = small.assign(linear_same=main.linear_same)  # the linear STRF is the same in every replicate
        values = {key: (small[ours] - small[rival]).mean() for key, (ours, rival) in LEADS.items()}
        tables.append(measures(values, replicate, smaller=True))
    return pd.concat(tables)


def _missing(reason: str) -> pd.DataFrame:
    return measures(dict.fromkeys(LEADS, Missing(reason)))


def _nothing(reason: str) -> dict[str, pd.DataFrame]:
    tables = {name: pd.DataFrame(columns=columns) for name, columns in COLUMNS.items()}
    return tables | {"measures": _missing(reason)}


def _psths(
    recordings: Recordings, comparison: EncoderComparison, predictions: dict[str, np.ndarray], bin_s: float
) -> pd.DataFrame:
    rows = []
    for model, by_unit in ({"measured": comparison.mean} | predictions).items():
        for unit, response in zip(comparison.units, by_unit.T):
            for stimulus, counts in zip(recordings.stimuli, np.split(response, comparison.ends)):
                if not np.isnan(counts).all():
                    rows.append((recordings.units[unit], stimulus, model, bin_s, np.float32(counts / bin_s)))
    return pd.DataFrame(rows, columns=COLUMNS["psths"])


def _strfs(names: np.ndarray, weights: np.ndarray, centres_hz: np.ndarray) -> pd.DataFrame:
    """The linear model's weights, each spread over the lags that its feature averages."""
    widths = np.diff(features.HISTORY)
    rows = []
    for name, unit_weights in zip(names, weights.T):
        by_channel = unit_weights.reshape(len(widths), -1).T
        rows.append((name, centres_hz, np.repeat(by_channel / widths, widths, axis=1).ravel()))
    return pd.DataFrame(rows, columns=COLUMNS["strfs"])


def _rasters(recordings: Recordings, comparison: EncoderComparison, bin_s: float) -> pd.DataFrame:
    """Each unit's counts in its first `SHOWN_S` seconds of sound."""
    bins = [len(part) for part in comparison.responses.cochleagrams]
    rows = []
    for unit in comparison.units.tolist():
        remaining_bins = round(SHOWN_S / bin_s)
        for stimulus, counts in zip(recordings.stimuli, recordings.counts(unit, bin_s, bins)):
            shown = np.nan_to_num(counts[:SHOWN_TRIALS, :remaining_bins]).clip(max=255).astype(np.uint8)
            if shown.size:
                rows.append((recordings.units[unit], stimulus, len(shown), shown.ravel()))
                remaining_bins -= shown.shape[1]
    return pd.DataFrame(rows, columns=COLUMNS["rasters"])


def _front_end(settings: EncodingSettings, cochleagram: CochleagramSettings) -> Cochleagram:
    """Of the linear models and the network: the sparse models' frames, with windows that do not overlap."""
    return Cochleagram(
        rate_hz=cochleagram.rate_hz,
        channels=settings.channels,
        low_hz=settings.low_hz,
        high_hz=min(settings.high_hz, cochleagram.rate_hz / 2),
        window_ms=cochleagram.hop_ms,
        hop_ms=cochleagram.hop_ms,
        level_db=settings.level_db,
    )


def encoding(
    recordings: Recordings | None,
    settings: EncodingSettings,
    cochleagram: CochleagramSettings,
    frames: int,
    ridge_position: float | None,
    seed: int,
    learned: pd.DataFrame | None = None,
    refits: pd.DataFrame | None = None,
) -> dict[str, pd.DataFrame]:
    """`learned` has MCA and BSC, fitted to `frames` of this `cochleagram`; `refits` has smaller replicates."""
    if recordings is None or learned is None or refits is None:
        return _nothing(NO_RECORDINGS)
    if not predictable(recordings).any():
        return _nothing(f"This needs a unit that fired, and heard {MIN_STIMULI} stimuli and 1 s of sound.")
    front_end = _front_end(settings, cochleagram)
    comparison = EncoderComparison(recordings, front_end, cochleagram.analyser(), frames, settings.folds)
    responses = comparison.responses
    past = features.history(responses.cochleagrams, features.HISTORY)
    linear = regress(responses, past, comparison.units, settings.folds)
    linear_nonlinear = regress(responses, past, comparison.units, settings.folds, models.nonlinearity)
    predictions = {
        "linear": linear.predictions,
        "linear_nonlinear": linear_nonlinear.predictions,
        **comparison.read_outs(learned, ridge_position, generator(seed, "random features")),
        "linear_same": comparison.read_out(comparison.snippets),
        "network": comparison.network(settings.steps, seed),
    }
    scores = comparison.scores(predictions)
    replicates = []
    for replicate, fits in refits.groupby("fit"):
        random = generator(seed, "random features", replicate)
        replicates.append(comparison.scores(comparison.read_outs(fits, ridge_position, random)))

    names = np.array(recordings.units)
    bin_s = front_end.hop / front_end.rate_hz
    return {
        "psths": _psths(recordings, comparison, predictions, bin_s),
        "strfs": _strfs(names[comparison.units], linear.weights, front_end.centres_hz),
        "rasters": _rasters(recordings, comparison, bin_s),
        "scores": scores.assign(unit=names[scores.unit]),
        "measures": _measures(scores, replicates),
    }
