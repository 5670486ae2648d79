import numpy as np
import pytest
from sklearn.decomposition import non_negative_factorization

from sparse_hearing.errors import InputError
from sparse_hearing.models.nmf import nmf, random_start

both_costs = pytest.mark.parametrize("cost", ["euclidean", "kl"])


def planted(length=300, rank=4, bands=21):
    generator = np.random.default_rng(0)
    atoms = generator.random((rank, bands)) * (generator.random((rank, bands)) < 0.4)
    atoms /= np.linalg.norm(atoms, axis=1, keepdims=True)
    codes = generator.random((length, rank)) * (generator.random((length, rank)) < 0.5)
    return codes @ atoms, atoms


@both_costs
@pytest.mark.parametrize("length, rank, bands", [(300, 5, 21), (128, 16, 32), (131, 17, 75), (3, 1, 2)])
def test_follows_scikit_learn_from_the_same_start(cost, length, rank, bands):
    frames = np.random.default_rng(1).random((length, bands))
    codes, atoms = random_start(length, rank, bands, np.random.default_rng(7).spawn(1)[0])
    loss = {"euclidean": "frobenius", "kl": "kullback-leibler"}[cost]
    settings = dict(init="custom", solver="mu", beta_loss=loss, max_iter=30, tol=0)
    codes, atoms, _ = non_negative_factorization(
        frames, codes.astype(float), atoms.astype(float), rank, **settings
    )
    fit = codes @ atoms
    error = {
        "euclidean": np.linalg.norm(frames - fit) / np.linalg.norm(frames),
        "kl": np.sum(frames * np.log(frames / fit) - frames + fit) / frames.sum(),
    }
    ours = nmf(frames, rank, iterations=30, restarts=1, cost=cost, seed=7)
    np.testing.assert_allclose(ours.codes @ ours.atoms, fit, rtol=1e-3)
    assert ours.error == pytest.approx(error[cost], rel=1e-3)


@both_costs
def test_recovers_planted_atoms(cost):
    frames, truth = planted()
    codes, atoms, error = nmf(frames, 4, cost=cost)
    assert (truth @ atoms.T).max(axis=1).min() > 0.999
    assert error < 0.01 and codes.min() >= 0 and atoms.min() >= 0
    np.testing.assert_allclose(np.linalg.norm(atoms, axis=1), 1)


@both_costs
def test_depends_on_the_seed_but_not_on_threads_or_scale(cost):
    frames, _ = planted()
    settings = dict(iterations=40, restarts=3, cost=cost)
    reference = nmf(frames, 4, threads=1, **settings)
    np.testing.assert_array_equal(nmf(frames, 4, threads=2, **settings).codes, reference.codes)
    assert not np.allclose(nmf(frames, 4, seed=1, **settings).atoms, reference.atoms)
    for scale in (1e-100, 1e100):
        scaled = nmf(np.asfortranarray(frames * scale), 4, **settings)
        np.testing.assert_allclose(scaled.atoms, reference.atoms, atol=1e-5)
        np.testing.assert_allclose(scaled.codes / scale, reference.codes, atol=1e-5)


def test_keeps_the_best_restart():
    errors = [nmf(planted()[0], 4, iterations=5, restarts=count).error for count in range(1, 9)]
    assert errors == sorted(errors, reverse=True) and errors[-1] < errors[0]


@both_costs
def test_fits_quiet_frames_beside_loud_and_silent_ones(cost):
    frames, _ = planted()
    frames[100:] *= np.logspace(0, -12, 200)[:, None]
    frames[::7] = frames[:, 3] = 0
    codes, atoms, _ = nmf(frames, 4, cost=cost)
    misfits = np.linalg.norm(codes @ atoms - frames, axis=1)
    assert (misfits <= 0.05 * np.linalg.norm(frames, axis=1)).all()


@both_costs
def test_silence_and_a_rank_above_the_data(cost):
    frames = np.zeros((5, 3))
    assert not nmf(frames, 2, cost=cost).codes.any()
    frames[2, 1] = 4
    codes, atoms, _ = nmf(frames, 8, cost=cost, restarts=1)
    np.testing.assert_allclose(codes @ atoms, frames, atol=1e-5)


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"frames": [[-1.0]]}, "non-negative"),
        ({"frames": [[np.nan]]}, "finite"),
        ({"frames": [1.0]}, "shape"),
        ({"rank": 0}, "rank"),
        ({"restarts": 0}, "restarts"),
        ({"cost": "l1"}, "cost"),
    ],
)
def test_refuses_bad_arguments(change, cause):
    with pytest.raises(InputError, match=cause):
        nmf(**{"frames": [[1.0]], "rank": 1} | change)
