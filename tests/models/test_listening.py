import numpy as np
import pytest
from scipy.optimize import linprog, minimize
from scipy.signal import fftconvolve

from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.errors import InputError
from sparse_hearing.io.bundled import HRTF
from sparse_hearing.io.dictionaries import read_dictionary, to_table, write_dictionary
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.io.tables import write_table
from sparse_hearing.separator import recording
from sparse_hearing.separator.dictionary import learn_kind
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.magnitudes import fit_magnitudes
from sparse_hearing.separator.models import wiener
from sparse_hearing.separator.models.persistent import Persistent
from sparse_hearing.separator.models.thesis import NOISE, Thesis
from sparse_hearing.separator.stream import Splitter
from sparse_hearing.signals.spatial import convolved
from sparse_hearing.signals.stft import Bands, Stft

RATE = 32000
MODELS = {"persistent": Persistent, "thesis": Thesis}
PITCHES = {"low": (110, 131), "middle": (277, 311), "high": (587, 698)}


def tune(name, seconds=1.5, rate=RATE):
    """Two bright notes."""
    time_s = np.arange(int(seconds * rate / 2)) / rate
    notes = [
        sum(np.sin(2 * np.pi * hz * k * time_s + k * k) / k for k in range(1, min(15000, rate // 2) // hz))
        for hz in PITCHES[name]
    ]
    return np.concatenate(notes)


@pytest.fixture(scope="module")
def dictionary():
    return {name: learn_kind(name, [(tune(name, 2), RATE)], atoms=8) for name in PITCHES}


def scene(names, ears, rate=RATE, seconds=1.5):
    responses = read_hrtf(HRTF).impulse_responses([90, 0, -90], rate)[:, :ears]
    return responses, np.stack([convolved(tune(name, seconds, rate), h) for name, h in zip(names, responses)])


def splitter(dictionary, responses, rate, method="persistent"):
    positions, ears, _ = responses.shape
    stft = Stft(rate)
    steering = Layout(np.full(positions, np.nan), responses).steering(stft)
    return Splitter(MODELS[method](dictionary, stft, steering), positions, ears, rate)


def joined(pieces):
    return np.concatenate(list(pieces), axis=-1)


@pytest.mark.parametrize(("rate", "length"), [(8000, 1), (44100, 7001), (32000, 4096)])
def test_the_transform_inverts(rate, length):
    sound = np.random.default_rng(0).normal(size=(2, length))
    stft = Stft(rate)
    again = np.zeros((2, length))
    stft.add(again, stft(sound))
    assert again == pytest.approx(sound, abs=1e-5)


def test_bands_average_and_spread():
    bins = np.arange(101.0)
    bands = Bands(np.array([9.5, 19.5, 39.5, 200]), bins)
    assert bands.pool(bins) == pytest.approx([14.5, 29.5])
    assert bands.spread(bands.pool(bins))[[0, 20, 100]] == pytest.approx([14.5, 20, 29.5])


def test_convolution_is_scipys():
    sound = np.random.default_rng(0).normal(size=500)
    responses = np.random.default_rng(1).normal(size=(2, 40))
    assert convolved(sound, responses) == pytest.approx(fftconvolve(sound[None], responses)[:, :500])


def test_the_fit_reaches_the_least_divergence():
    random = np.random.default_rng(0)
    heard, gains, atoms = (random.random(shape) + 0.05 for shape in ((2, 1, 12), (2, 2, 12), (2, 3, 12)))

    def divergence(codes):
        model = np.einsum("pa,pab,pcb->cb", codes.reshape(2, 3), atoms, gains)
        return np.sum(heard[:, 0] * np.log(heard[:, 0] / model) - heard[:, 0] + model) / heard.sum()

    best = minimize(divergence, np.ones(6), bounds=[(1e-9, None)] * 6).fun
    assert fit_magnitudes(heard, gains, atoms, 300).divergence == pytest.approx(best, rel=1e-3)


def test_the_two_ear_filter_is_the_gaussian_posterior_mean(monkeypatch):
    monkeypatch.setattr(wiener, "REFINEMENTS", 0)
    random = np.random.default_rng(0)
    steering, mixture = (
        random.normal(size=shape) + 1j * random.normal(size=shape) for shape in ((3, 2, 1), (2, 1, 1))
    )
    powers = np.array([1, 2, 3, 0.0])
    covariances = [v * np.outer(a, a.conj()) * [[1, 0.9], [0.9, 1]] for v, a in zip(powers, steering)]
    expected = [covariance @ np.linalg.solve(sum(covariances), mixture[:, 0]) for covariance in covariances]
    actual = wiener.two_ear_wiener(mixture, powers[:, None, None], steering, 0.1)
    assert actual[:, :, 0] == pytest.approx(np.array(expected), abs=1e-5)


@pytest.mark.parametrize("names", [("low", "middle", "high"), ("high", "low", "middle")])
@pytest.mark.parametrize(
    ("ears", "rate", "least_db"), [(1, 32000, 8), (2, 32000, 15), (1, 48000, 8), (2, 8000, 15)]
)
def test_planted_sources_come_out_at_their_positions(dictionary, names, ears, rate, least_db):
    responses, images = scene(names, ears, rate)
    estimates = joined(splitter(dictionary, responses, rate).stream([images.sum(axis=0)]))
    assert (si_sdr(images, estimates) - si_sdr(images, images.sum(axis=0))).mean() > least_db


@pytest.mark.parametrize("method", MODELS)
@pytest.mark.parametrize("ears", [1, 2])
def test_outputs_add_up_across_blocks_threads_silence_and_level(dictionary, ears, method, monkeypatch):
    monkeypatch.setattr(recording, "BLOCK_S", 1)
    responses, images = scene(PITCHES, ears, 8000)
    mixture = 1e-12 * np.hstack([images.sum(axis=0), np.zeros((ears, 18000)), images.sum(axis=0) + 3])
    model = splitter(dictionary, responses, 8000, method)
    estimates = joined(model.stream([mixture], threads=1))
    assert 1e12 * estimates.sum(axis=0) == pytest.approx(1e12 * mixture, abs=1e-3)
    assert not estimates[..., 14000:28000].any()
    pieces = model.stream(np.array_split(mixture, 7, axis=1), threads=2)
    np.testing.assert_array_equal(joined(pieces), estimates)


def test_the_thesis_model_solves_eq_2_8_with_features_that_are_not_rescaled(dictionary):
    responses, images = scene(PITCHES, 1, 8000)
    stft = Stft(8000)
    steering = Layout(np.full(3, np.nan), responses).steering(stft)
    thesis = Thesis(dictionary, stft, steering)
    atoms = np.vstack([kind.thesis_atoms[:, : thesis.bands.count] for kind in dictionary.values()])
    gains = thesis.bands.pool(np.abs(steering) ** 2)
    features = (gains * atoms).reshape(-1, thesis.bands.count)  # Eq 2.6
    frame = thesis.bands.pool(np.abs(stft(images.sum(axis=0))) ** 2)[0, 10].astype(float)
    frame /= frame.sum()

    # Eq 2.8′, in c⁺, c⁻, e⁺ and e⁻.
    errors = np.eye(len(frame))
    is_code = np.repeat([1, 0], [2 * len(features), 2 * len(frame)])
    equations = np.vstack([features, -features, errors, -errors]).T
    least = linprog(is_code, A_ub=[1 - is_code], b_ub=[NOISE], A_eq=equations, b_eq=frame).fun
    codes, _ = thesis.coding.solve(frame[None], np.concatenate(thesis.features))
    assert np.abs(codes).sum() == pytest.approx(least, rel=1e-4)


def test_si_sdr_has_its_closed_form_and_passes_over_a_silent_source():
    sources = np.array([[1.0, 0, 0], [0, 0, 0]])
    assert si_sdr(sources, np.array([5, 0.5, 0])) == pytest.approx([20, np.nan], nan_ok=True, abs=1e-3)


def test_a_stored_dictionary_comes_back_whole(dictionary, tmp_path):
    write_dictionary(dictionary, tmp_path / "d.parquet")
    for kind, stored in zip(
        dictionary.values(), read_dictionary(tmp_path / "d.parquet").values(), strict=True
    ):
        assert stored.atoms == pytest.approx(kind.atoms)
        assert stored.thesis_atoms == pytest.approx(kind.thesis_atoms, abs=1e-6)


def test_other_tables_are_refused(dictionary, tmp_path):
    write_table(to_table(dictionary).drop(columns="magnitude"), tmp_path / "d.parquet")
    with pytest.raises(InputError, match="not a dictionary"):
        read_dictionary(tmp_path / "d.parquet")


def test_silence_cannot_be_learned():
    with pytest.raises(InputError, match="hush: is silent or too short"):
        learn_kind("hush", [(np.zeros(RATE), RATE)])
