"""Simulated experiments: planted truth for the tests that recordings get."""

import io

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.errors import Note
from sparse_hearing.io.spikes import read_recordings
from sparse_hearing.parallel import serial_blas
from sparse_hearing.runner.outputs import write
from sparse_hearing.studies.predictions.encoding.atoms import cut_patches, learn
from sparse_hearing.studies.predictions.encoding.readout import front_end
from sparse_hearing.studies.predictions.figures import plan as figures
from sparse_hearing.studies.predictions.plan import folder, rival, spikes
from sparse_hearing.studies.predictions.plan.chances import chances
from sparse_hearing.studies.predictions.plan.experiments import rank_stimuli, simulate, simulated_units
from sparse_hearing.studies.predictions.plan.stimuli import Stimuli, bundled, within
from sparse_hearing.studies.predictions.recorded import recorded
from sparse_hearing.studies.predictions.settings import HearingSettings, PlanSettings, RecordedSettings

COCHLEAGRAM = CochleagramSettings(rate_hz=8000, channels=8, low_hz=300, high_hz=4000)
HEARING = HearingSettings(channels=8, low_hz=300, high_hz=4000)
RECORDED = RecordedSettings(channels=8, low_hz=300, high_hz=4000, lags=3, folds=3, sizes=2, subsets=1)
PLAN = PlanSettings(
    neurons=[6, 40],
    trials=[10],
    experiments=10,
    pool=30,
    decoding={"neurons": 6, "experiments": 2},
    rate_hz=20,
)
ANALYSER = front_end(HEARING, COCHLEAGRAM)


@pytest.fixture(scope="module")
def stimuli():
    return bundled(0.5, 8000)


@pytest.fixture(scope="module")
def atoms(stimuli):
    sounds = pd.DataFrame({"source": "all", "rate_hz": 8000, "samples": stimuli.sounds})
    return learn(cut_patches(sounds, HEARING, COCHLEAGRAM, 2, 900, 0), 30, 50, 0)["atoms"]


def planned(stimuli, atoms, settings=PLAN):
    with serial_blas():
        experiments = simulate(stimuli, atoms, atoms, settings, HEARING, COCHLEAGRAM, [0.1], 3, RECORDED, 0)
    return chances(experiments, settings)


def test_the_planted_code_is_found_and_a_test_that_cannot_tell_says_so(stimuli, atoms):
    result = planned(stimuli, atoms)
    tests = result["tests"].set_index("test")
    assert tests.outcome["encoding.l1"] == "can tell"
    assert result["chances"].query("test == 'encoding.l1'").passes_dense.max() == 0
    assert tests.outcome["evoked_rates.difference"] == "cannot tell"
    assert "cannot tell the two populations apart" in tests.note["evoked_rates.difference"]
    assert set(result["chances"].query("test == 'population_asymmetry.recorded'").neurons) == {6}
    drawn = figures.chances(**result)
    assert "Cannot tell" in drawn.axes[1].texts[0].get_text() and not drawn.axes[0].texts
    drawn.savefig(io.BytesIO(), dpi=20)


def test_neurons_that_barely_hear_are_not_told_apart(stimuli, atoms):
    deaf = PLAN.model_copy(update={"rate_hz": 0.001, "spontaneous_hz": 20})
    assert "can tell" not in set(planned(stimuli, atoms, deaf)["tests"].outcome)


@pytest.mark.parametrize("sounds", [[np.zeros(16000)] * 3, [np.ones(10)], [np.sin(np.arange(400.0))] * 2])
def test_silent_or_tiny_stimuli_give_a_note_and_no_verdict(atoms, sounds):
    stimuli = Stimuli([f"s{place}" for place in range(len(sounds))], sounds, 8000)
    result = planned(stimuli, atoms)
    tests = result["tests"].set_index("test")
    assert tests.outcome["population_asymmetry.recorded"] == "needs data" and "can tell" not in set(
        tests.outcome
    )
    assert len(rank_stimuli(stimuli, atoms, 0.1, HEARING, COCHLEAGRAM)) == len(sounds)


def test_one_lucky_size_is_not_enough():
    settings = PlanSettings(neurons=[8, 32], trials=[5], experiments=2)
    rows = [
        (
            code,
            neurons,
            5,
            number,
            "over_random",
            "l1",
            0,
            0.1 if (code, neurons) == ("sparse", 8) else -1,
            1,
            False,
        )
        for code in spikes.CODES
        for neurons in (8, 32)
        for number in range(2)
    ]
    columns = [
        "code",
        "neurons",
        "trials",
        "experiment",
        "measure",
        "system",
        "value",
        "low",
        "high",
        "rough",
    ]
    result = chances(pd.DataFrame(rows, columns=columns).assign(sound_s=1), settings)
    assert result["chances"].query("test == 'encoding.l1'").chance.tolist() == [1, 0]
    assert result["tests"].outcome[0] == "cannot tell"


