"""Appendix 2.A: random features, estimated from the responses of one model neuron."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.models import feature_estimation as model
from sparse_hearing.models.facets import Codes, facet_codes, random_directions
from sparse_hearing.parallel import thread_map
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import Values, measures
from sparse_hearing.studies.predictions.settings import EstimationSettings, ProblemSizeSettings
from sparse_hearing.vectors import on_sphere

ELLIPSE_RADIUS = 0.35
AIMED_DEG = 22.5  # a quarter of random axes lie this near to a direction
# In this dimension the descent has not ended by its last iteration, so a few problems are run for longer.
SLOW_DIMENSION = 5
SLOW_PROBLEMS = 5
LONGER = 4  # times the iterations
NEURONS = 2000  # for the estimate of overcompleteness


class Step2(NamedTuple):
    """A rule for which estimated feature is taken for the target."""

    select: Callable[[Codes, np.ndarray, float], int]
    keep: bool  # it chooses again only if its choice falls silent


RULES = {
    "kept": Step2(model.least_cost_where_driven, keep=True),
    "cost": Step2(model.least_cost, keep=False),
    "cosine": Step2(model.most_similar, keep=False),
}
OUR_PROBLEMS = 30  # of each size at most, for our rule
MAIN_RULE = {"kept": "kept", "printed": "cost"}  # by the setting `step_2`


class EstimationProblem(NamedTuple):
    truth: np.ndarray  # the features, of which the first is the target
    stimuli: np.ndarray
    responses: np.ndarray  # the target's


class Attempt(NamedTuple):
    """One descent: a problem, a start and a rule for step 2."""

    size: ProblemSizeSettings
    problem: int
    restart: int
    rule: str


def draw_problem(size: ProblemSizeSettings, problem: int, seed: int) -> EstimationProblem:
    random = generator(seed, "estimation", size.dimension, problem)
    truth = random_directions(size.features, size.dimension, random)
    stimuli = random_directions(size.stimuli, size.dimension, random)
    return EstimationProblem(truth, stimuli, facet_codes(stimuli, truth).of(0))


def initial_features(attempt: Attempt, seed: int) -> np.ndarray:
    size = attempt.size
    random = generator(seed, "estimation start", size.dimension, attempt.problem, attempt.restart)
    return random_directions(size.features, size.dimension, random)


def descend(
    attempt: Attempt, settings: EstimationSettings, seed: int
) -> tuple[EstimationProblem, model.Descent]:
    problem = draw_problem(attempt.size, attempt.problem, seed)
    rule = RULES[attempt.rule]
    descent = model.estimate_feature(
        problem.stimuli,
        problem.responses,
        initial_features(attempt, seed),
        settings.iterations,
        select=rule.select,
        missed=settings.missed_stimuli,
        keep=rule.keep,
    )
    return problem, descent


def triggered_average(stimuli: np.ndarray, responses: np.ndarray) -> np.ndarray:
    """A physiologist's estimate, with no model: the mean stimulus, weighted by the response."""
    total = responses @ stimuli
    return on_sphere(total) if total.any() else total  # no stimulus may have driven the neuron


def aimed_at(target: int, features: np.ndarray, hessians: np.ndarray) -> float:
    """Fig 2.16: the share of the other features with an ellipse whose long axis points at the target."""
    has_ellipse = hessians.any(axis=(1, 2)) & (np.arange(len(features)) != target)
    if not has_ellipse.any():
        return 0.0
    tangents = np.linalg.svd(features[has_ellipse, None])[2][:, 1:]
    long_axes = np.linalg.svd(tangents @ hessians[has_ellipse])[0][..., 0]
    cosines = np.abs(np.sum(long_axes * on_sphere(tangents @ features[target]), axis=1))
    return float(np.mean(cosines > np.cos(np.radians(AIMED_DEG))))


def _aimed(descent: model.Descent, responses: np.ndarray) -> float:
    hessians = model.hessians(descent.features, descent.codes, responses, descent.target, model.FINAL_GAMMA)
    return aimed_at(descent.target, descent.features, hessians)


