import gc
import os
import tracemalloc
from pathlib import Path

import cvxpy as cp
import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from sparse_hearing.errors import InputError
from sparse_hearing.models.pursuit import (
    InfeasibleError,
    UncertifiedWarning,
    basis_pursuit,
    closest_codes,
    dense_codes,
    reference,
    sparse,
)
from sparse_hearing.models.pursuit.certificate import certify

pytestmark = [
    pytest.mark.filterwarnings("error::sparse_hearing.models.pursuit.UncertifiedWarning"),
    pytest.mark.filterwarnings("ignore:Solution may be inaccurate"),
]
every_p = pytest.mark.parametrize("p", [1, 2, np.inf])
either_sign = pytest.mark.parametrize("nonnegative", [False, True])
LEVELS = [0.01, 0.3, 0.0]


@pytest.fixture
def path_only(monkeypatch):
    """The general solvers would hide a broken path solver."""
    monkeypatch.setattr(reference, "answers", lambda *_: pytest.fail("fell back to a general solver"))


def example(kind, frames=3, bands=9):
    rng = np.random.default_rng(0)
    signals = rng.normal(size=(frames, bands))
    dictionary = rng.normal(size=(3 * bands + 3, bands))
    if kind == "ties":
        return np.sign(signals.round()), np.sign(dictionary.round())
    if kind == "duplicates":
        return signals, np.vstack([dictionary, np.zeros((2, bands)), dictionary, -dictionary[:4]])
    if kind == "twin bands":
        return np.tile(signals, 2), np.tile(dictionary, 2)
    if kind == "atoms":
        return dictionary[:frames], dictionary
    if kind == "spectra":
        return rng.random((frames, bands)) ** 4, rng.random((bands + 5, bands)) ** 8
    if kind == "undercomplete":
        return signals, dictionary[:4]
    return signals, dictionary


def distances(codes, signals, dictionary, p):
    return np.linalg.norm(codes @ dictionary - signals, p, axis=-1) / np.linalg.norm(signals, p, axis=-1)


def oracle(signal, dictionary, noise, p, nonnegative=False, order=1):
    """(least norm of the codes, or None if infeasible; least relative residual)"""
    codes = cp.Variable(len(dictionary), nonneg=nonnegative)
    distance = cp.norm(codes @ dictionary - signal, p) / np.linalg.norm(signal, p)
    closest = cp.Problem(cp.Minimize(distance)).solve(cp.CLARABEL)
    if closest > noise + 1e-7:
        return None, closest
    fit = distance <= noise if noise else codes @ dictionary == signal
    return cp.Problem(cp.Minimize(cp.norm(codes, order)), [fit]).solve(cp.CLARABEL), closest


@every_p
@either_sign
@pytest.mark.parametrize(
    "kind", ["gaussian", "ties", "duplicates", "twin bands", "atoms", "spectra", "undercomplete"]
)
def test_agrees_with_cvxpy(path_only, kind, p, nonnegative):
    signals, dictionary = example(kind, frames=60)
    codes, feasible = closest_codes(signals, dictionary, LEVELS, p=p, nonnegative=nonnegative)
    reached = distances(codes, signals, dictionary, p)
    assert not nonnegative or codes.min() >= 0
    for level, frame in np.ndindex(len(LEVELS), 2):
        cost, closest = oracle(signals[frame], dictionary, LEVELS[level], p, nonnegative)
        assert feasible[level, frame] == (cost is not None)
        assert reached[level, frame] == pytest.approx(max(closest, LEVELS[level]), abs=1e-6)
        if cost is not None:
            assert np.abs(codes[level, frame]).sum() == pytest.approx(cost, rel=1e-5)


