"""What Sheikh et al. claim, with a function for each experiment. A condition is a model: MCA, or a kind of BSC.

`heard` names the training sounds, if any are the user's.
"""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import MANY, MATCH, MOST, SHEIKH, Claim, When, literal, near, unlike
from sparse_hearing.studies.masking.settings import Settings

SYSTEMS = {
    "independent": "units with the same fields that do not compete",
    "noise": "two white noises, which are not sparse",
    "unscaled": "the same sounds, too soft to be compressed",
    "coins": "coin flips",
    "snippets": "raw snippets in place of learned fields",
    "onsets": "units that respond to the onset of their field",
    "near": "units that fire near their own field, and do not compete",
    "control": "units that match raw snippets and do not compete",
}
SYMMETRIC = 0.25
ALIKE = 1.5  # widths "match relatively well" within this factor
SMALLER_FITS = "the variation between fits comes from smaller ones"
REFITS = "masking.refits.count"
ARTIFICIAL = "the artificial fields, their noise and λ are ours, since the paper gives none"
LASTING_TROUGH = (
    "A trough found on half of the snippets must be 0.2 of the peak on the other half, and the STRF must "
    "repeat between them. That was added after coin flips had passed in a sixth of units."
)


def log_max(settings: Settings, heard: str = "") -> Iterator[Claim]:
    """Fig 1."""
    yield Claim(
        "log_max",
        "The maximum matches a mixture's cochleagram better than the sum",
        paper=SHEIKH,
        kind="published",
        published="one example",
        measure="gain_db",
        above=0,
        rivals=["noise", "unscaled"],
        names=SYSTEMS,
        figure="sheikh_01",
        table="masking/log_max/mixtures",
        departures=[literal(heard), _level_departure(settings)],
        note="The sum's RMS error less the maximum's, in dB, over {mixtures:.0f} mixtures: {error_db[sum]:.1f} "
        "against {error_db:.2f}.",
    )


