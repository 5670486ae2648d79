"""Eqs 2.17 and 2.18: more features cost fewer spikes, and are more susceptible to noise."""

from collections.abc import Iterator
from math import pi, tan

from sparse_hearing.studies.declarations import THESIS, Claim, near
from sparse_hearing.studies.predictions.claims.wording import SYSTEMS
from sparse_hearing.studies.predictions.settings import Settings

EQ_2_17 = 32 / pi * tan(pi / 32)
EQ_2_18 = 32 / (2 * pi)
SLOPE = "Log-log slope against the number of random features, 32 to 128, of"


def claims(settings: Settings) -> Iterator[Claim]:
    yield Claim(
        "coding_cost.even",
        "Mean coding cost, 32 features with even spacing",
        paper=THESIS,
        kind="identity",
        **near(EQ_2_17, limit=1),
        measure="cost",
        system="even",
        figure="asari_2_13",
        table="predictions/geometry/runs",
    )
    yield Claim(
        "coding_cost.random",
        f"{SLOPE} the coding cost's excess over 1",
        paper=THESIS,
        kind="published",
        **near(-2, words="Eq 2.17, with ≈: its slope is −2"),
        measure="cost_exponent",
        rivals=["dense"],
        mechanism=False,  # the dense code's cost tends to 4/π, so it fails by algebra
        names=SYSTEMS,
        figure="asari_2_13",
        table="predictions/geometry/runs",
        note="The excess itself is {excess_over_law:.1f} times the formula's, which puts the mean gap for every gap.",
    )
    yield Claim(
        "coding_cost.falls",
        f"{SLOPE} the coding cost's excess over 1",
        paper=THESIS,
        kind="identity",
        published="the cost becomes smaller",
        note="More features can only lower a minimum, and `coding_cost.random` tests how fast.",
        measure="cost_exponent",
        below=0,
        rivals=["dense"],
        mechanism=False,
        names=SYSTEMS,
        figure="asari_2_13",
        table="predictions/geometry/runs",
    )
    yield Claim(
        "noise_susceptibility.even",
        "Mean susceptibility of an active neuron, 32 even features",
        paper=THESIS,
        kind="identity",
        **near(EQ_2_18),
        measure="susceptibility",
        system="even",
        figure="asari_2_13",
        table="predictions/geometry/runs",
    )
    yield Claim(
        "noise_susceptibility.random",
        "Mean susceptibility of an active neuron, 32 random features",
        paper=THESIS,
        kind="identity",
        **near(EQ_2_18),
        measure="susceptibility",
        rivals=["dense"],
        names=SYSTEMS,
        figure="asari_2_13",
        table="predictions/geometry/runs",
        note="Over stimuli it is Σ (gap / sin gap) / 2π, which small gaps make the published number. Eq 2.18 as "
        "printed averages over gaps, and that diverges: these dictionaries give {susceptibility[over_gaps]:.0f}.",
        departures="the mean is over stimuli",
    )
    yield Claim(
        "noise_susceptibility.rises",
        f"{SLOPE} an active neuron's susceptibility",
        paper=THESIS,
        kind="identity",
        published="more neurons are more susceptible",
        note="This is the slope of Eq 2.18, which holds by algebra.",
        measure="susceptibility_exponent",
        above=0,
        rivals=["dense"],
        mechanism=False,
        names=SYSTEMS,
        figure="asari_2_13",
        table="predictions/geometry/runs",
    )
