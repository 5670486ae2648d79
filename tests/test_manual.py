import code
import re
import shlex
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest
import soundfile
import yaml

from sparse_hearing import Population
from sparse_hearing.cli.main import run
from sparse_hearing.io.tables import read_table, write_table
from sparse_hearing.report.manual import omissions_page, readings_page, results_page
from sparse_hearing.report.markdown import EXCERPT, with_excerpts
from sparse_hearing.report.outside import ferrets_page, rooms_page, stereo_page

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
ARTICLE = yaml.safe_load((ROOT / "workflow/report/article.yaml").read_text())


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def test_the_readme_has_no_result_but_those_of_the_generated_pages():
    readme = (ROOT / "README.md").read_text()
    assert with_excerpts(ROOT / "README.md") == readme, "run: envs/run python docs/excerpts.py"
    typed = EXCERPT.sub("", readme)
    assert set(re.findall(r"[\d.]+ ?(?:dB|%)", typed)) <= {"0 dB", "10 dB", "95%"}  # which explain the scales
    assert len(readme.split()) < 1200
    (minutes,) = re.findall(r"about \d+(?= minutes)", typed)
    assert re.search(
        rf"^\| `default` .* {minutes}\b", (ROOT / "docs/guides/running.md").read_text(), re.MULTILINE
    )


@pytest.mark.slow
def test_the_tutorial_runs_in_an_empty_folder_and_prints_what_it_says(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    python = code.InteractiveConsole()  # pasted, a loop needs a blank line to end it
    for line in "\n".join(blocks("docs/tutorial.md", "python")).split("\n"):
        python.push(line)
    (said, errors) = capsys.readouterr()
    shown = "".join(blocks("docs/tutorial.md", "text"))
    assert "Error" not in errors, errors
    printed = "".join(
        line for line in said.splitlines(True) if not line.startswith(("[", "<"))
    )  # plots' echoes
    assert re.sub(r"\d+", "", printed) == re.sub(r"\d+", "", shown)
    ours, theirs = ([int(each) for each in re.findall(r"\d+", text)] for text in (printed, shown))
    assert ours == pytest.approx(theirs, abs=1)
    assert sorted(file.name for file in tmp_path.iterdir()) == [
        "cello.wav",
        "mixture.wav",
        "trumpet.wav",
        "tutorial.png",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("page", "folder"), [("README.md", "parts"), ("docs/guides/separating.md", "one")])
def test_the_commands_need_no_file_of_the_readers(page, folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "workflow").symlink_to(ROOT / "workflow")
    (tmp_path / "results").mkdir()
    for command in re.findall(r"sparse-hearing (.*)", "".join(blocks(page, "sh")).replace("\\\n", "")):
        assert run(shlex.split(command, comments=True)) == 0, command
    for block in blocks(page, "python"):
        exec(block, {})
    parts = [soundfile.read(file)[0] for file in (tmp_path / "results" / folder).glob("*.wav")]
    assert len(parts) == 2 and abs(parts[0] - parts[1]).max() > 0.01


def test_the_results_page_has_every_claim_and_every_cause(checkout):
    claims = pd.read_parquet(checkout / "results/claims.parquet")
    page = results_page(claims, str(checkout / "results"), {"asari_2_05": "Title\n\nCaption"}, ARTICLE)
    for row in claims.itertuples():
        assert re.search(rf"^\| `{row.id}`.* {row.verdict} \|$", page, re.MULTILINE), row.id
        assert bool(re.search(rf"^- .*`{row.id}`", page, re.MULTILINE)) == (row.verdict == "differs")
    assert "With the `smoke` preset" in page
    for finding in pd.read_parquet(checkout / "results/findings.parquet").itertuples():
        decided = f" ({finding.decided} of {finding.rows} claims decided)"
        verdict = finding.verdict + (decided if 0 < finding.decided < finding.rows else "")
        assert f"| {finding.statement} | {verdict} | {finding.support} | `" in page
    assert "![Title](figures/asari_2_05.png)" in page


def test_the_page_of_omissions_has_each_detail(checkout):
    omissions = pd.read_parquet(checkout / "results/omissions.parquet")
    page = omissions_page(omissions, "smoke", ARTICLE)
    assert all(f"**{row.detail}.** Evidence: `{row.evidence}`" in page for row in omissions.itertuples())


def test_the_page_of_readings_lists_the_verdicts_that_the_paper_preset_changes(checkout, tmp_path):
    claims = read_table(checkout / "results/claims.parquet")
    (tmp_path / "paper").mkdir()
    other = claims.assign(verdict=claims.verdict.mask(claims.id == "evoked_rates.evoked", "inconclusive"))
    write_table(other, tmp_path / "paper/claims.parquet")
    page = readings_page(claims, claims.assign(reading="default", seed=0), str(tmp_path))
    assert (
        "disagree on the verdicts of 1 claims. In each of those" in page
        and "| `evoked_rates.evoked` |" in page
    )


def test_the_python_example_runs():
    exec(blocks("docs/reference/python.md", "python")[0], variables := {})
    assert (variables["learned"].shape, variables["probabilities"].shape[1]) == ((32, 16), 10)


@pytest.mark.filterwarnings("error::sparse_hearing.errors.Note")
def test_the_populations_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    time_s = np.arange(8000) / 32000
    song = np.sin(2 * np.pi * (2000 * time_s + 4000 * time_s**2)) / 2
    (tmp_path / "songs").mkdir()
    for name in ("songs/song.wav", "new_song.wav"):
        soundfile.write(name, song, 32000)
    exec("\n".join(blocks("docs/reference/population.md", "python")), variables := {})
    assert Population.load("finch.parquet").features.shape == (90, 53)
    assert variables["rates"].shape[1] == len(variables["mouse"].neurons)


def test_links_lead_to_files_and_headings():
    for page in PAGES:
        for link, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)", page.read_text()):
            assert (page.parent / link).exists(), (page.name, link)
            if anchor:
                headings = re.findall(r"^#+ (.*)", (page.parent / link).read_text().lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings], (
                    page.name
                )


