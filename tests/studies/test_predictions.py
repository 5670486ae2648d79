import numpy as np
import pytest

from sparse_hearing import InputError, Population, basis_pursuit
from sparse_hearing.models.facets import Codes
from sparse_hearing.models.tagged import Coding
from sparse_hearing.studies.predictions.coactivity import one_at_a_time
from sparse_hearing.studies.predictions.context import measured_slope
from sparse_hearing.studies.predictions.geometry import coding_cost, cost_and_susceptibility, on_circle
from sparse_hearing.studies.predictions.hromadka import (
    discriminability,
    draw_rates,
    hebbian_accuracy,
    hromadka,
)
from sparse_hearing.studies.predictions.optimal_stimulus import linear_decoder
from sparse_hearing.studies.predictions.patches import shrunk
from sparse_hearing.studies.predictions.settings import HromadkaSettings, PatchSettings


@pytest.fixture
def random():
    return np.random.default_rng(0)


def without_a_head(features):
    coding = Coding(
        prior="sparse",
        p=2,
        nonnegative=False,
        ears="left",
        renormalise=False,
        noise_levels=[0],
        solver="path",
    )
    return Population(features, np.ones((1, 2, features.shape[1])), coding)


def packed_strf(features, code, neuron):
    return without_a_head(features).receptive_fields(code, [neuron])[0]


def test_chosen_fields_are_rows_of_the_pseudoinverse_and_a_silent_neuron_has_none(random):
    model = without_a_head(random.normal(size=(5, 8)))
    rates = np.array([1, 0, 2, 0, 3])
    expected = np.linalg.pinv(model.features[[0, 2, 4]]).T
    assert model.receptive_fields(rates, [4, 1]) == pytest.approx(np.array([expected[2], np.zeros(8)]))
    assert model.receptive_fields(rates)[::2] == pytest.approx(expected)
    assert not model.receptive_fields(0 * rates).any()
    with pytest.raises(InputError, match="from 0 to 4"):
        model.receptive_fields(rates, [5])


def test_the_solvers_cost_is_eq_2_16(random):
    angles = np.sort(random.uniform(0, 3, 7))
    theta = random.uniform(angles[0], angles[-1], 50)
    cost = basis_pursuit(on_circle(theta), on_circle(angles), 0, nonnegative=True).sum(axis=1)
    assert cost == pytest.approx(coding_cost(theta, angles))


def test_even_spacing_has_the_closed_forms():
    theta = (np.arange(1200) + 0.5) * 2 * np.pi / 1200
    measured = cost_and_susceptibility(np.arange(12) * np.pi / 6, theta)
    assert measured == pytest.approx((12 / np.pi * np.tan(np.pi / 12), 1 / np.sin(np.pi / 6)), rel=1e-4)


def test_the_packed_strf_is_the_whole_gradient_of_the_noise_free_encoder(random):
    features = random.normal(size=(24, 8))
    stimulus = random.normal(size=8)
    code = basis_pursuit(stimulus, features, 0)
    neuron = np.abs(code).argmax()
    gradient = (basis_pursuit(stimulus + 1e-7 * np.eye(8), features, 0) - code)[:, neuron] / 1e-7
    assert packed_strf(features, code, neuron) == pytest.approx(gradient, abs=1e-5)


def test_with_noise_it_is_the_slope_within_the_active_span(random):
    features = random.normal(size=(60, 20))
    stimulus = random.normal(size=20)
    code = basis_pursuit(stimulus, features, 0.3, p=2)
    neuron = np.abs(code).argmax()
    direction = features[code != 0].sum(axis=0)
    slope = measured_slope(features, stimulus, neuron, direction, 0.3, nonnegative=False)
    assert slope == pytest.approx(packed_strf(features, code, neuron) @ direction, rel=1e-4)


def test_the_decoder_needs_all_correlated_neurons(random):
    features = on_circle(np.array([0.0, 1, 2]))
    codes = random.random((100, 3))
    gram = codes.T @ codes
    moments = codes.T @ codes @ features
    assert linear_decoder(gram, moments, np.array([2, 0, 1])) == pytest.approx(features[2])
    assert linear_decoder(gram, moments, np.array([2])) @ features[2] < 0.9


def test_q_is_eq_1_by_brute_force(random):
    x, y = random.poisson(1, (2, 6, 9))
    xx, yy = (np.mean([a[i] @ a[j] for i in range(6) for j in range(6) if i != j]) for a in (x, y))
    assert discriminability(x, y) == pytest.approx(xx * yy / np.mean(x @ y.T) ** 2)


@pytest.mark.parametrize("population", ["sparse", "dense"])
def test_both_populations_have_the_same_mean_rate(population, random):
    rates = np.array([draw_rates(population, random) for _ in range(100)])
    assert rates.min() >= 0
    assert rates.mean() == pytest.approx(6.1, abs=0.15)


def test_the_hebbian_learner_is_perfect_on_disjoint_patterns_and_at_chance_on_equal_ones(random):
    x, y = np.tile([[[1, 0]], [[0, 1]]], (1, 100, 1))
    assert set(hebbian_accuracy(x, y)) == {1}
    assert hebbian_accuracy(*random.poisson(0.1, (2, 3000, 50))) == pytest.approx(0.5, abs=0.03)


def test_whole_counts_give_the_closed_form_and_the_populations_match(judged):
    result = hromadka(HromadkaSettings(pairs=300, one_spike=False), seed=5)
    claims = judged(result, "predictions.hromadka.claims")
    assert claims.low["discriminability.sparse"] < np.e**2 < claims.high["discriminability.sparse"]
    matched = claims.filter(like="matched", axis=0)
    assert list(matched.verdict) == ["reproduced"] * 2 and list(matched.control_verdict) == ["differs"] * 2


def test_active_sets_change_one_by_one_and_random_ones_do_not(random):
    def unrelated(stimuli, features):
        return Codes(random.random((len(stimuli), len(features))).argsort(axis=1)[:, :8], None)

    assert one_at_a_time(0, 0, unrelated) == 0 and one_at_a_time(0, 0) > 0.9


def test_a_smaller_dictionary_may_have_a_fraction_of_a_band_in_an_octave():
    centres_hz = shrunk(PatchSettings(), 4).spectrogram.analyser().centres_hz
    assert centres_hz == pytest.approx(PatchSettings().spectrogram.analyser().centres_hz[::4])