@either_sign
@pytest.mark.parametrize(
    "kind", ["gaussian", "ties", "duplicates", "twin bands", "atoms", "spectra", "undercomplete"]
)
def test_leaps_end_where_highs_does_and_seldom_need_the_careful_path(monkeypatch, kind, nonnegative):
    signals, dictionary = example(kind, frames=40, bands=40)
    theirs = closest_codes(signals[:2], dictionary, LEVELS, nonnegative=nonnegative, solver="highs")[0]
    paths = sparse.l1_paths
    again = []
    monkeypatch.setattr(
        sparse, "l1_paths", lambda *given: again.extend(given[1][: 40 * given[4]]) or paths(*given)
    )
    monkeypatch.setattr(reference, "answers", lambda *_: pytest.fail("fell back to a general solver"))
    ours = closest_codes(signals, dictionary, LEVELS, nonnegative=nonnegative)[0]
    np.testing.assert_allclose(
        np.abs(ours[:, :2]).sum(axis=-1), np.abs(theirs).sum(axis=-1), rtol=1e-5, atol=1e-6
    )
    assert len(again) <= 4


def test_a_leap_of_thousands_of_steps_does_not_overflow_its_weights(monkeypatch):
    smooth = gaussian_filter1d(np.random.default_rng(0).normal(size=(622, 600)), 3)
    spectra = np.exp(4 * smooth * 3)
    paths = sparse.l1_paths
    monkeypatch.setattr(
        sparse, "l1_paths", lambda *given: pytest.fail("took the careful path") if given[4] else paths(*given)
    )
    codes = basis_pursuit(spectra[:1], spectra[2:], 0.1)
    assert distances(codes, spectra[:1], spectra[2:], 1) == pytest.approx(0.1)


@either_sign
@pytest.mark.parametrize("kind", ["duplicates", "spectra", "undercomplete"])
@pytest.mark.parametrize(
    ("solver", "p"), [("highs", 1), ("highs", np.inf), ("cvxpy", 1), ("cvxpy", 2), ("cvxpy", np.inf)]
)
def test_general_solvers_agree(solver, p, kind, nonnegative):
    arguments = (*example(kind, frames=2), LEVELS)
    ours, our_feasible = closest_codes(*arguments, p=p, nonnegative=nonnegative)
    theirs, their_feasible = closest_codes(*arguments, p=p, nonnegative=nonnegative, solver=solver)
    np.testing.assert_array_equal(our_feasible, their_feasible)
    np.testing.assert_allclose(np.abs(ours).sum(axis=-1), np.abs(theirs).sum(axis=-1), rtol=1e-3, atol=1e-6)


@every_p
@either_sign
def test_real_frames_and_atoms_as_signals(p, nonnegative):
    path = Path(os.environ.get("SPARSE_HEARING_TEST_DATA", "")) / "solver" / "music_frames.npz"
    if not path.exists():
        pytest.skip("needs solver/music_frames.npz under SPARSE_HEARING_TEST_DATA")
    with np.load(path) as data:
        dictionary = data["dictionary"]
        signals = np.vstack([data["dictionary"], data["signals"][::20]])
    levels = np.array([0.1, 0.01, 0.001, 0.0001])
    codes, feasible = closest_codes(signals, dictionary, levels, p=p, nonnegative=nonnegative)
    assert feasible[:, : len(dictionary) if nonnegative else None].all()
    assert (distances(codes, signals, dictionary, p) <= levels[:, None] * (1 + 1e-6) + 1e-9)[feasible].all()
    # An atom, shrunk by the noise level, is itself a feasible code.
    assert (np.abs(codes[:, : len(dictionary)]).sum(axis=-1) <= 1 - levels[:, None] + 1e-6).all()


@every_p
@either_sign
def test_ill_conditioned_spectra_stay_on_the_path(path_only, p, nonnegative):
    rng = np.random.default_rng(1)
    atoms = rng.random((40, 40)) ** 30 + 1e-12
    signals = rng.random((30, 40)) ** 10
    once, once_feasible = closest_codes(signals, atoms, LEVELS, p=p, nonnegative=nonnegative)
    thrice, feasible = closest_codes(signals, np.tile(atoms, (3, 1)), LEVELS, p=p, nonnegative=nonnegative)
    np.testing.assert_array_equal(feasible, once_feasible)
    np.testing.assert_allclose(np.abs(thrice).sum(axis=-1), np.abs(once).sum(axis=-1), rtol=1e-5)


