"""Which trials the waveform study makes. The workflow's tests run them."""

from typing import get_args

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.studies.waveforms.figures import _with_plain_points
from sparse_hearing.studies.waveforms.material import playable
from sparse_hearing.studies.waveforms.rooms import _to_play
from sparse_hearing.studies.waveforms.settings import Scene, StereoSettings, TrialSettings
from sparse_hearing.studies.waveforms.stereo import PLAYED, SCENES
from sparse_hearing.studies.waveforms.trials import Trial, _varied_trials


def test_every_scene_can_be_named_and_the_default_has_those_that_the_report_plays():
    assert set(get_args(Scene)) == SCENES.keys()
    assert PLAYED.keys() <= set(StereoSettings().scenes)


def test_the_conditions_follow_the_settings():
    settings = TrialSettings(varied=2, angles_deg=[45], position_errors_deg=[7], noise_snr_db=[3])
    trials = _varied_trials("speech", settings)
    assert len(trials) == 10
    assert {(trial.condition, trial.amount) for trial in trials} == {
        ("separation_deg", 45),
        ("position_error_deg", 7),
        ("noise_snr_db", 3),
        ("identical", 0),
        ("wrong_head", 0),
    }


@pytest.mark.parametrize(
    ("talkers", "count", "label"), [([2], 2, "both"), ([2, 3, 4], 3, "all three"), ([4], 4, "all four")]
)
def test_the_report_plays_a_room_mixture_that_is_scored(talkers, count, label):
    assert _to_play(["dry", "middle", "wet"], talkers) == (0, "middle", count)
    sources = np.ones((count, 2, 10))
    rows = playable("room", sources.sum(axis=0), {"original": sources}, list("abcd"[:count]), 8000)
    assert rows[0][2:4] == ("mixture", label)


def test_the_curves_take_the_plain_mixtures_of_their_own_sounds_once():
    rows = [
        ("music", "plain", 0, 0),
        ("music", "plain", 0, 1),
        ("speech", "plain", 0, 0),
        ("music", "separation_deg", 90, 0),
    ]
    parts = pd.DataFrame(rows, columns=Trial._fields).assign(ears=1, method="persistent", place=0)
    points = _with_plain_points(parts)[list(Trial._fields)]
    assert points.to_numpy().tolist() == [
        ["music", "separation_deg", 90, 0],
        ["music", "position_error_deg", 0, 0],
    ]
