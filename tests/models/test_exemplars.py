from dataclasses import replace

import cvxpy as cp
import numpy as np
import pytest
from scipy.optimize import nnls

from sparse_hearing.errors import InputError
from sparse_hearing.models.exemplars import coding as module
from sparse_hearing.models.exemplars.atoms import audible, drawn, transposed
from sparse_hearing.models.exemplars.coding import Atoms, RelativeCoding, at_one_ear, encode
from sparse_hearing.models.exemplars.kernels import add_steepest
from sparse_hearing.signals.fine_bands import EDGES_HZ, FineBands, every_frame, shares
from sparse_hearing.signals.stft import Stft

CONVEX = RelativeCoding(fit_share=0, rounds=60)
BANDS = FineBands(Stft(32000))


def problem(atoms=200, bands=48, ears=1, directions=3, frames=6):
    """Frames near a sum of one atom at each direction, with the atoms and the gains."""
    rng = np.random.default_rng(0)
    spectra = rng.lognormal(sigma=1.5, size=(atoms, bands))
    gains = rng.lognormal(sigma=0.7, size=(directions, ears, bands))
    heard = np.einsum("tpn,pen->ten", spectra[rng.integers(atoms, size=(frames, directions))], gains)
    return (heard * rng.lognormal(sigma=0.3, size=heard.shape)).reshape(frames, -1), spectra, gains


def written_out(frame, spectra, gains, coding):
    """The weighted frame and features (directions × atoms, ears × bands), from the definition, in float64."""
    y = frame / frame.mean()
    roots = (y + coding.floor) ** (-coding.power / 2)
    features = (gains[:, None] * spectra[:, None]).reshape(-1, len(y)) * roots
    return y * roots / np.linalg.norm(y * roots), features / np.linalg.norm(features, axis=1, keepdims=True)


def objective(c, y, features, l1, l2):
    return np.sum((y - c @ features) ** 2) / 2 + np.sum(l1 * c + l2 * c**2)


def by_nnls(y, features, l1, l2):
    """The penalty is l2 (c + l1 / 2 l2)² less a constant, so it is more rows of least squares."""
    if not l2:
        return nnls(features.T, y)[0]
    root = np.sqrt(2 * l2)
    rows = np.vstack([features.T, root * np.eye(len(features))])
    return nnls(rows, np.r_[y, np.zeros(len(features)) - l1 / root])[0]


def dense(code, atoms, values):
    table = np.zeros((len(values), code.sources.shape[1], atoms))
    np.add.at(table, (np.arange(len(values))[:, None], code.directions, code.atoms), values)
    return table


def assert_optimal(heard, spectra, gains, coding, groups=None, costs=None, solve=by_nnls):
    code = encode(heard, Atoms(spectra, groups), gains, coding, costs)
    for t, ours in enumerate(dense(code, len(spectra), code.activities).reshape(len(heard), -1)):
        l1 = coding.l1 + (0 if costs is None else costs[t][:, groups].ravel())
        terms = *written_out(heard[t], spectra, gains, coding), l1, coding.l2
        best = solve(*terms)
        assert ours.min() >= 0
        assert objective(ours, *terms) == pytest.approx(objective(best, *terms), abs=2e-6)
        assert code.objective[t] == pytest.approx(objective(ours, *terms), abs=2e-6)
        if coding.l2:  # the optimum is unique
            np.testing.assert_allclose(ours, best, atol=1e-4)


@pytest.mark.parametrize(
    "changes", [{}, {"l1": 0}, {"l1": 0, "l2": 0}, {"power": 0}, {"power": 1.5}], ids=str
)
@pytest.mark.parametrize("sizes", [{}, {"ears": 2}, {"atoms": 4}, {"atoms": 1, "directions": 1}], ids=str)
def test_fixed_weights_reach_the_optimum_of_nnls(sizes, changes):
    assert_optimal(*problem(**{"atoms": 80, "frames": 3} | sizes), replace(CONVEX, **changes))


@pytest.mark.parametrize("bands", [4, 48])
def test_without_the_ridge_it_reaches_the_optimum_of_cvxpy(bands):
    """With 4 bands the active features span the frames, and a better one can only take another's place."""

    def by_cvxpy(y, features, l1, l2):
        c = cp.Variable(len(features), nonneg=True)
        cp.Problem(cp.Minimize(cp.sum_squares(features.T @ c - y) / 2 + l1 * cp.sum(c))).solve("CLARABEL")
        return c.value

    assert_optimal(*problem(atoms=60, bands=bands, frames=12), replace(CONVEX, l2=0), solve=by_cvxpy)


