"""What Sheikh et al. claim, with a function for each experiment. A condition is a model: MCA, or a kind of BSC."""

from collections.abc import Iterator
from functools import partial

from sparse_hearing.studies.declarations import (
    MANY,
    MATCH,
    MOST,
    SHEIKH,
    Claim,
    Settings,
    Text,
    When,
    near,
    unlike,
)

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
SMALLER = "the variation between fits comes from smaller ones"

paper = partial(Claim, paper=SHEIKH, kind="published", names=SYSTEMS)


def _level(settings: Settings) -> str:
    level_db = settings["cochleagram"]["level_db"]
    source = MATCH if 20 <= level_db <= 35 else "ours"
    return f"the level of {level_db:g} dB, which the paper does not give, is {source}"


def _ridge(settings: Settings) -> str:
    position = settings["learning"]["ridge_position"]
    return f"Eq 10's λ lies at {position} of the eigenvalues' range on a log scale" * (position is not None)


def _fitting(settings: Settings) -> list[str]:
    learning = settings["learning"]
    causes = learning["bsc_start_causes"]
    return [
        _level(settings),
        "MCA's M-step has the weight W² of the authors' library, without its annealing of ρ and correction of π"
        * (learning["m_step"] == "prosper"),
        f"BSC's fields are divided by {causes} when annealing ends, or else it is k-means: {MATCH}"
        * (causes > 1),
    ]


def log_max(settings: Settings) -> Iterator[Claim]:
    yield paper(
        "log_max",
        "The maximum matches a mixture's cochleagram better than the sum",
        published="one example",
        measure="gain_db",
        above=0,
        rivals=["noise", "unscaled"],
        figure="sheikh_01",
        table="masking/log_max/mixtures",
        departures=_level(settings),
        note="The sum's RMS error less the maximum's, in dB, over {mixtures:.0f} mixtures: {error_db[sum]:.1f} "
        "against {error_db:.2f}.",
    )


def fields(settings: Settings) -> Iterator[Claim]:
    fit: Text = [
        *_fitting(settings),
        When("fields", lambda count: count != 1000, "fields is {fields:.0f}, where the paper has 1000"),
        When(
            "snippets", lambda count: count != 72800, "snippets is {snippets:.0f}, where the paper has 72800"
        ),
        SMALLER,
    ]
    field = partial(paper, condition="mca", figure="sheikh_02", table="masking/fits/mca", departures=fit)
    yield field(
        "localised_fields",
        "Share of MCA's most used half of fields that is localised",
        published="most",
        measure="localised",
        above=MOST,
        rivals=["snippets"],
        note="Localised: the half-peak energy spans at most half of the channels and half of the frames.",
    )
    yield field(
        "posterior_mass",
        "Posterior mass of the most used 24.1% of MCA's fields",
        **near(0.8),
        measure="mass_241",
        rivals=["snippets"],
        mechanism=False,
    )
    yield field(
        "posterior_mass.of_600",
        "Posterior mass of the most used 60.0% of MCA's fields",
        **near(0.97, limit=1, digit=0.01),
        measure="mass_600",
        rivals=["snippets"],
        mechanism=False,
    )
    for model in ("mca", "bsc"):
        yield field(
            f"several_causes.{model}",
            f"Mean number of causes of a snippet under {model.upper()}, πH",
            kind="ours",
            published="our test: the fit is more than k-means",
            measure="causes",
            condition=model,
            above=1.1,
            table=f"masking/fits/{model}",
        )

    strf = partial(field, departures=[*fit, _ridge(settings)])
    for id, model, name in (("", "mca", "MCA"), (".bsc", "nonnegative_bsc", "non-negative BSC")):
        yield strf(
            f"inhibitory_subfields{id}",
            f"Share of {name}'s most used half of STRFs that has a negative part",
            published="many",
            measure="inhibited",
            condition=model,
            above=MANY,
            rivals=["independent", "coins"],
            figure="sheikh_06",
            table=f"masking/fits/{model}",
            note="A trough found on half of the snippets must be 0.2 of the peak on the other half, and the STRF must "
            "repeat between them. That was added after coin flips had passed in a sixth of units.",
        )
    yield strf(
        "localised_strfs",
        "Share of MCA's most used half of STRFs that is localised",
        published="many",
        measure="localised_strfs",
        above=MANY,
        rivals=["snippets", "coins"],
        note="An STRF counts only if it repeats between two halves of the sound.",
    )
    yield strf(
        "flanking_inhibition",
        "Share of them with a trough within a third of each axis of the peak",
        published="many",
        measure="flanked",
        above=MANY,
        rivals=["independent", "coins"],
    )
    yield strf(
        "flanking_inhibition.symmetry",
        "Inhibition before the peak less that after it, over their sum, in the STRFs that have a trough",
        published="on both sides, unlike in neurons",
        measure="asymmetry",
        above=-SYMMETRIC,
        below=SYMMETRIC,
        rivals=["onsets"],
    )


