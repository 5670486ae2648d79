"""The verdicts of the separation study. Each interval is over the replicates of refits.py."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.studies.claims import (
    SHORT_PAPER,
    STRONGEST,
    THESIS,
    Claim,
    Control,
    Row,
    Topic,
    claims_table,
    lead,
    unlike,
)

PUBLISHED = {
    "sparseness_index": {"music": (0.61, 0.27), "natural": (0.64, 0.17), "speech": (0.49, 0.13)},
    "reconstruction_snr": {"music": (18.3, 3.8), "natural": (16.0, 3.0), "speech": (18.0, 3.6)},
}
PRINTED_CODING = {"p": 1, "nonnegative": False, "ears": "left", "renormalise": False}
PRINTED_DICTIONARY = {"learner": "nmf", "rank": 15, "iterations": 500, "restarts": 10}
ABOUT_THE_SAME_DB, GOOD_DB, NEAR_COSINE, NEARLY_ALL = 1, 6, 0.8, 0.95
SHUFFLED = "the same code with its positions shuffled"
FLOOR, LOUDEST = "a third of the mixture", "the whole mixture given to the loudest position"
DENSE = "the dense code"
LEVEL_ONLY = "a head that changes only the level"
UNLEARNED = {"frames": "raw frames as atoms", "bands": "one atom for each band"}
SAME_NOTES = "music is tested on other moments of its training notes"
SPARSEST = (
    "only mixtures whose sparseness indices sum to 1 or less count, a choice made after all had been tried"
)
TUNED = "the noise level is chosen on tuning mixtures"


def _single_sources(claim: Topic, ensemble: str, fits: pd.DataFrame) -> Iterator[Row]:
    statements = {
        "sparseness_index": f"Median sparseness index of single {ensemble} frames",
        "reconstruction_snr": f"Median reconstruction SNR of single {ensemble} frames, dB",
    }
    for id, statement in statements.items():
        yield claim(f"{id}.{ensemble}", statement, figure="asari_2_02").number(
            replicated(fits[id]),
            *PUBLISHED[id][ensemble],
            note=f"The published spread is between frames. {fits.infeasible.mean():.0%} of frames took their "
            "closest fit.",
            control=[Control(name, replicated(fits[f"{id}_{key}"])) for key, name in UNLEARNED.items()],
        )


def _rivals(fits: pd.DataFrame) -> dict[str, pd.Series]:
    """Their SNRs on the mixtures that meet the thesis's condition."""
    columns = {FLOOR: "floor", LOUDEST: "loudest", SHUFFLED: "shuffled", DENSE: "dense"}
    return {name: fits[f"sparsest_{column}"] for name, column in columns.items()}


def _agreement(claim: Claim, fits: pd.DataFrame, method: str, usual: str, published: str, **more: Any) -> Row:
    """On the mixtures for which the thesis says that its method works."""
    reference = fits[f"sparsest_{usual}"]
    floor = [
        Control(f"{name}, in its place", replicated(each - reference), must_fail=True)
        for name, each in _rivals(fits).items()
    ]
    return replace(claim, departures=[*claim.departures, SPARSEST]).effect(
        replicated(fits[f"sparsest_{method}"] - reference),
        published,
        -ABOUT_THE_SAME_DB,
        control=floor,
        **more,
    )


