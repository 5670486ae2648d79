"""One offline page of all that concerns the recordings, for a lab's meeting."""

from pathlib import Path

import jinja2
import numpy as np
import pandas as pd

from sparse_hearing.report.article import claimed_range, number
from sparse_hearing.report.markdown import TOY
from sparse_hearing.report.page import embedded_figure
from sparse_hearing.studies.predictions.encoding.comparisons import MODELS

# Each question of the page, and how the ids of its claims start.
QUESTIONS = {
    "thesis": ("encoding.l1", "encoding.signed"),
    "sheikh": ("encoding.mca", "encoding.bsc"),
    "asymmetry": ("single_cell_symmetry.recorded", "population_asymmetry.recorded"),
    "rates": ("evoked_rates.",),
    "tuning": ("modulation_match", "tuning_widths.", "slow_rates"),
}
MODELS_ALONE = "slow_rates.models"
SHOWN_STIMULI = 10


def about_recordings(claims: pd.DataFrame, preset: str) -> pd.DataFrame:
    """Of the experiments that read recordings, the claims that take them."""
    return claims[claims.id != MODELS_ALONE].assign(preset=preset)


def _with_interval(value: float, low: float, high: float) -> str:
    """To the decimal that shows the interval's width."""
    if np.isnan(value) or np.isnan(low):
        return number(value)
    decimals = 3 if high - low < 0.1 else 2 if high - low < 1 else 1
    return "{:.{decimals}f} ({:.{decimals}f} to {:.{decimals}f})".format(value, low, high, decimals=decimals)


def page(
    tests: pd.DataFrame,
    ranking: pd.DataFrame,
    results_dir: str,
    captions: dict[str, str],
    template: str,
    preset: str,
    played: str,
    folder: str | None = None,
    group_by: str | None = None,
    claims: pd.DataFrame | None = None,
    units: pd.DataFrame | None = None,
    groups: pd.DataFrame | None = None,
) -> str:
    """With no `folder` of recordings, it has only the plan. `played` names the plan's stimuli."""
    loader = jinja2.FileSystemLoader(Path(template).parent)
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters |= {"number": number, "claimed_range": claimed_range}
    rows = [] if claims is None else claims.set_index("id", drop=False).to_dict("records")
    return environment.get_template(Path(template).name).render(
        toy=TOY if preset == "smoke" else "",
        preset=preset,
        folder=folder,
        group_by=group_by,
        units=units,
        groups=groups,
        models=MODELS,
        claims={row["id"]: row for row in rows},
        questions={
            name: [row for row in rows if row["id"].startswith(starts)] for name, starts in QUESTIONS.items()
        },
        tests={row["test"]: row for row in tests.to_dict("records")},
        ranking=ranking.head(SHOWN_STIMULI).to_dict("records"),
        stimuli=len(ranking),
        played=played,
        sound_s=tests.sound_s.iloc[0],
        figures={
            name: embedded_figure(Path(results_dir, "figures", f"{name}.png"), caption)
            for name, caption in captions.items()
        },
        with_interval=_with_interval,
    )
