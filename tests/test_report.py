"""Both reports of the smoke run, opened from disk in a real browser."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pandas as pd
import pytest
import yaml
from playwright.sync_api import expect, sync_playwright

from sparse_hearing.config.readings import READINGS
from sparse_hearing.io.bundled import WORKFLOW
from sparse_hearing.report import units
from sparse_hearing.studies.findings import FINDINGS

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]
PLAY = """async audio => {
    const bytes = Uint8Array.from(atob(audio.src.split(",")[1]), letter => letter.charCodeAt(0));
    const sound = await new OfflineAudioContext(1, 1, 32000).decodeAudioData(bytes.buffer);
    const ended = new Promise(resolve => { audio.onended = audio.onerror = resolve; });
    await audio.play();
    await ended;
    const peak = sound.getChannelData(0).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return {ended: audio.ended, seconds: audio.currentTime, ears: sound.numberOfChannels, peak};
}"""


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if path is None:
        pytest.skip("no chromium or google-chrome on PATH")
    with sync_playwright() as playwright:
        # Chromium's sandbox refuses to start as root.
        yield playwright.chromium.launch(executable_path=path, args=QUIET, chromium_sandbox=os.geteuid() != 0)


@contextmanager
def opened(browser, path):
    """Offline; whatever is done with the page, it must ask for nothing else and raise no error."""
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        requests = []
        errors = []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(path.as_uri())
        yield page
        assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [path.as_uri()]
        assert errors == []


@pytest.fixture(scope="module")
def page(browser, checkout):
    with opened(browser, checkout / "results/report.html") as page:
        yield page


def linked_file(link):
    return Path(url2pathname(urlparse(link).path))


def test_the_page_works_alone_and_offline(browser, checkout, tmp_path):
    with opened(browser, Path(shutil.copy(checkout / "results/report.html", tmp_path))) as page:
        widths = page.locator("img").evaluate_all("images => images.map(image => image.naturalWidth)")
        assert len(widths) == len(list(checkout.glob("results/figures/*.png")))
        assert min(widths) > 0


def test_every_sound_plays_to_its_end_and_is_not_silent(page, checkout):
    folder = checkout / "results/waveforms"
    sounds = pd.concat(
        pd.read_parquet(folder / part / "sounds.parquet")
        for part in ("", "rooms", "stereo", "../overcompleteness")
    )
    page.locator("#sounds").click()  # a page may play only after a gesture
    played = pd.DataFrame(page.locator("audio").evaluate_all(f"all => Promise.all(all.map({PLAY}))"))
    assert sorted(played.ears) == sorted(sounds.ears)
    assert played.ended.all()
    assert played.seconds.min() >= 0.99 * (sounds.samples.map(len) / sounds.ears / sounds.rate_hz).min()
    assert played.peak.min() > 0


def test_each_claim_links_to_its_figure_and_its_table(page, checkout):
    results = checkout / "results"
    claims = pd.read_parquet(results / "claims.parquet")
    rows = page.locator("tr:has(td.verdict)").evaluate_all(
        """rows => Object.fromEntries(rows.map(row => {
            const [figure, table] = [...row.querySelectorAll(".see a")].map(
                link => document.getElementById(decodeURIComponent(link.hash.slice(1))));
            const image = figure.querySelector("img");
            return [row.id, {
                verdict: row.cells[0].innerText,
                support: row.cells[1].innerText,
                shown: image.naturalWidth > 0 && image.checkVisibility() && table.checkVisibility(),
                files: [figure, table].map(target => target.querySelector("a").href),
            }];
        }))"""
    )
    assert set(rows) == set(claims.id)
    for claim in claims.itertuples():
        row = rows[claim.id]
        files = [results / f"figures/{claim.figure}.pdf", results / claim.table]
        assert (row["verdict"], row["support"]) == (claim.verdict, claim.support)
        assert row["shown"], claim.id
        assert [linked_file(link) for link in row["files"]] == files
        assert all(file.is_file() for file in files), claim.id


@pytest.mark.parametrize("link", ["figure", "table"])
def test_a_click_brings_the_target_into_view(page, link):
    page.locator("tr:has(td.verdict)").first.get_by_role("link", name=link).click()
    expect(page.locator(":target").locator("img, table")).to_be_in_viewport()


def test_each_omission_is_shown_and_leads_to_its_claim(page, checkout):
    omissions = pd.read_parquet(checkout / "results/omissions.parquet")
    links = page.locator(".omissions a").evaluate_all("links => links.map(link => link.hash.slice(1))")
    assert links == list(omissions.claim)


def test_a_file_name_with_markup_stays_text(page, checkout):
    (file,) = (checkout / "my sounds").iterdir()
    assert "<b>" in file.name
    page.get_by_text("Your own files").click()
    item = page.locator("details", has_text="Your own files").locator("ul li")
    expect(item).to_be_visible()
    assert item.inner_text().endswith(file.name)
    assert item.locator("*").count() == 0


def test_snakemakes_own_report_has_every_figure_with_its_caption(browser, page, checkout, tmp_path):
    run = subprocess.run(
        [sys.executable, "-m", "snakemake", "--report", tmp_path / "snakemake.html"],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout / "workflow")},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr[-4000:]
    ours = {figure.get_attribute("id"): figure.inner_text() for figure in page.locator("figure").all()}
    with opened(browser, tmp_path / "snakemake.html") as theirs:
        captions = theirs.evaluate(
            """Object.fromEntries(Object.values(results).map(result => [
                result.labels.figure,
                new DOMParser().parseFromString(result.caption, "text/html").body.textContent,
            ]))"""
        )
        assert set(captions) == set(ours)
        for name, caption in captions.items():
            toy, title, rest = caption.split("\n", 2)
            assert toy.startswith("This is a toy run")
            stop = "" if title.endswith("?") else "."
            assert f"{title}{stop} {rest} PDF".split() == ours[name].split(), name
        theirs.get_by_text("separation", exact=True).first.click()
        theirs.get_by_role("row", name="asari_2_05").locator("a").last.click()
        expect(theirs.get_by_text(captions["asari_2_05"].split("\n")[1], exact=True)).to_be_visible()


@pytest.mark.parametrize("width", [1366, 390])
def test_the_page_opens_with_the_answer_and_its_figures_can_be_read(browser, checkout, width):
    with opened(browser, checkout / "results/report.html") as page:
        page.set_viewport_size({"width": width, "height": 768})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        expect(page.locator("#toy")).to_be_in_viewport()
        expect(page.locator("#answer")).to_be_in_viewport()
        assert min(page.locator("img").evaluate_all("images => images.map(image => image.width)")) > 650


def test_the_article_gives_each_main_claim_its_verdict_and_the_table_comes_last(page, checkout):
    claims = pd.read_parquet(checkout / "results/claims.parquet").set_index("id")
    for name, section in yaml.safe_load((WORKFLOW / "report/article.yaml").read_text()).items():
        assert page.locator(f"section#{name} .claim").count() == len(section["claims"])
        assert page.locator(f"section#{name} figure").count() > 0
    found = page.locator(".findings a.row").evaluate_all(
        "all => all.map(a => [a.hash.slice(1), a.innerText])"
    )
    for id, words in found:
        assert f"{claims.verdict[id]}, {claims.support[id]}".removesuffix(", ") + "." in words.lower()
    assert page.locator("h2").last.inner_text() == "Every claim"


def test_each_departure_stands_once_and_its_claims_lead_to_it(page, checkout):
    claims = pd.read_parquet(checkout / "results/claims.parquet")
    listed = page.locator(".departures li").evaluate_all("all => all.map(li => [li.id, li.firstChild.data])")
    assert len({words for _, words in listed}) == len(listed)
    cited = page.locator(".claims tr[id]").evaluate_all(
        """rows => Object.fromEntries(rows.map(row =>
            [row.id, [...row.querySelectorAll("a[title]")].map(link => link.hash.slice(1))]))"""
    )
    for claim in claims.itertuples():
        expected = {f"{words}." for words in claim.departures.split("; ") if words}
        assert {dict(listed)[place] for place in cited[claim.id]} == expected, claim.id


def test_every_link_within_the_page_has_one_target(page):
    ids = page.locator("[id]").evaluate_all("all => all.map(each => each.id)")
    targets = page.locator("a[href^='#']").evaluate_all("all => all.map(a => decodeURI(a.hash.slice(1)))")
    assert len(set(ids)) == len(ids) and set(targets) <= set(ids)


def test_the_table_is_filtered_by_verdict_kind_paper_and_words(browser, checkout):
    claims = pd.read_parquet(checkout / "results/claims.parquet")
    with opened(browser, checkout / "results/report.html") as page:
        page.get_by_label("Verdict").select_option("needs data")
        page.get_by_label("Kind").select_option("published")
        shown = page.locator(".claims tr[id]:visible").evaluate_all("rows => rows.map(row => row.id)")
        assert set(shown) == set(claims.query("verdict == 'needs data' and kind == 'published'").id)
        page.get_by_label("Paper").select_option("Sheikh et al. 2019")
        page.get_by_label("Words").fill("WIDTH in time")
        expect(page.locator(".claims tr[id]:visible")).to_have_count(2)
        page.locator(".findings a.row").first.click()
        expect(page.locator("tr:target")).to_be_in_viewport()
        expect(page.locator("#readings + p + p")).to_contain_text("snakemake --cores all robustness")


@pytest.mark.exhaustive
def test_robustness_makes_its_table_and_the_grid_and_a_later_run_keeps_them(browser, checkout, tmp_path):
    folder = Path(shutil.copytree(checkout, tmp_path / "copy"))
    readings = dict.fromkeys(READINGS, False)
    readings["counts"] = {"predictions": {"hromadka": {"one_spike": False}}}
    config = yaml.safe_load((folder / "config.yaml").read_text())
    (folder / "config.yaml").write_text(
        yaml.safe_dump(config | {"robustness": {"seeds": 0, "readings": readings}})
    )

    def snakemake(*words):
        command = [sys.executable, "-m", "snakemake", "--cores", "2", *words]
        environment = os.environ | {"PYTHONPATH": str(checkout / "workflow")}
        run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr[-4000:]
        return run.stderr

    snakemake("robustness")
    table = pd.read_parquet(folder / "results/robustness.parquet")
    assert list(table) == ["id", "reading", "seed", "measured", "low", "high", "verdict", "support"]
    measured = table.pivot(index="id", columns="reading", values="measured").dropna()
    assert measured.counts["discriminability.sparse"] > measured.default["discriminability.sparse"]
    assert measured.counts["coding_cost.random"] == measured.default["coding_cost.random"]
    name = "predictions/geometry/runs.parquet"
    assert (folder / "results/robustness/readings/counts" / name).read_bytes() == (
        folder / "results" / name
    ).read_bytes()
    assert "Nothing to be done" in snakemake()
    with opened(browser, folder / "results/report.html") as page:
        expect(
            page.locator(".grid tr", has_text="discriminability.sparse_is_higher").locator("td")
        ).to_have_text(["✓", "✓"])


def test_the_units_page_draws_each_unit_and_keeps_its_name_as_text(browser, encoded, tmp_path):
    path = tmp_path / "units.html"
    tables = {name: table for name, table in encoded.items() if name not in ("measures", "sums")}
    template = WORKFLOW / "report/units.html.jinja"
    assert "toy run" not in units.page(**tables, template=template)
    path.write_text(units.page(**tables, template=template, preset="smoke"), encoding="utf-8")
    pictures = "[...document.querySelectorAll('canvas')].map(canvas => canvas.toDataURL())"
    with opened(browser, path) as page:
        expect(page.locator("body")).to_have_attribute("data-shown", "0")
        expect(page.get_by_text("This is a toy run")).to_be_in_viewport()
        first = page.evaluate(pictures)
        page.get_by_label("Next unit").click()
        expect(page.locator("body")).to_have_attribute("data-shown", "</script><b>2")
        assert len({*first, *page.evaluate(pictures)}) == 6
        r = encoded["scores"].query("model == 'linear'").r.iloc[1]
        assert float(page.locator("tbody td").nth(1).inner_text()) == pytest.approx(r, abs=0.006)


def test_each_finding_opens_into_its_rows(page, checkout):
    claims = pd.read_parquet(checkout / "results/claims.parquet")
    findings = pd.read_parquet(checkout / "results/findings.parquet")
    published = claims[claims.kind == "published"]
    assert set(published.finding) == set(findings.finding) == set(FINDINGS)
    shown = page.locator(".finding").evaluate_all(
        "all => all.map(one => [one.id, [...one.querySelectorAll('a.row')].map(link => link.hash.slice(1))])"
    )
    assert dict(shown) == {f"finding_{id}": list(rows) for id, rows in published.groupby("finding").id}
    assert f"tests {len(findings)} findings" in page.locator("#answer").inner_text()
