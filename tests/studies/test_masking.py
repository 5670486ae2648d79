import numpy as np
import pandas as pd
import pytest
import soxr

from sparse_hearing.analysis.field_shapes import (
    asymmetry,
    extents,
    inhibition,
    lasting_inhibition,
    localised,
    mass,
    overlap,
    trough_offsets,
)
from sparse_hearing.analysis.model_strfs import Moments
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.errors import InputError
from sparse_hearing.io.bundled import CORPUS, ENSEMBLES, WIDE_BAND
from sparse_hearing.io.sounds import read_sources
from sparse_hearing.signals.cochleagram import softer
from sparse_hearing.studies.masking.explaining_away import (
    blobs,
    exact_model,
    exact_strfs,
    truncated_model,
    two_units,
)
from sparse_hearing.studies.masking.fits import fit
from sparse_hearing.studies.masking.log_max import mix
from sparse_hearing.studies.masking.settings import BinaryLearningSettings
from sparse_hearing.studies.masking.snippets import check_bandwidth, cut
from sparse_hearing.studies.masking.strfs import estimate, independent

RATE = 44100
COCHLEAGRAM = CochleagramSettings(level_db=60)
FRONT_END = COCHLEAGRAM.analyser()


def recordings(**sounds):
    rows = [(name, f"{name}.wav", "take", RATE, samples) for name, samples in sounds.items()]
    return pd.DataFrame(rows, columns=["source", "path", "recording", "rate_hz", "samples"])


def noise(seconds, seed=0):
    return np.random.default_rng(seed).normal(size=int(seconds * RATE))


def snippets(sounds, count):
    return cut(sounds, COCHLEAGRAM, frames=15, count=count, max_s=10, seed=0)["snippets"]


