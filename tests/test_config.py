import math
from pathlib import Path

import pytest
import yaml

from sparse_hearing.config.load import DEFAULTS, load_config
from sparse_hearing.errors import InputError

SHIPPED = Path(__file__).parents[1] / "config.yaml"


def test_the_shipped_file_lists_every_default():
    assert yaml.safe_load(SHIPPED.read_text()) == DEFAULTS


def test_text_from_the_command_line_becomes_numbers():
    flags = {"separation": {"coding": {"p": "inf", "nonnegative": "true", "noise_levels": ["1e-3"]}}}
    coding = load_config(SHIPPED, flags, flags)["separation"]["coding"]
    assert (coding["p"], coding["nonnegative"], coding["noise_levels"]) == (math.inf, True, [0.001])


def test_a_preset_replaces_defaults_but_not_the_users_values(tmp_path):
    (tmp_path / "config.yaml").write_text("preset: smoke\nseparation: {dictionary: {rank: 7}}")
    flags = {"separation": {"dictionary": {"restarts": "10"}}}
    dictionary = load_config(tmp_path / "config.yaml", flags, flags)["separation"]["dictionary"]
    assert (dictionary["rank"], dictionary["iterations"], dictionary["restarts"]) == (7, 30, 10)


def test_the_paper_preset_has_the_published_sizes():
    separation = load_config(SHIPPED, {"preset": "paper"})["separation"]
    assert (5 * separation["frames"]["test"], separation["mixtures"]["count"]) == (10_000, 20_000)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_on_windows(tmp_path, encoding):
    (tmp_path / "config.yaml").write_bytes("results_dir: résultats\r\nsources:\r\n".encode(encoding))
    assert load_config(tmp_path / "config.yaml")["results_dir"] == "résultats"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sead: 1", "sead: unknown key; the nearest valid key is seed"),
        ("rank: 1", "nearest valid key is separation.dictionary.rank"),
        ("seed: many", "seed: should be a valid integer"),
        ("seed: yes", "seed: should be a number"),
        ("separation: 3", "separation: should be a section"),
        ("separation: {coding: {p: 3}}", "coding.p: should be 1, 2 or inf"),
        ("separation: {spectrogram: {bands: 90}}", "above half of rate_hz"),
        ("separation: {coding: {p: 2, solver: highs}}", "separation.coding: p = 2 is not a linear program"),
        ("masking: {cochleagram: {rate_hz: 16000}}", "masking.cochleagram: .* high_hz at most 8000"),
        ("masking: {cochleagram: {hop_ms: 0.01}}", "masking.cochleagram.hop_ms"),
        ("predictions: {recorded: {low_hz: 30000}}", "predictions.recorded: low_hz should be below"),
        ("hrtf: nowhere.sofa", "hrtf: nowhere.sofa does not exist"),
        ("sources: {harp: nowhere}", "sources.harp: nowhere does not exist"),
        ("seed: 1\n\tpreset: smoke", "line 2: not valid YAML"),
        ("- seed", "should hold `key: value` lines"),
    ],
)
def test_mistakes_are_named(tmp_path, text, message):
    (tmp_path / "config.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_config(tmp_path / "config.yaml")
