"""Sections 2.4.2 and 2.4.5 on recorded neurons: the asymmetry, and rates that sound barely raises."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import THESIS, Claim, When, near
from sparse_hearing.studies.predictions.claims.wording import (
    ALL_CELLS,
    ANY_NEURON,
    MARGIN,
    SIMILAR,
    SMALL,
    SYSTEMS,
)
from sparse_hearing.studies.predictions.settings import Settings

SPIKES = "the responses are spike counts, where the thesis has the membrane potential of rat cells"
YOUR_UNITS = "the units are yours, where the thesis has whole-cell recordings in rats"
BASELINES = "{baselines:.0f} of {all_units:.0f} units have a baseline, of typically {baseline_s:.3g} s."
INTERVAL = [
    When("stimuli", bool, "{units:.0f} units; the interval is over {stimuli:.0f} stimuli."),
    When("stretches", bool, "{units:.0f} units; the interval is over {stretches:.0f} stretches."),
]
CEILING = When(
    "quality[noiseless]",
    lambda quality: quality >= 0,
    "Noise between trials holds any encoder of a single cell, linear or not, to {quality[perfect]:.2f}.",
)


def claims(settings: Settings) -> Iterator[Claim]:
    departures = [SPIKES, ALL_CELLS] if settings.recorded.all_cells else [SPIKES]
    yield Claim(
        "single_cell_symmetry.recorded",
        "Recorded neurons: decoded minus encoded information, over their mean",
        paper=THESIS,
        kind="identity",
        published="about equal",
        measure="difference",
        above=-SIMILAR,
        below=SIMILAR,
        figure="asari_2_08",
        table="predictions/recorded/cells",
        note=ANY_NEURON,
    )
    yield Claim(
        "single_cell_symmetry.recorded_share",
        "Recorded neurons: the better linear model's share of the total information",
        paper=THESIS,
        kind="published",
        published="only a fraction",
        measure="share",
        below=SMALL,
        rivals=["perfect", "simulated_dense"],
        names=SYSTEMS,
        figure="asari_2_08",
        table="predictions/recorded/cells",
        note="The share is {share:.2f}, over {units:.0f} of {all_units:.0f} units.",
        cause=When(
            "bits[total]",
            lambda bits: bits >= 0,
            "The Gaussian approximation is loose for counts: it gives a perfect encoder {bits[perfect]:.3f} bits, "
            "where the total is {bits[total]:.3f}. The linear encoder has {of_perfect:.2f} of the former.",
        ),
        departures=SPIKES,
    )
    yield Claim(
        "population_asymmetry.recorded",
        "Recorded neurons: gain in decoding minus encoding quality, from one cell to all",
        paper=THESIS,
        kind="published",
        published="decoding grows faster",
        measure="growth",
        above=MARGIN,
        rivals=["simulated_dense"],
        names=SYSTEMS,
        figure="asari_2_08",
        table="predictions/recorded/subsets",
        note=["Decoding leads by {lead:.3f} with all cells, and by {lead_of_one:.3f} with one.", *INTERVAL],
        departures=departures,
    )
    yield Claim(
        "population_asymmetry.recorded_lead",
        "Recorded neurons: decoding minus encoding quality, with all cells",
        paper=THESIS,
        kind="published",
        published="predicted above 0; not significant with 75 rat cells",
        measure="lead",
        above=MARGIN,
        rivals=["simulated_dense"],
        names=SYSTEMS,
        figure="asari_2_08",
        table="predictions/recorded/subsets",
        note=["Decoding has a quality of {decoding:.3f}, and encoding {encoding:.3f}.", *INTERVAL, CEILING],
        departures=departures,
    )
    yield Claim(
        "evoked_rates.spontaneous",
        "Median spontaneous rate (spikes/s)",
        paper=THESIS,
        kind="published",
        **near(0.25, 0.65),
        measure="spontaneous_hz",
        rivals=["dense_rates"],
        names=SYSTEMS,
        figure="asari_2_12",
        table="predictions/recorded/rates",
        note=BASELINES,
        departures=YOUR_UNITS,
    )
    yield Claim(
        "evoked_rates.evoked",
        "Median evoked rate (spikes/s)",
        paper=THESIS,
        kind="published",
        **near(0.33, 0.69),
        measure="evoked_hz",
        rivals=["dense_rates"],
        names=SYSTEMS,
        figure="asari_2_12",
        table="predictions/recorded/rates",
        note=BASELINES,
        departures=YOUR_UNITS,
    )
    # A test that fails to reject shows nothing, so the change is bounded by the published spread.
    yield Claim(
        "evoked_rates.difference",
        "Median of evoked minus spontaneous rate (spikes/s)",
        paper=THESIS,
        kind="published",
        published="not significant",
        measure="change_hz",
        above=-0.65,
        below=0.65,
        rivals=["dense_rates"],
        names=SYSTEMS,
        figure="asari_2_12",
        table="predictions/recorded/rates",
        note=[BASELINES, "Wilcoxon's signed-rank test gives p = {wilcoxon_p:.2g}."],
        departures=YOUR_UNITS,
    )