def _mixtures(claim: Topic, ensemble: str, fits: pd.DataFrame) -> Iterator[Row]:
    mean = fits.mean(numeric_only=True)
    note = (
        f"Sparse {mean['sparse']:.1f} dB, dense {mean.dense:.1f}, the pseudoinverse {mean.pseudoinverse:.1f}, "
        f"a third of the mixture {mean.floor:.1f}, silence 0."
    )
    yield claim(
        f"sparse_beats_dense.{ensemble}",
        f"SNR of sparse minus dense codes, both with tuned noise, {ensemble}, dB",
    ).effect(
        replicated(fits["sparse"] - fits.dense),
        "sparse is always better",
        above=0,
        note=note,
        control=Control(SHUFFLED, replicated(fits.shuffled - fits.dense)),
        departures=["the dense code is Eq 2.9 with its noise level, where the thesis ran the pseudoinverse"],
    )
    gain, rival = lead(fits.sparsest_sparse, _rivals(fits))
    yield claim(
        f"sparse_beats_floor.{ensemble}",
        f"SNR minus its strongest rival's, where the sparseness indices sum to 1 or less, {ensemble}, dB",
    ).effect(
        gain,
        "separated well, under that condition",
        above=0,
        note=f"Sparse codes give {mean.sparsest_sparse:.1f} dB, dense ones {mean.sparsest_dense:.1f}, a third of the "
        f"mixture {mean.sparsest_floor:.1f}, shuffled positions {mean.sparsest_shuffled:.1f} and the loudest "
        f"position {mean.sparsest_loudest:.1f}. {mean.share_sparsest:.0%} of random mixtures meet the condition.",
        control=rival,
        departures=[STRONGEST],
    )
    yield claim(
        f"sparser_separates_better.{ensemble}",
        f"Slope of SNR against the summed sparseness index, {ensemble}, dB",
    ).effect(
        replicated(fits.trend),
        "SNR falls as the index grows",
        below=0,
        control=Control(SHUFFLED, replicated(fits.trend_shuffled)),
    )
    statement = f"SNR with the combined dictionary minus that with its own, {ensemble}, dB"
    yield _agreement(
        claim(f"combined_dictionary.{ensemble}", statement), fits, "combined", "sparse", "about as good"
    )
    statement = f"SNR with SparseNet's atoms minus that with NMF's, {ensemble}, dB"
    yield _agreement(
        claim(f"any_sparse_basis.{ensemble}", statement, figure="asari_choices"),
        fits,
        "sparsenet",
        "nmf",
        "expected, not tested: any sparse basis does as well",
        departures=["SparseNet, with its clamp and revival, stands for any other learner"],
    )


def _pseudoinverse(claim: Topic, refits: pd.DataFrame) -> Row:
    fits = refits.groupby("fit").mean(numeric_only=True)
    return claim(
        "sparse_beats_dense.pseudoinverse", "SNR of sparse codes minus the pseudoinverse's, all ensembles, dB"
    ).effect(
        replicated(fits["sparse"] - fits.pseudoinverse),
        "sparse is always better",
        above=0,
        note="This is the comparison that the thesis ran.",
        control=[
            Control("silence", replicated(-fits.pseudoinverse)),
            Control(SHUFFLED, replicated(fits.shuffled - fits.pseudoinverse)),
        ],
    )


def _norms(claim: Topic, music: pd.DataFrame) -> Iterator[Row]:
    for p in ("2", "inf"):
        statement = f"SNR with p = {p} minus that with p = 1, music, dB"
        norms = claim(f"norms_agree.p_{p}", statement, figure="asari_choices")
        yield _agreement(norms, music, f"p_{p}", "p_1", "similar results", below=ABOUT_THE_SAME_DB)


def _two_harps(claim: Topic, fits: pd.DataFrame) -> Iterator[Row]:
    statement = "Mean SNR of a trumpet and two identical harps, {}, dB"
    yield claim("two_harps.real", statement.format("as recorded"), figure="asari_2_03").effect(
        replicated(fits.real),
        "separation was good",
        above=GOOD_DB,
        cause=f"Replacing each source by its fit, at noise 0.0001, gives {fits.fitted.mean():.0f} dB. Rescaling the "
        f"features as well gives {fits.assumed.mean():.0f} dB.",
        control=Control(SHUFFLED, replicated(fits.real_shuffled)),
    )
    yield claim(
        "two_harps.assumed", statement.format("each made of a few atoms"), figure="asari_2_03"
    ).effect(
        replicated(fits.assumed),
        "separation is good where the assumptions hold",
        above=GOOD_DB,
        control=Control(SHUFFLED, replicated(fits.assumed_shuffled)),
        kind="ours",
        departures=[
            "each source is replaced by its sparse fit, at noise 0.0001",
            "features are rescaled to length 1, after the far harp was seen to vanish without that",
        ],
    )


