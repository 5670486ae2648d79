"""What the manual's generated pages share: tables of claims, and the excerpts that the README repeats."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from sparse_hearing.report.article import claimed_range, number, with_interval, with_stop
from sparse_hearing.studies.judge import RIVAL_WORDS

GENERATED = "This page is [generated](guides/rebuilding.md)"
TOY = "This is a toy run (preset smoke). It shows that the workflow runs; its numbers and verdicts mean nothing."
EXCERPT = re.compile(r"<!-- excerpt: (.+?) -->\n.*?<!-- end -->", re.DOTALL)


def page(*parts: str) -> str:
    return "\n\n".join(filter(None, parts)) + "\n"


def heading(title: str, preset: str) -> str:
    """The top of a page, which says if the run is a toy."""
    return f"# {title}\n\n**{TOY}**" if preset == "smoke" else f"# {title}"


def as_text(words: str) -> str:
    """Users' names may hold what Markdown takes for markup."""
    return re.sub(r"([|<*\[])", r"\\\1", words)


def table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    def line(cells: Iterable[object]) -> str:
        return "| " + " | ".join(as_text(str(cell)) for cell in cells) + " |"

    header = list(header)
    return "\n".join([line(header), "|" + "---|" * len(header), *map(line, rows)])


def figure(file: str, caption: str) -> str:
    """A picture in the folder `figures`. The caption's first paragraph is its title."""
    title, _, rest = caption.partition("\n\n")
    return f"![{title}](figures/{file})\n\n**{with_stop(title)}** {rest}"


def excerpt(name: str, *parts: str) -> str:
    """It holds no link, since the README lies in another folder."""
    return f"<!-- excerpt: {name} -->\n\n{page(*parts)}\n<!-- end -->"


def with_excerpts(readme: Path) -> str:
    """The README's text, with each excerpt as the pages in docs/ now have it."""
    texts = (file.read_text(encoding="utf-8") for file in readme.parent.glob("docs/*.md"))
    current = {match[1]: match[0] for text in texts for match in EXCERPT.finditer(text)}
    return EXCERPT.sub(lambda match: current[match[1]], readme.read_text(encoding="utf-8"))


def published(row: Any) -> str:
    return ": ".join(filter(None, [row.published, claimed_range(row.rule)]))


def short_name(rival: str) -> str:
    return rival.partition(" (")[0]


def _cells(row: Any) -> list[str]:
    claim = f"`{row.id}`"
    if row.kind != "published":
        claim += f" ({row.kind})"
    rival = short_name(row.control)
    if row.control_verdict:
        rival += f": {number(row.control_measured)}, {RIVAL_WORDS[row.control_verdict]}"
    return [
        claim,
        row.statement,
        published(row),
        with_interval(row.measured, row.low, row.high),
        rival,
        row.support,
        row.verdict,
    ]


def verdicts(claims: pd.DataFrame) -> Iterator[str]:
    header = ["claim", "measure", "published: range", "measured (95% interval)", "strongest rival"]
    for paper, rows in claims.groupby("paper", sort=False):
        yield f"### {paper}"
        yield table([*header, "support", "verdict"], map(_cells, rows.itertuples()))
        differing = rows[rows.verdict == "differs"]
        if len(differing):
            yield "Notes on those that differ:"
            notes = differing.groupby("note", sort=False).id
            yield "\n".join(f"- {', '.join(f'`{id}`' for id in ids)}. {note}" for note, ids in notes)
