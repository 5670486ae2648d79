"""The verdicts of the vision study. `fits` has a row for each replicate, and a column for each measure."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.studies.claims import (
    MOST,
    OLSHAUSEN,
    STRONGEST,
    VAST_MAJORITY,
    Control,
    Row,
    Topic,
    claims_table,
    lead,
    unlike,
)
from sparse_hearing.studies.vision.bases import AS_PRINTED, LONGER
from sparse_hearing.studies.vision.shapes import CRITERIA

SILENCED, MANY = 0.5, 0.1
START = "inference starts from Eq 21 over each function's squared length, as in the author's program"
CRITERIA_OURS = "the criteria for a Gabor are ours, and the test of roundness came after a control passed"
RIVALS = {
    "gaussian": "a basis learned from Gaussian patches of the same covariance",
    "random": "a random basis",
    "round": "whitened pixels, which are round",
    "apart": "the same units without competition",
    "linear": "the same units under a quadratic cost, which is not sparse",
    "no_low_pass": "pictures without the low-pass filter",
    "self_similar": "self-similar Gabors, fitted in the same window",
}


def _controls(fits: pd.DataFrame, measure: str, *rivals: str) -> list[Control]:
    return [Control(RIVALS[rival], replicated(fits[f"{measure}_{rival}"])) for rival in rivals]


def _shapes(claim: Topic, fits: pd.DataFrame, sweep: pd.DataFrame, longer: dict[str, float]) -> Iterator[Row]:
    for part, words in CRITERIA.items():
        trained = f"One basis trained {LONGER} times as long has {longer[part]:.2f}."
        passes = bool(longer[part] > VAST_MAJORITY)
        wider = f" With half a pixel more for the radius, it is {fits.localised_wider.mean():.2f}."
        yield claim(f"gabor_like.{part}", f"Share of functions {words}", figure="olshausen_08").effect(
            replicated(fits[part]),
            "the vast majority",
            above=VAST_MAJORITY,
            note=trained + wider * (part == "localised"),
            cause="Learning is unfinished at the paper's number of updates." * passes,
            control=_controls(fits, part, "gaussian"),
            departures=[CRITERIA_OURS],
        )
    variants = {
        f"robust_to_prior.{prior}_{value:g}": f"{prior.title()} prior, λ/σ = {value:g}"
        for prior, value in zip(sweep.prior, sweep.sparseness)
    } | {
        "preprocessing.no_whitening": "without whitening",
        "preprocessing.no_low_pass": "without the low-pass filter",
        "gabor_like.printed_start": "with inference started from Eq 21 as printed",
    }
    for id, words in variants.items():
        name, statement = id.partition(".")[2], f"Share localised, oriented and bandpass at once: {words}"
        own_start, slow = name == "printed_start" or name.startswith("laplace"), name == "no_whitening"
        left = [each for each in claim.departures if not (own_start and each == START)]
        collapsed = fits[f"collapsed_{name}"].mean()
        yield replace(claim, departures=left)(id, statement, figure="olshausen_sweep").effect(
            replicated(fits[f"gabor_like_{name}"]),
            "the same kind of basis",
            above=MOST,
            note=f"The main basis has {fits.gabor_like.mean():.2f}."
            + f" Eq 18 shrinks {collapsed:.0%} of these functions to under a tenth." * bool(collapsed > 0.05),
            control=_controls(fits, "gabor_like", *["round"] * (name == "no_low_pass"), "gaussian"),
            kind="ours" if slow else None,
            departures=[
                CRITERIA_OURS,
                "inference is coordinate descent from zero" * name.startswith("laplace"),
                "no length falls under 0.01" * bool(collapsed > 0),
                "it gets no more updates, though the paper says that it learns far slower" * slow,
            ],
        )
    statement = "Slope of bandwidth against frequency, octaves for each octave"
    yield claim("bandwidth_narrows", statement, figure="olshausen_08").effect(
        replicated(fits.narrowing),
        "narrower at high frequencies",
        below=0,
        control=_controls(fits, "narrowing", "self_similar"),
    )
    for name in ("inputs", "basis"):
        statement = f"Rank at which the spectrum of the {name} begins to drop sharply"
        yield claim(f"effective_overcompleteness.{name}", statement, figure="olshausen_08").number(
            replicated(fits[f"knee_{name}"]),
            100,
            control=[Control(RIVALS["gaussian"], replicated(fits.knee_basis_gaussian), must_fail=True)]
            * (name == "basis")
            + _controls(fits, f"knee_{name}", "no_low_pass"),
            departures=[
                "the knee, which the paper reads by eye, is where the log spectrum stands highest over its chord"
            ],
        )


def _responses(claim: Topic, fits: pd.DataFrame, at_equilibrium: float) -> Iterator[Row]:
    others = {
        "feedforward": ("feedforward outputs", "apart"),
        "random": ("a random basis's code", "gaussian"),
        "pixels": ("the pixels", "linear"),
    }
    thresholded = (
        f" Kurtosis ignores fidelity: at twice the λ, units without competition reach "
        f"{fits.kurtosis_apart_doubled.mean():.1f}, but miss {fits.error_apart_doubled.mean():.0%} of a patch's "
        f"energy where the code misses {fits.error_sparse.mean():.0%}."
    )
    for name, (words, other) in others.items():
        rivals = {words: fits[f"kurtosis_{name}"], RIVALS[other]: fits[f"kurtosis_{other}"]}
        gain, rival = lead(fits.kurtosis_sparse, rivals)
        statement = f"Held-out kurtosis of the sparsified code minus that of {words} or a rival at the same λ"
        yield claim(f"sparser_code.{name}", statement, figure="olshausen_09").effect(
            gain,
            "sparser",
            above=0,
            note=f"The code has {fits.kurtosis_sparse.mean():.1f}, and {words} {rivals[words].mean():.1f}."
            + thresholded * (name == "feedforward"),
            control=rival,
            departures=[STRONGEST],
        )
    for probe in ("spots", "gratings"):
        statement = (
            f"Extent of the field mapped with {probe} over that of the basis function, median of units"
        )
        yield claim(f"sharper_tuning.{probe}", statement, figure="olshausen_10").effect(
            replicated(fits[probe]),
            "more selective",
            below=1,
            control=_controls(fits, probe, "random", "apart"),
        )
    statement = "Extent of the profile that gratings imply over that of the basis function, median of units"
    yield claim("sharper_tuning.ringing", statement, figure="olshausen_10").effect(
        replicated(fits.ringing),
        "more ringing",
        above=1,
        control=_controls(fits, "ringing", "random", "apart"),
    )
    statement = (
        "Neighbour's output relative to the best-matched unit's, sparsified over feedforward, median of edges"
    )
    note = f"With inference run to equilibrium, one basis gives {at_equilibrium:.2f}."
    fall, rival = lead(
        fits.kept, {RIVALS[name]: fits[f"kept_{name}"] for name in ("apart", "linear")}, lower_is_better=True
    )
    yield claim(
        "suppression.weaker", f"{statement}, less its strongest rival's at the same λ", figure="olshausen_11"
    ).effect(
        fall,
        "suppressed",
        below=0,
        note=f"The ratio itself is {fits.kept.mean():.2f}. Units of a random basis compete too, and give "
        f"{fits.kept_random.mean():.2f}.",
        control=rival,
        departures=[STRONGEST],
    )
    yield claim("suppression.silenced", statement, figure="olshausen_11").effect(
        replicated(fits.kept), "silenced", below=SILENCED, note=note, control=_controls(fits, "kept", "apart")
    )


def _ica(fits: pd.DataFrame, runs: pd.DataFrame) -> Iterator[Row]:
    claim = Topic(OLSHAUSEN, "olshausen_appendix", "vision", "ica", prefix="ica_equivalence.")
    yield claim(
        "rule", "Relative difference of Bell and Sejnowski's rule from the likelihood's gradient"
    ).effect(bootstrap(runs.error), "the same rule", below=1e-6, kind="identity")
    yield claim(
        "basis", "Cosine between the bases that SparseNet and their rule learn from a mixture"
    ).effect(
        bootstrap(runs.sparse_infomax),
        "our test: the same basis",
        above=0.95,
        note="SparseNet keeps its noise and its Cauchy prior, so the match is approximate.",
        control=Control("a random basis against the planted one", bootstrap(runs.random_planted)),
        kind="ours",
    )
    yield claim(
        "drop_out", "Share of functions that their rule shrinks to under a tenth of the longer ones", "fits"
    ).effect(
        replicated(fits.dropped),
        "many drop out",
        above=MANY,
        control=_controls(fits, "dropped", "no_low_pass"),
        departures=["the rule runs by its natural gradient, with our step size and number of steps"],
    )


def claims(
    fits: pd.DataFrame,
    sweep: pd.DataFrame,
    runs: pd.DataFrame,
    experiments: dict[str, float],
    learning: dict[str, Any],
) -> pd.DataFrame:
    left = [
        START,
        *unlike(AS_PRINTED | {"functions": 144, "updates": 2000}, learning),
        "each picture is scaled to one variance",
        "λ, η, S(a/σ) and the running ⟨a²⟩ follow the author's program, where pixels have a variance of 0.1",
    ]
    claim = Topic(OLSHAUSEN, "", "vision", "fits", departures=left)
    return claims_table(
        [
            *_shapes(claim, fits, sweep, experiments),
            *_responses(claim, fits, experiments["at_equilibrium"]),
            *_ica(fits, runs),
        ]
    )