def test_a_dictionary_too_large_for_the_cache(path_only):
    rng = np.random.default_rng(2)
    dictionary = rng.normal(size=(1500, 250))
    planted = np.zeros(1500)
    planted[:12] = rng.normal(size=12)
    for p in (1, 2):
        np.testing.assert_allclose(
            basis_pursuit(planted @ dictionary, dictionary, 0, p=p), planted, atol=1e-8
        )
    signal = rng.normal(size=250)
    assert distances(basis_pursuit(signal, dictionary, p=2), signal, dictionary, 2) == pytest.approx(0.1)


@every_p
@pytest.mark.parametrize("scale", [1e-200, 1e-12, 1e-7, 1e12, 1e200])
def test_scale_does_not_matter(path_only, p, scale):
    signals, dictionary = example("gaussian")
    expected = basis_pursuit(signals, dictionary, p=p)
    np.testing.assert_allclose(basis_pursuit(signals * scale, dictionary, p=p) / scale, expected, atol=1e-9)
    np.testing.assert_allclose(basis_pursuit(signals, dictionary * scale, p=p) * scale, expected, atol=1e-9)


@every_p
def test_silence_and_full_noise_give_zeros(p):
    signals, dictionary = example("gaussian")
    signals[1] = 0
    codes = basis_pursuit(signals, dictionary, [1, 0.1, 7, 0, 0.1], p=p)
    np.testing.assert_array_equal(codes.any(axis=-1), np.outer([0, 1, 0, 1, 1], [1, 0, 1]))
    np.testing.assert_allclose(codes[1], codes[4], atol=1e-12)


@every_p
def test_threads_do_not_change_the_answer(monkeypatch, p):
    monkeypatch.setattr(sparse, "CHUNK_ENTRIES", 2000)
    arguments = (*example("ties", frames=50), LEVELS)
    np.testing.assert_array_equal(
        basis_pursuit(*arguments, p=p, threads=1), basis_pursuit(*arguments, p=p, threads=3)
    )


@every_p
def test_an_infeasible_frame_is_named_or_fitted(path_only, p):
    dictionary = [[1, 0], [2, 0]]
    signals = [[4, 0], [4, 4]]
    with pytest.raises(InfeasibleError, match=r"frame 1 .* level 0\.25"):
        basis_pursuit(signals, dictionary, 0.25, p=p)
    codes, feasible = closest_codes(signals, dictionary, 0.25, p=p)
    assert feasible.tolist() == [True, False]
    np.testing.assert_allclose(codes, [[0, 1.5], [0, 0 if p == np.inf else 2]], atol=1e-7)


@every_p
def test_a_dictionary_of_zeros_fits_nothing(path_only, p):
    codes, feasible = closest_codes([[1, 2], [0, 0]], np.zeros((3, 2)), p=p)
    assert not codes.any()
    assert feasible.tolist() == [False, True]


@pytest.mark.parametrize("solve", [basis_pursuit, dense_codes])
def test_array_likes_and_shapes(solve):
    signals, dictionary = example("ties")
    expected = solve(signals, dictionary, 0.1)
    signals.flags.writeable = False
    for same in (
        signals,
        signals.tolist(),
        signals.astype(int),
        signals.astype("f4"),
        np.asfortranarray(signals),
    ):
        np.testing.assert_array_equal(solve(same, np.repeat(dictionary, 2, axis=1)[:, ::2], 0.1), expected)
    np.testing.assert_allclose(solve(signals[0], dictionary, 0.1), expected[0], atol=1e-12)
    assert solve(signals[0], dictionary, [0.1]).shape == (1, 30)
    assert solve(signals[:0], dictionary, LEVELS).shape == (3, 0, 30)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"signals": [[1, 2, 3]]}, r"shape \(frames, 2\)"),
        ({"signals": [[1, 2], [3]]}, "rectangular"),
        ({"signals": [[1, np.nan]]}, r"signals must be finite.*\[0, 1\]"),
        ({"signals": [[1j, 0]]}, "real numbers"),
        ({"dictionary": [1, 2]}, "dictionary must have shape"),
        ({"dictionary": [[np.inf, 0]]}, "dictionary must be finite"),
        ({"noise": -0.1}, "negative"),
        ({"noise": "0.1"}, "noise must hold real numbers"),
        ({"p": 3}, "p must be"),
        ({"threads": 0}, "threads"),
        ({"solver": "magic"}, "solver must be"),
        ({"solver": "highs", "p": 2}, "not a linear program"),
    ],
)
def test_bad_arguments(change, message):
    with pytest.raises(InputError, match=message):
        basis_pursuit(**{"signals": [[1, 2]], "dictionary": np.eye(2)} | change)


