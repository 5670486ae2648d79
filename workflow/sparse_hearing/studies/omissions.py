"""Each detail that a paper leaves out, what settles it, and the result with it and as printed."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import pandas as pd

from sparse_hearing.studies.declarations import Settings
from sparse_hearing.studies.lookup import Measured
from sparse_hearing.studies.measures import MODEL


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


def _olshausen(learning: Settings) -> Iterator[Omission]:
    main = f"robust_to_prior.cauchy_{learning['sparseness']:g}"
    yield Omission(
        learning["program_stop"],
        "Inference stops when E changes by under 1% of |E − ‖x‖²|, which is after four or five iterations",
        "program",
        "The author's program leaves the constant ‖x‖² out of E.",
        "1% of all of Eq 14, or ten iterations",
        "gabor_like.localised",
        "localised",
        "printed_stop",
    )
    yield Omission(
        True,
        "Inference starts from Eq 21 divided by each function's squared length",
        "program",
        "The author's program starts there.",
        "Eq 21 as it stands",
        main,
        "gabor_like",
        "printed_start",
    )
    yield Omission(
        True,
        "λ/σ = 0.1 is meant for pixels with a variance of 0.1",
        "program",
        "The author's pictures are scaled so, and λ/σ has the units of a pixel.",
        "λ/σ = 0.1 for pixels with a variance of 1",
        main,
        "gabor_like",
        "unit_variance",
    )


def _sheikh(masking: Settings) -> Iterator[Omission]:
    learning = masking["learning"]
    yield Omission(
        learning["ridge_position"] is not None,
        f"Eq 10's λ lies at {learning['ridge_position']} of the eigenvalues' range on a log scale",
        "paper",
        "Fig 4's caption gives the counts in its fullest bins, which say nothing about inhibition. If its bins of "
        "scale are ours, MCA's come out between 0.55 and 0.7, and the larger count at 0.7.",
        "the arithmetic mid-range of the eigenvalues",
        "inhibitory_subfields",
        "inhibited",
        "printed_ridge",
    )
    yield Omission(
        learning["m_step"] == "prosper",
        "MCA's M-step weights each state with one cause by W²",
        "program",
        "The authors' library, ProSper, does so.",
        "Eq 6, with no such weight",
        "posterior_mass.of_600",
        "mass_600",
        condition="printed_mca",
    )
    yield Omission(
        learning["bsc_start_causes"] > 1,
        f"When annealing ends, BSC's fields are divided by {learning['bsc_start_causes']}",
        "match",
        "BSC is the paper's control for how causes combine, so it must combine them. On our sounds the "
        "printed fit ends as k-means. This way out is ours, and raises the free energy.",
        "no such step",
        "several_causes.bsc",
        "causes",
        condition="printed_bsc",
    )
    yield Omission(
        True,
        f"Sounds stand {masking['cochleagram']['level_db']:g} dB above the knee of 10·log10(1 + x²)",
        "match",
        "The paper gives no level. Its Fig 1 fails for soft sounds, and its Fig 2 for loud ones.",
        "samples as a sound file holds them, with an RMS of 0.1",
        "log_max",
        "gain_db",
        "unscaled",
    )


def _asari(separation: Settings, predictions: Settings) -> Iterator[Omission]:
    window_ms = separation["spectrogram"]["max_window_ms"]
    rescaled = predictions["coding"]["renormalise"]
    yield Omission(
        window_ms > 5,
        f'The "bin size" of 5 ms is the hop, and windows last up to {window_ms:g} ms',
        "paper",
        "Its bands are a semitone wide, and Fig 2.2 shows single harmonics. 5 ms resolves neither.",
        "windows of 5 ms",
        "sparseness_index.music",
        "sparseness_index",
        "short_window",
        "music",
    )
    why = "Section 2.4.1 says that a neuron's rate peaks at its own feature. Otherwise a longer feature takes over."
    yield Omission(
        rescaled,
        "In Fig 2.7, each feature has length 1 after the HRTF",
        "paper",
        why,
        "Eq 2.6, with no rescaling",
        "optimal_stimulus.own_feature",
        "own_is_best",
        "other_lengths",
    )
    yield Omission(
        rescaled,
        "In Fig 2.11, each feature has length 1 after the HRTF",
        "paper",
        why,
        "Eq 2.6, with no rescaling",
        "spatial_expectation.peak",
        "peak",
        "other_lengths",
    )
    yield Omission(
        predictions["asymmetry"]["all_cells"],
        "In Fig 2.8, the encoder is scored on all cells, and predicts silence for those that are not recorded",
        "paper",
        "The caption has both curves grow with the number of cells. On the recorded cells alone, it is flat.",
        "the score of the recorded cells alone",
        "population_asymmetry.model_few",
        "few",
        "other_cells",
    )
    yield Omission(
        True,
        "Eq 2.18's mean is over stimuli",
        "paper",
        "Eq 2.17 averages so. For random gaps between features, the mean of the cosecant diverges.",
        "the mean of the cosecant over gaps",
        "noise_susceptibility.random",
        "susceptibility",
        "over_gaps",
    )
    estimation = predictions["estimation"]
    largest = max(size["dimension"] for size in estimation["sizes"] if size["dimension"] in (3, 5, 10, 20))
    yield Omission(
        estimation["step_2"] == "kept",
        "Feature estimation chooses its target once, by the cost over the stimuli that drive the neuron, and keeps it",
        "match",
        "Eq 2.23's ratio exists only for those stimuli. As printed, a quiet feature keeps taking the target's place.",
        "step 2 at every iteration, over all stimuli, in three runs",
        f"feature_estimation.n{largest}",
        "every_run",
        "printed",
        f"N = {largest}",
    )


def _hromadka(hromadka: Settings) -> Iterator[Omission]:
    yield Omission(
        hromadka["one_spike"],
        "A neuron fires at most once in a window of 10 ms",
        "match",
        "Both published values of Q come out so. Whole counts give e² for the sparse one.",
        "Poisson counts",
        "discriminability.sparse",
        "q",
        "other_counts",
    )
    yield Omission(
        True,
        "The logarithms of the rates are natural ones",
        "paper",
        "Only then do the two populations have the same mean, as the text says.",
        "logarithms to base 10",
        "discriminability.sparse",
        "q",
        "base_10",
    )


def table(claims: pd.DataFrame, measures: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """A detail that this run's settings switch off has no row."""
    by_id = claims.set_index("id")
    rows = []
    predictions = settings["predictions"]
    for each in (
        *_asari(settings["separation"], predictions),
        *_hromadka(predictions["hromadka"]),
        *_sheikh(settings["masking"]),
        *_olshausen(settings["vision"]["learning"]),
    ):
        if each.used:
            claim = by_id.loc[each.claim]
            printed = (
                Measured(measures, each.claim, each.condition, each.measure, each.system).estimate().value
            )
            rows.append(
                {
                    "paper": claim.paper,
                    "detail": each.detail,
                    "evidence": each.evidence,
                    "claim": each.claim,
                    "with_detail": claim.measured,
                    "as_printed": printed,
                    "why": each.why,
                    "printed": each.printed,
                    **claim[["statement", "published", "rule", "verdict", "support"]],
                }
            )
    return pd.DataFrame(rows)
