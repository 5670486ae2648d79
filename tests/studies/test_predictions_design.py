"""The patch experiments and the pages, on ensembles that are not the bundled ones."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from sparse_hearing.config.design import design_of
from sparse_hearing.config.load import load_config
from sparse_hearing.config.root import Config
from sparse_hearing.errors import Note
from sparse_hearing.io.bundled import CORPUS, HRTF, WORKFLOW
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.io.tables import write_table
from sparse_hearing.report import page
from sparse_hearing.report.own_sounds import for_design
from sparse_hearing.studies import omissions
from sparse_hearing.studies.judge import judge
from sparse_hearing.studies.measures import measures
from sparse_hearing.studies.predictions import short_paper
from sparse_hearing.studies.predictions.cast import cast_of
from sparse_hearing.studies.predictions.claims import context, optimal_stimulus
from sparse_hearing.studies.predictions.claims.short_paper import claims as short_claims
from sparse_hearing.studies.predictions.patches import learn
from sparse_hearing.studies.predictions.settings import Settings

ARTICLE = yaml.safe_load((WORKFLOW / "report/article.yaml").read_text())
SOUND = str(CORPUS / "cello/C3.ogg")
DUO = {"Duo": {"low {x}": SOUND, "high": SOUND}}
SPECTROGRAM = {"lowest_hz": 110, "bands": 11, "bands_per_octave": 2}
SMALL = Settings(
    patches={"spectrogram": SPECTROGRAM, "frames": 2, "atoms": 2, "train": 50, "test": 10, "iterations": 5},
    refits={"count": 2},
    short_paper={"mixtures": 10},
)


def design(**settings):
    return design_of(load_config(Path("no config.yaml"), settings))


def tones(frequencies_hz):
    rate_hz = SMALL.patches.spectrogram.rate_hz
    time_s = np.arange(2 * rate_hz) / rate_hz
    rows = [
        (kind, "", "a.wav", rate_hz, np.sin(2 * np.pi * hz * time_s)) for kind, hz in frequencies_hz.items()
    ]
    return pd.DataFrame(rows, columns=["source", "path", "recording", "rate_hz", "samples"])


@pytest.fixture(scope="module")
def duo_claims():
    sounds = tones({"low {x}": 220, "high": 1760})
    head = read_hrtf(HRTF, None)
    scores = short_paper.score(sounds, head, "Duo", SMALL.patches, SMALL.refits, SMALL.short_paper, seed=0)
    with pytest.warns(Note, match="left out"):
        claims = judge(short_paper.summarise(scores)["measures"], short_claims(SMALL, design(ensembles=DUO)))
    return claims.assign(preset="smoke")


@pytest.mark.parametrize("examples", [{}, {"clarinet": "low {x}", "trumpet": "high"}, {"flute": "low {x}"}])
def test_two_kinds_give_two_different_contexts_and_named_parts_are_kept(examples):
    cast = cast_of(design(ensembles=DUO, examples=examples))
    assert {cast.clarinet, cast.flute} == {"low {x}", "high"}
    assert dict(cast).items() >= examples.items()


@pytest.mark.parametrize("kinds, each", [(2, 6), (6, 2), (20, 2)])
def test_kinds_share_the_atoms_and_each_learns_its_own_tone(kinds, each):
    frequencies_hz = {str(kind): 220 * 2 ** (kind % 4) for kind in range(kinds)}
    dictionary = learn(tones(frequencies_hz), read_hrtf(HRTF, None), SMALL.patches, seed=0)["dictionary"]
    assert set(dictionary.source.value_counts()) == {each}
    assert dictionary.groupby("source").peak_hz.median().to_dict() == pytest.approx(frequencies_hz)


def test_the_short_papers_claims_name_the_ensemble_and_leave_out_the_example(duo_claims):
    claims = duo_claims.set_index("id")
    assert list(claims.index[claims.verdict == "needs data"]) == [
        "short_paper.two_flutes",
        "short_paper.activity_adds",
    ]
    assert "Duo is low {x}, high" in claims.departures["short_paper.excellent.Duo"]
    assert "music" not in duo_claims.to_csv()


def test_claims_name_a_replaced_source_even_the_flute():
    replaced = design(sources={"cello": str(CORPUS / "violin"), "flute": str(CORPUS / "horn")})
    assert "any violin stimulus" in next(optimal_stimulus.claims(SMALL, replaced)).statement
    assert (
        "your music is violin, clarinet, trumpet, harp, harpsichord, horn"
        in next(context.claims(SMALL, replaced)).departures
    )


def test_the_article_stays_as_it_is_for_the_bundled_sounds_and_names_none_of_them_otherwise():
    assert for_design(ARTICLE, design()) == ARTICLE
    claims = [
        claim
        for section in for_design(ARTICLE, design(ensembles=DUO)).values()
        for claim in section["claims"]
    ]
    words = str([(claim["words"], claim["about"], list(claim["rows"].values())) for claim in claims]).lower()
    bundled = ["music", "animal", "speech", "talker", "trumpet", "harp", "flute", "cello", "clarinet"]
    assert [name for name in bundled if name in words] == []
    assert claims[0]["rows"] == {"sparse_beats_dense.Duo": "Duo"}


def test_omissions_follow_the_lead_and_say_which_claims_were_not_tested(duo_claims):
    claims = duo_claims[:1].assign(id="sparseness_index.Duo")
    measured = measures({("sparseness_index", "short_window"): 0.25}, condition="Duo")
    config = Config()
    sections = (config.separation, config.predictions, config.masking, config.vision)
    with pytest.warns(Note, match="does not test optimal_stimulus.own_feature"):
        table = omissions.table(claims, measured, *sections, lead="Duo")
    assert table[["claim", "as_printed"]].values.tolist() == [["sparseness_index.Duo", 0.25]]


def test_the_report_has_a_note_for_a_missing_figure_and_no_link_to_a_table_that_was_not_made(
    duo_claims, tmp_path
):
    encoding = duo_claims[:1].assign(id="encoding.mca", table="predictions/encoding/scores.parquet")
    claims = pd.concat([duo_claims, encoding], ignore_index=True)
    claims.loc[claims.figure == "short_2", "table"] = "not_made.parquet"
    for name in set(claims.table) - {"not_made.parquet"}:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        write_table(pd.DataFrame({"x": [1]}), tmp_path / name)
    (tmp_path / "config.yaml").touch()
    nothing = pd.DataFrame(columns=["package", "author", "licence", "file"])
    html = page.report(
        claims,
        *[nothing] * 4,
        results_dir=str(tmp_path),
        captions={},
        article=for_design(ARTICLE, design(ensembles=DUO)),
        template=str(WORKFLOW / "report/report.html.jinja"),
        left_out={"short_2": "No <flute>.", "short_4": "Nor here."},
        heard="Duo is low, high",
    )
    assert html.count("No &lt;flute&gt;.") == html.count("Nor here.") == 1
    assert "not_made" not in html
    assert "Duo: inconclusive." in html
    assert html.index("This is a toy run") < html.index("Your sounds: Duo is low, high")
