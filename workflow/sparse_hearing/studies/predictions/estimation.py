"""Appendix 2.A: random features, estimated from the responses of one model neuron."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.models import feature_estimation as model
from sparse_hearing.models.facets import facet_codes, random_directions
from sparse_hearing.parallel import thread_map
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import THESIS, Claim, Row, claims_table
from sparse_hearing.vectors import on_sphere

# By dimension: the mean and standard deviation of d₁·d̂₁, and the features and stimuli behind them.
PUBLISHED = {
    3: (0.98, 0.03, 20, 1000),
    5: (0.99, 0.01, 50, 5000),
    10: (0.91, 0.06, 100, 10_000),
    20: (0.84, 0.08, 200, 10_000),
}
RULES = {"cost": model.least_cost, "cosine": model.most_similar}
ELLIPSE_RADIUS = 0.35


def draw_problem(size: dict[str, int], problem: int, seed: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The true features, the stimuli, and the responses of the target, which is the first feature."""
    random = generator(seed, "estimation", size["dimension"], problem)
    features, stimuli = (
        random_directions(size[key], size["dimension"], random) for key in ("features", "stimuli")
    )
    return features, stimuli, facet_codes(stimuli, features).of(0)


def run(size: dict[str, int], problem: int, restart: int, rule: str, iterations: int, seed: int) -> Row:
    truth, stimuli, responses = draw_problem(size, problem, seed)
    random = generator(seed, "estimation start", size["dimension"], problem, restart)
    start = random_directions(size["features"], size["dimension"], random)
    fit = model.estimate_feature(stimuli, responses, start, iterations, RULES[rule])
    row = {key: size[key] for key in ("dimension", "features", "stimuli")} | {
        "problem": problem,
        "restart": restart,
        "rule": rule,
        "driving": np.count_nonzero(responses),
        "cost": fit.history[-1, 2],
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


def claims(dimension: int, runs: pd.DataFrame) -> Iterator[Row]:
    mean, spread, features, stimuli = PUBLISHED[dimension]
    printed, ours = (runs[runs.rule == rule] for rule in RULES)
    size = runs.iloc[0]
    smaller = f" The paper has M = {features}, T = {stimuli}." * (
        (size.features, size.stimuli) != (features, stimuli)
    )
    claim = Claim(
        f"feature_estimation.n{dimension}",
        THESIS,
        f"Correlation of the true and estimated feature, N = {dimension}",
        "asari_2_15" if dimension == 3 else "asari_2_17",
        "predictions/estimation/runs.parquet",
    )
    yield claim.number(
        bootstrap(printed.correlation, printed.problem),
        mean,
        spread,
        note=f"Mean of {len(printed)} runs with M = {size.features}, T = {size.stimuli}; "
        f"the median is {printed.correlation.median():.2f}.{smaller}",
        cause="Step 2 takes the feature of least cost, which can be a quiet one far from the target. Taking "
        f"the most similar responses gives {ours.correlation.mean():.2f} ({ours.initial_correlation.mean():.2f} "
        f"before any descent), against {printed.correlation[printed.restart == 0].mean():.2f} from the same "
        f"{len(ours)} starts."
        + " The rest of the gap is unexplained."
        * int(ours.correlation.mean() < mean - spread),
    )
    yield replace(claim, id=f"{claim.id}_our_step_2", statement=f"{claim.statement}, with our step 2").number(
        bootstrap(ours.correlation),
        mean,
        spread,
        note=f"Beyond the thesis: the target is the feature with the most similar responses. Mean of {len(ours)} runs.",
        cause="The thesis gives no step sizes at this size; descent moves the correlation from "
        f"{ours.initial_correlation.mean():.2f}.",
    )


def estimation(sizes: list[dict[str, int]], iterations: int, seed: int) -> dict[str, pd.DataFrame]:
    """Step 2 as printed runs from every start. Ours runs from the first start of each problem."""
    jobs = [
        (size, problem, restart, rule)
        for size in sorted(sizes, key=lambda size: -size["dimension"])  # the longest first
        for problem in range(size["problems"])
        for restart, rule in [*((restart, "cost") for restart in range(size["restarts"])), (0, "cosine")]
    ]
    runs = pd.DataFrame(thread_map(lambda job: run(*job, iterations, seed), jobs))
    runs["chosen"] = runs.index.isin(runs.groupby(["dimension", "problem", "rule"]).cost.idxmin())
    # The figures show the runs of least cost for each driving stimulus, which needs no knowledge of the truth.
    candidates = runs[runs.example.notna()]
    shown = candidates.example[(candidates.cost / candidates.driving).sort_values(kind="stable").index[:2]]
    examples = {
        name: pd.concat([tables[name].assign(example=i) for i, tables in enumerate(shown)], ignore_index=True)
        for name in ("sphere", "history")
    }
    rows = [
        row for n in PUBLISHED if n in runs.dimension.values for row in claims(n, runs[runs.dimension == n])
    ]
    return examples | {"runs": runs.drop(columns="example"), "claims": claims_table(rows)}
