"""Appendix 2.A: random features, estimated from the responses of one model neuron."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.models import feature_estimation as model
from sparse_hearing.models.facets import facet_codes, random_directions
from sparse_hearing.parallel import thread_map
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import Values, measures
from sparse_hearing.vectors import on_sphere

RULES = {"kept": model.least_cost_where_driven, "cost": model.least_cost, "cosine": model.most_similar}
ELLIPSE_RADIUS = 0.35
PROBLEMS = {"kept": 0, "cost": 3, "cosine": 30}  # of each size at most, for a rule that is not the main one
LONGER = 4
SLOW_DIMENSION = 5  # times the iterations, where the descent has not ended by the last
NEURONS = 2000  # for the estimate of overcompleteness


def draw_problem(size: dict[str, int], problem: int, seed: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The true features, the stimuli, and the responses of the target, which is the first feature."""
    random = generator(seed, "estimation", size["dimension"], problem)
    features, stimuli = (
        random_directions(size[key], size["dimension"], random) for key in ("features", "stimuli")
    )
    return features, stimuli, facet_codes(stimuli, features).of(0)


def descend(
    size: dict[str, int], problem: int, restart: int, rule: str, iterations: int, missed: bool, seed: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, model.Fit]:
    """The problem, the initial features and the fit."""
    truth, stimuli, responses = draw_problem(size, problem, seed)
    random = generator(seed, "estimation start", size["dimension"], problem, restart)
    start = random_directions(size["features"], size["dimension"], random)
    fit = model.estimate_feature(
        stimuli, responses, start, iterations, RULES[rule], missed, keep=rule == "kept"
    )
    return truth, stimuli, responses, start, fit


def run(size: dict[str, int], problem: int, restart: int, rule: str, *settings: Any) -> dict[str, Any]:
    truth, _, responses, _, fit = descend(size, problem, restart, rule, *settings)
    return {key: size[key] for key in ("dimension", "features", "stimuli")} | {
        "problem": problem,
        "restart": restart,
        "rule": rule,
        "driving": np.count_nonzero(responses),
        "cost": fit.history[-1, 2],
        "cost_of_silence": model.cost(0 * responses, responses, model.SCHEDULE[-1][1]).sum(),
        "initial_correlation": truth[0] @ fit.path[0],
        "correlation": truth[0] @ fit.path[-1],
        "truth": truth[0],
        "estimate": fit.path[-1],
    }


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


def example(
    truth: np.ndarray, stimuli: np.ndarray, responses: np.ndarray, start: np.ndarray, fit: model.Fit
) -> dict[str, pd.DataFrame]:
    """What Figs 2.15 and 2.16 show of one run in three dimensions."""

    def points(kind: str, vectors: np.ndarray, **columns: Any) -> pd.DataFrame:
        x, y, z = vectors.T
        angles = {"azimuth_deg": np.arctan2(y, x), "elevation_deg": np.arctan2(z, np.hypot(x, y))}
        place = {name: np.degrees(angle) for name, angle in angles.items()}
        return pd.DataFrame({"kind": kind, "feature": -1, "target": False} | place | columns)

    index = np.arange(len(truth))
    hessians = model.hessians(fit.features, fit.codes, responses, fit.target, model.SCHEDULE[-1][1])
    sphere = [
        points("stimulus", stimuli, actual=responses, estimated=fit.codes.of(fit.target)),
        points("true", truth, feature=index, target=index == 0),
        points("initial", start, feature=index, target=index == fit.target),
        points("estimated", fit.features, feature=index, target=index == fit.target),
        *(
            points("ellipse", outline, feature=feature)
            for feature, outline in enumerate(ellipses(fit.features, hessians))
            if hessians[feature].any()
        ),
    ]
    history = pd.DataFrame(fit.history, columns=["squares", "kl", "total"]).reset_index(names="iteration")
    return {"sphere": pd.concat(sphere, ignore_index=True), "history": history}


def _measures(runs: pd.DataFrame, rule: str) -> Values:
    """Of one dimension. Restarts share their problem, so intervals are over problems."""
    main, printed, ours = (runs[runs.rule == each] for each in (rule, "cost", "cosine"))
    values: Values = {
        "median": main.correlation.median(),
        ("every_run", "printed"): printed.correlation.mean(),
    }
    for name, own in {"every_run": main, "our_step_2": ours}.items():
        values[name] = bootstrap(own.correlation, own.problem)
        values[name, "start"] = bootstrap(own.initial_correlation, own.problem)
    return values


def overcompleteness(size: dict[str, int], seed: int) -> Estimate:
    """Section 2.A.4: M = N S / ⟨A⟩, where A / S is the share of stimuli that drive a neuron."""
    shares = [np.mean(draw_problem(size, problem, seed)[2] > 0) for problem in range(NEURONS)]
    return bootstrap(
        shares, statistic=lambda shares, weights: size["dimension"] * weights.sum() / (weights @ shares)
    )


def estimation(
    sizes: list[dict[str, int]], iterations: int, missed_stimuli: bool, seed: int, step_2: str = "kept"
) -> dict[str, pd.DataFrame]:
    """The main rule for step 2 runs from every start, and the others from the first start of a problem."""
    main = "cost" if step_2 == "printed" else step_2
    jobs = [
        (size, problem, restart, rule)
        for size in sorted(sizes, key=lambda size: -size["dimension"])  # the longest first
        for problem in range(size["problems"])
        for restart, rule in product(range(size["restarts"]), RULES)
        if rule == main or (not restart and problem < PROBLEMS[rule])
    ]
    runs = pd.DataFrame(thread_map(lambda job: run(*job, iterations, missed_stimuli, seed), jobs))
    runs["chosen"] = runs.index.isin(runs.groupby(["dimension", "problem", "rule"]).cost.idxmin())
    # The figures show the runs of least cost for each driving stimulus, which needs no knowledge of the truth.
    candidates = runs[(runs.dimension == 3) & (runs.rule == main)]
    best = (candidates.cost / candidates.driving).sort_values(kind="stable").index[:2]
    shown = [example(*descend(*jobs[int(i)], iterations, missed_stimuli, seed)) for i in best]
    examples = {
        name: pd.concat([tables[name].assign(example=i) for i, tables in enumerate(shown)], ignore_index=True)
        for name in ("sphere", "history")
    }
    measured = [measures(_measures(own, main), condition=f"N = {n}") for n, own in runs.groupby("dimension")]
    slow = [
        (size, problem)
        for size in sizes
        if size["dimension"] == SLOW_DIMENSION
        for problem in range(size["problems"])[:5]
    ]
    longer = thread_map(
        lambda job: run(*job, 0, main, LONGER * iterations, missed_stimuli, seed)["correlation"], slow
    )
    before = runs.query(
        "rule == @main and dimension == @SLOW_DIMENSION and problem < 5 and restart == 0"
    ).correlation
    features = overcompleteness(min(sizes, key=lambda size: size["dimension"]), seed)
    measured.append(
        measures(
            {
                "features": features,
                "neurons": NEURONS,
                "shorter": before.mean(),
                "longer": np.mean(longer or np.nan),
            }
        )
    )
    return examples | {"runs": runs, "measures": pd.concat(measured)}
