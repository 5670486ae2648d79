"""One offline page of the recorded units: raster, PSTH with the predictions, and STRF."""

import base64
import gzip
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd

from sparse_hearing.report.markdown import TOY
from sparse_hearing.studies.predictions.encoding import comparisons

SHOWN = ["linear", "linear_nonlinear", "l1", "l1_random", "mca", "bsc", "network"]
MODELS = {model: comparisons.MODELS[model] for model in SHOWN}


def _unit(strf: Any, scores: pd.DataFrame, psths: pd.DataFrame, rasters: pd.DataFrame) -> dict[str, Any]:
    """`data` has, for each stimulus, a byte for each bin of each trial, of the PSTH, and of each model."""
    rates = psths.set_index(["stimulus", "model"]).rate_hz
    stimuli = []
    parts = []
    for raster in rasters[rasters.stimulus.isin(psths.stimulus)].itertuples():
        bins = len(raster.counts) // raster.trials
        curves = np.nan_to_num([rates[raster.stimulus, model][:bins] for model in ("measured", *MODELS)])
        peak_hz = float(curves.max()) or 1
        stimuli.append({"name": raster.stimulus, "trials": raster.trials, "bins": bins, "peak_hz": peak_hz})
        parts += [raster.counts, np.round(255 * curves.clip(0) / peak_hz).ravel()]
    scores = scores.set_index("model").loc[list(MODELS), ["r", "cc_norm"]].round(3)
    packed = gzip.compress(np.concatenate(parts).astype(np.uint8).tobytes(), 6, mtime=0)
    return {
        "name": strf.unit,
        "scores": scores.astype(object).where(scores.notna(), None).to_numpy().tolist(),
        "centres_hz": strf.centres_hz.round().tolist(),
        "strf": np.round(99 * strf.strf / (np.abs(strf.strf).max() or 1)).astype(int).tolist(),
        "stimuli": stimuli,
        "data": base64.b64encode(packed).decode(),
    }


def page(
    scores: pd.DataFrame,
    psths: pd.DataFrame,
    rasters: pd.DataFrame,
    strfs: pd.DataFrame,
    claims: pd.DataFrame,
    template: str,
    preset: str = "default",
) -> str:
    tables = [table.groupby("unit") for table in (scores, psths, rasters)]
    units = [_unit(strf, *(table.get_group(strf.unit) for table in tables)) for strf in strfs.itertuples()]
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    return environment.from_string(Path(template).read_text(encoding="utf-8")).render(
        units=units,
        models=list(MODELS.values()),
        bin_s=psths.bin_s.max(),
        note=claims.note.iloc[0],
        toy=TOY if preset == "smoke" else "",
    )
