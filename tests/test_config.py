import math
from pathlib import Path

import pytest
import yaml

from sparse_hearing.config.load import DEFAULTS, load_config, load_run
from sparse_hearing.config.ownership import check_outputs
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


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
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
        ("seed: 1\npreset: smoke\nseed: 2", "lines 1 and 3: seed is written twice"),
        ("vision:\n  ica: {updates: 9}\n  'ica': {}", "lines 2 and 3: vision.ica is written twice"),
        ("seed: 1.5e0", "seed: should be a valid integer"),
        ("results_dir: {old}", "results_dir: should be a name; put it in quotes"),
        ("results_dir: takes {old}", "reads {}<> as patterns"),
        ("- seed", "should hold `key: value` lines"),
    ],
)
def test_mistakes_are_named(tmp_path, text, message):
    (tmp_path / "config.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_config(tmp_path / "config.yaml")


@pytest.mark.parametrize(
    "name", ["20240115_02", "010", "2024-01-15", "2024-13-45", "1.10", "1e4", "no", "12:30"]
)
def test_a_name_stays_as_it_was_typed(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    Path(name).touch()
    Path("mine.yaml").write_text(f"hrtf: {name}")
    Path("config.yaml").write_text(f"sources: {{harp: {name}}}\nseed: 1e4")
    mangled = {"recordings": None, "waveforms": {"other_hrtf": name}}
    settings = load_run(Path("config.yaml"), {"hrtf": 8}, ["mine.yaml"], mangled, [])
    assert (settings["hrtf"], settings["sources"]["harp"], settings["seed"]) == (name, name, 10000)
    assert load_run(SHIPPED, {}, [], {"hrtf": 8}, [f"hrtf={name}"])["hrtf"] == name


def test_a_key_twice_is_refused_in_any_config_file(tmp_path):
    (tmp_path / "mine.json").write_text('{\n\t"seed": 1,\n\t"seed": 2\n}')
    with pytest.raises(InputError, match=r"mine\.json, lines 2 and 3"):
        load_run(SHIPPED, {"seed": 2}, [tmp_path / "mine.json"], {}, [])


@pytest.mark.parametrize("spelling", [".", "./", "new/..", "link", "{here}", "../{name}"])
def test_the_results_never_replace_the_config(tmp_path, monkeypatch, spelling):
    monkeypatch.chdir(tmp_path)
    Path("config.yaml").write_text("seed: 1")
    Path("link").symlink_to(".")
    flags = {"results_dir": spelling.format(here=tmp_path, name=tmp_path.name)}
    with pytest.raises(InputError, match=r"results_dir: .*config\.yaml: is an input"):
        load_run(Path("config.yaml"), {}, [], flags, [])


@pytest.mark.parametrize(
    "name", ["config.yaml", "report.html", "claims.parquet", "figures/a.png", "logs/a.log"]
)
def test_the_results_never_replace_a_file_of_the_users(tmp_path, name):
    settings = load_config(SHIPPED, {"results_dir": str(tmp_path)})
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("seed: 1")
    with pytest.raises(InputError, match="a file of yours"):
        check_outputs(settings, [tmp_path / name])


def test_all_that_a_run_wrote_is_known_as_ours(checkout):
    results = checkout / "results"
    written = [file for file in results.rglob("[!.]*") if file.is_file()]
    assert (
        len(written) > 300
        and check_outputs(load_config(SHIPPED, {"results_dir": str(results)}), written) is None
    )


def test_a_guessed_encoding_is_named_where_it_matters(tmp_path):
    (path := tmp_path / "config.yaml").write_bytes("seed: 1 # é\nresults_dir: résultats".encode("gbk"))
    with pytest.warns(UserWarning, match="Windows-1252, which gives `results_dir: r") as notes:
        load_config(path)
    assert len(notes) == 1
