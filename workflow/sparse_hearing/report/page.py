"""One offline page: verdicts, figures, sounds, tables, parameters and credits."""

import base64
import io
from pathlib import Path

import jinja2
import numpy as np
import pandas as pd
import soundfile
import soxr

from sparse_hearing.io.tables import read_table

ROLES = {
    "mixture": "Mixture",
    "original": "Originals",
    "persistent": "Our method",
    "thesis": "The thesis's method",
}
PLAYBACK_HZ = 32000  # MP3, which every browser plays, has only a few rates
PREVIEW_ROWS = 8


def number(value: float) -> str:
    return "" if np.isnan(value) else f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def _embedded(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _playable(samples: np.ndarray, ears: int, rate_hz: int) -> str:
    sound = soxr.resample(samples.reshape(-1, ears), rate_hz, PLAYBACK_HZ)
    soundfile.write(buffer := io.BytesIO(), sound, PLAYBACK_HZ, format="MP3")
    return _embedded(buffer.getvalue(), "audio/mpeg")


def _players(sounds: pd.DataFrame) -> dict[str, dict[str, list]]:
    scenes: dict[str, dict[str, list]] = {}
    for row in sounds.itertuples():
        scene = scenes.setdefault(
            f"{row.material.capitalize()}, {'one ear' if row.ears == 1 else 'two ears'}", {}
        )
        scene.setdefault(ROLES[row.role], []).append(
            (row.source, _playable(row.samples, row.ears, row.rate_hz))
        )
    return scenes


def _cell(value: object) -> str:
    if isinstance(value, np.ndarray):
        return f"[{value.size:,} values]"
    return number(value) if isinstance(value, float) else "" if value is None else str(value)


def _preview(path: Path) -> dict:
    """A browser cannot show Parquet, so the page holds a table's first rows."""
    table = read_table(path)
    rows = [[_cell(value) for value in row] for row in table.head(PREVIEW_ROWS).itertuples(index=False)]
    return {"length": len(table), "columns": list(table), "rows": rows}


def report(
    claims: pd.DataFrame,
    sounds: pd.DataFrame,
    inputs: pd.DataFrame,
    versions: pd.DataFrame,
    results_dir: str,
    captions: dict[str, str],
    template: str,
) -> str:
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["number"] = number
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
        tables={name: _preview(Path(results_dir, name)) for name in sorted(set(claims.table))},
        scenes=_players(sounds),
        settings=Path(results_dir, "config.yaml").read_text(encoding="utf-8"),
        versions=versions.to_dict("records"),
        credits=inputs.groupby(["package", "author", "licence"]).size().items(),
        own_files=list(inputs.file[inputs.package.isna()]),
    )
