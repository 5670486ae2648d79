"""Each detail that a paper leaves out, what settles it, and the result with it and as printed."""

import re
from collections.abc import Iterator
from math import inf
from typing import Any, Literal, NamedTuple

import pandas as pd

from sparse_hearing.errors import warn
from sparse_hearing.io.files import some
from sparse_hearing.studies.lookup import Measured
from sparse_hearing.studies.masking.settings import Settings as MaskingSettings
from sparse_hearing.studies.measures import MODEL
from sparse_hearing.studies.predictions.settings import Settings as PredictionsSettings
from sparse_hearing.studies.separation.settings import Settings as SeparationSettings
from sparse_hearing.studies.vision.settings import Settings as VisionSettings


class Omission(NamedTuple):
    """`measure`, `system` and `condition` find the claim's value under the printed method."""

    used: bool  # by this run
    detail: str
    evidence: Literal["program", "paper", "match"]
    why: str
    printed: str
    claim: str
    measure: str
    system: str = MODEL
    condition: str = ""


def _olshausen(vision: VisionSettings) -> Iterator[Omission]:
    learning = vision.learning
    main = f"robust_to_prior.cauchy_{learning.sparseness:g}"
    yield Omission(
        used=learning.program_stop,
        detail="Inference stops when E changes by under 1% of |E − ‖x‖²|, which is after four or five iterations",
        evidence="program",
        why="The author's program leaves the constant ‖x‖² out of E.",
        printed="1% of all of Eq 14, or ten iterations",
        claim="gabor_like.localised",
        measure="localised",
        system="printed_stop",
    )
    yield Omission(
        used=True,
        detail="Inference starts from Eq 21 divided by each function's squared length",
        evidence="program",
        why="The author's program starts there.",
        printed="Eq 21 as it stands",
        claim=main,
        measure="gabor_like",
        system="printed_start",
    )
    yield Omission(
        used=True,
        detail="λ/σ = 0.1 is meant for pixels with a variance of 0.1",
        evidence="program",
        why="The author's pictures are scaled so, and λ/σ has the units of a pixel.",
        printed="λ/σ = 0.1 for pixels with a variance of 1",
        claim=main,
        measure="gabor_like",
        system="unit_variance",
    )


def _sheikh(masking: MaskingSettings) -> Iterator[Omission]:
    learning = masking.learning
    sizes = masking.printed_fits
    is_full_size = (sizes.snippets, sizes.fields) == (masking.snippets, masking.fields)
    smaller = "" if is_full_size else f", with {sizes.fields} fields and {sizes.snippets:,} snippets"
    yield Omission(
        used=learning.ridge_position is not None,
        detail=f"Eq 10's λ lies at {learning.ridge_position} of the eigenvalues' range on a log scale",
        evidence="match",
        why="Fig 4's caption gives the counts in its fullest bins. If its bins of scale are ours, they rule out the "
        "printed λ, but leave a range. With the `default` preset, MCA's point to 0.7 in Fig 4A and to 0.5 in Fig 4B. "
        "There the claim fails at 0.5, and we knew that when we chose.",
        printed="the arithmetic mid-range of the eigenvalues",
        claim="inhibitory_subfields",
        measure="inhibited",
        system="printed_ridge",
    )
    yield Omission(
        used=learning.m_step == "prosper",
        detail="MCA's M-step weights each state with one cause by W²",
        evidence="program",
        why="The authors' library, ProSper, does so. It departs from the paper in two more ways, which we do not take.",
        printed=f"Eq 6, with no such weight{smaller}",
        claim="posterior_mass",
        measure="mass_241",
        condition="printed_mca",
    )
    yield Omission(
        used=learning.bsc_start_causes > 1,
        detail=f"When annealing ends, BSC's fields are divided by {learning.bsc_start_causes}",
        evidence="match",
        why="BSC is the paper's control for how causes combine, so it must combine them. On the bundled sounds the "
        "printed fit ends as k-means. This way out is ours, and the row that needs it is ours too.",
        printed=f"no such step{smaller}",
        claim="several_causes.bsc",
        measure="causes",
        condition="printed_bsc",
    )
    yield Omission(
        used=True,
        detail=f"Sounds stand {masking.cochleagram.level_db:g} dB above the knee of 10·log10(1 + x²)",
        evidence="match",
        why="The paper gives no level. Its Fig 1 fails for soft sounds, and its Fig 2 for loud ones.",
        printed="samples as a sound file holds them, with an RMS of 0.1",
        claim="log_max",
        measure="gain_db",
        system="unscaled",
    )


