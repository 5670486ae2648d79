import io

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.analysis.responses import bin_responses
from sparse_hearing.analysis.ridge import cross_validate
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.models import rate_network
from sparse_hearing.studies.masking.snippets import audible_windows
from sparse_hearing.studies.predictions.encoding import features, models
from sparse_hearing.studies.predictions.encoding.scores import cc_norm
from sparse_hearing.studies.predictions.figures.encoding import scores


def test_cc_norm_is_schoppes_and_is_one_for_the_true_rate(planted):
    recordings = planted(np.full((1, 5), 4))
    front_end = CochleagramSettings(rate_hz=8000, channels=4, low_hz=300, high_hz=4000).analyser()
    responses = bin_responses(recordings, front_end)
    truth = np.concatenate([np.pad(front_end.causal(x)[:-2, 0], (2, 0)) for x in recordings.sounds])
    trials = np.hstack(recordings.counts(0, 0.01, [200] * 5))
    power = (trials.sum(axis=0).var() - trials.var(axis=1).sum()) / (4 * 3)
    printed = np.cov(truth, trials.mean(axis=0), ddof=0)[0, 1] / np.sqrt(truth.var() * power)
    assert cc_norm(truth, responses.mean[:, 0], responses.noise[:, 0]) == pytest.approx(printed)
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
    lead = encoded["claims"].set_index("id").loc["encoding.mca"]
    assert lead.low < lead.measured == pytest.approx(means.mca - means.random_as_mca) and lead.kind == "ours"
    scores(encoded["scores"], encoded["measures"]).savefig(io.BytesIO(), dpi=20)


def test_deaf_units_score_nothing(planted, encode):
    result = encode(planted(np.full((3, 4), 5), driven=False))
    assert result["scores"].r.abs().max() < 0.15 and result["scores"].cc_norm.isna().all()
    assert set(result["claims"].verdict) == {"needs data"}
    assert set(pd.unique(result["psths"].model)) > {"measured", "network"}
