"""A fit's STRFs (Eq 10) and the measures of the claims, beside those of units that lack its mechanism."""

from collections.abc import Callable
from math import ceil
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis import field_shapes as shapes
from sparse_hearing.analysis.model_strfs import Moments, reliability
from sparse_hearing.seeds import generator
from sparse_hearing.studies.masking.fits import restored
from sparse_hearing.studies.measures import MODEL, Values, measures, wide
from sparse_hearing.vectors import on_sphere

INHIBITED = 0.2  # a trough at least this deep, of the peak
FLANKING = 1 / 3  # of each axis, from the peak to the trough
REPEATS = 0.5  # the cosine between an STRF's two estimates; noise often looks localised, or inhibited
ONSET_FRAMES = 3
GEOMETRIC_MIDDLE = 0.5  # as a position of λ
Units = Callable[[np.ndarray], np.ndarray]  # from stimuli (N, D) to responses (N, H)


class SplitMoments(NamedTuple):
    """What Eq 10 needs, from each half of the stimuli and from both."""

    first: Moments
    second: Moments
    both: Moments


def independent(templates: np.ndarray, stimuli: np.ndarray, use: np.ndarray) -> Units:
    """Units that do not compete: each is on for the share `use` of the stimuli that match its template best."""
    drives = templates @ stimuli.T
    ranks = ((1 - use) * (len(stimuli) - 1)).astype(int)
    thresholds = np.array([np.partition(drive, rank)[rank] for drive, rank in zip(drives, ranks)])
    return lambda y: y @ templates.T > thresholds


def stimuli_of(fit: Any, snippets: pd.DataFrame) -> np.ndarray:
    """The snippets of a fit, in an order that gives its two halves different stretches of sound."""
    return np.stack(list(snippets.iloc[fit.snippets].sort_values("half", kind="stable").snippet))


def halves(y: np.ndarray, units: Units) -> SplitMoments:
    middle = len(y) // 2
    first = Moments.of(y[:middle], units)
    second = Moments.of(y[middle : 2 * middle], units)
    return SplitMoments(first, second, first.mean_with(second))


def leading_half(ranked: np.ndarray) -> np.ndarray:
    return ranked[: ceil(len(ranked) / 2)]