def run(attempt: Attempt, settings: EstimationSettings, seed: int) -> dict[str, Any]:
    """A row of the table `runs`."""
    (truth, stimuli, responses), descent = descend(attempt, settings, seed)
    return {
        "dimension": attempt.size.dimension,
        "features": attempt.size.features,
        "stimuli": attempt.size.stimuli,
        "problem": attempt.problem,
        "restart": attempt.restart,
        "rule": attempt.rule,
        "driving": np.count_nonzero(responses),
        "cost": descent.history[-1, 2],
        "cost_of_silence": model.cost(np.zeros_like(responses), responses, model.FINAL_GAMMA).sum(),
        "initial_correlation": truth[0] @ descent.path[0],
        "correlation": truth[0] @ descent.path[-1],
        "average_correlation": truth[0] @ triggered_average(stimuli, responses),
        "truth": truth[0],
        "estimate": descent.path[-1],
        "was_most_similar": descent.was_most_similar,
        "aimed": _aimed(descent, responses) if attempt.size.dimension == 3 else np.nan,
    }


def _runs(attempts: list[Attempt], settings: EstimationSettings, seed: int) -> pd.DataFrame:
    """A row for each. Where the main rule always chose as ours would, its descent is not made again."""
    main_rule = MAIN_RULE[settings.step_2]
    first = [attempt for attempt in attempts if attempt.rule != "cosine"]
    rows = dict(zip(first, thread_map(lambda attempt: run(attempt, settings, seed), first)))

    def with_our_rule(attempt: Attempt) -> dict[str, Any]:
        twin = rows[attempt._replace(rule=main_rule)]
        return twin | {"rule": attempt.rule} if twin["was_most_similar"] else run(attempt, settings, seed)

    ours = [attempt for attempt in attempts if attempt.rule == "cosine"]
    rows |= dict(zip(ours, thread_map(with_our_rule, ours)))
    return pd.DataFrame(rows[attempt] for attempt in attempts).drop(
        columns="was_most_similar", errors="ignore"
    )


def ellipses(features: np.ndarray, hessians: np.ndarray) -> list[np.ndarray]:
    """Each Hessian's image of the unit sphere, projected on the tangent plane, as points on the sphere.

    Axes span orders of magnitude, so each ellipse is scaled to the fourth root of its relative size.
    """
    tangents = np.linalg.svd(features[:, None])[2][:, 1:]
    axes, lengths, _ = np.linalg.svd(tangents @ hessians)
    largest = np.maximum(lengths[:, :1], 1e-12)
    lengths = ELLIPSE_RADIUS * lengths / largest * (largest / largest.max()) ** 0.25
    angles = np.linspace(0, 2 * np.pi, 100)
    outlines = (axes * lengths[:, None]) @ np.array([np.cos(angles), np.sin(angles)])
    return list(on_sphere(features[:, None] + outlines.swapaxes(1, 2) @ tangents))


def _points(kind: str, vectors: np.ndarray, **columns: Any) -> pd.DataFrame:
    """Rows of the table `sphere`."""
    x, y, z = vectors.T
    points = {
        "kind": kind,
        "feature": -1,
        "target": False,
        "azimuth_deg": np.degrees(np.arctan2(y, x)),
        "elevation_deg": np.degrees(np.arctan2(z, np.hypot(x, y))),
    }
    return pd.DataFrame(points | columns)


def example(attempt: Attempt, settings: EstimationSettings, seed: int) -> dict[str, pd.DataFrame]:
    """What Figs 2.15 and 2.16 show of one run in three dimensions."""
    (truth, stimuli, responses), descent = descend(attempt, settings, seed)
    index = np.arange(len(truth))
    hessians = model.hessians(descent.features, descent.codes, responses, descent.target, model.FINAL_GAMMA)
    sphere = [
        _points("stimulus", stimuli, actual=responses, estimated=descent.codes.of(descent.target)),
        _points("true", truth, feature=index, target=index == 0),
        _points("initial", initial_features(attempt, seed), feature=index, target=index == descent.target),
        _points("estimated", descent.features, feature=index, target=index == descent.target),
    ]
    for feature, outline in enumerate(ellipses(descent.features, hessians)):
        if hessians[feature].any():
            sphere.append(_points("ellipse", outline, feature=feature))
    history = pd.DataFrame(descent.history, columns=["squares", "kl", "total"]).reset_index(names="iteration")
    return {"sphere": pd.concat(sphere, ignore_index=True), "history": history}


def _attempts(settings: EstimationSettings) -> Iterator[Attempt]:
    """The main rule for step 2 runs from every start, and the others from the first start of a problem."""
    compared = {"kept": 0, "cost": settings.printed_problems, "cosine": OUR_PROBLEMS}
    for size in sorted(settings.sizes, key=lambda size: -size.dimension):  # the longest first
        for problem, restart, rule in product(range(size.problems), range(size.restarts), RULES):
            is_compared = restart == 0 and problem < compared[rule]
            if rule == MAIN_RULE[settings.step_2] or is_compared:
                yield Attempt(size, problem, restart, rule)