@pytest.mark.parametrize("code", spikes.CODES)
def test_spikes_are_poisson_at_the_codes_rates(stimuli, atoms, code):
    by_stimulus = spikes.drives(stimuli, atoms, code, 0.1, ANALYSER)
    units = simulated_units(stimuli, by_stimulus, np.arange(len(atoms)), 30, PLAN)
    recordings = spikes.record(stimuli, units, 0.01, np.random.default_rng(0))
    rates = recordings.rates()
    assert rates.evoked_hz.mean() == pytest.approx(20.25, rel=0.02)
    assert rates.spontaneous_hz.mean() == pytest.approx(0.25, rel=0.1)
    unit = rates.evoked_hz.idxmax()
    counts = np.hstack(recordings.counts(unit, 0.01, list(map(len, by_stimulus))))
    expected = 0.01 * (np.concatenate(units[unit].evoked_hz) + 0.25)
    assert np.mean((counts - expected) ** 2) == pytest.approx(expected.mean(), rel=0.1)


def test_a_simulated_folder_is_read_back_spike_for_spike(stimuli, atoms, tmp_path):
    few = Stimuli(["silence", "a/b", "7"], stimuli.sounds[:3], 8000)
    files = folder.largest_experiment(few, atoms, "sparse", PLAN, HEARING, COCHLEAGRAM, 0)["folder"]
    write(files, tmp_path / "sparse")
    recordings = read_recordings(tmp_path / "sparse", 8000)
    assert recordings.trials.shape == (30, 3) and (recordings.trials == 10).all()
    np.testing.assert_allclose(
        np.sort(recordings.spikes.time_s), np.sort(files["spikes.parquet"].time_s), atol=1e-9
    )
    assert (recordings.presentations.start_s == -1).all()
    np.testing.assert_allclose(recordings.sounds[recordings.stimuli.index("7")], few.sounds[2], atol=1e-6)


def test_the_rival_has_each_units_trials_and_rate_and_decodes_well_too(planted, atoms, judged):
    trials = np.full((8, 5), 10)
    trials[0, 1] = 0
    recordings = planted(trials)
    recordings.presentations["stop_s"] = np.inf  # as when no table gives it
    twin = rival.dense_twin(recordings, atoms, 0.1, ANALYSER, 0)
    np.testing.assert_array_equal(twin.trials, trials)
    np.testing.assert_allclose(twin.rates().evoked_hz, recordings.rates().evoked_hz, rtol=0.05)
    measures = [
        recorded(recordings, RECORDED, 0)["measures"],
        rival.dense_rival(recordings, atoms, 0.1, HEARING, COCHLEAGRAM, RECORDED, 0),
    ]
    row = judged({"measures": pd.concat(measures)}, "predictions.recorded.claims").loc[
        "population_asymmetry.recorded_lead"
    ]
    assert "simulated dense population" in row.control and np.isfinite(row.control_measured)


def test_stimuli_are_ranked_by_the_angle_between_the_codes(stimuli, atoms):
    with_silence = Stimuli(["silence", *stimuli.names[:4]], [np.zeros(4000), *stimuli.sounds[:4]], 8000)
    ranking = rank_stimuli(with_silence, atoms, 0.1, HEARING, COCHLEAGRAM)
    assert ranking.difference.is_monotonic_decreasing and ranking["rank"].tolist() == [1, 2, 3, 4, 5]
    assert ranking.iloc[-1][["stimulus", "difference"]].tolist() == ["silence", 0]
    assert (ranking.active_sparse < ranking.active_dense)[:4].all()


def test_too_much_sound_is_cut_with_a_note_that_names_the_setting():
    stimuli = Stimuli(list("abcdefg"), [np.ones(500)] + [np.ones(100)] * 6, 100)
    with pytest.warns(Note, match="predictions.plan.max_s is 5, .* the rest of a, f, g"):
        assert list(map(len, within(stimuli, 5).sounds)) == [100] * 5
    with pytest.warns(Note, match="leave out the rest of a$"):
        assert len(within(stimuli, 10.5).sounds[0]) == 150
    assert within(stimuli, 11) is stimuli
