"""The study on planted sounds: harmonic tones, heard through a head that is a comb of its own at each direction."""

from dataclasses import asdict
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.analysis.si_sdr import Reference, si_sdr
from sparse_hearing.config.design import design_of
from sparse_hearing.config.load import load_config
from sparse_hearing.errors import InputError, Note
from sparse_hearing.io.bundled import HRTF
from sparse_hearing.io.hrtf import Hrtf, read_hrtf
from sparse_hearing.io.sofa import unit_vectors
from sparse_hearing.report.performances import performances_page
from sparse_hearing.studies.judge import judge
from sparse_hearing.studies.overcompleteness import curve, familiarity, figures, ladder, sweep
from sparse_hearing.studies.overcompleteness.claims import claims
from sparse_hearing.studies.overcompleteness.listeners import DenseCode
from sparse_hearing.studies.overcompleteness.material import fine_bands, frames_of, replicates_of
from sparse_hearing.studies.overcompleteness.mixtures import Mixture
from sparse_hearing.studies.overcompleteness.settings import CurveSettings, Settings
from sparse_hearing.studies.separation.settings import AngleSweepSettings

RATE_HZ = 8000
TIME_S = np.arange(RATE_HZ // 2) / RATE_HZ
SETTINGS = Settings(
    rate_hz=RATE_HZ,
    seconds=0.5,
    atoms=200,
    tuning=1,
    curve={"atoms": [2, 1000], "mixtures": 2},
    ladder={"mixtures": 1, "iterations": 5},
    sweep={"mixtures": 1},
    familiarity={"mixtures": 1},
)
PITCHES_HZ = {"low": 131, "middle": 203, "high": 317, "top": 449}


def tone(pitch_hz, random):
    harmonics = np.arange(1, 3900 // pitch_hz)[:, None]
    return np.sin(2 * np.pi * (harmonics * pitch_hz * TIME_S + random.random(harmonics.shape))).sum(axis=0)


def recordings(count=4):
    random = np.random.default_rng(0)
    rows = [
        (kind, f"sounds/{kind}", f"take_{number}.wav", tone(pitch_hz, random))
        for kind, pitch_hz in PITCHES_HZ.items()
        for number in range(count)
    ]
    return pd.DataFrame(rows, columns=["source", "path", "recording", "samples"]).assign(single_note=False)


def head(echo):
    responses = np.zeros((3, 2, 16))
    responses[:, :, 0] = 1
    responses[[0, 1, 2], :, [5, 8, 13]] = echo
    return Hrtf(HRTF, unit_vectors(np.array([90.0, 0, -90])), responses, np.zeros((3, 2)), RATE_HZ)


@pytest.fixture(scope="module")
def design():
    kinds = dict.fromkeys(PITCHES_HZ, str(HRTF.parent.parent / "cello"))
    return design_of(load_config(Path("none"), flags={"ensembles": {"$tones$": kinds}}))


@pytest.fixture(scope="module")
def planted(design):
    sounds = {design.lead: recordings()}
    two = SETTINGS.model_copy(update={"refits": 2})
    angles = AngleSweepSettings(axis="both", angles_deg=[0, 30])
    return {
        "curve": curve.run(sounds, head(0.8), design, SETTINGS, 0),
        "ladder": ladder.run(sounds, head(0.8), two, 0),
        "sweep": sweep.run(sounds, read_hrtf(HRTF), angles, 2, two, 0),
        "familiarity": familiarity.run(sounds, head(0.8), design, two, 0),
    }


def judged(design, planted):
    measures = pd.concat(tables["measures"] for tables in planted.values())
    return judge(measures, claims(design, ["azimuth", "elevation"])).set_index("id")


def test_the_claims_hold_for_planted_sounds_and_fail_for_a_head_with_no_filter(design, planted):
    names = [f"many_neurons.{name}.{design.lead}" for name in ("separate", "grows")]
    assert set(judged(design, planted).verdict[names]) == {"reproduced"}
    flat = curve.run({design.lead: recordings()}, head(0), design, SETTINGS, 0)
    assert set(judged(design, planted | {"curve": flat}).verdict[names]) == {"differs"}


def test_the_curve_ends_with_the_training_sound_and_lies_between_its_bounds(planted):
    scores = planted["curve"]["curve"].pivot(index="atoms", columns="system", values="improvement_db")
    assert list(scores.index) == [2, 4 * 3 * 12]  # kinds, training recordings, whole windows in half a second
    assert scores.level_only.abs().max() < 0.3
    assert (scores.model < scores.ideal_mask).all()


def test_known_kinds_separate_better_than_others(planted):
    scores = planted["familiarity"]["familiarity"].set_index(["system", "condition"]).improvement_db["model"]
    assert scores.other_recordings > scores.other_kinds + 3


def test_the_sweep_has_the_users_angles_and_nothing_separates_at_one_direction(design, planted):
    table = planted["sweep"]["sweep"]
    assert set(zip(table.axis, table.separation_deg, table.sources)) == {
        (axis, angle, 2) for axis in ("azimuth", "elevation") for angle in (0, 30)
    }
    assert table.improvement_db[table.separation_deg == 0].abs().max() < 0.3
    assert judged(design, planted).verdict["many_neurons_angles.elevation_rise"] == "needs data"


def test_a_head_with_no_elevations_gives_an_empty_sweep_that_says_so(design):
    tables = sweep.run(
        {design.lead: recordings()}, head(0.8), AngleSweepSettings(axis="elevation"), 3, SETTINGS, 0
    )
    assert tables["sweep"].empty and tables["measures"].missing.str.contains("elevation").all()


def test_the_figures_and_the_page_show_the_tables(design, planted):
    for name, tables in planted.items():
        figure = getattr(figures, name)(tables[name], design)
        drawn = np.concatenate([line.get_xydata().ravel() for axes in figure.axes for line in axes.lines])
        table = tables[name]
        assert np.isin(table.improvement_db[table.get("system", table.ensemble) == "model"], drawn).all()
        assert np.isin(table.improvement_db, drawn).any()
    table = planted["curve"]["curve"]
    page = performances_page(
        table, judged(design, planted).reset_index(), {"a.png": "Title\n\nText"}, "smoke"
    )
    assert f"{table.improvement_db[table.system == 'model'].iloc[-1]:.1f} dB with 432" in page


def test_no_recording_is_both_learned_and_tested_and_the_replicates_differ():
    tested = set()
    for replicate in replicates_of("tones", recordings(8), SETTINGS, 0):
        train, test = ({(p.kind, p.recording) for p in part} for part in (replicate.train, replicate.test))
        assert (len(train), len(test), len(train | test)) == (24, 8, 32)
        assert not replicate.in_stretches
        tested.add(frozenset(test))
    assert len(tested) > 2


def test_a_kind_of_few_recordings_is_cut_into_stretches_with_a_note():
    sounds = recordings(1)
    with pytest.warns(Note, match="other stretches"):
        replicate, *_ = replicates_of("tones", sounds, SETTINGS, 0)
    train, test = ([p.samples for p in part if p.kind == "low"] for part in (replicate.train, replicate.test))
    assert replicate.in_stretches and sum(map(len, train + test)) == len(TIME_S)
    assert not any(np.shares_memory(part, test[0]) for part in train)
    assert len(frames_of(replicate.train, fine_bands(RATE_HZ))) == 12  # each is shorter than a window


def test_named_recordings_are_held_out_in_turn():
    settings = SETTINGS.model_copy(update={"test_recordings": ["take_2", "take_3.wav"]})
    tested = [{p.recording for p in one.test} for one in replicates_of("tones", recordings(), settings, 0)]
    assert tested[:3] == [{"take_2.wav"}, {"take_3.wav"}, {"take_2.wav"}]
    with pytest.raises(InputError, match=r"test_recordings: take_2 is none of .*sounds/low"):
        replicates_of("tones", recordings(2), settings, 0)


def test_copies_fill_only_the_sizes_that_ask_for_them():
    assert curve.sizes_for(100, CurveSettings(atoms=[10, 500], with_copies=[300])) == [10, 100, 300]
    centres_hz = np.geomspace(100, 400, 25)  # semitones
    atoms = curve.with_copies(np.eye(25)[[12] * 3], 8, centres_hz, 2, np.random.default_rng(0))
    assert list(atoms.argmax(axis=1)) == [12, 12, 12, 10, 10, 10, 14, 14]


def test_the_dense_code_is_the_ridge_regression_on_every_feature():
    random = np.random.default_rng(0)
    atoms, gains, frames = (random.random((count, 6)) for count in (20, 3, 4))
    code = DenseCode(atoms, gains)
    features = gains[:, None] * atoms / code.scales
    features /= np.linalg.norm(features, axis=-1, keepdims=True)
    flat = np.concatenate(features)
    ridge = 0.1 * len(flat) / 6
    rates = np.linalg.solve(flat @ flat.T + ridge * np.eye(len(flat)), flat @ (frames / code.scales).T)
    expected = np.einsum("pjt,pjn->ptn", rates.reshape(3, 20, 4), features) * code.scales
    assert code.signed(frames, 0.1) == pytest.approx(expected, abs=1e-4)


def test_each_step_of_the_ladder_changes_one_thing():
    recipes = {step: set(asdict(recipe).items()) for step, recipe in ladder.recipes().items()}
    for before, after in [*pairwise(ladder.UP), *(("ours", step) for step in ladder.BACK)]:
        assert len(recipes[after] - recipes[before]) == 1, after


def test_to_be_rid_of_the_third_source_does_not_count_as_telling_copies_apart():
    random = np.random.default_rng(0)
    third, copy = random.normal(size=(2, RATE_HZ))
    mixture = Mixture([third, copy, copy], head(0.8).responses[:, 0], fine_bands(RATE_HZ).stft)
    assert mixture.sources.std(axis=1) == pytest.approx(1, abs=1e-4)
    both = mixture.sources[1:].mean(axis=0)
    unsplit = familiarity.identical_scores(mixture, np.stack([mixture.sources[0], both, both]))
    assert unsplit["copies"] > 2 and unsplit["apart"] == pytest.approx(0, abs=1e-3)
    assert familiarity.identical_scores(mixture, mixture.sources)["apart"] > 50


def test_the_quick_score_is_the_librarys():
    sources, noise = np.random.default_rng(0).normal(size=(2, 4, 1000)).astype(np.float32)
    sources[0] = 0
    estimates = np.stack([noise[0], 0 * noise[1], 3 * sources[2], sources[3] + noise[3]])
    for estimate in (estimates, sources.sum(axis=0)):
        np.testing.assert_allclose(Reference(sources).si_sdr(estimate), si_sdr(sources, estimate), atol=1e-4)
