import numpy as np
import pytest

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.analysis.replicates import around, replicated
from sparse_hearing.studies.claims import Control, Topic, unlike

CLAIM = Topic("paper", "figure", "folder", "table", departures=["a clamp", ""])("id", "statement")
PASSES, FAILS, STRADDLES = Estimate(2, 1, 3), Estimate(-2, -3, -1), Estimate(1, -1, 3)


def verdict(measured, control=None):
    return CLAIM.effect(measured, "", above=0, control=control)["verdict"]


@pytest.mark.parametrize(
    ("measured", "published", "options", "expected"),
    [
        ((10.5, 10.1, 10.9), 10, {}, "reproduced"),
        ((10.5, 9.9, 11.1), 10, {}, "inconclusive"),
        ((11.5, 11.1, 12), 10, {}, "differs"),
        ((8.5, 8.1, 9), 10, {"spread": 2}, "reproduced"),
        ((1.0185, 1.017, 1.02), 1.0032, {"limit": 1}, "differs"),
        ((0.88, 0.875, 0.885), 0.97, {"limit": 1}, "differs"),
        ((0.97, 0.968, 0.972), 0.97, {"limit": 1}, "reproduced"),
    ],
)
def test_a_numbers_whole_interval_is_judged(measured, published, options, expected):
    assert CLAIM.number(Estimate(*measured), published, **options)["verdict"] == expected


def test_an_effect_needs_an_interval_from_five_units():
    assert [verdict(each) for each in (PASSES, FAILS, STRADDLES)] == ["reproduced", "differs", "inconclusive"]
    assert verdict(Estimate(1)) == "inconclusive"
    for interval in (bootstrap, replicated, lambda values: around(10, values)):
        assert verdict(interval([10, 11, 12, 11])) == "inconclusive"
        assert verdict(interval([10, 11, 12, 11, 10])) == "reproduced"
    assert verdict(replicated([10, 11, 12, 11, np.nan])) == "inconclusive"


def test_a_control_that_passes_undoes_a_pass_and_not_a_failure():
    assert (
        verdict(PASSES, Control("coins", FAILS))
        == verdict(PASSES, Control("coins", STRADDLES))
        == "reproduced"
    )
    assert verdict(PASSES, Control("coins", PASSES)) == "inconclusive"
    assert verdict(PASSES, Control("coins", Estimate(np.nan))) == "inconclusive"
    assert verdict(PASSES, Control("the floor", STRADDLES, must_fail=True)) == "inconclusive"
    assert verdict(FAILS, Control("coins", PASSES)) == "differs"


def test_of_several_controls_the_row_shows_the_one_that_passes():
    row = CLAIM.effect(PASSES, "", above=0, control=[Control("weak", FAILS), Control("strong", PASSES)])
    assert (row["control"], row["control_measured"], row["control_verdict"]) == ("strong", 2, "reproduced")


def test_a_row_without_a_control_is_not_published():
    assert CLAIM.effect(PASSES, "", above=0)["kind"] == "ours"
    row = CLAIM.effect(PASSES, "", above=0, control=Control("dense codes"), departures=["a seed"])
    assert (row["kind"], row["control_verdict"], row["departures"]) == ("published", "", "a clamp; a seed")
    assert np.isnan(row["control_measured"])


def test_a_cause_stands_only_beside_a_difference():
    notes = [CLAIM.effect(each, "", above=0, cause="Why.")["note"] for each in (PASSES, FAILS)]
    assert notes == ["", "Why."]
    assert CLAIM.effect(FAILS, "", above=0)["note"] == "The cause is unknown."


def test_a_setting_that_is_not_the_printed_one_is_named():
    assert unlike({"p": 1, "ears": "left"}, {"p": 1, "ears": "both"}) == [
        "ears is both, where the paper has left"
    ]


@pytest.mark.parametrize(
    "interval", [replicated, lambda values: around(values[0], values[1:])], ids=["replicated", "around"]
)
def test_intervals_over_few_replicates_cover_the_truth_95_times_in_100(interval):
    estimates = map(interval, np.random.default_rng(0).normal(size=(2000, 6)))
    assert np.mean([low < 0 < high for _, low, high in estimates]) == pytest.approx(0.95, abs=0.015)
