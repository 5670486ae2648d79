"""The manual's generated pages on the papers: a run's claims, what they left out, and the grid of readings."""

import os
import platform
import re
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from sparse_hearing.config.variants import MAIN
from sparse_hearing.io.tables import read_table
from sparse_hearing.report.article import Sections, number
from sparse_hearing.report.counts import VERDICTS, caveats, counted, counts, outcomes
from sparse_hearing.report.markdown import (
    GENERATED,
    as_text,
    excerpt,
    figure,
    heading,
    page,
    published,
    table,
    verdicts,
)
from sparse_hearing.report.robustness import LEGEND, MARKS, agreement, changes, grid
from sparse_hearing.studies.findings import UNTESTED, findings, with_findings


def _hardware() -> str:
    info = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{os.cpu_count()} cores of {name[1] if name else platform.machine()}"


def _scoreboard(claims: pd.DataFrame, article: Sections) -> Iterator[str]:
    titles = {section["paper"]: section["title"] for section in article.values()}
    yield (
        f"With the `{claims.preset.iloc[0]}` preset, of the papers' {sum(counts(claims).values())} findings: "
        f"**{counted(claims)}**. Where a rival can test the mechanism: **{counted(claims, 'support')}**."
    )
    papers = claims[claims.kind == "published"].groupby("paper", sort=False)
    yield table(
        ["paper", *VERDICTS],
        (
            [titles.get(paper, paper), *(counts(rows).get(word, 0) for word in VERDICTS)]
            for paper, rows in papers
        ),
    )


def _findings(claims: pd.DataFrame) -> Iterator[str]:
    ids = with_findings(claims).groupby("finding").id.agg(lambda ids: ", ".join(f"`{id}`" for id in ids))
    for paper, rows in findings(claims).assign(caveat=caveats).groupby("paper", sort=False):
        yield f"### {paper}"
        yield table(
            ["the paper asserts", "verdict", "support", "the claims that test it"],
            (
                [row.statement, row.verdict + row.caveat, row.support, ids[row.finding]]
                for row in rows.itertuples()
            ),
        )
        if untested := [row for row in UNTESTED if row.paper == paper]:
            yield table(["not tested", "why"], ([row.statement, row.reason] for row in untested))


def _costs(results_dir: str) -> Iterator[str]:
    folder = Path(results_dir, "benchmarks")
    # A killed job leaves its file empty.
    files = sorted(file for file in folder.rglob("*.tsv") if file.stat().st_size)
    last_runs = [pd.read_csv(file, sep="\t").tail(1) for file in files]
    names = [str(file.relative_to(folder).with_suffix("")) for file in files]
    jobs = pd.concat(last_runs, keys=names).droplevel(1)
    jobs = jobs[["s", "cpu_time", "max_rss"]].apply(pd.to_numeric, errors="coerce")
    yield "## Cost"
    yield (
        f"By the run's `benchmarks`, {len(jobs)} jobs took {jobs.cpu_time.sum() / 60:.0f} CPU minutes, "
        f"and none used over {jobs.max_rss.max() / 1000:.1f} GB. The largest:"
    )
    largest = jobs.nlargest(5, "cpu_time").itertuples()
    yield table(
        ["job", "CPU seconds", "MB"],
        ([f"`{job.Index}`", f"{job.cpu_time:.0f}", f"{job.max_rss:.0f}"] for job in largest),
    )


def results_page(
    claims: pd.DataFrame,
    results_dir: str,
    captions: dict[str, str],
    article: Sections,
    left_out: dict[str, str] | None = None,
    heard: str = "",
) -> str:
    """`left_out` says why each missing figure is, and `heard` names the user's sounds."""
    figures = [figure(f"{name}.png", caption) for name, caption in captions.items()]
    for name, reason in (left_out or {}).items():
        figures.append(f"**No figure `{name}`.** {as_text(reason)}")
    return page(
        heading("Results", claims.preset.iloc[0]),
        as_text(f"Your sounds: {heard}.") if heard else "",
        f"{GENERATED} from a whole run on {_hardware()}. [Verdicts](reference/verdicts.md) explains the columns, and "
        "the [glossary](glossary.md) the words. [Readings and seeds](readings.md) says which verdicts are firm, and "
        "[Ferrets](ferrets.md) has those that need data. Your own run's `report.html` has every figure.",
        "## Findings",
        excerpt("papers", *_scoreboard(claims, article)),
        *_findings(claims),
        "## Main figures",
        *figures,
        "## Every claim",
        "A claim that is marked `identity` or `ours` belongs to no finding, and is not counted above.",
        *verdicts(claims),
        *_costs(results_dir),
    )


