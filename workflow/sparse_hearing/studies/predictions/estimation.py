"""Appendix 2.A: random features, estimated from the responses of one model neuron."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.models import feature_estimation as model
from sparse_hearing.models.facets import facet_codes, random_directions
from sparse_hearing.parallel import thread_map
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import THESIS, Control, Row, Topic, claims_table, unlike
from sparse_hearing.vectors import on_sphere

# By dimension: the mean and standard deviation of d₁·d̂₁, and the features and stimuli behind them.
PUBLISHED = {
    3: (0.98, 0.03, 20, 1000),
    5: (0.99, 0.01, 50, 5000),
    10: (0.91, 0.06, 100, 10_000),
    20: (0.84, 0.08, 200, 10_000),
}
RESTARTS = {3: 1, 5: 5, 10: 3, 20: 3}
RULES = {"cost": model.least_cost, "cosine": model.most_similar}
ELLIPSE_RADIUS = 0.35
CONVERGED = 0.5  # of the cost of silence, at which a run that found nothing ends
NEURONS = 2000  # for the estimate of overcompleteness


def draw_problem(size: dict[str, int], problem: int, seed: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The true features, the stimuli, and the responses of the target, which is the first feature."""
    random = generator(seed, "estimation", size["dimension"], problem)
    features, stimuli = (
        random_directions(size[key], size["dimension"], random) for key in ("features", "stimuli")
    )
    return features, stimuli, facet_codes(stimuli, features).of(0)


def run(
    size: dict[str, int], problem: int, restart: int, rule: str, iterations: int, missed: bool, seed: int
) -> Row:
    truth, stimuli, responses = draw_problem(size, problem, seed)
    random = generator(seed, "estimation start", size["dimension"], problem, restart)
    start = random_directions(size["features"], size["dimension"], random)
    fit = model.estimate_feature(stimuli, responses, start, iterations, RULES[rule], missed)
    row = {key: size[key] for key in ("dimension", "features", "stimuli")} | {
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
    if (size["dimension"], rule) == (3, "cost"):
        row["example"] = example(truth, stimuli, responses, start, fit)
    return row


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


def _over_problems(runs: pd.DataFrame, column: str = "correlation") -> Estimate:
    return bootstrap(runs[column], runs.problem)


def claims(dimension: int, runs: pd.DataFrame, missed: bool) -> Iterator[Row]:
    mean, spread, features, stimuli = PUBLISHED[dimension]
    printed, ours = (runs[runs.rule == rule] for rule in RULES)
    found, size = printed[printed.cost < CONVERGED * printed.cost_of_silence], runs.iloc[0]
    converged, restarts = found[found.chosen], {"restarts": printed.restart.max() + 1}
    left = [
        *unlike(
            {"features": features, "stimuli": stimuli, "restarts": RESTARTS[dimension]}, dict(size) | restarts
        ),
        f"the KL cost adds {model.FLOOR} to both activities",
        "stimuli that the estimate misses do not inform the gradient" * (not missed),
        "the step sizes are ours, chosen by trial" * (dimension != 3),
    ]
    figure = "asari_2_15" if dimension == 3 else "asari_2_17"
    claim = Topic(THESIS, figure, "predictions/estimation", "runs", f"feature_estimation.n{dimension}", left)
    statement = f"Correlation of the true and estimated feature, N = {dimension}"
    failed = f"{len(printed) - len(found)} of {len(printed)} runs end near the cost of silence."
    start = "step 2's first choice, with no descent"
    yield claim("", f"{statement}, in the restart of least cost, if it converges").number(
        _over_problems(converged),
        mean,
        spread,
        note=f"The thesis admits failed runs, and its spread cannot hold them. {failed}",
        control=Control(start, _over_problems(converged, "initial_correlation")),
        departures=[
            "a run has failed if it ends above half the cost of silence, a rule chosen after seeing runs"
        ],
    )
    yield claim("_every_run", f"{statement}, in every run").number(
        _over_problems(printed),
        mean,
        spread,
        note=f"{failed} The median is {printed.correlation.median():.2f}.",
        control=Control(start, _over_problems(printed, "initial_correlation")),
    )
    yield claim("_our_step_2", f"{statement}, in every run with our step 2").number(
        _over_problems(ours),
        mean,
        spread,
        control=Control(start, _over_problems(ours, "initial_correlation")),
        kind="ours",
        departures=["the target is the feature with the most similar responses"],
    )


def overcompleteness(size: dict[str, int], seed: int) -> Row:
    """Section 2.A.4: M = N S / ⟨A⟩, where A / S is the share of stimuli that drive a neuron."""
    shares = [np.mean(draw_problem(size, problem, seed)[2] > 0) for problem in range(NEURONS)]
    claim = Topic(THESIS, "asari_2_15", "predictions/estimation", "runs")
    return claim(
        "overcompleteness_estimate", "Number of features, from the areas in which neurons are active"
    ).number(
        bootstrap(
            shares, statistic=lambda shares, weights: size["dimension"] * weights.sum() / (weights @ shares)
        ),
        size["features"],
        note=f"Each stimulus drives N neurons. From {NEURONS} neurons, each of another random dictionary.",
        kind="identity",
    )


def estimation(
    sizes: list[dict[str, int]], iterations: int, missed_stimuli: bool, seed: int
) -> dict[str, pd.DataFrame]:
    """Step 2 as printed runs from every start. Ours runs from the first start of each problem."""
    jobs = [
        (size, problem, restart, rule)
        for size in sorted(sizes, key=lambda size: -size["dimension"])  # the longest first
        for problem in range(size["problems"])
        for restart, rule in [*((restart, "cost") for restart in range(size["restarts"])), (0, "cosine")]
    ]
    runs = pd.DataFrame(thread_map(lambda job: run(*job, iterations, missed_stimuli, seed), jobs))
    runs["chosen"] = runs.index.isin(runs.groupby(["dimension", "problem", "rule"]).cost.idxmin())
    # The figures show the runs of least cost for each driving stimulus, which needs no knowledge of the truth.
    candidates = runs[runs.example.notna()]
    shown = candidates.example[(candidates.cost / candidates.driving).sort_values(kind="stable").index[:2]]
    examples = {
        name: pd.concat([tables[name].assign(example=i) for i, tables in enumerate(shown)], ignore_index=True)
        for name in ("sphere", "history")
    }
    rows = [
        row
        for n, own in runs.groupby("dimension")
        if n in PUBLISHED
        for row in claims(n, own, missed_stimuli)
    ]
    rows.append(overcompleteness(min(sizes, key=lambda size: size["dimension"]), seed))
    return examples | {"runs": runs.drop(columns="example"), "claims": claims_table(rows)}
