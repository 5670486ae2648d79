import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.analysis.cc_norm import cc_norm, lead, stretch_sums
from sparse_hearing.analysis.responses import bin_responses
from sparse_hearing.analysis.ridge import cross_validate
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.errors import InputError
from sparse_hearing.models import rate_network
from sparse_hearing.studies.masking.snippets import audible_windows
from sparse_hearing.studies.predictions import groups
from sparse_hearing.studies.predictions.encoding import features, models
from sparse_hearing.studies.predictions.encoding.readout import Readout
from sparse_hearing.studies.predictions.figures import encoding as figures


def test_cc_norm_is_schoppes_and_is_one_for_the_true_rate(planted):
    recordings = planted(np.full((1, 5), 4))
    front_end = CochleagramSettings(rate_hz=8000, channels=4, low_hz=300, high_hz=4000).analyser()
    responses = bin_responses(recordings, front_end)
    truth = np.concatenate([np.pad(front_end.causal(x)[:-2, 0], (2, 0)) for x in recordings.sounds])
    trials = np.hstack(recordings.counts(0, 0.01, [200] * 5))
    power = (trials.sum(axis=0).var() - trials.var(axis=1).sum()) / (4 * 3)
    printed = np.cov(truth, trials.mean(axis=0), ddof=0)[0, 1] / np.sqrt(truth.var() * power)
    sums = stretch_sums(truth[:, None], responses.mean, responses.noise, responses.stretch)
    assert cc_norm(sums.sum(axis=0)) == pytest.approx([printed])
    assert printed == pytest.approx(1, abs=0.1)


def test_snippets_are_laid_out_as_the_models_learned_them():
    levels = np.random.default_rng(0).random((9, 4))
    unit, lengths = features.snippets([levels], 3)
    np.testing.assert_allclose((unit * lengths)[2:], np.reshape(audible_windows(levels, 3, 0), (7, 12)))


def test_matched_features_have_the_models_activities_in_the_order_of_their_own_drives():
    matched = features.as_sparse(np.array([[3.0, 1, 2], [0, 5, 1]]), np.array([[0, 0.9, 0.1], [0, 0, 1.0]]))
    assert matched.tolist() == [[0.9, 0, 0.1], [0, 1, 0]]


def test_the_networks_gradient_is_that_of_its_cost():
    random = np.random.default_rng(0)
    weights = [random.normal(size=shape) for shape in [(3, 4), 4, (4, 2), 2]]
    x = random.normal(size=(6, 3))
    y = np.where(np.eye(6, 2), np.nan, random.random((6, 2)))
    step = [1e-7 * random.normal(size=array.shape) for array in weights]
    change = rate_network.cost(list(map(np.add, weights, step)), x, y) - rate_network.cost(weights, x, y)
    assert sum(map(np.vdot, rate_network.gradient(weights, x, y, 1), step)) == pytest.approx(change, rel=1e-4)


@pytest.mark.parametrize(
    "predict",
    [
        lambda *data: models.network(*data, steps=20, seed=0),
        lambda *data: cross_validate(*data, models.nonlinearity).predictions,
    ],
)
def test_a_folds_responses_have_no_say_in_its_predictions(predict):
    random = np.random.default_rng(0)
    folds = np.arange(300) % 3
    x = random.normal(size=(300, 5))
    y = random.random((300, 2))
    first = predict(x, y, folds)
    second = predict(x, y + 9 * np.abs(x[:, :2]) * (folds == 0)[:, None], folds)
    np.testing.assert_allclose(first[folds == 0], second[folds == 0])
    assert not np.allclose(first, second)


def test_curved_units_are_predicted_best_by_the_curved_models(encoded):
    means = encoded["scores"].groupby("model").cc_norm.mean()
    assert min(means.linear_nonlinear, means.network) > means.linear + 0.1 > 0.8
    field = encoded["strfs"].strf[1].reshape(4, -1)
    assert np.unravel_index(field.argmax(), field.shape) == (1, 2)
    row = encoded["claims"].loc["encoding.mca"]
    assert row.low < row.measured < row.high and row.kind == "ours"
    figures.scores(encoded["scores"], encoded["measures"]).savefig(io.BytesIO(), dpi=20)