def omissions_page(omissions: pd.DataFrame, preset: str, article: Sections) -> str:
    needed = omissions[omissions.needed]
    first = omissions.drop_duplicates("claim").set_index("claim")
    examples = [section["omission"] for section in article.values() if "omission" in section]
    parts = [
        heading("What the papers left out", preset),
        f"Each entry is a detail that you need in order to get a paper's result, and that the paper does not print. "
        f"{GENERATED} from `omissions.parquet`. [The evidence](reference/verdicts.md#which-method-is-the-papers) for a "
        "detail is the authors' own `program`, another statement in the `paper`, or only the `match` with the result. "
        "The value as printed is often that of one replicate. The [study pages](../README.md#manual) have the "
        "equations.",
        excerpt(
            "omissions",
            f"We found {len(needed)} such details. For {(needed.evidence == 'match').sum()} of them, our only "
            f"evidence is that the result then comes out. These examples are from the `{preset}` preset:",
            "\n".join(
                "- " + example["words"].format(**first.loc[example["claim"]])
                for example in examples
                if example["claim"] in first.index
            ),
        ),
    ]
    for paper, rows in omissions.assign(outcome=outcomes(omissions)).groupby("paper", sort=False):
        parts.append(f"## {paper}")
        for row in rows.itertuples():
            values = [f"{number(row.with_detail)}, {row.outcome}", number(row.as_printed)]
            parts += [
                f"**{row.detail}.** Evidence: `{row.evidence}`. {row.why}",
                ""
                if row.needed
                else "In this run the result comes out without it too, so it is not counted above.",
                table(
                    [f"`{row.claim}`", "published: range", "with the detail", f"as printed: {row.printed}"],
                    [[row.statement, published(row), *values]],
                ),
            ]
    return page(*parts)


def _presets(claims: pd.DataFrame, results_dir: str) -> Iterator[str]:
    """Beside a run of the `paper` preset, if there is one in the folder `paper`."""
    preset = claims.preset.iloc[0]
    file = Path(results_dir, "paper", "claims.parquet")
    tally = f"The `{preset}` preset is smaller. Of its {sum(counts(claims).values())} findings: {counted(claims)}."
    if not file.exists():
        yield tally
        return
    both = claims.merge(read_table(file), on="id", suffixes=("", "_paper"))
    disputed = both[(both.verdict != both.verdict_paper) & (both.kind == "published")]
    mild = (disputed[["verdict", "verdict_paper"]] == "inconclusive").any(axis=1)
    yield (
        f"{tally} The two presets disagree on the verdicts of {len(disputed)} claims. In "
        f"{'each' if mild.all() else mild.sum()} of those, one preset is merely inconclusive."
    )
    yield table(
        ["claim", f"`{preset}`", "`paper`"],
        (
            [
                f"`{row.id}`",
                f"{number(row.measured)}, {row.verdict}",
                f"{number(row.measured_paper)}, {row.verdict_paper}",
            ]
            for row in disputed.itertuples()
        ),
    )


def readings_page(claims: pd.DataFrame, robustness: pd.DataFrame, results_dir: str) -> str:
    marks = grid(robustness)
    hangs = marks.apply(changes, axis=1) != ""
    parts = [
        heading("Readings and seeds", claims.preset.iloc[0]),
        "Which verdicts are firm? A [reading](reference/verdicts.md#readings) is another way to take a paper, and a "
        f"seed sets the random numbers. {GENERATED} from a run of each with the `{claims.preset.iloc[0]}` preset.",
        "## The size of the run",
        "[Results](results.md) is from the `paper` preset.",
        *_presets(claims, results_dir),
        "## Verdicts that hang on a choice or a seed",
        agreement(robustness),
        f"The marks are: {LEGEND}. A blank means that the reading does not touch the claim.",
    ]
    for paper, rows in marks[hangs].groupby(claims.set_index("id").paper, sort=False):
        rows = rows.loc[:, (rows != "").any()].replace(MARKS)
        parts += [f"### {paper}", table(["claim", *rows], ([f"`{id}`", *row] for id, row in rows.iterrows()))]
    parts.append("## Verdicts that stand in every run")
    for verdict, rows in marks[~hangs].groupby(MAIN):
        parts.append(f"**{str(verdict).capitalize()}:** {', '.join(f'`{id}`' for id in rows.index)}.")
    return page(*parts)


def picture(results_dir: str, name: str) -> bytes:
    return Path(results_dir, "figures", f"{name}.png").read_bytes()
