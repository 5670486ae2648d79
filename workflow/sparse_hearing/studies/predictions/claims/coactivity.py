"""Fig 2.14: in higher dimensions more neurons can be active together, and their patterns vary more."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import THESIS, VAST_MAJORITY, Claim, near
from sparse_hearing.studies.predictions.claims.wording import NON_NEGATIVE, SYSTEMS
from sparse_hearing.studies.predictions.settings import Settings

FASTER = 1.1  # a tenth above growth in proportion
NOISE_SD = "the noise's deviation in each coordinate"
NOISE_LENGTH = "the length of the whole noise vector"


def claims(settings: Settings) -> Iterator[Claim]:
    lower_bounds = (
        f"Counts are lower bounds: in {settings.coactivity.max_dimension} dimensions {{unseen:.1%}} of further "
        "stimuli would find a new facet."
    )
    if settings.coactivity.noise_is_length:
        noise_reading = f"‖y‖/100 is read as {NOISE_LENGTH}. As {NOISE_SD},"
    else:
        noise_reading = f"‖y‖/100 is read as {NOISE_SD}. As {NOISE_LENGTH},"
    yield Claim(
        "coactive_growth.coactive",
        "Log-log slope of coactive features against the dimension",
        paper=THESIS,
        kind="published",
        published="much faster than the dimension",
        measure="coactive",
        above=FASTER,
        rivals=["winners"],
        names=SYSTEMS,
        figure="asari_2_14",
        table="predictions/coactivity/growth",
        note=lower_bounds,
        departures=[
            NON_NEGATIVE,
            "a feature counts among its coactive ones, since without that any code was seen to pass",
        ],
    )
    yield Claim(
        "coactive_growth.facets",
        "Log-log slope of facets around a feature against the dimension",
        paper=THESIS,
        kind="published",
        published="much faster than the dimension",
        measure="facets",
        above=FASTER,
        rivals=["winners"],
        names=SYSTEMS,
        figure="asari_2_14",
        table="predictions/coactivity/growth",
        note=lower_bounds,
        departures=NON_NEGATIVE,
    )
    yield Claim(
        "population_variability",
        "Share of trials with the main pattern in R⁸, 100-fold",
        paper=THESIS,
        kind="published",
        **near(0.6),
        measure="main_pattern",
        rivals=["winners"],
        names=SYSTEMS,
        figure="asari_2_14",
        table="predictions/coactivity/variability",
        note=noise_reading + " it gives {main_pattern[other_noise]:.2f}.",
        departures=NON_NEGATIVE,
    )
    yield Claim(
        "population_variability.dimension",
        "Fall in that share from R⁴ to R⁸, 100-fold",
        paper=THESIS,
        kind="published",
        published="variability grows with the dimension",
        measure="fall_with_dimension",
        above=0,
        rivals=["winners"],
        names=SYSTEMS,
        figure="asari_2_14",
        table="predictions/coactivity/variability",
        departures=NON_NEGATIVE,
    )
    yield Claim(
        "population_variability.overcompleteness",
        "Fall in that share from 20-fold to 100-fold, in R⁸",
        paper=THESIS,
        kind="published",
        published="variability grows with the overcompleteness",
        measure="fall_with_overcompleteness",
        above=0,
        rivals=["winners"],
        names=SYSTEMS,
        figure="asari_2_14",
        table="predictions/coactivity/variability",
        departures=NON_NEGATIVE,
    )
    yield Claim(
        "one_neuron_at_a_time",
        "Share of the changes in the active set, along a smooth path, that bring in one neuron",
        paper=THESIS,
        kind="identity",
        published="one neuron by one neuron",
        measure="one_at_a_time",
        above=VAST_MAJORITY,
        rivals=["winners"],
        names=SYSTEMS,
        figure="asari_2_14",
        table="predictions/coactivity/measures",
        note="Along almost any path, a linear program's solution swaps one variable at a time.",
        departures=[NON_NEGATIVE, "paths are straight, in R⁸ and 2,000 steps"],
    )
