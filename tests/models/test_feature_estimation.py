import numpy as np
import pytest
from scipy.spatial import ConvexHull

from sparse_hearing.errors import InputError
from sparse_hearing.models import feature_estimation as model
from sparse_hearing.models.facets import facet_codes, random_directions
from sparse_hearing.models.pursuit import basis_pursuit
from sparse_hearing.studies.predictions.coactivity import neighbours, patterns
from sparse_hearing.studies.predictions.estimation import ellipses, estimation, triggered_average
from sparse_hearing.studies.predictions.settings import EstimationSettings, ProblemSizeSettings
from sparse_hearing.vectors import on_sphere


def draw(dimension, *counts):
    random = np.random.default_rng(dimension)
    return [random_directions(count, dimension, random) for count in counts]


@pytest.mark.parametrize("dimension", [2, 3, 8, 20])
@pytest.mark.parametrize("change", [0.01, 10])
def test_cold_and_warm_codes_equal_basis_pursuit(dimension, change):
    features, noise, stimuli = draw(dimension, 10 * dimension, 10 * dimension, 200)
    expected = basis_pursuit(stimuli, features, 0, nonnegative=True)
    for guess in (None, facet_codes(stimuli, on_sphere(features + change * noise)).active):
        codes = facet_codes(stimuli, features, guess)
        np.testing.assert_allclose(
            np.transpose([codes.of(m) for m in range(len(features))]), expected, atol=1e-7
        )


def test_a_singular_guess_is_dropped():
    np.testing.assert_allclose(facet_codes(np.array([[1, 2]]), np.eye(2), np.array([1, 1])).values, [[1, 2]])


def test_a_stimulus_out_of_reach_gets_zeros():
    np.testing.assert_allclose(facet_codes(np.array([[1, 2], [-1, 2]]), np.eye(2)).values, [[1, 2], [0, 0]])


@pytest.mark.parametrize("stimuli, guess", [([[1, 1, 1]], None), ([[np.nan, 1]], None), ([[1, 1]], [0, 2])])
def test_bad_input_is_refused(stimuli, guess):
    with pytest.raises(InputError):
        facet_codes(np.array(stimuli), np.eye(2), guess)


def test_active_sets_are_the_facets_of_the_convex_hull():
    features, stimuli = draw(3, 20, 50_000)
    facets, _ = patterns(facet_codes(stimuli, features))
    assert set(map(frozenset, facets)) == set(map(frozenset, ConvexHull(features).simplices))
    for counts in neighbours(facets, 20):
        assert counts.mean() == pytest.approx(6 - 12 / 20)  # Euler's formula


@pytest.mark.parametrize("gamma", [0, 0.1])
def test_gradient_and_hessian_equal_finite_differences(gamma):
    truth, features, stimuli = draw(3, 20, 20, 300)
    responses = facet_codes(stimuli, truth).of(0)
    codes = facet_codes(stimuli, features)
    target = model.most_similar(codes, responses, gamma)

    def at(moved):
        new = facet_codes(stimuli, moved)
        return model.cost(new.of(target), responses, gamma).sum(), model.gradient(
            moved, new, responses, target, gamma
        )

    gradient = at(features)[1]
    hessians = model.hessians(features, codes, responses, target, gamma)
    assert np.abs(gradient).max() > 0.1
    for m, i in np.ndindex(features.shape):
        step = np.zeros_like(features)
        step[m, i] = 1e-7
        up = at(features + step)
        down = at(features - step)
        assert (up[0] - down[0]) / 2e-7 == pytest.approx(gradient[m, i], rel=1e-4, abs=1e-5)
        np.testing.assert_allclose((up[1] - down[1])[m] / 2e-7, hessians[m, i], rtol=1e-4, atol=1e-4)


def test_step_2_equals_brute_force():
    truth, features, stimuli = draw(4, 30, 30, 500)
    codes = facet_codes(stimuli, features)
    activities = np.array([codes.of(m) for m in range(30)])
    for responses in map(facet_codes(stimuli, truth).of, range(10)):
        assert (
            model.least_cost(codes, responses, 0.1)
            == model.cost(activities, responses, 0.1).sum(axis=1).argmin()
        )
        assert model.most_similar(codes, responses, 0.1) == (on_sphere(activities) @ responses).argmax()