def _asari(separation: SeparationSettings, predictions: PredictionsSettings, lead: str) -> Iterator[Omission]:
    window_ms = separation.spectrogram.max_window_ms
    rescaled = predictions.coding.renormalise
    yield Omission(
        used=window_ms > 5,
        detail=f'The "bin size" of 5 ms is the hop, and windows last up to {window_ms:g} ms',
        evidence="paper",
        why="Its bands are a semitone wide, and Fig 2.2 shows single harmonics. 5 ms resolves neither.",
        printed="windows of 5 ms",
        claim=f"sparseness_index.{lead}",
        measure="sparseness_index",
        system="short_window",
        condition=lead,
    )
    why = "Section 2.4.1 says that a neuron's rate peaks at its own feature. Otherwise a longer feature takes over."
    yield Omission(
        used=rescaled,
        detail="In Fig 2.7, each feature has length 1 after the HRTF",
        evidence="paper",
        why=why,
        printed="Eq 2.6, with no rescaling",
        claim="optimal_stimulus.own_feature",
        measure="own_is_best",
        system="other_lengths",
    )
    yield Omission(
        used=rescaled,
        detail="In Fig 2.11, each feature has length 1 after the HRTF",
        evidence="paper",
        why=why,
        printed="Eq 2.6, with no rescaling",
        claim="spatial_expectation.exact_match",
        measure="peak",
        system="other_lengths",
    )
    yield Omission(
        used=predictions.asymmetry.all_cells,
        detail="In Fig 2.8, the encoder is scored on all cells, and predicts silence for those that are not recorded",
        evidence="match",
        why="The caption has both curves grow with the number of cells, and be comparable for a few. That is the "
        "result itself. On the recorded cells alone, the encoder's curve is flat.",
        printed="the score of the recorded cells alone",
        claim="population_asymmetry.model_few",
        measure="few",
        system="other_cells",
    )
    yield Omission(
        used=True,
        detail="Eq 2.18's mean is over stimuli",
        evidence="paper",
        why="Eq 2.17 averages so. For random gaps between features, the mean of the cosecant diverges.",
        printed="the mean of the cosecant over gaps",
        claim="noise_susceptibility.random",
        measure="susceptibility",
        system="over_gaps",
    )
    estimation = predictions.estimation
    largest = max(size.dimension for size in estimation.sizes if size.dimension in (3, 5, 10, 20))
    yield Omission(
        used=estimation.step_2 == "kept",
        detail="Feature estimation chooses its target once, by the cost over the stimuli that drive the "
        "neuron, and keeps it",
        evidence="match",
        why="Eq 2.23's ratio exists only for those stimuli. As printed, a quiet feature keeps "
        "taking the target's place.",
        printed="step 2 at every iteration, over all stimuli, in a few runs",
        claim=f"feature_estimation.n{largest}",
        measure="every_run",
        system="printed",
        condition=f"N = {largest}",
    )


def _hromadka(predictions: PredictionsSettings) -> Iterator[Omission]:
    yield Omission(
        used=predictions.hromadka.one_spike,
        detail="A neuron fires at most once in a window of 10 ms",
        evidence="match",
        why="Both published values of Q come out so. Whole counts give e² for the sparse one.",
        printed="Poisson counts",
        claim="discriminability.sparse",
        measure="q",
        system="other_counts",
    )
    yield Omission(
        used=True,
        detail="The logarithms of the rates are natural ones",
        evidence="paper",
        why="Only then do the two populations have the same mean, as the text says.",
        printed="logarithms to base 10",
        claim="discriminability.sparse",
        measure="q",
        system="base_10",
    )


def _lies_within(value: float, rule: str) -> bool:
    bounds = {side: float(at) for side, at in re.findall(r"(above|below) (\S+)", rule)}
    return bounds.get("above", -inf) < value < bounds.get("below", inf)


def _row(omission: Omission, claim: pd.Series, measures: pd.DataFrame) -> dict[str, Any]:
    as_printed = Measured(measures, omission.claim, omission.condition, omission.measure, omission.system)
    return {
        "paper": claim.paper,
        "detail": omission.detail,
        "evidence": omission.evidence,
        "claim": omission.claim,
        "with_detail": claim.measured,
        "as_printed": as_printed.estimate().value,
        "needed": not _lies_within(as_printed.estimate().value, claim.rule),
        "why": omission.why,
        "printed": omission.printed,
        **claim[["statement", "published", "rule", "verdict", "support"]],
    }


def table(
    claims: pd.DataFrame,
    measures: pd.DataFrame,
    separation: SeparationSettings,
    predictions: PredictionsSettings,
    masking: MaskingSettings,
    vision: VisionSettings,
    lead: str = "music",
) -> pd.DataFrame:
    """A detail that this run's settings switch off has no row, nor has one whose claim the run does not test."""
    by_id = claims[claims.verdict != "needs data"].set_index("id")
    omissions = [
        *_asari(separation, predictions, lead),
        *_hromadka(predictions),
        *_sheikh(masking),
        *_olshausen(vision),
    ]
    used = [omission for omission in omissions if omission.used]
    if untested := [omission.claim for omission in used if omission.claim not in by_id.index]:
        warn(f"this run does not test {some(untested)}, so the details that those rest on are not listed")
    return pd.DataFrame(
        _row(omission, by_id.loc[omission.claim], measures)
        for omission in used
        if omission.claim in by_id.index
    )