def explaining_away(settings: Settings) -> Iterator[Claim]:
    claim = partial(
        paper,
        above=0,
        rivals=["independent", "near"],
        departures="the artificial fields, their noise and λ are ours, since the paper gives none",
    )
    yield claim(
        "inhibitory_subfields.overlap",
        "Slope of an artificial STRF's trough over its peak, against the cosine with the nearest field",
        published="inhibition grows with overlap",
        measure="overlap_slope",
        figure="sheikh_06",
        table="masking/artificial",
    )
    yield claim(
        "inhibitory_subfields.overcompleteness",
        "Rise in that trough from 6 fields to 200, in 100 pixels",
        published="inhibition grows with overcompleteness",
        measure="rise",
        figure="sheikh_06_units",
        table="masking/by_count",
        cause=When(
            "mass_rise",
            lambda rise: rise > 0,
            "The inhibition spreads over more neighbours. All negative weight, over the positive, does grow: from "
            "{mass[few]:.2f} to {mass[many]:.2f}.",
        ),
    )


def tuning(settings: Settings) -> Iterator[Claim]:
    left = [
        *_fitting(settings),
        *unlike({"fields": 1000}, settings),
        SMALLER,
        _ridge(settings),
        "λ was set from the counts in Fig 4, so this is no free test" * bool(_ridge(settings)),
    ]
    claim = partial(
        paper,
        table="masking/tuning/cells",
        departures=[*left, "the {units:.0f} units are yours, where the paper has 241 from its own ferrets"],
    )
    yield claim(
        "modulation_match",
        "χ² distance to the recorded units' best rates and scales: BSC's minus MCA's",
        published="MCA is closer",
        measure="distance_lead",
        above=0,
        against="BSC",
        figure="sheikh_04",
        table="masking/tuning/distances",
        note="MCA {distance:.2f}, BSC {distance[bsc]:.2f}. The better-predicted half of the units gives "
        "{distance_lead[reliable].interval}.",
    )
    ranges: dict[str, Settings] = {
        "frequency": {"published": "the widths match", "above": 1 / ALIKE, "below": ALIKE},
        "time": {"published": "the model's are too large", "above": 1, "mechanism": False},
    }
    for axis, claimed in ranges.items():
        for part in ("excitatory", "inhibitory"):
            name = f"{part}_{axis}"
            yield claim(
                f"tuning_widths.{name}",
                f"Mean {part} width in {axis}: MCA's over the recorded units'",
                **claimed,
                measure=name,
                rivals=["control"],
                figure="sheikh_05",
                note=f"BSC: {{{name}[bsc].interval}}. The better-predicted half of the units gives "
                f"{{{name}[reliable].interval}}.",
            )
    yield claim(
        "slow_rates",
        "Share of best rates under 6 Hz: BSC's minus the recorded units'",
        published="BSC has more rates near zero than the neurons",
        measure="slow_excess",
        above=0,
        against="the recorded units",
        figure="sheikh_04",
    )
    yield claim(
        "slow_rates.models",
        "Share of best rates under 6 Hz: BSC's minus MCA's",
        kind="ours",
        published="our test: BSC has more than MCA",
        measure="slow",
        system="bsc",
        minus="model",
        above=0,
        against="MCA",
        figure="sheikh_04",
        departures=left,
    )
