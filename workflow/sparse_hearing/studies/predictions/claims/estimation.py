"""Appendix 2.A: a neuron's feature can be estimated from its responses alone."""

from collections.abc import Iterator
from typing import NamedTuple

from sparse_hearing.studies.declarations import MATCH, MOST, THESIS, Claim, When, at_least, near, unlike
from sparse_hearing.studies.predictions.claims.wording import NON_NEGATIVE, SYSTEMS
from sparse_hearing.studies.predictions.settings import EstimationSettings, ProblemSizeSettings, Settings


class PublishedEstimate(NamedTuple):
    """The mean and deviation of d₁·d̂₁, and the sizes behind them."""

    mean: float
    sd: float
    features: int
    stimuli: int
    restarts: int


BY_DIMENSION = {
    3: PublishedEstimate(0.98, 0.03, features=20, stimuli=1000, restarts=1),
    5: PublishedEstimate(0.99, 0.01, features=50, stimuli=5000, restarts=5),
    10: PublishedEstimate(0.91, 0.06, features=100, stimuli=10_000, restarts=3),
    20: PublishedEstimate(0.84, 0.08, features=200, stimuli=10_000, restarts=3),
}
PUBLISHED_RUNS = 15  # in three dimensions
KEPT = (
    f"step 2 takes the stimuli that drive the neuron, and runs again only if its choice falls silent: {MATCH}"
)
MOST_SIMILAR = "the target is the feature with the most similar responses"
UNFINISHED = When(
    "longer",
    lambda correlation: correlation > 0.98,
    "With our step sizes the descent has not ended: in five runs, four times the iterations raise it from "
    "{shorter:.3f} to {longer:.3f}.",
)


def _departures(size: ProblemSizeSettings, settings: EstimationSettings, kept: bool) -> list[str]:
    paper = BY_DIMENSION[size.dimension]
    printed = {"features": paper.features, "stimuli": paper.stimuli, "restarts": paper.restarts}
    departures = unlike(printed, size.model_dump())
    if size.dimension == 3 and size.problems > PUBLISHED_RUNS:
        departures.append(
            f"there are {size.problems} problems, where the thesis has {PUBLISHED_RUNS}, a number that was raised "
            "after that many had left the verdict open"
        )
    if kept:
        departures.append(KEPT)
    departures.append(NON_NEGATIVE)
    departures.append("the KL cost adds 0.01 to both activities")
    if not settings.missed_stimuli:
        departures.append("stimuli that the estimate misses do not inform the gradient")
    if size.dimension != 3:
        departures.append("the step sizes are ours, chosen by trial")
    return departures


def claims(settings: Settings) -> Iterator[Claim]:
    sizes = {size.dimension: size for size in settings.estimation.sizes}
    for n, paper in BY_DIMENSION.items():
        if n not in sizes:
            continue
        correlation = f"Correlation of the true and estimated feature, N = {n}"
        figure = "asari_2_15" if n == 3 else "asari_2_17"
        cause = UNFINISHED if n == 5 else ""
        departures = _departures(sizes[n], settings.estimation, kept=settings.estimation.step_2 == "kept")
        yield Claim(
            f"feature_estimation.n{n}",
            f"{correlation}, mean of all runs",
            paper=THESIS,
            kind="published",
            **at_least(paper.mean, paper.sd),
            measure="every_run",
            condition=f"N = {n}",
            rivals=["start", "average"],
            names=SYSTEMS,
            figure=figure,
            table="predictions/estimation/runs",
            note=f"The median is {{median:.2f}}, and the deviation {{deviation:.2f}} against the published {paper.sd}. "
            "In a few runs, step 2 as printed gives {every_run[printed]:.2f}.",
            cause=cause,
            departures=departures,
        )
        yield Claim(
            f"feature_estimation.n{n}_every_run",
            f"{correlation}, mean of all runs",
            paper=THESIS,
            kind="ours",
            **at_least(paper.mean, paper.sd),
            measure="every_run",
            condition=f"N = {n}",
            rivals=["start", "average"],
            names=SYSTEMS,
            figure=figure,
            table="predictions/estimation/runs",
            note="This is the row above, since no run is left out, and is not counted twice.",
            cause=cause,
            departures=departures,
        )
        yield Claim(
            f"feature_estimation.n{n}_our_step_2",
            f"{correlation}, in every run with our step 2",
            paper=THESIS,
            kind="ours",
            **at_least(paper.mean, paper.sd),
            measure="our_step_2",
            condition=f"N = {n}",
            rivals=["start", "average"],
            names=SYSTEMS,
            figure=figure,
            table="predictions/estimation/runs",
            departures=[*_departures(sizes[n], settings.estimation, kept=False), MOST_SIMILAR],
        )
    yield Claim(
        "fisher_ellipses",
        "Share of the target's neighbours whose ellipse of Fisher information points at it, within 22.5°",
        paper=THESIS,
        kind="published",
        published="their major axes were directed towards the target",
        measure="aimed",
        condition="N = 3",
        above=MOST,
        mechanism=False,
        against="random axes, of which a quarter would",
        figure="asari_2_16",
        table="predictions/estimation/runs",
        departures=[
            *_departures(sizes[3], settings.estimation, kept=settings.estimation.step_2 == "kept"),
            "the thesis judges one typical example by eye; the 22.5° are ours",
        ],
    )
    yield Claim(
        "overcompleteness_estimate",
        "Number of features, from the areas in which neurons are active",
        paper=THESIS,
        kind="identity",
        **near(sizes[min(sizes)].features),
        measure="features",
        figure="asari_2_15",
        table="predictions/estimation/runs",
        note="Each stimulus drives N neurons. From {neurons:.0f} neurons, each of another random dictionary.",
    )