def test_the_schedule_is_the_papers():
    expected = np.repeat([(0.1, 5e-3), (0.1, 2e-3), (0.1, 1e-3), (0.02, 5e-4)], [20, 30, 50, 100], axis=0)
    np.testing.assert_array_equal(model.schedule(200), expected)
    assert model.step_scale(3, 20, 1000) == 1


def test_a_planted_feature_is_found():
    truth, start, stimuli = draw(3, 20, 20, 1000)
    descent = model.estimate_feature(
        stimuli,
        facet_codes(stimuli, truth).of(0),
        start,
        iterations=200,
        select=model.most_similar,
        missed=True,
        keep=False,
    )
    assert descent.path[-1] @ truth[0] > max(0.98, descent.path[0] @ truth[0])
    assert descent.history[-1, 0] < descent.history[0, 0] / 2


def test_a_kept_target_is_the_first_choice_by_the_cost_where_the_neuron_is_driven():
    truth, start, stimuli = draw(3, 20, 20, 1000)
    responses = facet_codes(stimuli, truth).of(0)
    first = facet_codes(stimuli, start)
    costs = [model.cost(first.of(m), responses, 0.1)[responses > 0].sum() for m in range(20)]
    descent = model.estimate_feature(
        stimuli,
        responses,
        start,
        iterations=200,
        select=model.least_cost_where_driven,
        missed=True,
        keep=True,
    )
    assert descent.target == np.argmin(costs)
    assert descent.path[-1] @ truth[0] > max(0.95, descent.path[0] @ truth[0])


def test_an_ellipse_has_the_hessians_axes():
    (outline,) = ellipses(np.array([[0.0, 0, 1]]), np.diag([4.0, 1, 9])[None])
    x, y = np.abs(outline[:, :2] / outline[:, 2:]).max(axis=0)
    assert x / y == pytest.approx(4, rel=0.01)


def test_the_triggered_average_finds_a_neuron_that_has_no_competitors():
    random = np.random.default_rng(0)
    stimuli = random_directions(5000, 5, random)
    (feature,) = random_directions(1, 5, random)
    responses = np.maximum(stimuli @ feature - 0.5, 0)
    assert triggered_average(stimuli, responses) @ feature == pytest.approx(1, abs=0.01)
    assert not triggered_average(stimuli, 0 * responses).any()


def test_restarts_are_chosen_by_cost_on_any_number_of_threads(monkeypatch):
    size = ProblemSizeSettings(dimension=3, features=20, stimuli=200, problems=2, restarts=3)
    settings = EstimationSettings(iterations=10).model_copy(update={"sizes": [size]})
    results = []
    for threads in "12":
        monkeypatch.setenv("OMP_NUM_THREADS", threads)
        results.append(estimation(settings, seed=1)["runs"])
    assert list(results[0].cost) == list(results[1].cost)
    for _, runs in results[0].groupby(["problem", "rule"]):
        assert list(runs.cost[runs.chosen]) == [runs.cost.min()]


def test_a_missed_stimulus_pulls_as_the_packed_matrixs_pseudoinverse_says():
    random = np.random.default_rng(0)
    features = random_directions(20, 3, random)
    stimuli = random_directions(1, 3, random)
    codes = facet_codes(stimuli, features)
    target = min(set(range(20)) - set(codes.active[0]))
    packed = [*codes.active[0], target]
    activities = np.r_[codes.values[0], model.FLOOR]
    slope = 0.1 * np.diff(model.divergence(np.array([0, 1e-9]), 0.5)) / 1e-9
    expected = np.zeros((20, 3))
    expected[packed] = -slope * np.outer(activities, np.linalg.pinv(features[packed])[:, -1])
    np.testing.assert_allclose(
        model.gradient(features, codes, np.array([0.5]), target, 0.1, missed=True), expected, rtol=1e-4
    )
    assert not model.gradient(features, codes, np.zeros(1), target, 0.1, missed=True).any()
