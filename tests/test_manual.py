import re
from pathlib import Path

import pandas as pd

from sparse_hearing.report.manual import ferrets_page, omissions_page, results_page, rooms_page, stereo_page

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_results_page_has_every_claim_and_every_cause(checkout):
    claims = pd.read_parquet(checkout / "results/claims.parquet")
    page = results_page(claims, str(checkout / "results"), {"asari_2_05": "Title\n\nCaption"}, {})
    for row in claims.itertuples():
        assert re.search(rf"^\| `{row.id}`.* {row.verdict} \|$", page, re.MULTILINE), row.id
        assert bool(re.search(rf"^- .*`{row.id}`", page, re.MULTILINE)) == (row.verdict == "differs")
    assert "preset=smoke" in page
    assert "![Title](figures/asari_2_05.png)" in page


def test_the_page_of_omissions_has_each_detail(checkout):
    omissions = pd.read_parquet(checkout / "results/omissions.parquet")
    page = omissions_page(omissions, "smoke")
    assert all(f"**{row.detail}.** Evidence: `{row.evidence}`" in page for row in omissions.itertuples())


def test_the_python_example_runs():
    page, variables = (ROOT / "docs/reference/python.md").read_text(), {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], variables)
    assert (variables["learned"].shape, variables["probabilities"].shape[1]) == ((32, 16), 10)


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
    scenes = pd.read_parquet(checkout / "results/waveforms/stereo/summary.parquet")
    first = scenes[scenes.method == "ours"].iloc[0]
    assert f"| {first.scene} | {first.improvement_db:z.1f} (" in stereo_page(scenes)
    page = ferrets_page(encoded["claims"], encoded["scores"], "smoke")
    assert f"{encoded['scores'].groupby('model').cc_norm.mean().network:.2f} (" in page
