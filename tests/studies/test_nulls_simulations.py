"""The published claims on simulated and recorded neurons fail for noise, or for a system that lacks the effect."""

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.models.facets import Codes
from sparse_hearing.models.pursuit import dense_codes
from sparse_hearing.studies.measures import measures
from sparse_hearing.studies.predictions import asymmetry, coactivity, estimation, geometry, hromadka, recorded
from sparse_hearing.studies.predictions.settings import (
    AsymmetrySettings,
    CoactivitySettings,
    EstimationSettings,
    GeometrySettings,
    HromadkaSettings,
    RecordedSettings,
)
from sparse_hearing.vectors import on_sphere


@pytest.mark.parametrize(
    ("encoder", "others"),
    [
        (lambda signals, dictionary, _: dense_codes(signals, dictionary), "population_asymmetry.*"),
        (
            lambda signals, *_: np.random.default_rng(0).normal(size=(len(signals), 75)),
            "single_cell_symmetry.*",
        ),
    ],
    ids=["linear cells", "deaf cells"],
)
def test_model_cells(monkeypatch, judged, all_fail, encoder, others):
    monkeypatch.setattr(asymmetry, "basis_pursuit", encoder)
    result = asymmetry.asymmetry(AsymmetrySettings(dictionaries=5, samplings=1, stimuli=200), 0)
    all_fail(judged(result, "predictions.asymmetry.claims"), unless=[others])


@pytest.mark.parametrize(
    ("driven", "others"),
    [(True, "population_asymmetry.*"), (False, "single_cell_symmetry.*")],
    ids=["linear cells", "deaf cells"],
)
def test_recorded_cells_that_fire_a_lot(planted, judged, all_fail, driven, others):
    settings = RecordedSettings(channels=4, low_hz=300, high_hz=4000, lags=4, folds=4, sizes=2, subsets=1)
    result = recorded.recorded(planted(np.full((6, 5), 10), driven=driven), settings, 0)
    rival = measures({(measure, "simulated_dense"): np.nan for measure in ("share", "growth", "lead")})
    verdicts = judged({"measures": pd.concat([result["measures"], rival])}, "predictions.recorded.claims")
    all_fail(verdicts, unless=[others])


def test_a_dense_code_costs_no_less_with_more_neurons(monkeypatch, judged, all_fail):
    monkeypatch.setattr(geometry, "cost_and_susceptibility", geometry.dense_cost_and_susceptibility)
    result = geometry.geometry(GeometrySettings(dictionaries=10, stimuli=50), 0)
    all_fail(judged(result, "predictions.geometry.claims"))


def test_neurons_that_fire_in_fixed_teams(monkeypatch, judged, all_fail):
    def teams(stimuli, features, guess=None):
        """The angle in one plane chooses among twenty. Repeats of a stimulus differ alike at every size."""
        size = features.shape[1]
        turns = np.arctan2(stimuli[:, 0], stimuli[:, 1]) / (2 * np.pi) % 1
        if guess is not None:
            turns = (np.arange(len(stimuli)) % 10 == 0) / 2
        active = size * (20 * turns).astype(int)[:, None] + np.arange(size)
        return Codes(active, np.ones(active.shape))

    original = coactivity.one_at_a_time
    monkeypatch.setattr(coactivity, "facet_codes", teams)
    monkeypatch.setattr(coactivity, "one_at_a_time", lambda path, seed, _: original(path, seed, teams))
    result = coactivity.coactivity(CoactivitySettings(samples=500, stimuli=20, repeats=20), 0)
    verdicts = judged(result, "predictions.coactivity.claims")
    all_fail(verdicts)
    assert verdicts.verdict["one_neuron_at_a_time"] == "differs"  # an identity, which all_fail passes over


def test_responses_in_random_order_and_ellipses_at_random(monkeypatch, judged, all_fail):
    random = np.random.default_rng(0)
    original = estimation.draw_problem

    def shuffled(*arguments):
        problem = original(*arguments)
        return problem._replace(responses=random.permutation(problem.responses))

    monkeypatch.setattr(estimation, "draw_problem", shuffled)
    monkeypatch.setattr(estimation, "NEURONS", 5)
    monkeypatch.setattr(estimation.model, "hessians", lambda *_: random.normal(size=(15, 3, 3)))
    sizes = [
        {"dimension": n, "features": 5 * n, "stimuli": 150, "problems": 5, "restarts": 1}
        for n in (3, 5, 10, 20)
    ]
    result = estimation.estimation(EstimationSettings(iterations=10, sizes=sizes), 0)
    all_fail(judged(result, "predictions.estimation.claims"))


def test_ellipses_that_are_planted_toward_the_target_are_aimed_at_it():
    features = on_sphere(np.random.default_rng(0).normal(size=(9, 3)))
    toward = on_sphere(features[0] - (features @ features[0])[:, None] * features + 1e-9)
    across = np.cross(features, toward)
    for axes, share in ((toward, 1), (across, 0)):
        assert estimation.aimed_at(0, features, axes[:, :, None] * axes[:, None]) == share


def test_neurons_that_all_fire_at_one_rate(monkeypatch, judged, all_fail):
    monkeypatch.setattr(
        hromadka, "draw_rates", lambda _, random: random.uniform(6, 6.2, (2, hromadka.NEURONS))
    )
    all_fail(judged(hromadka.hromadka(HromadkaSettings(pairs=10), 0), "predictions.hromadka.claims"))