def _repeat(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Whether each STRF is alike in two estimates."""
    return np.vecdot(first, second) > REPEATS * np.linalg.norm([first, second], axis=2).prod(axis=0)


def _flanks(images: np.ndarray) -> np.ndarray:
    """For each STRF, the share of its bins that are near its peak: the chance that a trough at random is."""
    shape = images.shape[1:]
    peaks = np.unravel_index(images.reshape(len(images), -1).argmax(axis=1), shape)
    shares = np.ones(len(images))
    for peak, size in zip(peaks, shape):
        shares *= np.mean(np.abs(np.arange(size) - peak[:, None]) / size <= FLANKING, axis=1)
    return shares


def shares_of(moments: SplitMoments, ridge: float, units: np.ndarray, channels: int) -> Values:
    """The shapes of these units' STRFs at λ = `ridge`. A shape counts only if the STRF repeats between the halves."""
    first = moments.first.strfs(ridge)[units]
    second = moments.second.strfs(ridge)[units]
    images = (first + second).reshape(len(first), channels, -1)
    repeats = _repeat(first, second)
    inhibited = repeats & (shapes.lasting_inhibition(first, second) >= INHIBITED)
    trough_is_near = np.abs(shapes.trough_offsets(images)).max(axis=1) <= FLANKING
    asymmetries = pd.Series(shapes.asymmetry(images)[inhibited])
    return {
        "localised_strfs": np.mean(shapes.localised(images) & repeats),
        "inhibited": inhibited.mean(),
        "flanked": np.mean(inhibited & trough_is_near),
        "asymmetry": asymmetries.mean(),
        "flanked_by_chance": np.mean(inhibited * _flanks(images)),
    }


def _rivals(fields: np.ndarray, use: np.ndarray, y: np.ndarray, channels: int, seed: int) -> dict[str, Units]:
    """Units that are on as often as the model's, and lack its competition."""
    random = generator(seed, "rivals")
    images = fields.reshape(len(fields), channels, -1)
    earlier = np.pad(images, ((0, 0), (0, 0), (0, ONSET_FRAMES)))[..., ONSET_FRAMES:]
    return {
        "independent": independent(fields, y, use),
        "snippets": independent(random.choice(y, len(fields)), y, use),
        "onsets": independent((images - earlier).reshape(fields.shape), y, use),
        "coins": lambda stimuli: random.random((len(stimuli), len(use))) < use,
    }


def _ridge_evidence(moments: SplitMoments, ridge: float, by_use: np.ndarray) -> Values:
    """λ beside the two middles of the eigenvalues' range, which the paper's "mid-range" could mean."""
    first, second, both = moments
    return {
        "ridge": ridge,
        "reliability": reliability(first, second, ridge),
        "reliability_at_geometric_middle": reliability(first, second, both.ridge(GEOMETRIC_MIDDLE)),
        "smallest_eigenvalue": both.ridge(0),
        "largest_eigenvalue": both.ridge(1),
        "inhibition_at_arithmetic_middle": shapes.inhibition(both.strfs(both.ridge(None))[by_use]),
    }


def _localised_share(vectors: np.ndarray, channels: int) -> float:
    return shapes.localised(vectors.reshape(len(vectors), channels, -1)).mean()


def _sample(y: np.ndarray) -> np.ndarray:
    return y[:: len(y) // 10_000 + 1]


def _posterior_mass(fit: Any, use: np.ndarray, y: np.ndarray, seed: int) -> Values:
    """Of the most used 241 and 600 in 1,000 fields. The control has raw snippets for its fields."""
    unlearned = restored(fit)
    unlearned.components_ = on_sphere(generator(seed, "unlearned").choice(y, len(use)))
    uses = {MODEL: use, "snippets": unlearned.transform(_sample(y)).mean(axis=0)}
    return {
        (f"mass_{count}", system): shapes.mass(uses[system], count / 1000)
        for system in uses
        for count in (241, 600)
    }


def _describe(
    fit: Any, snippets: pd.DataFrame, channels: int, ridge_position: float | None, seed: int
) -> tuple[pd.DataFrame, Values]:
    """One fit's fields and STRFs, most used first, and its measures."""
    y = stimuli_of(fit, snippets)
    estimator = restored(fit)
    moments = halves(y, estimator.transform)
    ridge = moments.both.ridge(ridge_position)
    by_use = np.argsort(-moments.both.use, kind="stable")
    leading = leading_half(by_use)
    fields = estimator.components_[by_use].astype(float)
    use = moments.both.use[by_use]
    ranked = pd.DataFrame({"model": fit.model, "rank": range(len(use)), "use": use, "field": list(fields)})
    ranked["strf"] = list(moments.both.strfs(ridge)[by_use])
    ranked["repeats"] = _repeat(moments.first.strfs(ridge), moments.second.strfs(ridge))[by_use]

    values: Values = {
        "snippets": len(y),
        "fields": len(use),
        "sigma": fit.sigma,
        "pi": fit.pi,
        "causes": fit.pi * len(use),
        "free_energy": estimator.score(_sample(y)),
    }
    values |= _ridge_evidence(moments, ridge, by_use)
    values["localised"] = _localised_share(leading_half(fields), channels)
    values["localised", "snippets"] = _localised_share(y, channels)
    values |= shares_of(moments, ridge, leading, channels)
    values["flanked", "anywhere"] = values.pop("flanked_by_chance")
    at_middle = shares_of(moments, moments.both.ridge(GEOMETRIC_MIDDLE), leading, channels)
    values["inhibited_at_geometric_middle"] = at_middle["inhibited"]
    values["flanked_at_geometric_middle"] = at_middle["flanked"]

    rivals_leading = np.arange(len(leading))  # their units are already in order of use
    for rival, units in _rivals(fields, use, y, channels, seed).items():
        rival_moments = halves(y, units)
        shares = shares_of(rival_moments, ridge, rivals_leading, channels)
        for measure in ("localised_strfs", "inhibited", "flanked", "asymmetry"):
            values[measure, rival] = shares[measure]
        if rival == "snippets":
            ranked["control_strf"] = list(rival_moments.both.strfs(ridge))
    return ranked, values | _posterior_mass(fit, use, y, seed)


def estimate(
    learned: pd.DataFrame, snippets: pd.DataFrame, channels: int, ridge_position: float | None, seed: int
) -> dict[str, pd.DataFrame]:
    """For each fit: its fields, most used first, and one row about it. A share is of the most used half."""
    are_small_fits = "fit" in learned
    fields = []
    summaries = []
    measured = []
    for row in learned.itertuples():
        ranked, values = _describe(row, snippets, channels, ridge_position, seed)
        summary = {"model": row.model} | wide(values)
        replicate = 0  # the main fit
        if are_small_fits:
            ranked["fit"] = row.fit
            summary["fit"] = row.fit
            replicate = row.fit + 1
        del values["inhibition_at_arithmetic_middle"]  # one for each field, so no measure
        values["free_energy", row.model] = values.pop("free_energy")  # a claim compares it between models
        fields.append(ranked)
        summaries.append(summary)
        measured.append(measures(values, replicate, row.model, smaller=are_small_fits))
    return {"fields": pd.concat(fields), "fit": pd.DataFrame(summaries), "measures": pd.concat(measured)}
