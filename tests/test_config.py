import math
import re
from pathlib import Path

import pytest
import yaml
from snakemake.utils import update_config

from sparse_hearing.config.load import DEFAULTS, load_config, load_run
from sparse_hearing.config.ownership import check_outputs
from sparse_hearing.config.presets import flat, sizes
from sparse_hearing.config.template import template
from sparse_hearing.errors import InputError, Note

SHIPPED = Path(__file__).parents[1] / "config.yaml"


def test_the_shipped_file_lists_every_default():
    text = SHIPPED.read_text()
    assert text == template(), "run: python -m sparse_hearing.config.template > config.yaml"
    settings = text.partition("\n\n")[2]
    assert yaml.safe_load(re.sub(r"^( *)#", r"\1", settings, flags=re.MULTILINE)) == DEFAULTS


def loaded(tmp_path, in_the_file="", *config_files, **flags):
    """As Snakemake hands them over."""
    (tmp_path / "config.yaml").write_text(in_the_file)
    paths = [tmp_path / f"{number}.yaml" for number in range(len(config_files))]
    merged = {}
    for path, text in zip(paths, config_files):
        path.write_text(text)
        update_config(merged, yaml.safe_load(text))
    update_config(merged, flags)
    return load_run(tmp_path / "config.yaml", merged, paths, flags, [])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("preset", ["smoke", "paper"])
def test_the_shipped_file_leaves_the_sizes_to_the_preset_with_no_note(tmp_path, preset):
    for texts in ([SHIPPED.read_text()], ["", SHIPPED.read_text()]):
        settings = flat(loaded(tmp_path, *texts, preset=preset))
        assert {key: settings[key] for key in sizes(preset)} == sizes(preset)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("count", [960, 600, 2000, 2001])  # today's default, two former ones, and none
def test_a_typed_value_wins_over_the_preset_wherever_it_is_typed(tmp_path, count):
    typed = f"separation: {{mixtures: {{count: {count}}}}}"
    shipped = SHIPPED.read_text().replace("#count: 960", f"count: {count}")
    for texts in ([typed], ["", typed], [shipped]):
        mixtures = loaded(tmp_path, *texts, preset="paper")["separation"]["mixtures"]
        assert (mixtures["count"], mixtures["tuning"]) == (count, 300)


def test_a_value_that_was_typed_beside_or_into_a_releases_whole_file_wins_too(tmp_path):
    whole = (SHIPPED.parent / "tests/release_2/config.yaml").read_text()
    edited = whole.replace("count: 600", "count: 2000")  # the default of the release before it
    for texts in ([edited], [whole, "separation: {mixtures: {count: 2000}}"]):
        with pytest.warns(Note, match="config.yaml: lists every setting.* the preset paper replaces"):
            mixtures = loaded(tmp_path, *texts, preset="paper")["separation"]["mixtures"]
        assert (mixtures["count"], mixtures["tuning"]) == (2000, 300)
    with pytest.warns(Note):
        settings = loaded(tmp_path, "", whole, "separation: {dictionary: {rank: 15}}", preset="smoke")
    assert settings["separation"]["dictionary"]["rank"] == 15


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
        ("preset: smoke\nseparation: 3", "separation: should be a section"),
        ("coins: {tosses: 3}", "declares its keys in studies/coins/settings.py"),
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
