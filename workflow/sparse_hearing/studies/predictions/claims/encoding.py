"""Ours: the sparse codes predict recorded neurons. Both sides of each comparison hear the same front end."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import MATCH, SHEIKH, THESIS, Claim, Text, When, literal
from sparse_hearing.studies.predictions.encoding.comparisons import LEADS
from sparse_hearing.studies.predictions.settings import Settings

FITS = f"the fits are the masking study's, whose level and start of BSC are each {MATCH}"
RIVALS = "these rivals were chosen after unequal ones had been seen to win"
LEVELS = "training folds choose the stimuli's level, since the models' own was seen to weaken every read-out"
STRFS = "the STRFs are estimated on the recordings' sounds, with no response"
SMALLER = "the variation between fits comes from smaller ones"
COCHLEAGRAM = (
    "the code is of patches of a cochleagram in decibels, where the thesis has power, and has no head"
)
CODING = "rates are non-negative, the norm is p = 2, and each unit's training folds choose the noise level"
SIGNED = "these filters are in no paper, and their whitening and sparseness were tuned on the ferrets"
INTERVAL = [
    When(
        "stimuli", bool, "The interval covers the fit, the {units:.0f} units and the {stimuli:.0f} stimuli."
    ),
    When(
        "stretches",
        bool,
        "The interval covers the fit, the {units:.0f} units and {stretches:.0f} stretches of sound.",
    ),
]
SPARSENESS: list[str | When] = [
    "About {active:.0f} of its {atoms:.0f} neurons are active at once.",
    When(
        "at_lowest_noise",
        lambda share: share > 0.5,
        "Most units chose the lowest of predictions.l1.noise_levels, so a denser code may do better.",
    ),
]
WORDS = {
    "mca": "MCA",
    "bsc": "BSC",
    "mca_rectified": "MCA's rectified STRFs",
    "bsc_rectified": "BSC's rectified STRFs",
    "random": "rectified random features",
    "random_as_mca": "random features that are as sparse",
    "random_as_bsc": "random features that are as sparse",
    "linear_same": "a linear STRF",
    "l1": "the thesis's code",
    "l1_random": "rectified random filters",
    "l1_rectified": "its own filters, rectified",
    "l1_dense": "the dense code",
    "l1_linear": "a linear STRF",
    "signed_filters": "learned signed filters, rectified",
    "signed_random": "random ones that are whitened alike",
}


def _comparison(
    id: str,
    measure: str,
    system: str,
    *,
    paper: str,
    replicates: str,
    departures: list[str],
    remarks: list[str | When] | None = None,
    cause: Text = "",
) -> Claim:
    ours, rival = LEADS[measure, system]
    scores = f"CCnorm is {{cc_norm[{ours}]:.3f}} for {WORDS[ours]}, and {{cc_norm[{rival}]:.3f}} for {WORDS[rival]}."
    return Claim(
        id,
        f"CCnorm of a read-out of {WORDS[ours]} on recorded units, less that of {WORDS[rival]}",
        paper=paper,
        kind="ours",
        published="not in the paper",
        measure=measure,
        system=system,
        above=0,
        against=WORDS[rival],
        figure="encoding",
        table="predictions/encoding/scores",
        note=[scores, *(remarks or []), *INTERVAL],
        cause=cause,
        departures=departures,
        replicates=replicates,
    )


def _thesis(settings: Settings, heard: str) -> Iterator[Claim]:
    learned_from = literal(
        f"the atoms are learned from {settings.l1.sounds}" if settings.l1.sounds else heard
    )
    departures = [COCHLEAGRAM, CODING, learned_from, SMALLER]
    for id, measure, further in [
        ("encoding.l1", "over_random", []),
        ("encoding.l1_against_own_filters", "over_own_filters", [STRFS]),
        ("encoding.l1_against_dense", "over_dense", []),
        ("encoding.l1_against_linear", "over_linear", []),
    ]:
        yield _comparison(
            id,
            measure,
            "l1",
            paper=THESIS,
            replicates="predictions.l1.refits.count",
            departures=[*departures, *further],
            remarks=SPARSENESS,
        )
    yield _comparison(
        "encoding.signed_filters",
        "over_random",
        "signed_filters",
        paper=THESIS,
        replicates="predictions.l1.refits.count",
        departures=[SIGNED, learned_from, SMALLER],
        remarks=["Random filters that are not whitened have {cc_norm[l1_random]:.3f}."],
    )


def _sheikh(model: str, heard: str) -> Iterator[Claim]:
    departures = [FITS, literal(heard), RIVALS, LEVELS, SMALLER]
    yield _comparison(
        f"encoding.{model}",
        "over_random",
        model,
        paper=SHEIKH,
        replicates="masking.refits.count",
        departures=departures,
    )
    yield _comparison(
        f"encoding.{model}_rectified",
        "over_dense",
        model,
        paper=SHEIKH,
        replicates="masking.refits.count",
        departures=[*departures, STRFS],
    )
    yield _comparison(
        f"encoding.{model}_against_linear",
        "over_linear",
        model,
        paper=SHEIKH,
        replicates="masking.refits.count",
        departures=departures,
        cause=When(
            f"over_dense[{model}]",
            lambda lead: lead > -0.05,
            f"Few units are on at once. Rectified, the same model's STRFs reach {{cc_norm[{model}_rectified]:.3f}}.",
        ),
    )


def claims(settings: Settings, heard: str = "") -> Iterator[Claim]:
    """`heard` names the user's sounds among those that the models learned from."""
    yield from _thesis(settings, heard)
    yield from _sheikh("mca", heard)
    yield from _sheikh("bsc", heard)
