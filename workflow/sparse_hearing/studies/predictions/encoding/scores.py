"""Each recorded unit, predicted on held-out stimuli by each model."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.cc_norm import cc_norm, lead, mean_cc_norm
from sparse_hearing.analysis.needs import MIN_STIMULI, predictable
from sparse_hearing.analysis.responses import regress
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.parallel import thread_map
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import NO_RECORDINGS, Missing, Values, measures
from sparse_hearing.studies.predictions.encoding import features, models, tables
from sparse_hearing.studies.predictions.encoding.comparisons import LEADS
from sparse_hearing.studies.predictions.encoding.l1 import ThesisModels
from sparse_hearing.studies.predictions.encoding.readout import Readout, front_end
from sparse_hearing.studies.predictions.encoding.sheikh import SheikhModels
from sparse_hearing.studies.predictions.settings import EncodingSettings

ByModel = dict[str, np.ndarray]


def leads(sums: ByModel) -> Values:
    """Of each pair of models that is there. Real and simulated units both take this test."""
    pairs = {key: sides for key, sides in LEADS.items() if sums.keys() >= set(sides)}
    return {key: lead(sums[ours], sums[rival]) for key, (ours, rival) in pairs.items()}


def _missing(reason: str) -> pd.DataFrame:
    return measures(dict.fromkeys(LEADS, Missing(reason)))


def _nothing(reason: str) -> dict[str, pd.DataFrame]:
    empty = {name: pd.DataFrame(columns=columns) for name, columns in tables.COLUMNS.items()}
    return empty | {"measures": _missing(reason)}


def _measures(sums: ByModel, replicates: list[tuple[int, ByModel]], about: Values) -> pd.DataFrame:
    scored = np.isfinite(cc_norm(sums["linear"].sum(axis=0))).sum()
    if not scored:
        return _missing("No unit responds repeatably to the stimuli.")
    values = leads(sums) | about | {"units": scored}
    values |= {("cc_norm", model): mean_cc_norm(by_stretch) for model, by_stretch in sums.items()}
    parts = [measures(values)]
    for replicate, smaller in replicates:
        differences: Values = {key: estimate.value for key, estimate in leads(smaller).items()}
        parts.append(measures(differences, replicate, smaller=True))
    return pd.concat(parts)


def _network(readout: Readout, steps: int, seed: int) -> np.ndarray:
    responses = readout.responses
    sound = [np.hstack([levels, features.adapted(levels)]) for levels in responses.cochleagrams]
    folds = responses.folds(np.ones(len(readout.mean), bool), readout.folds)
    return models.network(features.history(sound, features.HISTORY), readout.mean, folds, steps, seed)


def _thesis_with_rivals(
    thesis: ThesisModels, filters: pd.DataFrame, random: np.random.Generator
) -> tuple[ByModel, Values]:
    """The predictions, and how sparse the code was that the training folds chose."""
    sparse, level = thesis.sparse()
    is_heard = ~np.isnan(sparse)
    active = np.count_nonzero(thesis.codes, axis=2).mean(axis=1)

    def filtered(column: str) -> np.ndarray:
        return thesis.readout.predict(features.rectified(thesis.patches, np.stack(list(filters[column]))))

    predictions = {
        "l1": sparse,
        "l1_rectified": thesis.rectified(),
        "l1_random": thesis.random(random),
        "l1_dense": thesis.dense(),
        "signed_filters": filtered("learned"),
        "signed_random": filtered("random"),
    }
    chosen: Values = {
        "atoms": len(thesis.atoms),
        "active": active[level[is_heard]].mean(),
        "at_lowest_noise": np.mean(level[is_heard] == np.argmin(thesis.noise_levels)),
    }
    return predictions, chosen


def encoding(
    recordings: Recordings | None,
    settings: EncodingSettings,
    cochleagram: CochleagramSettings,
    frames: int,
    ridge_position: float | None,
    patch_frames: int,
    noise_levels: list[float],
    seed: int,
    **fits: pd.DataFrame,
) -> dict[str, pd.DataFrame]:
    """Of the `fits`, `learned` has MCA and BSC, fitted to `frames` of this `cochleagram`, and `refits` smaller ones.

    `atoms` has the thesis's code of `patch_frames`, `atom_refits` smaller ones, and `filters` all signed filters.
    """
    if recordings is None:
        return _nothing(NO_RECORDINGS)
    if not predictable(recordings).any():
        return _nothing(f"This needs a unit that fired, and heard {MIN_STIMULI} stimuli and 1 s of sound.")
    analyser = front_end(settings, cochleagram)
    readout = Readout(recordings, analyser, settings.folds)
    responses = readout.responses
    past = features.history(responses.cochleagrams, features.HISTORY)
    patches = features.patches(responses.cochleagrams, patch_frames)
    sheikh = SheikhModels(readout, recordings.sounds, cochleagram.analyser(), settings.level_db, frames)

    def with_thesis(atoms: pd.DataFrame, fit: int) -> tuple[ByModel, Values]:
        thesis = ThesisModels(readout, patches, atoms, noise_levels)
        filters = fits["filters"][fits["filters"].fit == fit]
        return _thesis_with_rivals(thesis, filters, generator(seed, "random filters", fit))

    linear = regress(responses, past, readout.units, settings.folds)
    thesis, about = with_thesis(fits["atoms"], 0)
    predictions = {
        "linear": linear.predictions,
        "linear_nonlinear": regress(
            responses, past, readout.units, settings.folds, models.nonlinearity
        ).predictions,
        **sheikh.with_rivals(fits["learned"], ridge_position, generator(seed, "random features")),
        "linear_same": sheikh.linear(),
        "network": _network(readout, settings.steps, seed),
        **thesis,
        "l1_linear": readout.predict(patches),
    }
    sums = {model: readout.sums(predicted) for model, predicted in predictions.items()}

    def replicate(number: int, smaller: ByModel) -> tuple[int, ByModel]:
        """The linear models are the same in every replicate."""
        linear_sums = {model: sums[model] for model in ("linear_same", "l1_linear")}
        return number, linear_sums | {model: readout.sums(predicted) for model, predicted in smaller.items()}

    def sheikh_replicate(fit: int) -> tuple[int, ByModel]:
        smaller = fits["refits"][fits["refits"].fit == fit]
        return replicate(
            fit + 1, sheikh.with_rivals(smaller, ridge_position, generator(seed, "random features", fit))
        )

    def thesis_replicate(fit: int) -> tuple[int, ByModel]:
        smaller, _ = with_thesis(fits["atom_refits"][fits["atom_refits"].fit == fit], fit)
        return replicate(fit, smaller)

    replicates = thread_map(sheikh_replicate, fits["refits"].fit.unique())
    replicates += thread_map(thesis_replicate, fits["atom_refits"].fit.unique())

    stretches = len(sums["linear"])
    about["stimuli"] = stretches if responses.has_many_stimuli else 0
    about["stretches"] = 0 if responses.has_many_stimuli else stretches
    names = np.array(recordings.units)[readout.units]
    bin_s = analyser.hop / analyser.rate_hz
    return {
        "psths": tables.psths(recordings, readout, predictions, bin_s),
        "strfs": tables.strfs(names, linear.weights, analyser.centres_hz),
        "rasters": tables.rasters(recordings, readout, bin_s),
        "scores": tables.scores(names, readout, predictions),
        "sums": tables.sums(names, sums),
        "measures": _measures(sums, replicates, about),
    }
