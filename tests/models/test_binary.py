from itertools import product

import numpy as np
import pytest
from scipy.optimize import nnls
from scipy.special import logsumexp, softmax
from sklearn.base import clone

from sparse_hearing import BinarySparseCoding, InputError, MaximalCauses
from sparse_hearing.models.binary import CollapsedWarning
from sparse_hearing.models.binary.em import Parameters, Truncation
from sparse_hearing.models.binary.linear import NonNegativeSum, Sum
from sparse_hearing.models.binary.maximal import Maximum
from sparse_hearing.signals.bars import bars, bars_found

MODELS = [MaximalCauses, BinarySparseCoding]
RANDOM = np.random.default_rng(0)
Y = RANDOM.uniform(-0.2, 1.5, (300, 7)).astype(np.float32)
THETA = Parameters(RANDOM.uniform(0.05, 1, (5, 7)), 0.5, 0.3)
STATES = np.array(list(product([0, 1], repeat=5)))


def enumerated(combination, temperature=1, allowed=True):
    """q, errors and free energy over all 32 states, straight from Eq 2 to 5."""
    active = STATES[:, :, None] * THETA.fields
    errors = np.sum(
        (Y[:, None] - (active.max(axis=1) if combination is Maximum else active.sum(axis=1))) ** 2, axis=2
    )
    prior = np.log(np.where(STATES, THETA.pi, 1 - THETA.pi)).sum(axis=1)
    likelihood = -errors / (2 * THETA.sigma**2) - 3.5 * np.log(2 * np.pi * THETA.sigma**2)
    likelihood = np.where(allowed, likelihood, -np.inf)
    q = softmax(likelihood / temperature + prior / (temperature if combination is Maximum else 1), axis=1)
    return q, errors, logsumexp(likelihood + prior, axis=1).mean()


@pytest.mark.parametrize("temperature", [1, 3])
@pytest.mark.parametrize("combination", [Maximum, Sum])
def test_an_untruncated_step_is_exact_em(combination, temperature):
    q, errors, likelihood = enumerated(combination, temperature)
    if combination is Maximum:
        active = STATES[1:, :, None] * THETA.fields
        a = np.einsum(
            "ns,shd->nhd", q[:, 1:], (active / np.sum(active**20, axis=1, keepdims=True) ** 0.05) ** 19
        )
        fields = np.einsum("nhd,nd->hd", a, Y) / a.sum(axis=0)
    else:
        fields = np.linalg.solve(STATES.T * q.sum(axis=0) @ STATES, (q @ STATES).T @ Y)
    theta, free_energy = Truncation(combination, 5, 5).step(Y, THETA, temperature)
    assert theta.fields == pytest.approx(fields, abs=1e-4)
    assert theta.sigma == pytest.approx(np.sqrt(np.sum(q * errors) / Y.size), rel=1e-5)
    assert theta.pi == pytest.approx(np.mean(q @ STATES), rel=1e-5)
    assert free_energy == pytest.approx(likelihood, rel=1e-5)


@pytest.mark.parametrize("combination", [Maximum, Sum])
def test_the_truncated_posterior_is_the_exact_one_on_its_states(combination):
    if combination is Maximum:
        misfits = np.maximum(THETA.fields - Y[:, None], 0).sum(axis=2)
    else:
        misfits = -Y @ THETA.fields.T / np.linalg.norm(THETA.fields, axis=1)
    ordered = np.sort(misfits)
    outsiders = misfits > ordered[:, 2:3]
    sizes = STATES.sum(axis=1)
    q, _, _ = enumerated(combination, allowed=(sizes <= 1) | (sizes == 2) & (outsiders @ STATES.T == 0))
    clear = ordered[:, 3] - ordered[:, 2] > 1e-4
    assert Truncation(combination, 3, 2).infer(Y, THETA)[0][clear] == pytest.approx(
        (q @ STATES)[clear], abs=1e-5
    )


@pytest.mark.parametrize("count, most", [(10, 6), (10, 2), (14, 3)])
@pytest.mark.parametrize("combination", [Maximum, Sum])
def test_each_subsets_error_equals_brute_force_even_among_tied_fields(combination, count, most):
    random = np.random.default_rng(0)
    truncation = Truncation(combination, count, most)
    fields = random.integers(1, 5, (20, 70)).astype(float)
    y = random.uniform(0, 4, (3, 70)).astype(np.float32)
    candidates = np.sort(random.random((3, 20)).argsort(axis=1)[:, :count])
    active = truncation.membership[:, :, None] * fields[candidates][:, None]
    combined = active.max(axis=2) if combination is Maximum else active.sum(axis=2)
    errors = combination(fields, truncation).subset_errors(y, np.float32(y @ fields.T), candidates)
    np.testing.assert_allclose(errors, np.sum((combined - y[:, None]) ** 2, axis=2), rtol=1e-5)


