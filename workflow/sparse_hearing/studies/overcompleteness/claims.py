"""Our own tests of a code with many neurons. A condition is an ensemble, or an experiment on all of them."""

from collections.abc import Iterator
from typing import Any

from sparse_hearing.config.design import Design
from sparse_hearing.studies.declarations import Claim, When, literal, sounds_named
from sparse_hearing.studies.overcompleteness.familiarity import trumpet_and_harp
from sparse_hearing.studies.overcompleteness.ladder import BACK

PAPER = "Beyond the papers: why so many neurons"
GAIN_DB = 1  # a fifth less of the other sounds' power
MATTERS_DB = 0.5  # for one change to the recipe, or to the angle
NAMES = {"dense": "the dense code", "fixed_filter": "a fixed filter"}
TUNED = (
    "the code's constants were chosen on Bach10's chorales 4 and 5 and on every fifth recording of the bundled "
    "speakers, with the first bundled head and two others, so the speakers are not wholly held out"
)
REVISED = (
    "after a first run, single notes were strung into melodies, the dense code got the sparse code's floor and "
    "a ridge tuned on recordings that its atoms lack, and the bound for identical sources went from 1 dB to 0"
)
STRETCHES = When(
    "in_stretches",
    bool,
    "a kind of under three recordings is tested on other stretches of its training recordings",
)


def _claim(id: str, statement: str, above: float, design: Design, *ensembles: str, **fields: Any) -> Claim:
    return Claim(
        id,
        f"{statement}, dB",
        paper=PAPER,
        kind="ours",
        published=f"our test: over {above:g} dB",
        above=above,
        names=NAMES,
        departures=[TUNED, REVISED, STRETCHES, *sounds_named(design, *ensembles)],
        **fields,
    )


def _of_curve(design: Design) -> Iterator[Claim]:
    for ensemble in design.ensembles:
        shared = {"condition": ensemble, "figure": "overcompleteness", "table": "overcompleteness/curve"}
        yield _claim(
            f"many_neurons.separate.{ensemble}",
            f"SI-SDR improvement with the most atoms, {design.label(ensemble)}",
            GAIN_DB,
            design,
            ensemble,
            measure="improvement_db",
            rivals=["dense", "fixed_filter"],
            note="With {many_atoms:,.0f} atoms of each direction. A head that changes only the level gives "
            "{improvement_db[level_only]:z.1f} dB, and the ideal mask {improvement_db[ideal_mask]:.1f} dB.",
            **shared,
        )
        yield _claim(
            f"many_neurons.grows.{ensemble}",
            f"Rise in the SI-SDR from few atoms to the most, {design.label(ensemble)}",
            GAIN_DB,
            design,
            ensemble,
            measure="growth_db",
            rivals=["dense"],
            note="From {few_atoms:,.0f} atoms of each direction to {many_atoms:,.0f}.",
            **shared,
        )


def _of_ladder(design: Design) -> Iterator[Claim]:
    shared = {
        "condition": "all/ladder",
        "figure": "overcompleteness_ladder",
        "table": "overcompleteness/ladder",
    }
    yield _claim(
        "our_recipe.beats_thesis",
        "Lead of our recipe's SI-SDR over the thesis's, all ensembles",
        GAIN_DB,
        design,
        measure="lead_db",
        rivals=["dense"],
        **shared,
    )
    for step, change in BACK.items():
        yield _claim(
            f"our_recipe.{step}",
            f"SI-SDR that our recipe loses with {change.words}, all ensembles",
            MATTERS_DB,
            design,
            measure="loss_db",
            system=step,
            against="our whole recipe (the measure is the difference from it)",
            cause="Our recipe does nearly as well, or better, with this change.",
            **shared,
        )


def _of_sweep(design: Design, axes: list[str]) -> Iterator[Claim]:
    for axis in axes:
        shared = {
            "condition": f"all/{axis}",
            "rivals": ["fixed_filter"],
            "figure": "overcompleteness_sweep",
            "table": "overcompleteness/sweep",
        }
        yield _claim(
            f"many_neurons_angles.{axis}",
            f"SI-SDR improvement at the widest angle in {axis}, all ensembles",
            GAIN_DB,
            design,
            measure="improvement_db",
            note="At {widest_deg:g}°.",
            **shared,
        )
        yield _claim(
            f"many_neurons_angles.{axis}_rise",
            f"Rise in the SI-SDR from the narrowest angle in {axis} to the widest, all ensembles",
            MATTERS_DB,
            design,
            measure="rise_db",
            note="From {narrowest_deg:g}° to {widest_deg:g}°.",
            **shared,
        )


def _of_familiarity(design: Design) -> Iterator[Claim]:
    shared = {
        "condition": "all/familiarity",
        "figure": "overcompleteness_familiarity",
        "table": "overcompleteness/familiarity",
    }
    yield _claim(
        "familiarity.same_recordings",
        "Rise in the SI-SDR when the atoms include other moments of the test recordings, all ensembles",
        MATTERS_DB,
        design,
        measure="same_recordings_db",
        against="atoms of other recordings alone (the measure is the difference from it)",
        **shared,
    )
    yield _claim(
        "familiarity.other_kinds",
        "SI-SDR improvement with atoms of other kinds only, all ensembles",
        GAIN_DB,
        design,
        measure="other_kinds_db",
        rivals=["fixed_filter"],
        **shared,
    )
    played = f"the {design.player('harp')}" if trumpet_and_harp(design, design.lead) else "one sound"
    yield _claim(
        "familiarity.identical",
        f"SI-SDR that two identical sources gain from being told apart, {design.label(design.lead)}",
        0,  # even the ideal mask gains little, as no mask can undo the copies' interference
        design,
        design.lead,
        measure="apart_db",
        rivals=["fixed_filter"],
        note=[
            f"They are copies of {literal(played)}.",
            "Over the mixture they gain {copies_db:z.1f} dB, and the third source {third_db:z.1f} dB. The ideal "
            "mask tells them apart by {apart_db[ideal_mask]:z.1f} dB.",
        ],
        **shared,
    )


def claims(design: Design, axes: list[str]) -> Iterator[Claim]:
    yield from _of_curve(design)
    yield from _of_ladder(design)
    yield from _of_sweep(design, axes)
    yield from _of_familiarity(design)