def _measures(runs: pd.DataFrame, main_rule: str) -> Values:
    """Of one dimension. Restarts share their problem, so intervals are over problems."""
    main = runs[runs.rule == main_rule]
    printed = runs[runs.rule == "cost"]
    ours = runs[runs.rule == "cosine"]
    values: Values = {
        "median": main.correlation.median(),
        "deviation": main.correlation.std(),
        "aimed": bootstrap(main.aimed, main.problem) if main.aimed.notna().all() else np.nan,
        ("every_run", "printed"): printed.correlation.mean(),
    }
    for name, rows in {"every_run": main, "our_step_2": ours}.items():
        values[name] = bootstrap(rows.correlation, rows.problem)
        values[name, "start"] = bootstrap(rows.initial_correlation, rows.problem)
        values[name, "average"] = bootstrap(rows.average_correlation, rows.problem)
    return values


def _with_more_iterations(
    attempts: list[Attempt], runs: pd.DataFrame, settings: EstimationSettings, seed: int
) -> Values:
    """The mean correlation of a few slow descents, as it is and after `LONGER` times the iterations."""
    first_starts = runs[(runs.rule == MAIN_RULE[settings.step_2]) & (runs.restart == 0)]
    slow = first_starts[(first_starts.dimension == SLOW_DIMENSION) & (first_starts.problem < SLOW_PROBLEMS)]
    patient = settings.model_copy(update={"iterations": LONGER * settings.iterations})
    longer = thread_map(lambda row: run(attempts[row], patient, seed)["correlation"], list(slow.index))
    return {"shorter": slow.correlation.mean(), "longer": np.mean(longer) if longer else np.nan}


def overcompleteness(size: ProblemSizeSettings, seed: int) -> Estimate:
    """Section 2.A.4: M = N S / ⟨A⟩, where A / S is the share of stimuli that drive a neuron."""

    def features(shares: np.ndarray, weights: np.ndarray) -> float:
        return size.dimension * weights.sum() / (weights @ shares)

    shares = [np.mean(draw_problem(size, problem, seed).responses > 0) for problem in range(NEURONS)]
    return bootstrap(shares, statistic=features)


def on_the_sphere(settings: EstimationSettings, seed: int) -> dict[str, pd.DataFrame]:
    """The runs in three dimensions, and the two of them that Figs 2.15 and 2.16 show."""
    attempts = [attempt for attempt in _attempts(settings) if attempt.size.dimension == 3]
    runs = _runs(attempts, settings, seed)

    # The figures show the runs of least cost for each driving stimulus, which needs no knowledge of the truth.
    candidates = runs[runs.rule == MAIN_RULE[settings.step_2]]
    best = (candidates.cost / candidates.driving).sort_values(kind="stable").index[:2]
    shown = [example(attempts[row], settings, seed) for row in best]
    examples = {
        name: pd.concat([tables[name].assign(example=i) for i, tables in enumerate(shown)], ignore_index=True)
        for name in ("sphere", "history")
    }
    return examples | {"sphere_runs": runs}


def estimation(
    settings: EstimationSettings, seed: int, sphere_runs: pd.DataFrame | None = None
) -> dict[str, pd.DataFrame]:
    """Every size. Unless it is given the runs of `on_the_sphere`, it makes that function's tables too."""
    examples = on_the_sphere(settings, seed) if sphere_runs is None else {"sphere_runs": sphere_runs}
    main_rule = MAIN_RULE[settings.step_2]
    attempts = list(_attempts(settings))
    others = [attempt for attempt in attempts if attempt.size.dimension != 3]
    runs = _runs(others, settings, seed)
    runs = pd.concat([runs, examples.pop("sphere_runs")])
    runs = runs.sort_values("dimension", ascending=False, kind="stable", ignore_index=True)  # as `attempts`
    runs["chosen"] = runs.index.isin(runs.groupby(["dimension", "problem", "rule"]).cost.idxmin())

    by_dimension = [
        measures(_measures(rows, main_rule), condition=f"N = {dimension}")
        for dimension, rows in runs.groupby("dimension")
    ]
    smallest = min(settings.sizes, key=lambda size: size.dimension)
    values: Values = {"features": overcompleteness(smallest, seed), "neurons": NEURONS}
    values |= _with_more_iterations(attempts, runs, settings, seed)
    return examples | {"runs": runs, "measures": pd.concat([*by_dimension, measures(values)])}
