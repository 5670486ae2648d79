from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.errors import InputError
from sparse_hearing.io.bundled import HRTF
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.models.tagged import shuffle_tags
from sparse_hearing.population.model import Population
from sparse_hearing.studies.limits import conditions
from sparse_hearing.studies.limits.settings import WIDE_SPECTROGRAM
from sparse_hearing.studies.limits.settings import Settings as LimitSettings
from sparse_hearing.studies.positions import gains_at, hrtf_gains
from sparse_hearing.studies.separation.dictionaries import learn
from sparse_hearing.studies.separation.frames import Analysis, example_frames, sample, sample_frames
from sparse_hearing.studies.separation.methods import compare_methods
from sparse_hearing.studies.separation.mixtures import scores, sparse_coding
from sparse_hearing.studies.separation.settings import (
    CodingSettings,
    DictionarySettings,
    FrameSettings,
    MixtureSettings,
    SeparationRefitSettings,
)
from sparse_hearing.studies.splits import split_sounds

SPECTROGRAM = SpectrogramSettings()
SAMPLING = FrameSettings(train=10, tune=10, test=10, equalise=True)
EXACT = sparse_coding(CodingSettings(renormalise=True, noise_levels=[0]))


@pytest.fixture(scope="module")
def gains():
    return hrtf_gains(read_hrtf(HRTF), SPECTROGRAM)


def planted(gains, azimuths, **coding):
    random = np.random.default_rng(0)
    atoms = random.random((60, 75)) ** 4
    sources = atoms[random.integers(60, size=(20, 3, 2))].sum(axis=2)
    return scores(Population(atoms, gains_at(gains, azimuths), replace(EXACT, **coding)), sources)


def sounds(count, seconds):
    samples = list(np.random.default_rng(0).normal(size=(count, int(8000 * seconds))))
    names = [f"{i}.wav" for i in range(count)]
    return pd.DataFrame(
        {"source": "cello", "path": "here", "recording": names, "rate_hz": 8000, "samples": samples}
    ).assign(single_note=True)


def test_the_left_ear_is_louder_at_plus_90(gains):
    left, right = gains_at(gains, [90])[0, :, -1]
    assert left > 4 * right


@pytest.mark.parametrize("coding", [{}, {"ears": "both"}, {"nonnegative": True}, {"p": 2}])
def test_planted_sources_are_recovered_in_both_spaces(gains, coding):
    result = planted(gains, [90, 0, -90], **coding)
    assert np.median(result["mean_of_snr_db"]) > 60
    assert np.median(result["sensor_snr_db"]) > 60


def test_neither_dense_codes_nor_one_position_recover_them(gains):
    assert planted(gains, [90, 0, -90], prior="dense")["mean_of_snr_db"].mean() < 15
    assert np.median(planted(gains, [0, 0, 0])["mean_of_snr_db"]) < 3


def test_at_one_position_the_dense_code_is_the_floor(gains):
    result = planted(gains, [30, 30, 30], prior="dense")
    np.testing.assert_allclose(result["snr_db"], result["floor_snr_db"], atol=1e-6)


@pytest.mark.parametrize(("count", "by_recording"), [(20, True), (20, False), (1, True)])
def test_splits_share_no_sample(count, by_recording):
    pieces = split_sounds(sounds(count, 5), by_recording, seed=0)
    samples = np.concatenate(list(pieces.samples))
    assert len(np.unique(samples)) == len(samples) == count * 40000
    assert dict(pieces.split.value_counts(normalize=True)) == {"train": 0.6, "test": 0.3, "tune": 0.1}
    assert pieces.recording.is_unique == (by_recording and count > 1)


def test_too_little_sound_is_named():
    with pytest.raises(InputError, match="here: too little sound"):
        sample_frames(sounds(1, 0.5), "music", SPECTROGRAM, SAMPLING, 0)


def test_clips_shorter_than_the_window_are_named_as_the_cause():
    with pytest.raises(InputError, match=r"here: 200 of cello's 200 clips are shorter than .* 256 ms"):
        sample_frames(sounds(200, 0.2), "music", SpectrogramSettings(max_window_ms=256), SAMPLING, 0)


def test_sparsenet_learns_each_sources_planted_spectra_right_way_up():
    random = np.random.default_rng(0)
    atoms = np.kron(np.eye(4), np.full(4, 0.5))
    power = atoms[random.integers(4, size=500)] * random.exponential(size=(500, 1))
    frames = pd.DataFrame({"ensemble": "music", "source": "cello", "split": "train", "power": list(power)})
    dictionary = learn(frames, DictionarySettings(learner="sparsenet", rank=4, iterations=300), 0)
    assert np.stack(dictionary.power) == pytest.approx(atoms, abs=0.05)


def test_the_example_passes_over_notes_shorter_than_a_window():
    clicks = sounds(20, 0.01).assign(source="harp", recording="D4.wav")
    notes = sounds(20, 0.5)
    both = pd.concat([clicks, notes.assign(source="harp"), notes.assign(source="trumpet")])
    assert set(example_frames(both, SPECTROGRAM, False, 0).source) == {"trumpet", "harp"}


