"""Readings: their settings, the jobs that they share with the main run, and the grid."""

import pandas as pd
import pytest

from sparse_hearing.config.load import load_config
from sparse_hearing.config.variants import variants
from sparse_hearing.errors import InputError
from sparse_hearing.io.tables import read_table, write_table
from sparse_hearing.report.robustness import agreement, changes, grid
from sparse_hearing.runner.copies import copied

STUDIES = ["separation", "predictions", "masking", "vision"]


def runs(tmp_path, text):
    (tmp_path / "config.yaml").write_text(text)
    return list(variants(load_config(tmp_path / "config.yaml"), STUDIES))


def test_a_users_reading_joins_the_shipped_ones_and_runs_the_studies_that_it_changes(tmp_path):
    readings = "{loud: false, ears: {separation: {coding: {ears: both}}}, 5: {max_source_s: 5}}"
    found = runs(tmp_path, f"seed: 7\nrobustness: {{readings: {readings}}}")
    assert [each.settings["seed"] for each in found if each.reading == "default"] == [8, 9]
    named = {each.reading: each for each in found}
    assert "loud" not in named and "one_spike" in named
    assert (named["ears"].studies, named["5"].studies) == (["separation"], STUDIES)
    assert named["ears"].settings["separation"]["coding"]["ears"] == "both"
    assert len({each.settings["results_dir"] for each in found}) == len(found)


@pytest.mark.parametrize(
    ("reading", "message"),
    [
        (
            "mine: {vision: {learning: {update: 3}}}",
            r"readings.mine: .* nearest valid key is vision.learning.updates",
        ),
        ("mine: {results_dir: here}", "readings.mine: should change some settings, and none of"),
        ("mine: {}", "readings.mine: should change some settings"),
        ("mine: 3", "readings.mine: should be settings, or false"),
        ("default: {max_source_s: 5}", "readings.default: this name is the main run's"),
        ("../up: {max_source_s: 5}", "readings.../up: a name takes only letters, digits, _ and -"),
    ],
)
def test_a_bad_reading_is_named(tmp_path, reading, message):
    with pytest.raises(InputError, match=message):
        runs(tmp_path, f"robustness: {{readings: {{{reading}}}}}")


def test_a_table_is_copied_only_if_the_same_call_made_it_from_the_same_inputs(tmp_path):
    main = tmp_path / "é"
    own = tmp_path / "é/reading"
    own.mkdir(parents=True)

    def about(folder, rank=4, checksum="a"):
        return {"parameters": {"rank": rank}, "input_sha256": {f"{folder}/frames.parquet": checksum}}

    write_table(pd.DataFrame({"x": [1]}), main / "atoms.parquet", **about(main))
    outputs = [str(own / "atoms.parquet")]
    folders = (str(own), str(main))
    assert not copied(outputs, about(own, rank=5), *folders)
    assert not copied(outputs, about(own, checksum="b"), *folders)
    assert not copied([*outputs, str(own / "absent.parquet")], about(own), *folders)
    assert not list(own.iterdir())
    assert copied(outputs, about(own), *folders)
    assert list(read_table(outputs[0]).x) == [1]


def test_the_grid_shows_what_a_run_changed():
    rows = [
        ("a", "default", 0, 1.0, 0.5, 1.5, "reproduced"),
        ("b", "default", 0, 1.0, 0.5, 1.5, "reproduced"),
        ("a", "default", 1, -1.0, -1.5, -0.5, "differs"),
        ("b", "default", 1, 1.2, 0.7, 1.7, "reproduced"),
        ("a", "loud", 0, 0.0, -1.0, 1.0, "inconclusive"),
        ("b", "loud", 0, 1.0, 0.5, 1.5, "reproduced"),
    ]
    table = pd.DataFrame(rows, columns=["id", "reading", "seed", "measured", "low", "high", "verdict"])
    verdicts = grid(table)
    assert dict(verdicts.loc["b"]) == {"default": "reproduced", "seed 1": "reproduced", "loud": ""}
    assert [changes(row) for _, row in verdicts.iterrows()] == [
        "differs with seed 1; inconclusive with loud",
        "",
    ]
    supported = grid(table.assign(support=["", "specific", "", "undecided", "", "specific"]))
    assert changes(supported.loc["b"]) == "reproduced, undecided with seed 1"
    assert "1 of 2 claims turn from reproduced into differs, and 1 of 2 pairs" in agreement(table)
