import pytest

from sparse_hearing.analysis.bootstrap import Estimate
from sparse_hearing.studies.claims import Claim

CLAIM = Claim("id", "paper", "statement", "figure", "table")


@pytest.mark.parametrize(
    ("value", "spread", "verdict"),
    [(10.9, None, "reproduced"), (11.1, None, "differs"), (8.1, 2, "reproduced"), (10.2, 0.1, "differs")],
)
def test_a_number_is_judged_by_the_published_spread_or_a_tenth(value, spread, verdict):
    assert CLAIM.number(Estimate(value), 10, spread)["verdict"] == verdict


def test_an_effect_needs_its_whole_interval_on_the_claimed_side():
    assert CLAIM.effect(Estimate(1, 0.1, 2), "", above=0, cause="why")["note"] == ""
    assert CLAIM.effect(Estimate(1, -0.1, 2), "", above=0, cause="why")["note"] == "why"
    assert CLAIM.effect(Estimate(1), "", above=0)["verdict"] == "differs"
