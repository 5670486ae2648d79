import re
from pathlib import Path

import pandas as pd
import pytest

from sparse_hearing.report.manual import results_page

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_results_page_has_every_claim_and_every_cause(checkout):
    claims = pd.read_parquet(checkout / "results/claims.parquet")
    page = results_page(claims, str(checkout / "results"), {"asari_2_05": "Title\n\nCaption"}, {})
    for row in claims.itertuples():
        assert re.search(rf"^\| `{row.id}`.* {row.verdict} \|$", page, re.MULTILINE), row.id
        assert bool(re.search(rf"^- .*`{row.id}`", page, re.MULTILINE)) == (row.verdict == "differs")
    assert "preset=smoke" in page
    assert "![Title](figures/asari_2_05.png)" in page


@pytest.mark.parametrize("name", ["python.md", "binary-models.md"])
def test_a_pages_example_runs(name):
    code, variables = re.search(r"```python\n(.*?)```", (ROOT / "docs" / name).read_text(), re.DOTALL)[1], {}
    exec(code, variables)
    assert variables.keys() & {"learned", "probabilities"}


def test_links_lead_to_files():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text())]
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