def fields(settings: Settings, heard: str = "") -> Iterator[Claim]:
    """Fig 2: the learned fields, and then their STRFs."""
    field_departures: list[str | When] = [
        literal(heard),
        *_learning_departures(settings),
        When("fields", lambda count: count != 1000, "fields is {fields:.0f}, where the paper has 1000"),
        When(
            "snippets", lambda count: count != 72800, "snippets is {snippets:.0f}, where the paper has 72800"
        ),
        SMALLER_FITS,
    ]
    strf_departures = [*field_departures, *_ridge_departures(settings)]

    yield Claim(
        "localised_fields",
        "Share of MCA's most used half of fields that is localised",
        paper=SHEIKH,
        kind="published",
        published="most",
        measure="localised",
        condition="mca",
        above=MOST,
        rivals=["snippets"],
        names=SYSTEMS,
        figure="sheikh_02",
        table="masking/fits/mca",
        note="Localised: the half-peak energy spans at most half of the channels and half of the frames.",
        departures=field_departures,
        replicates=REFITS,
    )
    yield Claim(
        "posterior_mass",
        "Posterior mass of the most used 24.1% of MCA's fields",
        paper=SHEIKH,
        kind="published",
        **near(0.8),
        measure="mass_241",
        condition="mca",
        rivals=["snippets"],
        mechanism=False,
        names=SYSTEMS,
        figure="sheikh_02",
        table="masking/fits/mca",
        departures=field_departures,
        replicates=REFITS,
    )
    yield Claim(
        "posterior_mass.of_600",
        "Posterior mass of the most used 60.0% of MCA's fields",
        paper=SHEIKH,
        kind="published",
        **near(0.97, limit=1, digit=0.01),
        measure="mass_600",
        condition="mca",
        rivals=["snippets"],
        mechanism=False,
        names=SYSTEMS,
        figure="sheikh_02",
        table="masking/fits/mca",
        departures=field_departures,
        replicates=REFITS,
    )
    for model in ("mca", "bsc"):
        yield Claim(
            f"several_causes.{model}",
            f"Mean number of causes of a snippet under {model.upper()}, πH",
            paper=SHEIKH,
            kind="ours",
            published="our test: the fit is more than k-means",
            measure="causes",
            condition=model,
            above=1.1,
            figure="sheikh_02",
            table=f"masking/fits/{model}",
            departures=field_departures,
            replicates=REFITS,
        )
    for claim_id, model, name in (
        ("inhibitory_subfields", "mca", "MCA"),
        ("inhibitory_subfields.bsc", "nonnegative_bsc", "non-negative BSC"),
    ):
        yield Claim(
            claim_id,
            f"Share of {name}'s most used half of STRFs that has a negative part",
            paper=SHEIKH,
            kind="published",
            published="many",
            measure="inhibited",
            condition=model,
            above=MANY,
            rivals=["independent", "coins"],
            names=SYSTEMS,
            figure="sheikh_06",
            table=f"masking/fits/{model}",
            note=LASTING_TROUGH,
            departures=strf_departures,
            replicates=REFITS,
        )
    yield Claim(
        "localised_strfs",
        "Share of MCA's most used half of STRFs that is localised",
        paper=SHEIKH,
        kind="published",
        published="many",
        measure="localised_strfs",
        condition="mca",
        above=MANY,
        rivals=["snippets", "coins"],
        names=SYSTEMS,
        figure="sheikh_02",
        table="masking/fits/mca",
        note="An STRF counts only if it repeats between two halves of the sound.",
        departures=strf_departures,
        replicates=REFITS,
    )
    yield Claim(
        "flanking_inhibition",
        "Share of them with a trough within a third of each axis of the peak",
        paper=SHEIKH,
        kind="published",
        published="many",
        measure="flanked",
        condition="mca",
        above=MANY,
        rivals=["independent", "coins"],
        names=SYSTEMS,
        figure="sheikh_02",
        table="masking/fits/mca",
        departures=strf_departures,
        replicates=REFITS,
    )
    yield Claim(
        "flanking_inhibition.symmetry",
        "Inhibition before the peak less that after it, over their sum, in the STRFs that have a trough",
        paper=SHEIKH,
        kind="published",
        published="on both sides, unlike in neurons",
        measure="asymmetry",
        condition="mca",
        above=-SYMMETRIC,
        below=SYMMETRIC,
        rivals=["onsets"],
        names=SYSTEMS,
        figure="sheikh_02",
        table="masking/fits/mca",
        departures=strf_departures,
        replicates=REFITS,
    )


def explaining_away(settings: Settings) -> Iterator[Claim]:
    """Fig 6."""
    yield Claim(
        "inhibitory_subfields.overlap",
        "Slope of an artificial STRF's trough over its peak, against the cosine with the nearest field",
        paper=SHEIKH,
        kind="published",
        published="inhibition grows with overlap",
        measure="overlap_slope",
        above=0,
        rivals=["independent", "near"],
        names=SYSTEMS,
        figure="sheikh_06",
        table="masking/artificial",
        departures=ARTIFICIAL,
    )
    yield Claim(
        "inhibitory_subfields.overcompleteness",
        "Rise in that trough from 6 fields to 200, in 100 pixels",
        paper=SHEIKH,
        kind="published",
        published="inhibition grows with overcompleteness",
        measure="rise",
        above=0,
        rivals=["independent", "near"],
        names=SYSTEMS,
        figure="sheikh_06_units",
        table="masking/by_count",
        cause=When(
            "mass_rise",
            lambda rise: rise > 0,
            "The inhibition spreads over more neighbours. All negative weight, over the positive, does grow: from "
            "{mass[few]:.2f} to {mass[many]:.2f}.",
        ),
        departures=ARTIFICIAL,
    )