def test_prospers_step_weights_a_lone_cause_by_its_squared_field_in_the_datas_units():
    q = enumerated(Maximum)[0]
    active = STATES[1:, :, None] * THETA.fields
    a = (active / np.sum(active**20, axis=1, keepdims=True) ** 0.05) ** 19
    a[STATES[1:].sum(axis=1) == 1] *= (0.2 * THETA.fields) ** 2
    a = np.einsum("ns,shd->nhd", q[:, 1:], a)
    theta, _ = Truncation(Maximum, 5, 5, prosper_scale=0.2).step(Y, THETA)
    assert theta.fields == pytest.approx(np.einsum("nhd,nd->hd", a, Y) / a.sum(axis=0), abs=1e-4)
    with pytest.raises(InputError, match="m_step must be 'printed' or 'prosper', not 'other'"):
        MaximalCauses(5, m_step="other").fit(Y)


@pytest.mark.filterwarnings("error")
def test_bsc_warns_when_it_ends_as_k_means_and_a_smaller_start_finds_the_planted_causes():
    random = np.random.default_rng(0)
    fields = 1 + random.random((12, 60))
    y = (random.random((1500, 12)).argsort(axis=1) < 3) @ fields + random.normal(0, 0.05, (1500, 60))
    with pytest.warns(CollapsedWarning, match="1.00 causes .* raise start_causes"):
        BinarySparseCoding(12, 6, 4, 40, 0, escapes=0).fit(y)
    assert 12 * BinarySparseCoding(12, 6, 4, 40, 0, escapes=0, start_causes=3).fit(y).pi_ == pytest.approx(
        3, abs=0.1
    )


def test_nonnegative_fields_are_nonnegative_least_squares():
    design, targets = np.random.default_rng(1).normal(size=(2, 40, 5))
    fields = NonNegativeSum(np.ones((5, 5)), Truncation(Sum, 2, 2)).new_fields(
        design.T @ targets, design.T @ design
    )
    assert pytest.approx(np.array([nnls(design, target)[0] for target in targets.T]), abs=1e-4) == fields.T


@pytest.mark.parametrize("grid", [(5, 5), (4, 7)])
@pytest.mark.parametrize("model", MODELS)
def test_bars_are_found(model, grid):
    fields, points = bars(*grid, masking=model is MaximalCauses, seed=0)
    fitted = model(len(fields), 8, 5, random_state=0).fit(points)
    assert bars_found(fields, fitted.components_) == len(fields)
    assert (fitted.sigma_, fitted.pi_) == pytest.approx((2, 0.2), rel=0.1)


@pytest.mark.parametrize("model", MODELS)
def test_threads_and_scale_change_nothing(model):
    one = model(6, 4, 3, 10, 0, escapes=0, threads=1).fit(Y)
    two = clone(one).set_params(threads=2).fit(Y * 2.0**-40)
    np.testing.assert_array_equal(one.components_, two.components_ * 2.0**40)
    np.testing.assert_array_equal(one.transform(Y), two.transform(Y * 2.0**-40))


def test_exact_em_never_lowers_the_free_energy():
    fitted = BinarySparseCoding(5, random_state=0, temperature=1, escapes=0).fit(Y)
    assert np.diff(fitted.free_energy_).min() > -1e-5
    assert fitted.score(Y) == pytest.approx(fitted.free_energy_[-1], abs=0.01)


@pytest.mark.parametrize("model", MODELS)
def test_a_killed_fit_resumes_to_the_same_result(model, tmp_path, monkeypatch):
    estimator = model(6, 4, 3, 10, 0, escapes=0, checkpoint=tmp_path / "fit.npz")
    whole = clone(estimator).fit(Y)
    step = Truncation.step
    budget = [6]

    def limited(*arguments):
        budget[0] -= 1
        if budget[0] < 0:
            raise KeyboardInterrupt
        return step(*arguments)

    monkeypatch.setattr(Truncation, "step", limited)
    with pytest.raises(KeyboardInterrupt):
        estimator.fit(Y)
    budget[0] = 4
    np.testing.assert_array_equal(estimator.fit(Y).components_, whole.components_)
    np.testing.assert_array_equal(estimator.free_energy_, whole.free_energy_)
    assert not list(tmp_path.iterdir())


def test_another_file_is_not_taken_for_a_checkpoint(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(InputError, match="notes: not a checkpoint"):
        MaximalCauses(3, checkpoint=tmp_path / "notes").fit(Y)
    assert (tmp_path / "notes").read_text() == "mine"


@pytest.mark.parametrize("points", [np.zeros((5, 3)), np.ones((5, 3), int), Y[:3], np.asfortranarray(Y)])
@pytest.mark.parametrize("settings", [(1,), (4, 2, 1), (4,)])
@pytest.mark.parametrize("model", MODELS)
def test_degenerate_input_gives_probabilities(model, settings, points):
    means = model(*settings, max_iter=3, random_state=0).fit_transform(points)
    assert means.shape == (len(points), settings[0])
    assert ((means >= 0) & (means <= 1)).all()


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: MaximalCauses(0).fit(Y), "n_components must be"),
        (lambda: MaximalCauses(99, 40, 20).fit(Y), "states"),
        (lambda: MaximalCauses(2).fit(Y[0]), "one signal a row"),
        (lambda: MaximalCauses(2).fit([[1, 2], [3, np.nan]]), "row 1 of X"),
        (lambda: MaximalCauses(2).transform(Y), "not fitted"),
        (lambda: MaximalCauses(2, max_iter=1).fit(Y).transform(Y[:, :3]), "fitted to 7"),
    ],
)
def test_mistakes_are_named(action, message):
    with pytest.raises(InputError, match=message):
        action()