def test_deaf_units_score_nothing(planted, encode):
    result = encode(planted(np.full((3, 4), 5), driven=False))
    assert result["scores"].r.abs().max() < 0.15 and result["scores"].cc_norm.isna().all()
    assert set(result["claims"].verdict) == {"needs data"}
    assert set(pd.unique(result["psths"].model)) > {"measured", "network"}


@pytest.mark.parametrize(("better_clips", "is_clear"), [(slice(None), True), (slice(1), False)])
def test_a_lead_that_rests_on_one_clip_is_not_clear_however_many_units_share_it(better_clips, is_clear):
    random = np.random.default_rng(0)
    mean = random.normal(size=(10, 50, 200))
    rival = mean + random.normal(size=mean.shape)
    ours = rival.copy()
    ours[better_clips] = mean[better_clips]
    clip = np.arange(10).repeat(50)
    sums = [
        stretch_sums(guess.reshape(500, -1), mean.reshape(500, -1), np.full((500, 200), 0.01), clip)
        for guess in (ours, rival)
    ]
    ahead = lead(*sums)
    assert ahead.value > 0.01
    assert (ahead.low > 0.001) == is_clear


def test_training_folds_choose_among_codes_and_a_held_out_fold_has_no_say(planted):
    recordings = planted(np.full((2, 4), 10))
    readout = Readout(
        recordings, CochleagramSettings(rate_hz=8000, channels=4, low_hz=300, high_hz=4000).analyser(), 4
    )
    sound = np.concatenate(readout.responses.cochleagrams)
    noise = np.random.default_rng(0).normal(size=sound.shape)
    # This one knows the responses, but only to the first stimulus.
    cheat = np.where(readout.responses.stimulus[:, None] == 0, readout.mean, 0)
    predictions, chosen = readout.best_of([noise, sound, cheat])
    assert (chosen[:200] == 1).all()
    np.testing.assert_array_equal(predictions[:200], readout.predict(sound)[:200])


def test_the_thesiss_code_and_its_rivals_are_scored_and_each_note_quotes_its_two_sides(encoded):
    means = encoded["scores"].groupby("model").cc_norm.mean()
    assert means[["l1", "l1_rectified", "l1_random", "l1_dense", "signed_filters"]].min() > 0.4
    claims = encoded["claims"]
    for id, ours, rival in [
        ("encoding.l1", "l1", "l1_random"),
        ("encoding.l1_against_own_filters", "l1", "l1_rectified"),
        ("encoding.l1_against_dense", "l1", "l1_dense"),
        ("encoding.bsc_rectified", "bsc_rectified", "random"),
        ("encoding.mca", "mca", "random_as_mca"),
    ]:
        assert claims.measured[id] == pytest.approx(means[ours] - means[rival])
        assert f"{means[ours]:.3f}" in claims.note[id] and f"{means[rival]:.3f}" in claims.note[id]


def test_too_few_refits_are_blamed_on_their_setting_and_not_on_the_data(encoded, judged):
    measures = encoded["measures"]
    claims = judged({"measures": measures[measures.replicate <= 3]}, "predictions.encoding.claims")
    assert set(claims.verdict) == {"inconclusive"} and not claims.note.str.contains("independent units").any()
    assert "masking.refits.count is 3" in claims.note["encoding.mca"]
    assert "predictions.l1.refits.count is 3" in claims.note["encoding.l1"]


def test_units_are_grouped_by_a_column(planted, encoded):
    recordings = planted(np.full((6, 4), 2))
    recordings.units[1] = "</script><b>2"
    recordings = replace(recordings, properties=pd.DataFrame({"area": ["A1", "$x", "A1", "", "A1", "$x"]}))
    table = groups.by_group(groups.units(recordings, "Area"), encoded["sums"])
    of_l1 = table[(table.measure == "cc_norm") & (table.model == "l1")].set_index("group")
    assert of_l1.units.to_dict() == {"$x": 2, "(blank)": 1, "A1": 3}
    by_unit = encoded["scores"].query("model == 'l1'").set_index("unit").cc_norm
    assert of_l1.value["A1"] == pytest.approx(by_unit[["0", "2", "4"]].mean())
    figures.groups(table).savefig(io.BytesIO(), dpi=20)
    with pytest.raises(InputError, match="group_by: the units have no column layer; they have area"):
        groups.units(recordings, "layer")
