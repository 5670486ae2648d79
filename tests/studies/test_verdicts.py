from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.analysis.replicates import around, replicated
from sparse_hearing.errors import InputError
from sparse_hearing.studies.declarations import Claim, When, at_least, near, unlike
from sparse_hearing.studies.judge import judge
from sparse_hearing.studies.measures import Missing, measures

CLAIM = Claim("id", "", paper="", kind="published", published="", measure="x", above=0, figure="", table="")
PASSES = Estimate(2, 1, 3)
FAILS = Estimate(-2, -3, -1)
STRADDLES = Estimate(1, -1, 3)
FIVE = np.array([10, 11, 12, 11, 10.0])


def row(table, **changes):
    return judge(
        table if isinstance(table, pd.DataFrame) else measures(table), [replace(CLAIM, **changes)]
    ).iloc[0]


def beside(measured, *rivals, **changes):
    values = {"x": measured} | {("x", f"rival {i}"): each for i, each in enumerate(rivals)}
    return row(values, rivals=[f"rival {i}" for i in range(len(rivals))], **changes)


@pytest.mark.parametrize(
    ("measured", "claimed", "expected"),
    [
        ((10.5, 10.1, 10.9), near(10), "reproduced"),
        ((10.5, 9.9, 11.1), near(10), "inconclusive"),
        ((11.5, 11.1, 12), near(10), "differs"),
        ((8.5, 8.1, 9), near(10, 2), "reproduced"),
        ((14, 13, 15), at_least(10, 2), "reproduced"),
        ((7, 6.5, 7.5), at_least(10, 2), "differs"),
        ((0.88, 0.875, 0.885), near(0.97, limit=1), "differs"),
        ((0.974, 0.9735, 0.9745), near(0.97, limit=1), "differs"),
        ((0.974, 0.9735, 0.9745), near(0.97, limit=1, digit=0.01), "reproduced"),
    ],
)
def test_a_numbers_whole_interval_is_judged(measured, claimed, expected):
    assert row({"x": Estimate(*measured)}, **claimed).verdict == expected


def test_a_verdict_needs_an_interval_from_five_units():
    assert beside(Estimate(1)).verdict == beside(1.0).verdict == "inconclusive"
    for interval in (list, bootstrap, lambda values: around(10, values)):
        assert [beside(interval(FIVE[:count])).verdict for count in (4, 5)] == ["inconclusive", "reproduced"]
    assert beside([*FIVE[:4], np.nan]).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("measured", "rivals", "verdict", "support"),
    [
        (PASSES, [FAILS, FAILS], "reproduced", "specific"),
        (PASSES, [FAILS, STRADDLES, PASSES], "reproduced", "not specific"),
        (PASSES, [FAILS, STRADDLES], "reproduced", "undecided"),
        (PASSES, [FAILS, Estimate(np.nan)], "reproduced", "undecided"),
        (PASSES, [], "reproduced", ""),
        (FAILS, [PASSES], "differs", ""),
        (STRADDLES, [FAILS], "inconclusive", ""),
    ],
)
def test_rivals_decide_the_support_and_never_the_verdict(measured, rivals, verdict, support):
    assert list(beside(measured, *rivals)[["verdict", "support"]]) == [verdict, support]


def test_a_number_that_credits_no_mechanism_has_no_support_and_keeps_its_rival():
    assert list(beside(PASSES, FAILS, mechanism=False)[["support", "control_verdict"]]) == ["", "differs"]


def test_the_control_is_the_strongest_rival_and_all_are_listed():
    found = beside(PASSES, Estimate(-9, -10, -8), FAILS, names={"rival 1": "coins"})
    assert list(found[["control", "control_measured", "control_verdict"]]) == ["coins", -2, "differs"]
    assert found.rivals == "coins: -2, fails; rival 0: -9, fails"


def test_systems_are_compared_within_each_replicate():
    model, other = np.random.default_rng(0).normal(size=(2, 8)) + 100 * np.arange(8)
    found = row(
        {"x": model, ("x", "other"): other, ("x", "rival"): other + 1}, minus="other", rivals=["rival"]
    )
    assert (found.low, found.high) == pytest.approx(stats.ttest_rel(model, other).confidence_interval())
    assert found.control_measured == pytest.approx(1)


def test_with_no_condition_a_replicate_counts_once():
    table = pd.concat([measures({"x": FIVE}, condition="a"), measures({"x": FIVE + 2}, condition="b")])
    assert row(table, condition="b").measured == pytest.approx(FIVE.mean() + 2)
    assert tuple(row(table)[["measured", "low", "high"]]) == pytest.approx(replicated(FIVE + 1))


def test_smaller_fits_give_the_width_and_not_the_value():
    table = pd.concat([measures({"x": 50}), measures({"x": pd.Series(FIVE, range(1, 6))}, smaller=True)])
    assert (row(table).measured, row(table).high) == pytest.approx(
        (50, 50 + 2.7764 * FIVE.std(ddof=1)), rel=1e-5
    )


def test_words_quote_measures_and_a_cause_stands_only_beside_a_difference():
    words = {"note": ["It is {y[other]:.1f}.", When("x", lambda x: x > 0, "Positive.")], "cause": "Why."}
    notes = [row({"x": each, ("y", "other"): FIVE}, **words).note for each in (PASSES, FAILS)]
    assert notes == ["It is 10.8. Positive.", "Why. It is 10.8."]
    assert beside(FAILS).note == "The cause is unknown."


def test_missing_recordings_need_data_and_a_misspelt_measure_is_an_error():
    assert list(row({"x": Missing("No {units}.")}, note="{y}")[["verdict", "note"]]) == [
        "needs data",
        "No {units}.",
    ]
    with pytest.raises(InputError, match="claim id: no experiment wrote the measure x of the system coins"):
        row({"x": FIVE}, rivals=["coins"])


def test_a_setting_that_is_not_the_printed_one_is_named():
    assert unlike({"p": 1, "ears": "left"}, {"p": 1, "ears": "both"}) == [
        "ears: both, where the paper has left"
    ]


@pytest.mark.parametrize(
    "interval", [replicated, lambda values: around(values[0], values[1:])], ids=["replicated", "around"]
)
def test_intervals_over_few_replicates_cover_the_truth_95_times_in_100(interval):
    estimates = map(interval, np.random.default_rng(0).normal(size=(2000, 6)))
    assert np.mean([low < 0 < high for _, low, high in estimates]) == pytest.approx(0.95, abs=0.015)
