import io
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.analysis.responses import bin_responses, encode
from sparse_hearing.analysis.ridge import correlation
from sparse_hearing.io.spikes import read_recordings
from sparse_hearing.studies.measures import measures
from sparse_hearing.studies.predictions.asymmetry import asymmetry
from sparse_hearing.studies.predictions.figures import asymmetry as figures
from sparse_hearing.studies.predictions.recorded import front_end, recorded
from sparse_hearing.studies.predictions.settings import AsymmetrySettings, RecordedSettings

SETTINGS = RecordedSettings(channels=4, low_hz=300, high_hz=4000, lags=4, folds=4, sizes=3, subsets=2)


@pytest.fixture
def verdicts(judged):
    def verdicts(result):
        rival = measures({(measure, "simulated_dense"): np.nan for measure in ("share", "growth", "lead")})
        with_rival = {"measures": pd.concat([result["measures"], rival])}
        return judged(with_rival, "predictions.recorded.claims")

    return verdicts


@pytest.fixture(scope="module")
def model():
    return asymmetry(AsymmetrySettings(dictionaries=5, samplings=2, stimuli=400), seed=0)


def test_all_model_cells_decode_exactly_and_encode_in_part(model):
    whole = model["curve"].iloc[-1]
    assert whole.decoding == pytest.approx(1, abs=1e-3)
    assert 0 < whole.encoding < 0.5


def test_scored_on_all_cells_the_encoder_grows_with_them(model):
    means = model["subsets"].groupby("cells").mean()
    explained = 1 - (1 - means.encoding[75]) ** 2
    np.testing.assert_allclose(means.encoding, 1 - np.sqrt(1 - explained * means.index / 75), atol=0.015)


def test_other_codes_gain_from_a_population_too(model, judged):
    growth = judged(model, "predictions.asymmetry.claims").loc["population_asymmetry.model"]
    assert (growth.verdict, growth.support) == ("reproduced", "not specific")
    assert "do not compete" in growth.rivals


def test_planted_cells_give_back_their_fields_and_rates(planted, verdicts):
    trials = np.full((8, 5), 10)
    trials[0, 1] = trials[3, :3] = 0
    recordings = planted(trials)
    fields = encode(bin_responses(recordings, front_end(SETTINGS, 8000)), np.arange(8), 4, 4).weights
    assert fields.argmax(axis=0).tolist() == [2 * 4 + unit % 4 for unit in range(8)]
    result = recorded(recordings, SETTINGS, seed=0)
    cells = result["cells"]
    assert cells.encoding.mean() == pytest.approx(cells.ceiling.mean(), abs=0.03)
    assert cells.decoded_bits.mean() == pytest.approx(cells.encoded_bits.mean(), rel=0.15)
    assert result["rates"].spontaneous_hz.mean() == pytest.approx(5, rel=0.1)
    # Linear cells have no asymmetry, though they seem to if only the recorded ones are scored.
    assert verdicts(result).verdict["population_asymmetry.recorded"] != "reproduced"
    on_recorded_cells = recorded(recordings, SETTINGS.model_copy(update={"all_cells": False}), seed=0)
    assert verdicts(on_recorded_cells).verdict["population_asymmetry.recorded"] == "reproduced"
    assert verdicts(result).verdict["evoked_rates.difference"] == "differs"
    assert (
        verdicts(result).verdict["single_cell_symmetry.recorded_share"] == "differs"
    )  # these cells are linear


def test_deaf_cells_score_nothing(planted, verdicts):
    result = recorded(planted(np.full((4, 5), 10), driven=False), SETTINGS, seed=0)
    assert result["curve"][["encoding", "decoding"]].abs().max(axis=None) < 0.02
    assert verdicts(result).verdict["population_asymmetry.recorded"] == "differs"


@pytest.mark.parametrize(
    ("trials", "absent"),
    [(None, 7), (np.full((1, 2), 5), 7), (np.full((3, 1), 1), 4), (np.full((2, 3), 5), 3)],
)
def test_what_is_missing_needs_data_and_is_still_drawn(planted, verdicts, model, trials, absent):
    result = recorded(None if trials is None else planted(trials, baseline=False), SETTINGS, seed=0)
    claims = verdicts(result)
    assert len(claims) == 7 and (claims.verdict == "needs data").sum() == absent
    assert claims.note.all()
    drawn = figures.asymmetry(
        model["information"], model["curve"], result["information"], result["curve"], result["measures"]
    )
    assert len(drawn.axes) == (4 if absent < 7 else 2)
    figures.evoked_rates(result["rates"], result["measures"]).savefig(io.BytesIO(), dpi=20)


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs the ferret recordings")
def test_ferret_encoders_match_a_plain_ridge_fit():
    recordings = read_recordings(Path(os.environ["SPARSE_HEARING_TEST_DATA"], "ferret_a1"))
    responses = bin_responses(recordings, front_end(RecordedSettings(), 44100))
    fit = encode(responses, np.arange(119), lags=15, folds=5)
    assert np.median(correlation(fit.predictions, responses.mean)) >= 0.52
