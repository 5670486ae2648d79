"""A fit's STRFs (Eq 10) and the measures of the claims, beside those of units that lack its mechanism."""

from collections.abc import Callable
from typing import Any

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
Units = Callable[[np.ndarray], np.ndarray]


def independent(templates: np.ndarray, stimuli: np.ndarray, use: np.ndarray) -> Units:
    """Units that do not compete: each is on for the share `use` of the stimuli that match its template best."""
    drives = templates @ stimuli.T
    ranks = ((1 - use) * (len(stimuli) - 1)).astype(int)
    thresholds = np.array([np.partition(own, rank)[rank] for own, rank in zip(drives, ranks)])
    return lambda y: y @ templates.T > thresholds


def heard(learned: Any, snippets: pd.DataFrame) -> np.ndarray:
    """The snippets of a fit, in an order that gives its two halves different stretches of sound."""
    return np.stack(list(snippets.iloc[learned.snippets].sort_values("half", kind="stable").snippet))


def halves(y: np.ndarray, units: Units) -> tuple[Moments, Moments, Moments]:
    """Of each half of the stimuli, and of all."""
    first, second = (Moments.of(half, units) for half in np.split(y[: len(y) // 2 * 2], 2))
    return first, second, first.mean_with(second)


def shares_of(first: np.ndarray, second: np.ndarray, channels: int) -> Values:
    """From the STRFs of the two halves."""
    images = (first + second).reshape(len(first), channels, -1)
    repeats = np.vecdot(first, second) > REPEATS * np.linalg.norm([first, second], axis=2).prod(axis=0)
    inhibited = repeats & (shapes.lasting_inhibition(first, second) >= INHIBITED)
    lopsided = pd.Series(shapes.asymmetry(images)[inhibited])
    return {
        "localised_strfs": np.mean(shapes.localised(images) & repeats),
        "inhibited": inhibited.mean(),
        "flanked": np.mean(inhibited & (np.abs(shapes.trough_offsets(images)).max(axis=1) <= FLANKING)),
        "asymmetry": lopsided.mean(),
    }


def _rivals(fields: np.ndarray, use: np.ndarray, y: np.ndarray, channels: int, seed: int) -> dict[str, Units]:
    random = generator(seed, "rivals")
    images = fields.reshape(len(fields), channels, -1)
    earlier = np.pad(images, ((0, 0), (0, 0), (0, ONSET_FRAMES)))[..., ONSET_FRAMES:]
    return {
        "independent": independent(fields, y, use),
        "snippets": independent(random.choice(y, len(fields)), y, use),
        "onsets": independent((images - earlier).reshape(fields.shape), y, use),
        "coins": lambda stimuli: random.random((len(stimuli), len(use))) < use,
    }


def _describe(
    learned: Any, snippets: pd.DataFrame, channels: int, ridge_position: float | None, seed: int
) -> tuple[pd.DataFrame, Values]:
    y = heard(learned, snippets)
    estimator = restored(learned)
    first, second, moments = halves(y, estimator.transform)
    ridge = moments.ridge(ridge_position)
    order = np.argsort(-moments.use, kind="stable")
    fields = estimator.components_[order].astype(float)
    use = moments.use[order]
    leading = -(-len(order) // 2)
    ranked = pd.DataFrame(
        {"model": learned.model, "rank": range(len(use)), "use": use, "field": list(fields)}
    )
    ranked["strf"] = list(moments.strfs(ridge)[order])
    summary: Values = {
        "snippets": len(y),
        "fields": len(use),
        "sigma": learned.sigma,
        "pi": learned.pi,
        "causes": learned.pi * len(use),
        "ridge": ridge,
        "reliability": reliability(first, second, ridge),
        "reliability_at_geometric_middle": reliability(first, second, moments.ridge(0.5)),
        "smallest_eigenvalue": moments.ridge(0),
        "largest_eigenvalue": moments.ridge(1),
        "inhibition_at_arithmetic_middle": shapes.inhibition(moments.strfs(moments.ridge(None))[order]),
        "localised": shapes.localised(fields[:leading].reshape(leading, channels, -1)).mean(),
        ("localised", "snippets"): shapes.localised(y.reshape(len(y), channels, -1)).mean(),
    }

    def shares(one: Moments, other: Moments, rows: np.ndarray, ridge: float) -> Values:
        return shares_of(one.strfs(ridge)[rows], other.strfs(ridge)[rows], channels)

    summary |= shares(first, second, order[:leading], ridge)
    summary["inhibited_at_geometric_middle"] = shares(first, second, order[:leading], moments.ridge(0.5))[
        "inhibited"
    ]
    for name, units in _rivals(fields, use, y, channels, seed).items():
        one, other, both = halves(y, units)
        summary |= {
            (str(key), name): value for key, value in shares(one, other, np.arange(leading), ridge).items()
        }
        if name == "snippets":
            ranked["control_strf"] = list(both.strfs(ridge))

    estimator.components_ = on_sphere(generator(seed, "unlearned").choice(y, len(use)))
    for system, each in {
        MODEL: use,
        "snippets": estimator.transform(y[:: len(y) // 10_000 + 1]).mean(axis=0),
    }.items():
        summary |= {(f"mass_{count}", system): shapes.mass(each, count / 1000) for count in (241, 600)}
    return ranked, summary


def estimate(learned: pd.DataFrame, snippets: pd.DataFrame, **settings: Any) -> dict[str, pd.DataFrame]:
    """For each fit: its fields, most used first, and one row about it. A share is of the most used half."""
    fields = []
    fits = []
    measured = []
    for row in learned.itertuples():
        ranked, summary = _describe(row, snippets, **settings)
        number = {"fit": row.fit} if "fit" in learned else {}
        fields.append(ranked.assign(**number))
        fits.append({"model": row.model} | wide(summary) | number)
        del summary["inhibition_at_arithmetic_middle"]  # one for each field
        measured.append(measures(summary, number.get("fit", -1) + 1, row.model, smaller=bool(number)))
    return {"fields": pd.concat(fields), "fit": pd.DataFrame(fits), "measures": pd.concat(measured)}