def test_the_pages_of_outside_data_are_made_from_tables(checkout, encoded):
    tables = [
        pd.read_parquet(checkout / f"results/waveforms/rooms/{n}.parquet") for n in ("summary", "directions")
    ]
    assert f"{tables[0].query('ears == 2').improvement_db.iloc[0]:z.1f} (" in rooms_page(*tables)
    surrey = [table.assign(room="UniS_Room_B_BRIR_16k.sofa")[table.room == table.room[0]] for table in tables]
    assert "room B (0.47 s)" in rooms_page(*surrey)
    scenes = pd.read_parquet(checkout / "results/waveforms/stereo/summary.parquet")
    first = scenes[scenes.method == "ours"].iloc[0]
    assert f"| {first.scene} | {first.improvement_db:z.1f} (" in stereo_page(scenes)
    page = ferrets_page(encoded["claims"], encoded["scores"], encoded["measures"], "smoke")
    assert f"{encoded['scores'].groupby('model').cc_norm.mean().network:.2f} (" in page


@pytest.mark.parametrize(
    "table",
    [
        "claims",
        "findings",
        "untested",
        "omissions",
        "corpus/frames/music",
        "corpus/hrtf_gains",
        *(f"separation/{name}/music" for name in ("dictionaries", "sparseness", "mixtures", "sparsest")),
        *(f"separation/{name}" for name in ("angle_sweep_random", "by_method", "by_sparseness", "by_angle")),
        "overcompleteness/curve",
        "predictions/encoding/scores",
    ],
)
def test_each_column_of_a_main_table_is_explained(checkout, table):
    explained = "".join((ROOT / f"docs/reference/{page}.md").read_text() for page in ("tables", "columns"))
    columns = pd.read_parquet(checkout / f"results/{table}.parquet").columns
    assert [name for name in columns if f"`{name}`" not in explained] == []