def _angles(claim: Topic, fits: pd.DataFrame) -> Iterator[Row]:
    for part in ("example", "random"):
        kind: Any = "ours" if part == "random" else None  # the thesis sweeps its example alone
        yield claim(
            f"angle_dependence.{part}_fails_at_0",
            f"SNR at 0° minus that of a third of the mixture, {part}, dB",
        ).effect(
            replicated(fits[f"{part}_at_0"]),
            "unsuccessful",
            below=ABOUT_THE_SAME_DB,
            note="Any position explains an atom equally well at 0°, so each takes a random one.",
            control=Control("the sources 90° apart", replicated(fits[f"{part}_at_90"]), must_fail=True),
            kind=kind,
        )
        yield claim(
            f"angle_dependence.{part}_improves",
            f"Slope of SNR against the angle, 15° to 120°, {part}, dB per 90°",
        ).effect(
            replicated(fits[f"{part}_slope"]),
            "better as the sources move apart",
            above=0,
            control=[
                Control(SHUFFLED, replicated(fits[f"{part}_slope_shuffled"])),
                Control(LOUDEST, replicated(fits[f"{part}_slope_loudest"])),
            ],
            kind=kind,
        )


def _activity(claim: Topic, fits: pd.DataFrame) -> Iterator[Row]:
    cosine = "cosine between a mixture's code and the sum of its sources' codes"
    random = ["random mixtures of music stand for the thesis's one example"]
    yield claim("activity_adds.with_hrtf", f"Mean {cosine}").effect(
        replicated(fits.cosine_with_hrtf),
        "approximately the sum",
        above=NEAR_COSINE,
        control=Control(LEVEL_ONLY, replicated(fits.cosine_level_only)),
        departures=random,
    )
    yield claim("activity_adds.needs_hrtf", f"Fall in the {cosine} without HRTF cues").effect(
        replicated(fits.cosine_with_hrtf - fits.cosine_without_hrtf),
        "not the sum without the cues",
        above=0,
        note="Without cues, each atom takes a random position.",
        control=Control(LEVEL_ONLY, replicated(fits.cosine_level_only - fits.cosine_without_hrtf)),
        departures=random,
    )
    yield claim(
        "positive_activity", "Share that is positive, of the activities over a tenth of a frame's peak"
    ).effect(
        replicated(fits.positive),
        "all the substantially non-zero elements",
        above=NEARLY_ALL,
        control=Control(DENSE, replicated(fits.positive_dense)),
    )


def claims(
    refits: pd.DataFrame,
    examples: pd.DataFrame,
    coding: dict[str, Any],
    dictionary: dict[str, Any],
    frames: dict[str, Any],
    max_window_ms: float,
) -> pd.DataFrame:
    fitting = [
        f"windows last up to {max_window_ms:g} ms, where the thesis gives only a bin of 5 ms",
        f"frames {frames['silence_db']:g} dB under their source's mean are left out",
        "every frame is scaled to length 1" * frames["equalise"],
        *unlike(PRINTED_DICTIONARY, dictionary),
    ]
    mixing = [*fitting, *unlike(PRINTED_CODING, coding), TUNED]
    rows: list[Row] = []
    for ensemble, fits in refits.groupby("ensemble"):
        claim = Topic(THESIS, "asari_2_04", "separation/refits", ensemble)
        notes = SAME_NOTES * (ensemble == "music")
        rows += _single_sources(replace(claim, departures=[*fitting, notes]), ensemble, fits)
        rows += _mixtures(replace(claim, departures=[*mixing, notes]), ensemble, fits)
    claim = Topic(THESIS, "asari_2_05", "separation/refits", "examples", departures=[*mixing, SAME_NOTES])
    rows += [*_two_harps(claim, examples), *_angles(claim, examples)]
    rows += _activity(replace(claim, figure="asari_2_06"), examples)
    rows += _norms(replace(claim, paper=SHORT_PAPER, table="music"), refits[refits.ensemble == "music"])
    rows.append(_pseudoinverse(replace(claim, figure="asari_2_04", table="music"), refits))
    return claims_table(rows)
