"""One offline page: verdicts, figures, parameters and credits."""

import base64
from pathlib import Path

import jinja2
import numpy as np
import pandas as pd


def _number(value: float) -> str:
    return "" if np.isnan(value) else f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def _embedded(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def report(
    claims: pd.DataFrame,
    inputs: pd.DataFrame,
    versions: pd.DataFrame,
    results_dir: str,
    captions: dict[str, str],
    template: str,
) -> str:
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["number"] = _number
    figures = [
        {
            "id": name,
            "title": caption.partition("\n\n")[0],
            "caption": caption.partition("\n\n")[2],
            "image": _embedded(Path(results_dir, "figures", f"{name}.png").read_bytes(), "image/png"),
        }
        for name, caption in captions.items()
    ]
    return environment.from_string(Path(template).read_text(encoding="utf-8")).render(
        preset=claims.preset.iloc[0],
        counts=claims.verdict.value_counts().to_dict(),
        papers={paper: rows.to_dict("records") for paper, rows in claims.groupby("paper", sort=False)},
        figures=figures,
        settings=Path(results_dir, "config.yaml").read_text(encoding="utf-8"),
        versions=versions.to_dict("records"),
        credits=inputs.groupby(["package", "author", "licence"]).size().items(),
        own_files=list(inputs.file[inputs.package.isna()]),
    )