@pytest.mark.parametrize("least", [0, -0.1])
def test_each_frame_direction_and_group_has_its_cost(least):
    costs = np.random.default_rng(1).uniform(least, 0.3, (6, 3, 4))
    assert_optimal(*problem(atoms=80), CONVEX, np.arange(80) // 20, costs)


def test_an_infinite_cost_forbids():
    heard, spectra, gains = problem()
    code = encode(heard, Atoms(spectra), gains, CONVEX, np.array([[np.inf], [0], [0]]))
    assert not code.sources[:, 0].any()
    np.testing.assert_allclose(
        code.objective, encode(heard, Atoms(spectra), gains[1:], CONVEX).objective, 1e-5
    )


@pytest.mark.parametrize("changes", [{}, {"l1": 0, "l2": 0}], ids=str)
def test_repeated_atoms_and_directions(changes):
    heard, spectra, gains = problem(atoms=20)
    assert_optimal(heard, np.repeat(spectra, 3, axis=0), gains[[0, 1, 1]], replace(CONVEX, **changes))


def test_the_steepest_of_each_run_are_added():
    rng = np.random.default_rng(0)
    products, squared_lengths = rng.uniform(0.1, 2, (2, 1, 2, 100)).astype(np.float32)
    costs = rng.uniform(0, 0.5, (1, 2, 5)).astype(np.float32)
    groups = rng.integers(5, size=100, dtype=np.int32)
    neurons = np.zeros((1, 20), np.int32)
    counts = np.zeros(1, np.int32)
    add_steepest(products, squared_lengths, costs, groups, 3, 10, neurons, np.zeros((1, 20)), counts)
    runs = (products / np.sqrt(squared_lengths) - costs[..., groups]).reshape(2, 10, 10)
    best = np.argsort(runs.max(axis=2))[:, -3:]
    expected = [100 * i + 10 * run + runs[i, run].argmax() for i in range(2) for run in best[i]]
    assert sorted(neurons[0, : counts[0]]) == sorted(expected)


def test_the_renewed_weights_settle_where_the_code_is_their_optimum():
    heard, spectra, gains = problem(atoms=60)
    coding = RelativeCoding(rounds=60)
    code = encode(heard, Atoms(spectra), gains, coding)
    for frame, ours, sources in zip(
        heard, dense(code, 60, code.activities), at_one_ear(code, gains).sum(axis=0)
    ):
        y, features = written_out(frame, spectra, gains, coding)
        floor = coding.floor * frame.mean()
        renewal = (frame + floor) / (frame / 4 + 3 * sources / 4 + floor)
        best = by_nnls(y * renewal, features * renewal, coding.l1, coding.l2)
        np.testing.assert_allclose(ours.ravel(), best, atol=1e-3)


def test_more_rounds_never_raise_the_objective():
    heard, spectra, gains = problem()
    steps = [encode(heard, Atoms(spectra), gains, replace(CONVEX, rounds=n)).objective for n in (1, 2, 4, 60)]
    assert np.diff(steps, axis=0).max() < 1e-6
    assert np.all(steps[0] > steps[-1] + 1e-4)


@pytest.mark.parametrize("ears", [1, 2])
def test_planted_sources_are_found_among_thousands(ears):
    _, spectra, gains = problem(atoms=2000, bands=192, ears=ears)
    rng = np.random.default_rng(1)
    planted = rng.integers(2000, size=(10, 3))
    sources = spectra[planted] * rng.uniform(1, 2, (10, 3, 1))
    heard = np.einsum("tpn,pen->ten", sources, gains).reshape(10, -1)
    code = encode(heard, Atoms(spectra), gains, RelativeCoding(l1=0, l2=0))
    rates = dense(code, 2000, code.rates)
    np.testing.assert_array_equal(rates.argmax(axis=2), planted)
    np.testing.assert_allclose(rates @ spectra, code.sources, rtol=1e-4)
    np.testing.assert_allclose(at_one_ear(code, gains), (sources * gains[:, 0]).swapaxes(0, 1), rtol=0.02)
    assert code.misfit.max() < 1e-6


def test_the_last_of_many_directions_has_its_turn():
    _, spectra, gains = problem(atoms=50, bands=96, directions=72)
    code = encode(spectra[:5] * gains[-1], Atoms(spectra), gains, RelativeCoding(rounds=1))
    assert dense(code, 50, code.activities).sum(axis=2).argmax(axis=1).tolist() == [71] * 5


@pytest.mark.parametrize("coding", [CONVEX, RelativeCoding()])
def test_the_chunks_do_not_matter(coding, monkeypatch):
    heard, spectra, gains = problem(frames=150)
    costs = np.random.default_rng(1).uniform(0, 0.2, (150, 3, 1))
    whole = encode(heard, Atoms(spectra), gains, coding, costs)
    monkeypatch.setattr(module, "ROWS_AT_ONCE", 21)
    pieces = encode(heard, Atoms(spectra), gains, coding, costs)
    alone = encode(heard[-1:], Atoms(spectra), gains, coding, costs[-1:])
    np.testing.assert_allclose(pieces.sources, whole.sources, atol=1e-4 * whole.sources.max())
    np.testing.assert_allclose(alone.sources, whole.sources[-1:], atol=1e-4 * whole.sources.max())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("level", [1e-30, 1e30])
@pytest.mark.parametrize("part", range(3))
def test_no_level_changes_the_activities(part, level):
    inputs = [values.astype(np.float32) for values in problem()]
    usual = encode(inputs[0], Atoms(inputs[1]), inputs[2], RelativeCoding())
    inputs[part][1] *= level  # one frame, one atom or one direction
    heard, spectra, gains = inputs
    code = encode(heard, Atoms(spectra), gains, RelativeCoding())
    np.testing.assert_allclose(
        dense(code, 200, code.activities), dense(usual, 200, usual.activities), atol=1e-4
    )
    fits = np.einsum("tpj,jn,pn->tn", dense(code, 200, code.rates), spectra, gains[:, 0])
    np.testing.assert_allclose(at_one_ear(code, gains).sum(axis=0), fits, rtol=1e-4)
    np.testing.assert_allclose(
        fits / heard, at_one_ear(usual, problem()[2]).sum(axis=0) / problem()[0], rtol=1e-3
    )


@pytest.mark.filterwarnings("error")
def test_silent_frames_and_no_frames():
    heard, spectra, gains = problem()
    heard[2] = 0
    heard[3, 1:] = 0
    code = encode(heard, Atoms(spectra), gains, RelativeCoding())
    assert all(np.isfinite(values).all() for values in code)
    assert not any(values[2].any() for values in code)
    empty = encode(heard[:0], Atoms(spectra), gains, RelativeCoding())
    assert [values.shape for values in empty] == [(0, *values.shape[1:]) for values in code]


@pytest.mark.filterwarnings("error")
def test_a_dead_direction_and_a_silent_atom_take_nothing():
    heard, spectra, gains = problem()
    heard[0] = 1  # flat, as a floor under the zeros would make them
    expected = encode(heard, Atoms(spectra[1:]), gains[1:], CONVEX)
    gains[0] = 0
    spectra[0] = 0
    code = encode(heard, Atoms(spectra), gains, CONVEX)
    rates = dense(code, 200, code.rates)
    assert not rates[:, 0].any() and not rates[..., 0].any()
    np.testing.assert_allclose(code.objective, expected.objective, rtol=1e-5)
    assert not encode(heard, Atoms(spectra), 0 * gains, CONVEX).sources.any()


def test_other_types_and_layouts_need_no_second_compilation():
    heard, spectra, gains = problem(ears=2)
    usual = encode(heard, Atoms(spectra), gains, RelativeCoding(l2=1.0))
    heard, spectra, gains = map(np.asfortranarray, (heard, spectra, gains))
    coding = RelativeCoding(l2=1, floor=np.float64(0.003))
    code = encode(heard, Atoms(spectra, np.zeros(400, np.int32)[::2]), gains, coding)
    np.testing.assert_allclose(code.objective, usual.objective, rtol=1e-5)
    assert len(module.solve_working_sets.signatures) == len(add_steepest.signatures) == 1


@pytest.mark.parametrize("value", [-1, np.nan, np.inf])
@pytest.mark.parametrize(("part", "name"), [(0, "heard"), (1, "atoms"), (2, "gains")])
def test_what_is_no_magnitude_is_refused(part, name, value):
    heard, spectra, gains = inputs = problem()
    inputs[part].flat[5] = value
    with pytest.raises(InputError, match=f"^{name}: "):
        encode(heard, Atoms(spectra), gains, CONVEX)


def test_what_would_be_read_out_of_bounds_is_refused():
    heard, spectra, gains = problem(ears=2)
    for groups in (np.zeros(199), np.full(200, -1)):
        with pytest.raises(InputError, match=r"^groups: "):
            Atoms(spectra, groups)
    with pytest.raises(InputError, match=r"^atoms: "):
        Atoms(spectra[:0])
    for atoms, ears in [(spectra, 1), (spectra[:, 1:], 2)]:
        with pytest.raises(InputError, match="bands"):
            encode(heard, Atoms(atoms), gains[:, :ears], CONVEX)


@pytest.mark.parametrize(
    "changes", [{"floor": 0}, {"rounds": 0}, {"additions": 0}, {"l2": -1}, {"fit_share": 2}]
)
def test_settings_out_of_range_are_refused(changes):
    with pytest.raises(InputError, match=next(iter(changes))):
        RelativeCoding(**changes)


def test_atoms_are_the_audible_frames_in_their_order():
    frames = np.array([[3, 4], [0.03, 0.04], [0, 0], [2, 1]])
    np.testing.assert_array_equal(audible(frames), [[0.75, 1], [1, 0.5]])
    assert audible(frames[:0]).shape == audible(0 * frames).shape == (0, 2)
    some = drawn(np.arange(100), 30, np.random.default_rng(0))
    assert len(some) == 30 and np.all(np.diff(some) > 0)


def test_an_octave_up_doubles_each_frequency():
    centres_hz = BANDS.centres_hz
    moved = transposed(centres_hz[None], centres_hz, 12)[0]
    np.testing.assert_allclose(moved, np.maximum(centres_hz / 2, centres_hz[0]), rtol=1e-6)


@pytest.mark.parametrize("hz", [220, 3000, 12345])
def test_a_tone_has_its_energy_in_its_band(hz):
    """Parseval: a Hann window of N samples leaves 3 N² / 32 on the positive frequencies."""
    frames = BANDS.whole_frames(np.sin(2 * np.pi * hz / 32000 * np.arange(8192)))
    assert frames.shape == (5, 384)
    assert np.all(frames.argmax(axis=1) == np.searchsorted(EDGES_HZ, hz) - 1)
    np.testing.assert_allclose(frames**2 @ np.diff(EDGES_HZ) / (32000 / 4096), 3 * 4096**2 / 32, rtol=1e-4)
    assert BANDS.whole_frames(np.ones(4095)).shape == (0, 384)


def test_the_gains_of_a_delay_and_of_a_difference():
    delay, difference = BANDS.gains(np.array([[0, 0, 2.0], [1, -1, 0]]))
    np.testing.assert_allclose(delay, 2, rtol=1e-5)
    np.testing.assert_allclose(difference, 2 * np.sin(np.pi * BANDS.centres_hz / 32000), atol=2e-4)


def test_a_lower_rate_keeps_the_lower_bands():
    bands = FineBands(Stft(16000))
    assert EDGES_HZ[bands.count] <= 8000 < EDGES_HZ[bands.count + 1]
    np.testing.assert_array_equal(bands.centres_hz, BANDS.centres_hz[: bands.count])


def test_masks_share_out_the_whole_sound():
    sound = np.random.default_rng(0).normal(size=9000)
    mixture = BANDS.stft(sound)
    weights = np.ones((2, len(mixture), 384)) * [[[1]], [[3]]]
    np.testing.assert_allclose(BANDS.sounds(mixture, weights, 9000), [sound / 4, 3 * sound / 4], atol=1e-5)
    np.testing.assert_array_equal(shares(np.array([[0, 1], [0, 3]])), [[0.5, 0.25], [0.5, 0.75]])
    assert every_frame(np.array([[0.0], [2], [6]]), 6).ravel().tolist() == [0, 1, 2, 4, 6, 6]