def tuning(settings: Settings, heard: str = "") -> Iterator[Claim]:
    """Figs 4 and 5."""
    model_departures = [
        literal(heard),
        *_learning_departures(settings),
        *unlike({"fields": 1000}, settings.model_dump()),
        SMALLER_FITS,
        *_ridge_departures(settings),
    ]
    if settings.learning.ridge_position is not None:
        model_departures.append("λ was set from the counts in Fig 4, so this is no free test")
    departures = [
        *model_departures,
        "the {units:.0f} units are yours, where the paper has 241 from its own ferrets",
    ]

    yield Claim(
        "modulation_match",
        "χ² distance to the recorded units' best rates and scales: BSC's minus MCA's",
        paper=SHEIKH,
        kind="published",
        published="MCA is closer",
        measure="distance_lead",
        above=0,
        against="BSC",
        figure="sheikh_04",
        table="masking/tuning/distances",
        note="MCA {distance:.2f}, BSC {distance[bsc]:.2f}. The better-predicted half of the units gives "
        "{distance_lead[reliable].interval}.",
        departures=departures,
        replicates=REFITS,
    )
    for part in ("excitatory", "inhibitory"):
        yield Claim(
            f"tuning_widths.{part}_frequency",
            f"Mean {part} width in frequency: MCA's over the recorded units'",
            paper=SHEIKH,
            kind="published",
            published="the widths match",
            measure=f"{part}_frequency",
            above=1 / ALIKE,
            below=ALIKE,
            rivals=["control"],
            names=SYSTEMS,
            figure="sheikh_05",
            table="masking/tuning/cells",
            note=_width_note(f"{part}_frequency"),
            departures=departures,
            replicates=REFITS,
        )
    for part in ("excitatory", "inhibitory"):
        yield Claim(
            f"tuning_widths.{part}_time",
            f"Mean {part} width in time: MCA's over the recorded units'",
            paper=SHEIKH,
            kind="published",
            published="the model's are too large",
            measure=f"{part}_time",
            above=1,
            rivals=["control"],
            mechanism=False,
            names=SYSTEMS,
            figure="sheikh_05",
            table="masking/tuning/cells",
            note=_width_note(f"{part}_time"),
            departures=departures,
            replicates=REFITS,
        )
    yield Claim(
        "slow_rates",
        "Share of best rates under 6 Hz: BSC's minus the recorded units'",
        paper=SHEIKH,
        kind="published",
        published="BSC has more rates near zero than the neurons",
        measure="slow_excess",
        above=0,
        against="the recorded units",
        figure="sheikh_04",
        table="masking/tuning/cells",
        departures=departures,
        replicates=REFITS,
    )
    yield Claim(
        "slow_rates.models",
        "Share of best rates under 6 Hz: BSC's minus MCA's",
        paper=SHEIKH,
        kind="ours",
        published="our test: BSC has more than MCA",
        measure="slow",
        system="bsc",
        minus="model",
        above=0,
        against="MCA",
        figure="sheikh_04",
        table="masking/tuning/cells",
        departures=model_departures,
        replicates=REFITS,
    )


def _width_note(measure: str) -> str:
    return (
        f"MCA has {{{measure}:.2f}}, and BSC {{{measure}[bsc].interval}}. The better-predicted half of the units gives "
        f"{{{measure}[reliable].interval}}."
    )


def _level_departure(settings: Settings) -> str:
    level_db = settings.cochleagram.level_db
    origin = MATCH if 20 <= level_db <= 35 else "ours"
    return f"the level of {level_db:g} dB, which the paper does not give, is {origin}"


def _learning_departures(settings: Settings) -> list[str]:
    departures = [_level_departure(settings)]
    if settings.learning.m_step == "prosper":
        departures.append(
            "MCA's M-step has the weight W² of the authors' library, without its annealing of ρ and correction of π"
        )
    causes = settings.learning.bsc_start_causes
    if causes > 1:
        departures.append(
            f"BSC's fields are divided by {causes} when annealing ends, or else it is k-means: {MATCH}"
        )
    return departures


def _ridge_departures(settings: Settings) -> list[str]:
    position = settings.learning.ridge_position
    if position is None:
        return []
    return [f"Eq 10's λ lies at {position} of the eigenvalues' range on a log scale"]