def compared(gains, replicates=1, count=1, index=1.0, solver="path"):
    power = list(np.random.default_rng(0).random((3, 75)))
    one = pd.DataFrame(
        {"ensemble": "music", "split": "test", "unit": "a", "power": power, "configured": True}
    )
    frames = pd.concat([one.assign(fit=replicate) for replicate in range(replicates)])
    atoms = pd.concat([frames.assign(learner="nmf"), frames.assign(learner="sparsenet", configured=False)])
    sparseness = frames.assign(sparseness_index=np.resize(index, len(frames)))
    coding = CodingSettings(renormalise=True, noise_levels=[0.1], solver=solver)
    # Smaller than a user may ask for, so not validated.
    mixtures = MixtureSettings.model_construct(count=count, variants=1)
    refits = SeparationRefitSettings.model_construct(count=replicates, tuning=1, mixtures=5)
    frames = pd.concat([frames, frames.assign(split="tune")])
    return compare_methods(frames, atoms, gains, sparseness, coding, mixtures, refits, 0)


def test_every_norm_is_compared_when_the_solver_is_highs(gains):
    path, highs = (
        compared(gains, solver=solver)["mixtures"].set_index("method") for solver in ("path", "highs")
    )
    assert highs.snr_db["p_2"] == pytest.approx(path.snr_db["p_2"], abs=0.01)


def test_the_replicates_share_the_mixtures_and_each_draws_on_its_own_frames(gains):
    index = np.array([0.9, 0.9, 0.9, 0.1, 0.3, 0.9])
    tables = compared(gains, replicates=2, count=12, index=index)
    sparse, sparsest = (table.query("method == 'sparse'") for table in tables.values())
    assert list(sparse.mixture) == list(range(12)) and list(sparse.fit) == [0] * 6 + [1] * 6
    for table in (sparse, sparsest):
        picks = table[["frame_1", "frame_2", "frame_3"]].to_numpy()
        assert (picks // 3 == table[["fit"]].to_numpy()).all()
        np.testing.assert_allclose(table.summed_sparseness, index[picks].sum(axis=1))
    assert list(sparsest.fit) == [1] * 5 and sparsest.summed_sparseness.max() <= 1


def test_shuffled_tags_keep_each_atoms_activity_and_lose_the_sources(gains):
    codes = np.random.default_rng(0).random((50, 3, 7))
    np.testing.assert_array_equal(
        np.sort(shuffle_tags(codes, np.random.default_rng(1)), axis=1), np.sort(codes, axis=1)
    )
    assert np.median(planted(gains, [90, 0, -90])["shuffled_snr_db"]) < 6


def test_with_one_hrtf_no_position_is_favoured(gains):
    atoms = np.random.default_rng(0).random((60, 75)) ** 4
    model = Population(atoms, gains_at(gains, [0, 0, 0]), EXACT)
    snrs = [scores(model, atoms[:, None] * (only[:, None] + 1e-9))["sensor_snr_db"] for only in np.eye(3)]
    assert [np.mean(snr > 60) for snr in snrs] == pytest.approx([1 / 3] * 3, abs=0.2)


def test_an_analysis_split_again_gives_the_frames_of_a_new_one():
    recordings = sounds(3, 2)
    again = sample(Analysis(recordings, "music", SPECTROGRAM, 0).split_again(recordings, 1), SAMPLING)
    pd.testing.assert_frame_equal(again, sample_frames(recordings, "music", SPECTROGRAM, SAMPLING, 1))


def test_limits_learns_from_the_separation_studys_frames_in_each_bandwidth(monkeypatch):
    """Loud and soft noise, and then a whistle that is silent in the two narrower bandwidths."""
    rate_hz = WIDE_SPECTROGRAM.rate_hz
    noise = np.random.default_rng(0).normal(size=(2, 3 * rate_hz))
    whistle = np.sin(2 * np.pi * 10_000 * np.arange(3 * rate_hz) / rate_hz)
    recordings = sounds(3, 0).assign(rate_hz=rate_hz, samples=[noise[0], 0.3 * noise[1], whistle])
    learned_from = []

    def watched_learn(frames, settings, seed):
        learned_from.append((frames, seed))
        return learn(frames, settings, seed)

    monkeypatch.setattr(conditions, "learn", watched_learn)
    monkeypatch.setattr(conditions, "_score", lambda *arguments: {})  # the slow part
    toy = LimitSettings(refits=2, train=50, atoms=2, iterations=5, mixtures=10, tuning=10)
    conditions.vary(recordings, read_hrtf(HRTF), "music", toy, 0)

    assert [len(frames.power[0]) for frames, _ in learned_from] == [51, 75, 98] * 2
    for frames, seed in learned_from:
        spectrogram = WIDE_SPECTROGRAM.model_copy(update={"bands": len(frames.power[0])})
        expected = sample_frames(
            recordings, "music", spectrogram, FrameSettings(train=50, tune=10, test=10), seed
        )
        np.testing.assert_allclose(np.stack(frames.power), np.stack(expected.power), rtol=1e-6, atol=1e-12)
