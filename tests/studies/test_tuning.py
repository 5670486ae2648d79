import io
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.io.spikes import read_recordings
from sparse_hearing.studies.masking.figures import tuning as figures
from sparse_hearing.studies.masking.measured import measured
from sparse_hearing.studies.masking.settings import Settings
from sparse_hearing.studies.masking.tuning import tuning, with_refits

FRONT_END = Settings().cochleagram


def gabors(count, rate, duration_s, seed):
    random = np.random.default_rng(seed)
    x = np.log2(FRONT_END.analyser().centres_hz / 1000)[:, None]
    t = np.arange(-7, 8) / 100
    strfs = []
    for centre, jitter, phase in random.normal([2.2, 0, 0], [0.5, 4, 3], (count, 3)):
        envelope = np.exp(-((x - centre) ** 2) - (t / duration_s) ** 2)
        strfs.append((envelope * np.cos(2 * np.pi * ((rate + jitter) * t + x) + phase)).ravel())
    return strfs


def study(mca_rate, bsc_rate, units, has_recordings=True):
    """The control's STRFs are one point each, too narrow in frequency and in time."""
    fits = pd.concat(
        pd.DataFrame(
            {
                "fit": replicate,
                "model": model,
                "rank": range(80),
                "strf": gabors(80, rate, 0.06, [seed, replicate]),
            }
        )
        for seed, (model, rate) in enumerate({"mca": mca_rate, "bsc": bsc_rate}.items())
        for replicate in range(6)
    )
    fits["control_strf"] = [np.r_[np.zeros(200), 1, -1, np.zeros(278)]] * len(fits)
    fits["repeats"] = True
    strfs = [*gabors(units, 32, 0.03, 2), np.zeros(480)]
    cells = pd.DataFrame({"unit": "a", "r": np.linspace(0, 1, units + 1), "strf": strfs})
    settings = {"cochleagram": FRONT_END, "share": 0.5, "rate_bin_hz": 8, "scale_bin_cpo": 0.25, "seed": 0}
    tables = tuning(fits[fits.fit == 0], cells, has_recordings, **settings)
    return tables | {"measures": with_refits(tables["measures"], fits[fits.fit > 0], cells, **settings)}


@pytest.mark.parametrize(("mca", "bsc", "verdict"), [(32, -32, "reproduced"), (-32, 32, "differs")])
def test_the_planted_model_is_closer(judged, mca, bsc, verdict):
    result = study(mca, bsc, 30)
    claims = judged(result, "masking.tuning")
    assert claims.verdict["modulation_match"] == verdict
    assert result["distances"].value.max() == pytest.approx(1)
    assert (claims.verdict.filter(like="tuning_widths") == "reproduced").sum() == 4
    # The squared envelopes are at half height for 71 and 35 ms, which hold 7 and 3 frames.
    assert claims.measured["tuning_widths.excitatory_time"] == pytest.approx(7 / 3)
    assert result["histograms"].groupby("source").cells.sum().tolist() == [40, 40, 30]


def test_equal_models_are_not_told_apart(judged):
    claim = judged(study(32, 32, 30), "masking.tuning").iloc[0]
    assert claim.low < 0 < claim.high


@pytest.mark.parametrize(("units", "reason"), [(0, "No recordings"), (3, "the recordings give 3")])
def test_without_enough_units_claims_need_data(judged, units, reason):
    result = study(32, -32, units, has_recordings=units > 0)
    claims = judged(result, "masking.tuning").drop("slow_rates.models")
    assert claims.verdict.tolist() == ["needs data"] * 6 and claims.note.str.contains(reason).all()
    assert set(result["cells"].source) == {"mca", "bsc"}
    assert result["examples"].query("source == 'recorded'").strf.map(bytes).nunique() == units
    drawn = figures.modulation(
        result["coarse"], result["histograms"], result["distances"], result["measures"]
    )
    assert all(axes.collections for axes in drawn.axes) and reason in drawn.get_supxlabel()


def test_figures_show_every_source():
    result = study(32, -32, 30)
    examples = figures.example_strfs(result["examples"], result["measures"])
    widths = figures.tuning_widths(result["widths"], result["measures"])
    assert sum(len(axes.images) for axes in examples.axes) == 27 and len(widths.axes) == 8
    figures.modulation(
        result["coarse"], result["histograms"], result["distances"], result["measures"]
    ).savefig(io.BytesIO())
    assert result["s3_histograms"].groupby("source").cells.sum().tolist() == [48, 48, 30]


def test_a_planted_unit_peaks_at_its_channel_and_latency():
    random = np.random.default_rng(0)
    front_end = CochleagramSettings(rate_hz=8000, channels=4, low_hz=300, high_hz=4000)
    sounds = [random.normal(size=16000) for _ in range(4)]
    rows = []
    for stimulus, sound in enumerate(sounds):
        drive = front_end.analyser().causal(sound)[:, 2]
        times = (np.flatnonzero(drive > np.median(drive)) + 1.5) / 100  # one frame late
        rows.append(pd.DataFrame({"presentation": stimulus, "time_s": times}))
    heard = pd.DataFrame(np.ndindex(2, 4), columns=["unit", "stimulus"]).assign(trial=0, start_s=0, stop_s=2)
    recordings = Recordings(["driven", "silent"], list("abcd"), sounds, 8000, heard, pd.concat(rows))
    (unit,) = measured(recordings, front_end, frames=5, folds=4).itertuples()
    assert np.unravel_index(unit.strf.argmax(), (4, 5)) == (2, 3)
    assert unit.unit == "driven" and unit.r > 0.5


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs the ferret recordings")
def test_ferret_strfs_match_a_plain_ridge_fit():
    recordings = read_recordings(Path(os.environ["SPARSE_HEARING_TEST_DATA"], "ferret_a1"))
    units = measured(recordings, CochleagramSettings(level_db=60), frames=15, folds=5)
    assert len(units) == 119 and units.r.median() >= 0.52
