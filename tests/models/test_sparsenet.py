import numpy as np
import pytest
from scipy.optimize import minimize

from sparse_hearing.errors import InputError
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.models.sparsenet.inference import cauchy_codes, laplace_codes

PRIORS = ["cauchy", "laplace"]


def unit(rows):
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def planted(width, units, active, count=10_000):
    random = np.random.default_rng(0)
    basis = unit(random.normal(size=(units, width)))
    codes = random.laplace(size=(count, units)) * (random.random((count, units)).argsort(axis=1) < active)
    return codes @ basis, basis


def cauchy_energy(a, x, basis, weight):
    residual = x - a @ basis
    gradient = 2 * weight * a / (1 + a**2) - 2 * basis @ residual
    return residual @ residual + weight * np.log1p(a**2).sum(), gradient


def test_converged_cauchy_codes_are_minima_that_scipy_cannot_improve():
    X, _ = planted(8, 16, 3, 500)
    model = SparseNet(16, 100, 0).fit(X)
    for a, x in zip(model.transform(X[:10], converge=True) / model.scale_, X / model.scale_):
        best = minimize(cauchy_energy, a, (x, model.components_, model.weight), jac=True, tol=1e-10)
        assert a == pytest.approx(best.x, abs=1e-4)


def test_cauchy_codes_match_scipy_from_zero_where_the_energy_is_convex():
    X, basis = planted(20, 6, 3, 10)
    assert np.linalg.eigvalsh(basis @ basis.T).min() > 0.3 / 8  # S″ ≥ −1/4
    for a, x in zip(cauchy_codes(X, basis, 0.3, 500, 0), X):
        best = minimize(cauchy_energy, np.zeros(6), (x, basis, 0.3), jac=True, tol=1e-10)
        assert a == pytest.approx(best.x, abs=1e-5)


def test_the_smooth_laplace_prior_matches_scipy():
    X, basis = planted(8, 20, 3, 10)
    for a, x in zip(cauchy_codes(X, basis, 0.3, 5000, 0, laplace=True), X):
        best = minimize(
            lambda a, x: np.sum((x - a @ basis) ** 2) + 0.3 * np.sqrt(a**2 + 0.01).sum(),
            np.zeros(20),
            (x,),
            tol=1e-12,
        )
        assert a == pytest.approx(best.x, abs=1e-3)


@pytest.mark.parametrize("program_stop", [False, True])
def test_inference_stops_at_the_first_change_under_its_share_of_the_energy(program_stop):
    X, basis = planted(16, 32, 6, 20)
    path = np.stack([cauchy_codes(X, basis, 0.3, iterations, 0) for iterations in range(30)], axis=1)
    for x, steps, a in zip(X, path, cauchy_codes(X, basis, 0.3, 30, 0.01, program_stop=program_stop)):
        energies = np.array([cauchy_energy(code, x, basis, 0.3)[0] for code in steps])
        if program_stop:
            energies -= x @ x
        assert a == pytest.approx(steps[1 + np.argmax(-np.diff(energies) <= 0.01 * np.abs(energies[:-1]))])


def test_laplace_codes_match_scipy():
    X, basis = planted(8, 20, 3, 10)
    basis *= np.linspace(0.5, 2, 20)[:, None]
    both = np.vstack([basis, -basis])

    def energy(parts, x):
        residual = x - parts @ both
        return residual @ residual + 0.3 * parts.sum(), 0.3 - 2 * both @ residual

    for a, x in zip(laplace_codes(X, basis, 0.3, 5000, 1e-14), X):
        best = minimize(energy, np.zeros(40), (x,), jac=True, bounds=[(0, None)] * 40, tol=1e-14)
        assert a == pytest.approx(best.x[:20] - best.x[20:], abs=1e-4)


@pytest.mark.parametrize(
    ("prior", "width", "units", "scale"), [("cauchy", 16, 32, 1e-30), ("laplace", 20, 50, 1e30)]
)
def test_defaults_recover_a_planted_basis_at_any_scale(prior, width, units, scale):
    X, basis = planted(width, units, 3)
    model = SparseNet(units, random_state=0, prior=prior).fit(X * scale)
    assert (np.abs(basis @ unit(model.components_).T).max(axis=1) > 0.95).mean() >= 0.95
    fit = model.transform(X[:500] * scale) @ model.components_ / scale
    assert np.linalg.norm(X[:500] - fit) < 0.3 * np.linalg.norm(X[:500])


@pytest.mark.parametrize("prior", PRIORS)
@pytest.mark.parametrize("units", [4, 64])
def test_half_and_eightfold_complete_codes_stay_stable(prior, units):
    X, _ = planted(8, min(units, 24), 2, 2000)
    model = SparseNet(units, 300, 0, prior=prior).fit(X)
    assert np.linalg.norm(X - model.transform(X) @ model.components_) < 0.4 * np.linalg.norm(X)


def test_the_papers_gain_adaptation_brings_each_variance_to_the_pixels():
    X = np.random.default_rng(0).laplace(size=(5000, 4)) * [1, 1.5, 2, 2.5]
    model = SparseNet(4, 800, 0, gain_spread=None, revive=False).fit(X)
    assert model.transform(X).var(axis=0) == pytest.approx(X.var(), rel=0.15)
    assert model.n_revived_ == 0


@pytest.mark.parametrize("prior", PRIORS)
def test_a_code_depends_on_its_own_signal_and_the_seed_alone(prior):
    X, _ = planted(8, 16, 2, 300)
    X[::2] = 0
    one, other = (SparseNet(16, 100, 0, prior=prior).fit(X) for _ in range(2))
    assert one.transform(X)[7] == pytest.approx(other.transform(X[7:8])[0])
    assert not one.transform(X)[::2].any()


@pytest.mark.parametrize(
    "bad",
    [{"prior": "normal"}, {"sparseness": 0}, {"batch_size": 0}, {"gain_spread": 0.5}, {"gain_rate": -1}],
)
def test_a_bad_setting_is_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        SparseNet(4, **bad).fit(np.eye(3))


def test_silence_is_refused():
    with pytest.raises(InputError, match="all zeros"):
        SparseNet(4).fit(np.zeros((5, 3)))
