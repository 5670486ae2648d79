"""Section 2.4.3: a receptive field depends on what else is playing."""

from collections.abc import Iterator
from math import isfinite

from sparse_hearing.config.design import Design
from sparse_hearing.studies.declarations import MOST, THESIS, Claim, When, literal, near
from sparse_hearing.studies.predictions.cast import Cast, labels_of
from sparse_hearing.studies.predictions.claims.wording import CLOSEST, SYSTEMS, patch_departures
from sparse_hearing.studies.predictions.settings import Settings

ACTIVE = "About {active:.0f} neurons are active, and the thesis had 300."
PUBLISHED_SHARE = 300 / 1168  # active features for each dimension


def _when_crowded(result: str) -> When:
    return When(
        "active_share[crowded]",
        isfinite,
        "In one dictionary with signed rates and noise 0.01, {active_share[crowded]:.2f} neurons are active for each "
        f"dimension, against the thesis's {PUBLISHED_SHARE:.2f}{result}.",
    )


def _stand_ins(labels: Cast) -> list[str]:
    ours = (labels.trumpet, labels.clarinet, labels.flute)
    if ours == ("trumpet", "clarinet", "flute"):
        return []
    return [
        literal(
            "the neurons are of {} and the contexts are {} and {}, for the thesis's trumpet, clarinet and flute".format(
                *ours
            )
        )
    ]


def claims(settings: Settings, design: Design) -> Iterator[Claim]:
    labels = labels_of(design)
    names = SYSTEMS | {"shuffled": f"another {labels.trumpet} neuron in the second context"}
    example = "the 880 Hz neuron's main band"
    if labels.trumpet != "trumpet":
        example = f"the main band of the {labels.trumpet} neuron nearest 880 Hz"
    departures: list[str | When] = [
        *patch_departures(settings, design, settings.coding.noise),
        *_stand_ins(labels),
        CLOSEST,
        "of an atom's three neurons, the one that fires most is taken",
    ]
    yield Claim(
        "context_dependence.example_band",
        f"Share of pairs of contexts that move {example} by a semitone at most, less chance",
        paper=THESIS,
        kind="published",
        published="the main band stays, in one example",
        measure="example_lead",
        above=0,
        rivals=["random_atoms"],
        mechanism=False,  # any fixed filter keeps its band
        names=names,
        figure="asari_2_10",
        table="predictions/context/fields",
        note=[
            "The share is {example_kept:.2f}. Chance, with any such neuron in the second context, is "
            "{example_kept[shuffled]:.2f}.",
            ACTIVE,
            _when_crowded(", and the share is {example_kept[crowded]:.2f}"),
        ],
        departures=[
            *departures,
            "one example needs only to beat chance, a range chosen after a half and 0 had been tried",
        ],
    )
    yield Claim(
        "context_dependence.main_band",
        f"Share of all {labels.trumpet} neurons whose main band moves by a semitone at most",
        paper=THESIS,
        kind="ours",
        published="our test: it stays in most neurons",
        measure="kept",
        above=MOST,
        rivals=["shuffled"],
        names=names,
        figure="asari_2_10",
        table="predictions/context/fields",
        departures=departures,
    )
    yield Claim(
        "context_dependence.differences",
        "Share of neurons whose STRFs, each of length 1, differ by 0.9 or more",
        paper=THESIS,
        kind="published",
        published="can be as large as the STRF",
        measure="as_large",
        above=0,
        rivals=["random_atoms", "dense"],
        mechanism=False,  # random atoms compete too, and the dense code fails by algebra
        names=names,
        figure="asari_2_10",
        table="predictions/context/fields",
        note=[
            "The median difference is {shape_difference:.2f}. Random atoms compete too, so they test only whether "
            "learning is needed, which the short paper does not expect.",
            ACTIVE,
            _when_crowded(", and the share is {as_large[crowded]:.2f}"),
        ],
        departures=[
            *departures,
            "the lengths are set to 1, since a lone unit that changes only its gain would pass",
        ],
    )
    yield Claim(
        "context_dependence.active",
        "Active neurons in a context, for each dimension of the sound",
        paper=THESIS,
        kind="ours",
        **near(PUBLISHED_SHARE, words="its simulation had 300 in 1,168 dimensions"),
        measure="active_share",
        mechanism=False,
        figure="asari_2_10",
        table="predictions/context/fields",
        note="The thesis gives this as a size of its simulation, so it tests our choice of coding, and no prediction.",
        cause=_when_crowded(""),
        departures=departures,
    )
    yield Claim(
        "context_dependence.finite_differences",
        "The encoder's measured slope over the STRF's (Eq 2.11)",
        paper=THESIS,
        kind="identity",
        **near(1),
        measure="slope_ratio",
        figure="asari_2_10",
        table="predictions/context/slopes",
        departures=departures,
    )