@pytest.mark.parametrize(
    ("code", "dual", "expected"),
    [
        ([0, 0.45], [1, 0], True),
        ([0.9, 0], [1, 0], False),  # feasible but not least
        ([0, 0.4], [1, 0], False),  # too far from the signal
        ([0, 0.4], [0, 1], False),  # D u = 0, but y · u proves no infeasibility
        ([0, 0.45], [0, 0], False),
        ([0, np.nan], [1, 0], False),
    ],
)
def test_the_certificate_accepts_only_the_optimum(code, dual, expected):
    signals = np.array([[1.0, 0]])
    dictionary = np.array([[1.0, 0], [2, 0]])
    certified, _ = certify(
        signals, dictionary, np.array([0.1]), 1, False, np.array([[code]]), np.array([[dual]], float)
    )
    assert certified.item() == expected


def test_a_failed_path_is_solved_again_or_reported(monkeypatch):
    signals, dictionary = example("gaussian")
    expected = basis_pursuit(signals, dictionary)
    monkeypatch.setattr(sparse, "l1_paths", lambda *_: None)
    np.testing.assert_allclose(basis_pursuit(signals, dictionary), expected, atol=1e-7)
    monkeypatch.setattr(reference, "answers", lambda *_: [])
    with pytest.warns(UncertifiedWarning, match="3 of 3"):
        closest_codes(signals, dictionary)


@pytest.mark.parametrize("kind", ["gaussian", "twin bands", "undercomplete"])
def test_dense_codes_without_noise_are_the_pseudoinverse(kind):
    signals, dictionary = example(kind)
    np.testing.assert_allclose(
        dense_codes(signals, dictionary), signals @ np.linalg.pinv(dictionary), atol=1e-10
    )


@every_p
@pytest.mark.parametrize("kind", ["duplicates", "spectra", "undercomplete"])
def test_dense_codes_agree_with_cvxpy(kind, p):
    signals, dictionary = example(kind, frames=2)
    codes = dense_codes(np.vstack([signals, np.zeros(9)]), dictionary, LEVELS, p=p)
    assert not codes[:, -1].any()
    for level, frame in np.ndindex(len(LEVELS), 2):
        cost, closest = oracle(signals[frame], dictionary, LEVELS[level], p, order=2)
        reached = distances(codes[level, frame], signals[frame], dictionary, p)
        assert reached == pytest.approx(max(closest, LEVELS[level]), abs=1e-6)
        if cost is not None:
            assert np.linalg.norm(codes[level, frame]) == pytest.approx(cost, rel=1e-5)


@every_p
def test_a_call_frees_its_working_arrays_without_the_garbage_collector(p):
    dictionary = np.random.default_rng(0).standard_normal((400, 50))
    closest_codes(dictionary[:1], dictionary, p=p)  # loads the kernels
    gc.disable()
    tracemalloc.start()
    try:
        closest_codes(dictionary[:1], dictionary, p=p)
        kept, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
        gc.enable()
    assert kept < dictionary.nbytes / 4


def test_of_identical_atoms_only_the_first_is_used():
    random = np.random.default_rng(0)
    atoms = random.random((60, 40)) ** 4
    signals = random.random((5, 40))
    once, feasible = closest_codes(signals, atoms, [0.3, 0.01])
    thrice, also_feasible = closest_codes(signals, np.tile(atoms, (3, 1)), [0.3, 0.01])
    np.testing.assert_array_equal(thrice, np.pad(once, [(0, 0), (0, 0), (0, 120)]))
    np.testing.assert_array_equal(feasible, also_feasible)
