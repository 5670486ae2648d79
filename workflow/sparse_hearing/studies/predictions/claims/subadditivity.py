"""Section 2.4.5: spike counts are subadditive, and scale with the stimulus."""

from collections.abc import Iterator

from sparse_hearing.config.design import Design
from sparse_hearing.studies.declarations import THESIS, Claim, near, sounds_named
from sparse_hearing.studies.predictions.settings import Settings


def claims(settings: Settings, design: Design) -> Iterator[Claim]:
    yield Claim(
        "subadditivity.mixture",
        "Total activity for a mixture over that for its parts",
        paper=THESIS,
        kind="identity",
        published="at most 1",
        measure="ratio",
        below=1,
        figure="asari_subadditivity",
        table="predictions/subadditivity/trials",
        note="The triangle inequality. The largest ratio is {largest_ratio:.4f}.",
        departures=sounds_named(design, design.lead),
    )
    yield Claim(
        "subadditivity.scaling",
        "Total activity for k times a stimulus, over k times that for the stimulus",
        paper=THESIS,
        kind="identity",
        **near(1),
        measure="scaling",
        figure="asari_subadditivity",
        table="predictions/subadditivity/trials",
        note="k runs from 0.001 to 1000; the largest gap is {largest_gap:.1g}.",
        departures=sounds_named(design, design.lead),
    )
