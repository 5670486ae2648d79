"""Section 2.4.2 on model neurons: linear decoding gains more from a population than linear encoding does."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import THESIS, Claim
from sparse_hearing.studies.predictions.claims.wording import (
    ALL_CELLS,
    ANY_NEURON,
    MARGIN,
    SIMILAR,
    SMALL,
    SYSTEMS,
)
from sparse_hearing.studies.predictions.settings import Settings

COMPARABLE = 0.1


def claims(settings: Settings) -> Iterator[Claim]:
    departures = [ALL_CELLS] if settings.asymmetry.all_cells else []
    yield Claim(
        "single_cell_symmetry.model",
        "Model neurons: decoded minus encoded information, over their mean",
        paper=THESIS,
        kind="identity",
        published="about equal",
        measure="difference",
        above=-SIMILAR,
        below=SIMILAR,
        figure="asari_2_08",
        table="predictions/asymmetry/cells",
        note=ANY_NEURON,
    )
    yield Claim(
        "single_cell_symmetry.model_share",
        "Model neurons: the better linear model's share of the total information",
        paper=THESIS,
        kind="published",
        published="only a fraction",
        measure="share",
        below=SMALL,
        rivals=["thresholded"],
        names=SYSTEMS,
        figure="asari_2_08",
        table="predictions/asymmetry/cells",
        note="The total is the entropy in 32 bins.",
    )
    yield Claim(
        "population_asymmetry.model_few",
        "Model neurons: decoding minus encoding quality, with two cells",
        paper=THESIS,
        kind="identity",
        published="comparable",
        measure="few",
        above=-COMPARABLE,
        below=COMPARABLE,
        rivals=["thresholded", "dense"],
        names=SYSTEMS,
        figure="asari_2_08",
        table="predictions/asymmetry/subsets",
        note="Scored on all cells, both are near zero for any code, and for noise.",
        departures=departures,
    )
    yield Claim(
        "population_asymmetry.model",
        "Model neurons: gain in decoding minus encoding quality, from one cell to all",
        paper=THESIS,
        kind="published",
        published="decoding grows faster",
        measure="growth",
        above=MARGIN,
        rivals=["thresholded", "dense"],
        names=SYSTEMS,
        figure="asari_2_08",
        table="predictions/asymmetry/subsets",
        departures=departures,
    )
    yield Claim(
        "population_asymmetry.model_lead",
        "Model neurons: decoding minus encoding quality, with a third of the cells",
        paper=THESIS,
        kind="published",
        published="decoding is better",
        measure="lead",
        note="A perfectly linear code gives {lead[dense]:.2f}.",
        above=MARGIN,
        rivals=["thresholded", "dense"],
        names=SYSTEMS,
        figure="asari_2_08",
        table="predictions/asymmetry/subsets",
        departures=departures,
    )
