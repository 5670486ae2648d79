"""One offline page: an article with figures and sounds, then the data, the settings and every claim."""

import base64
import io
import re
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd
import soundfile
import soxr

from sparse_hearing.atomic import whole_file
from sparse_hearing.io.tables import read_table
from sparse_hearing.report import robustness
from sparse_hearing.report.article import (
    Sections,
    claimed_range,
    filled,
    number,
    numbered_departures,
    with_stop,
)
from sparse_hearing.report.counts import PLURAL, SUPPORTS, VERDICTS, caveats, counts
from sparse_hearing.report.markdown import TOY
from sparse_hearing.studies.findings import UNTESTED, findings, with_findings

ROLES = {
    "mixture": "Mixture",
    "original": "Originals",
    "few_neurons": "Few neurons",
    "many_neurons": "Many neurons",
    "persistent": "Our method",
    "thesis": "The thesis's method",
    "fastmnmf2": "FastMNMF2",
}
PLAYBACK_HZ = 32000  # MP3, which every browser plays, has only a few rates
PREVIEW_ROWS = 8


def _embedded(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _playable(samples: np.ndarray, ears: int, rate_hz: int) -> str:
    sound = soxr.resample(samples.reshape(-1, ears), rate_hz, PLAYBACK_HZ)
    buffer = io.BytesIO()
    soundfile.write(buffer, sound, PLAYBACK_HZ, format="MP3")
    return _embedded(buffer.getvalue(), "audio/mpeg")


def _players(sounds: pd.DataFrame) -> dict[str, dict[str, list]]:
    scenes: dict[str, dict[str, list]] = {}
    for row in sounds.itertuples():
        material = row.material[0].upper() + row.material[1:]
        ears = "one ear" if row.ears == 1 else "two ears"
        scene = scenes.setdefault(f"{material}, {ears}", {})
        players = scene.setdefault(ROLES[row.role], [])
        players.append((row.source, _playable(row.samples, row.ears, row.rate_hz)))
    return scenes


def _cell(value: object) -> str:
    if isinstance(value, np.ndarray):
        return f"[{value.size:,} values]"
    if isinstance(value, float):
        return number(value)
    return "" if value is None else str(value)


def _preview(path: Path) -> dict:
    """A browser cannot show Parquet, so the page holds a table's first rows."""
    table = read_table(path)
    rows = [[_cell(value) for value in row] for row in table.head(PREVIEW_ROWS).itertuples(index=False)]
    return {"length": len(table), "columns": list(table), "rows": rows}


def _tables(claims: pd.DataFrame, results_dir: str, left_out: dict[str, str]) -> dict[str, dict]:
    """Those that this run made. One that only a missing figure has may still lie there from an earlier run."""
    is_untested = claims.verdict == "needs data"
    is_absent = claims.table.map(lambda name: not Path(results_dir, name).exists())
    made = claims.table[~(is_untested & (is_absent | claims.figure.isin(left_out)))]
    return {name: _preview(Path(results_dir, name)) for name in sorted(set(made))}


def _by_claim(claims: pd.DataFrame) -> dict[str, dict[str, list]]:
    """By paper, then by the claim of which a row is a part."""
    papers: dict[str, dict[str, list]] = {}
    for row in claims.to_dict("records"):
        papers.setdefault(row["paper"], {}).setdefault(row["id"].partition(".")[0], []).append(row)
    return papers


def _by_paper(claims: pd.DataFrame) -> dict[str, list[dict]]:
    """Each finding, with the `claims` that test it."""
    papers: dict[str, list[dict]] = {}
    for row in findings(claims).assign(caveat=caveats).to_dict("records"):
        members = claims[claims.finding == row["finding"]].to_dict("records")
        papers.setdefault(row["paper"], []).append(row | {"claims": members})
    return papers


def _grid(table: pd.DataFrame | None) -> dict | None:
    if table is None:
        return None
    verdicts = robustness.grid(table)
    values = robustness.labelled(table).set_index(["id", "run"]).measured
    verdicts = verdicts.loc[:, (verdicts != "").any()]  # a reading can equal the default
    rows = {
        id: {
            "changes": robustness.changes(row),
            "cells": [(verdict, values.get((id, run), np.nan)) for run, verdict in row.items()],
        }
        for id, row in verdicts.iterrows()
    }
    return {"runs": list(verdicts), "agreement": robustness.agreement(table), "rows": rows}


def embedded_figure(path: Path, caption: str) -> dict[str, str]:
    title, _, text = caption.partition("\n\n")
    return {
        "title": title,
        "heading": with_stop(title),
        "short": re.sub(r".*\((.*Fig.*)\)$", r"\1", title),
        "caption": text,
        "image": _embedded(path.read_bytes(), "image/png"),
    }


def report(
    claims: pd.DataFrame,
    omissions: pd.DataFrame,
    sounds: pd.DataFrame,
    inputs: pd.DataFrame,
    versions: pd.DataFrame,
    results_dir: str,
    captions: dict[str, str],
    article: Sections,
    template: str,
    left_out: dict[str, str] | None = None,
    heard: str = "",
) -> str:
    """`left_out` says why each missing figure is, and `heard` names the user's sounds."""
    left_out = left_out or {}
    claims = with_findings(claims)
    loader = jinja2.FileSystemLoader(Path(template).parent)
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters |= {"number": number, "claimed_range": claimed_range}
    figures = {
        name: embedded_figure(Path(results_dir, "figures", f"{name}.png"), caption)
        for name, caption in captions.items()
    }
    sections = filled(article, claims)
    departures = numbered_departures(claims, sections).to_dict("index")
    tables = _tables(claims, results_dir, left_out)

    def departures_of(ids: list[str]) -> list[int]:
        return [place for place, departure in departures.items() if set(ids) & set(departure["ids"])]

    return environment.get_template(Path(template).name).render(
        preset=claims.preset.iloc[0],
        toy=TOY if claims.preset.iloc[0] == "smoke" else "",
        heard=heard,
        counts=counts(claims),
        support=counts(claims, "support"),
        findings=_by_paper(claims),
        untested=UNTESTED,
        verdicts=[verdict for verdict in VERDICTS if verdict != "partly"],
        supports=SUPPORTS,
        plural=PLURAL,
        sections=sections,
        omissions=omissions.to_dict("records"),
        departures=departures,
        departures_of=departures_of,
        papers=_by_claim(claims),
        has_units=tables["predictions/encoding/scores.parquet"]["length"] > 0,
        grid=_grid(robustness.current(results_dir)),
        marks=robustness.MARKS,
        legend=robustness.LEGEND,
        figures=figures,
        unshown=dict(figures),
        left_out=left_out,
        unsaid=dict(left_out),
        tables=tables,
        scenes=_players(sounds),
        settings=Path(results_dir, "config.yaml").read_text(encoding="utf-8"),
        versions=versions.to_dict("records"),
        credits=inputs.groupby(["package", "author", "licence"]).size().items(),
        own_files=list(inputs.file[inputs.package.isna()]),
    )


def again(results_dir: str, **arguments: Any) -> str:
    """The report with the grid of readings, in place. As its input, the grid would make every run wait for them."""
    with whole_file(Path(results_dir, "report.html")) as scratch:
        scratch.write_text(report(results_dir=results_dir, **arguments), encoding="utf-8")
    return ""
