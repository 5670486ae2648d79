"""From rows to findings."""

import pandas as pd
import pytest

from sparse_hearing.report.counts import caveats, tally
from sparse_hearing.studies.findings import findings, scoreboard


def rows(*outcomes, id="sparse_beats_dense", kind="published"):
    parts = [outcome.partition(", ") for outcome in outcomes]
    return pd.DataFrame(
        {
            "id": [f"{id}.part_{place}" for place in range(len(parts))],
            "paper": "a paper",
            "statement": "a measure",
            "kind": kind,
            "verdict": [verdict for verdict, _, _ in parts],
            "support": [support for _, _, support in parts],
        }
    )


@pytest.mark.parametrize(
    ("outcomes", "verdict", "support"),
    [
        (["reproduced, specific", "inconclusive", "needs data"], "reproduced", "specific"),
        (["reproduced, specific", "reproduced, undecided", "reproduced"], "reproduced", "undecided"),
        (["reproduced, undecided", "reproduced, not specific", "differs"], "partly", "not specific"),
        (["differs", "inconclusive"], "differs", ""),
        (["inconclusive", "needs data"], "inconclusive", ""),
        (["needs data"], "needs data", ""),
    ],
)
def test_a_finding_has_the_verdict_of_its_decided_rows_and_the_weakest_support(outcomes, verdict, support):
    (finding,) = findings(rows(*outcomes)).itertuples()
    assert (finding.verdict, finding.support, finding.rows) == (verdict, support, len(outcomes))


def test_a_verdict_that_rests_on_some_of_its_rows_says_so():
    assert caveats(findings(rows("reproduced", "inconclusive", "inconclusive"))) == [
        " (1 of 3 claims decided)"
    ]
    assert caveats(findings(rows("reproduced", "differs"))) == [""]
    assert caveats(findings(rows("inconclusive", "needs data"))) == [""]


def test_only_published_rows_count_and_a_users_study_has_findings_too():
    claims = pd.concat(
        [
            rows("reproduced", "reproduced"),
            rows("differs", kind="ours"),
            rows("differs", "differs", id="coins"),
        ],
        ignore_index=True,
    )
    tables = scoreboard(claims, "default")
    assert tables["claims"].finding.tolist() == ["sparse_beats_dense"] * 2 + ["", "coins", "coins"]
    assert tables["findings"].verdict.tolist() == ["reproduced", "differs"]
    assert tally(claims).startswith("of the papers' 2 findings, 1 reproduced, 1 differs. 1 more")
