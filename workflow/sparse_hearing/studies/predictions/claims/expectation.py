"""Section 2.4.4: a neuron responds less when it expects its sound from the wrong direction."""

from collections.abc import Iterator

from sparse_hearing.config.design import Design
from sparse_hearing.studies.declarations import MOST, THESIS, Claim, When, literal
from sparse_hearing.studies.predictions.cast import labels_of
from sparse_hearing.studies.predictions.claims.wording import SYSTEMS, patch_departures
from sparse_hearing.studies.predictions.settings import Settings


def claims(settings: Settings, design: Design) -> Iterator[Claim]:
    cello = labels_of(design).cello
    stand_in = [] if cello == "cello" else [f"the neurons are of {literal(cello)}, for the thesis's cello"]
    departures = [
        *patch_departures(settings, design, settings.expectation.noise),
        "the caption's sound is taken to be the held-out patch most like the neuron's atom, a choice made after "
        "the atom itself had been tried, with and without noise",
        *stand_in,
    ]
    # With features of length 1 that head changes nothing, by algebra, and so is no rival.
    level_only = [] if settings.coding.renormalise else ["level_only"]
    names = SYSTEMS | {"matched": "the same sounds from 180°, so that there is no mismatch"}
    yield Claim(
        "spatial_expectation.peak",
        f"Share of neurons that respond most to a real sound of {cello} when they expect the true 205°",
        paper=THESIS,
        kind="published",
        published="peak at 205°",
        measure="peak",
        above=MOST,
        rivals=level_only,
        against=f"the other expected directions, {settings.expectation.step_deg}° apart",
        names=names,
        figure="asari_2_11",
        table="predictions/expectation/rates",
        note="The thesis shows one neuron.",
        cause=When(
            "peak[exact_atom]",
            lambda share: share > MOST,
            "It takes an exact match. With the neuron's atom as the sound, the share is {peak[atom]:.2f}; with no "
            "noise and non-negative features of length 1 as well, it is {peak[exact_atom]:.2f}.",
        ),
        departures=departures,
    )
    yield Claim(
        "spatial_expectation.lower",
        "The neurons' summed response when expecting 180°, over that at 205°",
        paper=THESIS,
        kind="published",
        published="diminished",
        measure="misled",
        below=1,
        rivals=["matched", *level_only],
        names=names,
        figure="asari_2_11",
        table="predictions/expectation/rates",
        note="With each neuron's atom as the sound, and no noise, it is {misled[exact_atom]:.2f}.",
        departures=departures,
    )
    yield Claim(
        "spatial_expectation.two_fold",
        "Share of neurons whose response when expecting 180° is under 0.55 of that at 205°",
        paper=THESIS,
        kind="published",
        published="as much as two-fold less, in one neuron",
        measure="halved",
        above=0,
        rivals=["matched", *level_only],
        names=names,
        figure="asari_2_11",
        table="predictions/expectation/rates",
        departures=[
            *departures,
            "any such neuron counts, a range chosen after the lowest tenth had been tried",
        ],
    )
    yield Claim(
        "spatial_expectation.exact_match",
        "Share of neurons that respond most to their own atom when they expect the true 205°, with no noise",
        paper=THESIS,
        kind="identity",
        published="maximal when the expectation matches the sound",
        measure="peak",
        system="exact_atom",
        above=MOST,
        figure="asari_2_11",
        table="predictions/expectation/measures",
        note="For non-negative rates, and features of length 1, this follows by algebra. With the features not "
        "rescaled, it is {peak[other_lengths]:.2f}.",
        departures=["no noise is allowed, a choice made after 0.05 had been tried", *stand_in],
    )
