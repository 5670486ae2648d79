import numpy as np
import pytest
from sklearn.linear_model import Ridge

from sparse_hearing.analysis import ridge


def test_lags_stay_within_their_own_signal():
    signals = [np.array([[1], [2]]), np.array([[3]])]
    assert ridge.lagged(signals, [-1, 0, 1]).tolist() == [[2, 1, 0], [0, 2, 1], [0, 3, 0]]


def test_folds_are_whole_stimuli_or_stretches():
    assert ridge.assign_folds([2, 1, 1, 2], 3).tolist() == [0, 0, 1, 2, 0, 0]
    assert ridge.assign_folds([6], 3).tolist() == [0, 0, 1, 1, 2, 2]


def test_nested_cross_validation_agrees_with_brute_force():
    random = np.random.default_rng(0)
    x = random.normal(2, 1, (60, 8))
    folds = np.arange(60) % 4
    y = x @ random.normal(size=(8, 2)) + random.normal(size=(60, 2)) * [0.3, 5]

    def predict(train, test, strength, output):
        alpha = strength * x[train].var(axis=0).mean() * train.sum()
        return Ridge(alpha).fit(x[train], y[train, output]).predict(x[test])

    def inner_error(strength, output):
        splits = [((folds != 0) & (folds != inner), folds == inner) for inner in (1, 2, 3)]
        return sum(np.sum((predict(*split, strength, output) - y[split[1], output]) ** 2) for split in splits)

    predictions = ridge.cross_validate(x, y, folds).predictions[folds == 0]
    for output in (0, 1):
        best = min(ridge.STRENGTHS, key=lambda strength: inner_error(strength, output))
        np.testing.assert_allclose(predictions[:, output], predict(folds != 0, folds == 0, best, output))


@pytest.mark.parametrize("inputs", [10, 50])  # fewer and more than a fold has rows
def test_training_errors_are_those_of_the_best_strength_on_the_other_folds(inputs):
    random = np.random.default_rng(0)
    x = random.normal(size=(120, inputs))
    y = x[:, 0] + random.normal(size=120)
    folds = np.arange(120) % 3
    errors = np.zeros(len(ridge.STRENGTHS))
    for train, test in ((folds == 1, folds == 2), (folds == 2, folds == 1)):
        for place, strength in enumerate(ridge.STRENGTHS):
            model = Ridge(strength * 40 * x[train].var(axis=0).mean()).fit(x[train], y[train])
            errors[place] += np.sum(
                (y[test] - model.predict(x[test])) ** 2 - (y[test] - y[train].mean()) ** 2
            )
    assert ridge.cross_validate(x, y[:, None], folds).training_errors[0, 0] == pytest.approx(
        errors.min(), rel=1e-4
    )