def test_a_snippet_is_channels_by_frames_at_the_stated_level_whatever_the_gain():
    tone = 1e-3 * np.sin(2 * np.pi * FRONT_END.centres_hz[20] * np.arange(RATE // 2) / RATE)
    with pytest.warns(UserWarning, match="cannot fill"):
        table = snippets(recordings(tone=tone), 10)
    y = np.stack(table.snippet)
    np.testing.assert_allclose(np.linalg.norm(y, axis=1), 1, rtol=1e-5)
    levels = (y * table.norm.to_numpy()[:, None]).reshape(-1, 32, 15)
    assert (levels.argmax(axis=1) == 20).all()
    np.testing.assert_allclose(levels[:, 20], 60, atol=0.5)


def test_a_short_corpus_gives_distinct_snippets_until_it_runs_out():
    assert len(np.unique(np.stack(snippets(recordings(a=noise(0.5)), 100).snippet), axis=0)) == 100
    with pytest.warns(UserWarning, match="only 137 of 1,000"):
        snippets(recordings(a=noise(0.5)), 1000)
    with pytest.raises(InputError, match="too short"):
        snippets(recordings(a=noise(0.1)), 10)


def test_pauses_are_left_out():
    assert snippets(recordings(a=np.r_[noise(0.3), np.zeros(RATE)]), 50).norm.min() > 10


@pytest.mark.parametrize(("rate", "empty"), [(16000, 11), (22050, 7)])
def test_narrow_band_audio_is_named(rate, empty):
    narrow = soxr.resample(soxr.resample(noise(1), RATE, rate), rate, RATE)
    with pytest.warns(UserWarning, match=r"sources\.phone: phone\.wav") as caught:
        table = check_bandwidth(recordings(wide=noise(1), phone=narrow), FRONT_END)
    assert len(caught) == 1
    assert table.bandwidth_hz.tolist() == pytest.approx([RATE / 2, rate / 2], rel=0.03)
    assert table.empty_channels[1] == pytest.approx(empty, abs=1)


@pytest.mark.filterwarnings("error")
def test_the_bundled_sources_are_wide_band():
    paths = {name: str(CORPUS / name) for name in [*ENSEMBLES["speech"], *WIDE_BAND]}
    assert check_bandwidth(read_sources(paths, RATE, 5), FRONT_END).bandwidth_hz.min() > 16000


def test_softer_equals_a_cochleagram_at_the_lower_level():
    quiet = CochleagramSettings(level_db=20).analyser()
    np.testing.assert_allclose(softer(FRONT_END(noise(0.1)), 40), quiet(noise(0.1)))


def test_equal_noises_mix_to_three_decibels_over_either():
    pairs = mix(recordings(a=noise(1), b=noise(1, 1)), FRONT_END, 15, 5, 0)
    assert np.mean(np.stack(pairs.mixture - pairs["first"])) == pytest.approx(3, abs=0.2)
    assert (pairs.max_error_db < 3).all() and (pairs.sum_error_db > 30).all()


def test_strfs_minimise_equation_9():
    random = np.random.default_rng(0)
    y = random.random((5000, 6))
    weights = random.normal(size=(6, 3))
    ridge = 0.1
    s = np.tanh(y @ weights)
    stacked = np.linalg.lstsq(np.r_[y, np.sqrt(ridge * len(y)) * np.eye(6)], np.r_[s, np.zeros((6, 3))])[0]
    np.testing.assert_allclose(Moments.of(y, lambda y: np.tanh(y @ weights)).strfs(ridge), stacked.T)


def test_the_ridge_moves_on_a_log_scale():
    moments = Moments(np.ones(1), np.ones((1, 3)), np.diag([1e-4, 0.5, 1]))
    assert [moments.ridge(at) for at in (0, 0.75, 1)] == pytest.approx([1e-4, 0.1, 1])
    assert moments.ridge(None) == pytest.approx(0.50005)


def test_shape_measures_of_known_fields():
    fields = np.zeros((2, 8, 4))
    fields[0, :2, :1] = fields[1, :2] = 1
    np.testing.assert_array_equal(extents(fields), [[0.25, 0.25], [0.25, 1]])
    assert localised(fields).tolist() == [True, False]
    np.testing.assert_allclose(overlap(fields.reshape(2, -1)), 0.5)
    np.testing.assert_allclose(inhibition(np.array([[2, -1], [2, 1]])), [0.5, 0])
    assert mass(np.array([1, 6, 1, 2]), 0.5) == pytest.approx(0.8)


@pytest.mark.parametrize("model", ["mca", "nonnegative_bsc"])
def test_only_fields_that_overlap_are_inhibited(model):
    fields = np.kron(np.eye(6), np.ones(8))
    fields[1] = np.roll(fields[0], 4)
    depth = inhibition(exact_strfs(*exact_model(fields, model, np.random.default_rng(0))))
    assert depth[:2].min() > 2 * depth[2:].max()


def test_the_fields_table_ranks_planted_causes_by_use(tmp_path):
    random = np.random.default_rng(0)
    planted = np.kron(np.eye(3), np.ones(4))
    y = random.normal((random.random((1000, 3)) < [0.1, 0.5, 0.3]) @ planted, 0.1)
    data = pd.DataFrame({"snippet": list(y), "half": 0})
    learning = BinaryLearningSettings(candidates=3, max_active=3, iterations=60, bsc_start_causes=1)
    learned = fit(data, "bsc", count=1000, fields=3, learning=learning, checkpoint=tmp_path / "c", seed=0)[
        "learned"
    ]
    fields = estimate(learned, data, channels=3, ridge_position=0.5, seed=0)["fields"]
    np.testing.assert_allclose(fields.use, [0.5, 0.3, 0.1], atol=0.05)
    np.testing.assert_allclose(np.stack(fields.field), planted[[1, 2, 0]], atol=0.05)
    assert (np.stack(fields.strf).argmax(axis=1) // 4).tolist() == [1, 2, 0]


def test_a_trough_of_noise_does_not_last_and_a_real_one_does():
    first, second = np.random.default_rng(0).normal(size=(2, 500, 480))
    assert np.mean(inhibition(first) >= 0.2) == 1
    assert np.mean(lasting_inhibition(first, second) >= 0.2) < 0.3
    planted = np.r_[40, -20, np.zeros(478)]
    assert np.mean(lasting_inhibition(first + planted, second + planted)) == pytest.approx(0.5, abs=0.01)


def test_a_troughs_place_and_side():
    strfs = np.zeros((2, 4, 5))
    strfs[:, 1, 2] = 2
    strfs[:, 2, 1] = -1
    strfs[1, 1, 3] = -1
    np.testing.assert_allclose(trough_offsets(strfs)[0], [1 / 4, -1 / 5])
    np.testing.assert_allclose(asymmetry(strfs), [1, 0])


def test_independent_units_are_on_as_often_as_asked():
    y = np.random.default_rng(0).normal(size=(1000, 4))
    assert independent(np.eye(4)[:2], y, np.array([0.1, 0.4]))(y).mean(axis=0) == pytest.approx(
        [0.1, 0.4], abs=0.002
    )


def test_the_second_field_silences_the_first_unit_only_where_units_compete():
    first = two_units(0).iloc[0]
    assert first.feedforward[-1] > first.feedforward[0]
    assert first.posterior[-1] < first.posterior[0] / 2


def test_the_truncated_posterior_of_few_artificial_fields_is_the_exact_one():
    random = np.random.default_rng(0)
    fields = blobs(random)
    y, truncated = truncated_model(fields, random)
    assert np.abs(truncated(y) - exact_model(fields, "mca", random)[1](y)).mean() < 0.01
