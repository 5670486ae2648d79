"""Section 2.4.1: it takes many neurons to find one neuron's best stimulus."""

from collections.abc import Iterator

from sparse_hearing.config.design import Design
from sparse_hearing.studies.declarations import THESIS, VAST_MAJORITY, Claim, When, literal, near
from sparse_hearing.studies.predictions.cast import labels_of
from sparse_hearing.studies.predictions.claims.wording import CLOSEST, SYSTEMS, patch_departures
from sparse_hearing.studies.predictions.settings import Settings

SUBMAXIMAL = 0.9  # outside the tenth within which a rate counts as the maximum


def claims(settings: Settings, design: Design) -> Iterator[Claim]:
    cello = labels_of(design).cello
    departures: list[str | When] = [
        *patch_departures(settings, design, settings.coding.noise),
        CLOSEST,
        "the targets are the most often active neurons that respond to their own features",
        f"the stimuli include the {literal(cello)}'s training patches",
    ]
    yield Claim(
        "optimal_stimulus.own_feature",
        f"Share of the busiest neurons whose own feature drives them harder than any {cello} stimulus of its length",
        paper=THESIS,
        kind="ours",
        published="the rate is maximal there",
        measure="own_is_best",
        above=VAST_MAJORITY,
        rivals=["dense"],
        names=SYSTEMS,
        figure="asari_2_07",
        table="predictions/optimal_stimulus/trials",
        note="This sentence is why we give features length 1, so it cannot also count as a test.",
        departures=departures,
    )
    yield Claim(
        "optimal_stimulus.alone",
        "Rate for the decoder estimated from the target alone, over that for its feature",
        paper=THESIS,
        kind="published",
        published="submaximal",
        measure="rate",
        system="alone",
        below=SUBMAXIMAL,
        rivals=["orthogonal"],
        names=SYSTEMS,
        figure="asari_2_07",
        table="predictions/optimal_stimulus/trials",
        departures=[*departures, "the range was narrowed from below 1 after the result was seen"],
    )
    yield Claim(
        "optimal_stimulus.improves",
        "Gain in that rate when all active neurons are recorded",
        paper=THESIS,
        kind="published",
        published="rises with more neurons",
        measure="rate",
        system="together",
        minus="alone",
        above=0,
        rivals=["apart"],
        names=SYSTEMS,
        figure="asari_2_07",
        table="predictions/optimal_stimulus/trials",
        departures=departures,
    )
    yield Claim(
        "optimal_stimulus.few",
        "Gain in that rate with ten random other neurons",
        paper=THESIS,
        kind="published",
        published="even a few can be useful",
        measure="rate",
        system="few",
        minus="alone",
        above=0,
        rivals=["few_apart"],
        names=SYSTEMS,
        figure="asari_2_07",
        table="predictions/optimal_stimulus/trials",
        departures=departures,
    )
    yield Claim(
        "optimal_stimulus.population",
        "Rate for the decoder estimated from all active neurons, over that for its feature",
        paper=THESIS,
        kind="published",
        **near(1),
        measure="rate",
        system="together",
        rivals=["apart"],
        names=SYSTEMS,
        figure="asari_2_07",
        table="predictions/optimal_stimulus/trials",
        cause="Fitted to the code's reconstructions, not the sounds, it is {rate[rebuilt]:.2f}.",
        departures=departures,
    )
