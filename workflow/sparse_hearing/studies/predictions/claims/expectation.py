"""Section 2.4.4: a neuron responds less when it expects its sound from the wrong direction."""

from collections.abc import Iterator

from sparse_hearing.config.design import Design
from sparse_hearing.studies.declarations import MOST, THESIS, Claim, literal
from sparse_hearing.studies.predictions.cast import labels_of
from sparse_hearing.studies.predictions.claims.wording import SYSTEMS, patch_departures
from sparse_hearing.studies.predictions.settings import Settings


def claims(settings: Settings, design: Design) -> Iterator[Claim]:
    departures = [
        *patch_departures(settings, design, settings.expectation.noise),
        "that noise level was chosen after 0.05 had been tried",
    ]
    if (cello := labels_of(design).cello) != "cello":
        departures.append(f"the neurons are of {literal(cello)}, for the thesis's cello")
    rescaled = settings.coding.renormalise  # then the rival fails by algebra, and so is none
    if rescaled:
        note = "For non-negative features of length 1 this follows by algebra."
        other_lengths = "With the features not rescaled to length 1, it is"
    else:
        note = ""
        other_lengths = "With the features rescaled to length 1, it is"
    yield Claim(
        "spatial_expectation.peak",
        "Share of neurons that respond most when they expect the true 205°",
        paper=THESIS,
        kind="published",
        published="peak at 205°",
        measure="peak",
        above=MOST,
        rivals=["level_only"],
        mechanism=not rescaled,
        names=SYSTEMS,
        figure="asari_2_11",
        table="predictions/expectation/rates",
        note=note,
        cause=other_lengths + " {peak[other_lengths]:.2f}.",
        departures=departures,
    )
    yield Claim(
        "spatial_expectation.lower",
        "Mean response when expecting 180°, over that at 205°",
        paper=THESIS,
        kind="published",
        published="diminished",
        measure="misled",
        below=1,
        rivals=["level_only"],
        mechanism=not rescaled,
        names=SYSTEMS,
        figure="asari_2_11",
        table="predictions/expectation/rates",
        note=note,
        cause=other_lengths + " {misled[other_lengths]:.2f}.",
        departures=departures,
    )
    yield Claim(
        "spatial_expectation.two_fold",
        "Share of neurons for which that ratio is under 0.55",
        paper=THESIS,
        kind="published",
        published="as much as two-fold less, in one neuron",
        measure="halved",
        above=0,
        rivals=["level_only"],
        mechanism=not rescaled,
        names=SYSTEMS,
        figure="asari_2_11",
        table="predictions/expectation/rates",
        departures=departures,
    )
